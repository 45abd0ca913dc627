package tiff

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// The most entries in a directory, and the most text that is read from a tag.
const (
	maxEntries = 4096
	maxText    = 1 << 16
)

// Recognise reports whether head is the start of a TIFF file.
func Recognise(head []byte) bool {
	switch storage.Record(head).ID(0) {
	case "II*\x00", "MM\x00*", "II+\x00", "MM\x00+":
		return true
	}
	return false
}

// A file is a TIFF file whose header has been read.
type file struct {
	*storage.File
	bigEndian bool
	// word is the size of an offset, and countSize that of a directory's count.
	word, countSize int
	first           int64

	// What follows is said by the first page, and holds for them all.
	isDNG       bool
	orientation picture.Orientation
	// tableIsForDisplay says that a palette or white-is-zero only colours the samples.
	tableIsForDisplay bool
}

func parseHeader(f *storage.File) (*file, error) {
	head, err := f.Head(16)
	if err != nil {
		return nil, err
	}
	t := &file{File: f, bigEndian: bytes.HasPrefix(head, []byte("MM")), word: 4, countSize: 2}
	if bytes.Contains(head.Part(2, 2), []byte("+")) {
		t.word, t.countSize = 8, 8
	}
	if !Recognise(head) || len(head) < 2*t.word {
		return nil, storage.Damaged("the TIFF header is cut short")
	}
	t.first = t.number(head[t.word : 2*t.word])
	return t, nil
}

// through returns t for reading from f, which is the same file opened again.
func (t *file) through(f *storage.File) *file {
	if t.File == f {
		return t
	}
	again := *t
	again.File = f
	return &again
}

// number returns the unsigned number in 1, 2, 4 or 8 bytes, at most 2^62.
func (t *file) number(b []byte) int64 { return int64(min(t.bits(b), 1<<62)) }

func (t *file) bits(b []byte) uint64 {
	var padded [8]byte
	if t.bigEndian {
		copy(padded[8-len(b):], b)
		return binary.BigEndian.Uint64(padded[:])
	}
	copy(padded[:], b)
	return binary.LittleEndian.Uint64(padded[:])
}

// A directory is the tags of one page.
type directory struct {
	*file
	// chain reads directories, and values what their tags point to.
	chain, values *storage.Window
	offset, next  int64
	entries       []byte
	// unread is the first failure to read a value.
	unread error
}

// directoryAt reads the directory at offset.
func (t *file) directoryAt(offset int64) (*directory, error) {
	w := storage.NewWindow(t.File)
	d := &directory{file: t, chain: w, values: w}
	return d, d.load(offset)
}

// load reads the directory at offset, reusing d's memory.
func (d *directory) load(offset int64) error {
	head, err := d.chain.Bytes(offset, d.countSize)
	if err != nil {
		return err
	}
	count := d.number(head)
	if count < 1 || offset < 8 {
		return storage.Damaged("there is no TIFF directory at byte %d", offset)
	}
	if count > maxEntries {
		return storage.Damaged("the TIFF directory at byte %d claims %d tags, past the limit of %d", offset, count, maxEntries)
	}
	size := int(count) * d.entrySize()
	body, err := d.chain.Bytes(offset+int64(d.countSize), size+d.word)
	if err != nil {
		return err
	}
	d.offset, d.next = offset, d.number(body[size:])
	d.entries, d.unread = append(d.entries[:0], body[:size]...), nil
	return nil
}

func (t *file) entrySize() int { return 4 + 2*t.word }

// A fieldType is the form of a tag's values.
type fieldType int

const (
	signedByte     fieldType = 6
	signedShort    fieldType = 8
	signedLong     fieldType = 9
	rational       fieldType = 5
	signedRational fieldType = 10
	single         fieldType = 11
	double         fieldType = 12
)

var fieldSizes = [...]int{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8}

// An entry is a tag's values: count of them, of size bytes each.
type entry struct {
	kind  fieldType
	size  int
	count int64
	// field holds the values if they fit, and else their offset.
	field []byte
}

