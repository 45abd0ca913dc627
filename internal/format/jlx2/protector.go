package jlx2

import (
	"encoding/binary"
	"fmt"
	"slices"

	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/parity"
)

const (
	// catchUp is how many bytes of a full group are encoded for each byte written
	// after it. A live recording thus never waits long, and the last group is never short.
	catchUp = 4
	// encodeStep is the number of bytes read at a time: whole cells, within the processor's cache.
	encodeStep = 256 << 10
)

// A protector appends repair data to a Writer's file. It reads each group back,
// since the best geometry depends on a length that is known only afterwards.
type protector struct {
	Redundancy
	w *Writer
	// start is the offset of the first byte without repair data. The encoder is nil,
	// or has taken some of the group that begins there.
	start   int64
	encoder *parity.Encoder
	buf     []byte
}

// keepUp does the work that is due at the file's present size.
func (p *protector) keepUp() {
	for p.w.err == nil && p.w.size > p.start+p.Group {
		if p.encoder == nil {
			p.encoder, p.w.err = parity.NewEncoder(p.planFull())
			continue
		}
		if !p.encodeUpTo(catchUp * (p.w.size - p.start - p.Group)) {
			return
		}
		p.writeGroup()
	}
}

// finish protects all that is left, as one group.
func (p *protector) finish() {
	if p.w.err == nil {
		p.encoder, p.w.err = parity.NewEncoder(p.planLast(p.start, p.w.size))
	}
	if p.w.err == nil && p.encodeUpTo(p.encoder.Length) {
		p.writeGroup()
	}
}

// encodeUpTo takes steps that end within so many bytes of the group's start, and
// reports whether the group is complete.
func (p *protector) encodeUpTo(due int64) bool {
	e := p.encoder
	for len(e.Sums) < e.DataCells() {
		done, _ := e.Span(len(e.Sums))
		size := min(encodeStep, e.Length-done)
		if done+size > due || p.w.Flush() != nil {
			return false
		}
		if err := p.encode(p.start+done, int(size)); err != nil {
			p.w.err = fmt.Errorf("the new file cannot be read for its repair data: %w", err)
			return false
		}
	}
	return true
}

func (p *protector) encode(offset int64, size int) (err error) {
	written := blockfile.File{ReaderAt: p.w.file, Size: p.w.size}
	if p.buf, err = written.Bytes(p.buf, offset, size); err != nil {
		return err
	}
	for cell := range slices.Chunk(p.buf, p.encoder.Cell) {
		if err := p.encoder.Add(cell); err != nil {
			return err
		}
	}
	return nil
}

func (p *protector) writeGroup() {
	g := group{Geometry: p.encoder.Geometry, start: p.start, records: p.w.size}
	var sums []byte
	for _, sum := range p.encoder.Sums {
		sums = binary.LittleEndian.AppendUint32(sums, sum)
	}
	p.w.record(kindRepair, g.fields(0), sums)
	for j := range g.ParityCells() {
		p.w.record(kindRepair, g.fields(1+j), p.encoder.Parity(j))
	}
	p.w.record(kindRepair, g.fields(g.lastRecord()), sums)
	p.start, p.encoder = g.end(), nil
}
