package jlx2

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/rehash"
)

// Copies of the description lie along the file, for when both its ends are lost. One
// comes soon after the start, and the others take a negligible share of the file.
const (
	firstCopyGap     = 16 << 10
	minCopyGap       = 1 << 20
	bytesPerCopyByte = 4096
)

// A Destination is an empty file. What is appended to it is read back to make repair data.
type Destination interface {
	io.Writer
	io.ReaderAt
}

// A Writer appends records to a JLX2 file, and never seeks. After a failure to
// write, every method returns that error.
type Writer struct {
	file        Destination
	out         *bufio.Writer
	err         error
	size        int64
	description *Description
	encoded     []byte
	seed        seed
	// nextCopy is the size at which the description is due again.
	nextCopy int64
	// protector is nil without repair data.
	protector *protector

	frames int
	// last is the newest entry in page, the body of the unfinished index page.
	last        entry
	page, table builder
	chunks      int
	hashed      rehash.Notes

	fields, header builder
}

// NewWriter starts a file.
func NewWriter(file Destination, d *Description) (*Writer, error) {
	w := &Writer{file: file, out: bufio.NewWriterSize(file, 1<<16), description: d, encoded: d.bytes()}
	if _, err := parseDescription(w.encoded); err != nil {
		return nil, err
	}
	w.seed = seedOf(w.encoded)
	w.write([]byte(signature))
	w.record(kindDescription, nil, w.encoded)
	w.record(kindDescription, nil, w.encoded)
	w.nextCopy = w.size + firstCopyGap
	if len(w.encoded) > firstCopyGap {
		w.nextCopy = w.size + w.copyGap()
	}
	if d.Redundancy.Percent > 0 {
		w.protector = &protector{Redundancy: d.Redundancy, w: w}
	}
	return w, w.Flush()
}

func (w *Writer) copyGap() int64 { return max(minCopyGap, bytesPerCopyByte*int64(len(w.encoded))) }

// keepUp appends the copy of the description and the repair data that are due.
func (w *Writer) keepUp() {
	if w.size >= w.nextCopy {
		w.record(kindDescription, nil, w.encoded)
		w.nextCopy = w.size + w.copyGap()
	}
	if w.protector != nil {
		w.protector.keepUp()
	}
}

// Hashed returns what speeds up a Rebuilder of the finished file; see [Rebuilder.Follow].
func (w *Writer) Hashed() *rehash.Notes { return &w.hashed }

// Size returns the number of bytes so far.
func (w *Writer) Size() int64 { return w.size }

// Flush passes on what is buffered, so that the frames so far survive the end
// of this process.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.err = w.out.Flush()
	}
	return w.err
}

func (w *Writer) write(p []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(p)
		w.size += int64(len(p))
	}
}

// record appends a record, and returns its offset.
func (w *Writer) record(k kind, fields, body []byte) (offset int64) {
	offset = w.size
	w.header = append(w.header[:0], marker, byte(k), 0)
	w.header.count(len(body))
	w.header = append(w.header, fields...)
	w.header[fieldsStart-1] = byte(len(w.header) - fieldsStart)
	sum := w.seed.sum(k, w.header)
	w.write(binary.LittleEndian.AppendUint32(w.header, sum))
	w.write(body)
	w.write(binary.LittleEndian.AppendUint32(w.header[:0], crc32.Update(sum, castagnoli, body)))
	return offset
}

// numbered appends a record whose one field counts the records of its kind.
func (w *Writer) numbered(k kind, number int, body []byte) (offset int64) {
	w.fields = w.fields[:0]
	w.fields.count(number)
	return w.record(k, w.fields, body)
}

// WriteFrame appends a block. It was coded alone if keyDistance is 0, and
// otherwise against the frame so far back, which was coded alone.
func (w *Writer) WriteFrame(s Stamp, keyDistance int, block []byte) error {
	if w.frames == MaxFrames {
		return fmt.Errorf("more than %d frames are %w in one file: split the recording", MaxFrames, frame.ErrUnsupported)
	}
	w.keepUp()
	f := frameFields{index: w.frames, keyDistance: keyDistance, deviation: w.description.Cadence.deviation(w.frames, s)}
	w.fields = w.fields[:0]
	f.appendTo(&w.fields)
	e := entry{offset: w.record(kindFrame, w.fields, block), deviation: f.deviation}
	e.size = int(w.size - e.offset)
	e.appendTo(&w.page, w.last)
	w.last = e
	w.frames++
	if w.frames%pageFrames == 0 {
		w.endPage()
	}
	return w.err
}

func (w *Writer) endPage() {
	if len(w.page) > 0 {
		w.table.word(uint64(w.numbered(kindPage, (w.frames-1)/pageFrames, w.page)))
		w.page, w.last = w.page[:0], entry{}
	}
}

// Finish appends the rest of the index and of the repair data, and the end record.
func (w *Writer) Finish() error {
	w.keepUp()
	w.endPage()
	e := ending{frames: w.frames}
	e.table = w.record(kindTable, nil, w.table)
	e.description = w.record(kindDescription, nil, w.encoded)
	w.record(kindEnd, nil, e.bytes(w.size))
	if w.protector != nil {
		w.protector.finish()
		w.record(kindEnd, nil, e.bytes(w.size))
	}
	return w.Flush()
}