// find returns an entry of count 0 for a missing tag. Tags are in any order.
func (d *directory) find(wanted tag) entry {
	code, size := uint16(wanted), d.entrySize()
	if d.bigEndian {
		code = code<<8 | code>>8
	}
	for e := d.entries; len(e) >= size; e = e[size:] {
		if binary.LittleEndian.Uint16(e) != code {
			continue
		}
		if kind := d.number(e[2:4]); kind < int64(len(fieldSizes)) && fieldSizes[kind] > 0 {
			return entry{fieldType(kind), fieldSizes[kind], min(d.number(e[4:4+d.word]), 1<<40), e[4+d.word : size]}
		}
	}
	return entry{}
}

func (d *directory) has(t tag) bool { return d.find(t).count > 0 }

// bytes returns the bytes of the first count values of e, which are valid until
// the next reading.
func (d *directory) bytes(e entry, count int) ([]byte, error) {
	if e.count*int64(e.size) <= int64(d.word) {
		return e.field[:count*e.size], nil
	}
	return d.values.Bytes(d.number(e.field), count*e.size)
}

// numbers returns the first count values of a tag.
func (d *directory) numbers(t tag, count int) ([]int64, error) {
	e := d.find(t)
	if e.count < int64(count) {
		return nil, storage.Damaged("TIFF tag %d has %d values, where the picture needs %d", t, e.count, count)
	}
	raw, err := d.bytes(e, count)
	if err != nil {
		return nil, err
	}
	values := make([]int64, count)
	for i := range values {
		values[i] = d.number(raw[i*e.size:][:e.size])
	}
	return values, nil
}

// list returns up to most values of a tag, or none if they cannot be read.
func (d *directory) list(t tag, most int) []int64 {
	values, _ := d.numbers(t, int(min(d.find(t).count, int64(most))))
	return values
}

// value returns the first value of a tag, at most 2^31, or else the default.
func (d *directory) value(t tag, otherwise int) int {
	if e := d.find(t); e.count > 0 {
		raw, err := d.bytes(e, 1)
		if err == nil {
			return int(min(d.number(raw), 1<<31))
		}
		d.unread = cmp.Or(d.unread, err)
	}
	return otherwise
}

// reals is list for a tag whose values may be fractions. One that is not finite is 0.
func (d *directory) reals(t tag, most int) (values []float64) {
	e := d.find(t)
	raw, _ := d.bytes(e, int(min(e.count, int64(most))))
	for ; len(raw) > 0; raw = raw[e.size:] {
		v := d.fraction(e.kind, raw[:e.size])
		if !(math.Abs(v) <= math.MaxFloat64) {
			v = 0
		}
		values = append(values, v)
	}
	return values
}

// real returns the first value of a tag, or else 0.
func (d *directory) real(t tag) float64 { return append(d.reals(t, 1), 0)[0] }

func (t *file) fraction(kind fieldType, b []byte) float64 {
	switch kind {
	case rational:
		return float64(t.bits(b[:4])) / float64(t.bits(b[4:]))
	case signedRational:
		return float64(int32(t.bits(b[:4]))) / float64(int32(t.bits(b[4:])))
	case single:
		return float64(math.Float32frombits(uint32(t.bits(b))))
	case double:
		return math.Float64frombits(t.bits(b))
	case signedByte, signedShort, signedLong:
		unused := 64 - 8*len(b)
		return float64(int64(t.bits(b)) << unused >> unused)
	}
	return float64(t.bits(b))
}

// blob returns up to most bytes of a tag, which are valid until the next reading.
func (d *directory) blob(t tag, most int) ([]byte, error) {
	e := d.find(t)
	return d.bytes(e, int(min(e.count, int64(most/max(e.size, 1)))))
}

// text returns a tag's string, or none if it cannot be read.
func (d *directory) text(t tag) string {
	raw, _ := d.blob(t, maxText)
	return storage.Record(raw).Text(0, len(raw))
}
