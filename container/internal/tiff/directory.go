// Package tiff reads TIFF and BigTIFF files of one or many pages, and the
// stacks that ImageJ writes.
package tiff

import (
	"bytes"
	"cmp"
	"encoding/binary"

	"example.org/jlx/container/internal/storage"
)

// The most entries in a directory, and the most text that is read from a tag.
const (
	maxEntries = 4096
	maxText    = 1 << 16
)

type tag uint16

const (
	tagKind         tag = 254
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagDescription  tag = 270
	tagMake         tag = 271
	tagModel        tag = 272
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagSamples      tag = 277
	tagStripRows    tag = 278
	tagStripSizes   tag = 279
	tagPlanar       tag = 284
	tagSoftware     tag = 305
	tagDate         tag = 306
	tagPredictor    tag = 317
	tagPalette      tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileSizes    tag = 325
	tagSampleFormat tag = 339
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

// number returns the unsigned number in 1, 2, 4 or 8 bytes, at most 2^62.
func (t *file) number(b []byte) int64 {
	var padded [8]byte
	if t.bigEndian {
		copy(padded[8-len(b):], b)
		return int64(min(binary.BigEndian.Uint64(padded[:]), 1<<62))
	}
	copy(padded[:], b)
	return int64(min(binary.LittleEndian.Uint64(padded[:]), 1<<62))
}

// A directory is the tags of one page.
type directory struct {
	*file
	entries []byte
	next    int64
	// unread is the first failure to read a value.
	unread error
}

// load reads the directory at offset, reusing d's memory.
func (d *directory) load(w *storage.Window, offset int64) error {
	head, err := w.Bytes(offset, d.countSize)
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
	body, err := w.Bytes(offset+int64(d.countSize), size+d.word)
	if err != nil {
		return err
	}
	d.entries, d.next, d.unread = append(d.entries[:0], body[:size]...), d.number(body[size:]), nil
	return nil
}

func (t *file) entrySize() int { return 4 + 2*t.word }

// An entry is a tag's values: count of them, of size bytes each.
type entry struct {
	size  int
	count int64
	// field holds the values if they fit, and else their offset.
	field []byte
}

// find returns an entry of count 0 for a missing tag. Tags are in any order.
func (d *directory) find(wanted tag) entry {
	sizes := [...]int{1: 1, 2: 1, 3: 2, 4: 4, 6: 1, 7: 1, 8: 2, 9: 4, 13: 4, 16: 8, 17: 8, 18: 8}
	high, low := 1, 0
	if d.bigEndian {
		high, low = 0, 1
	}
	for e := d.entries; len(e) > 0; e = e[d.entrySize():] {
		if tag(e[high])<<8|tag(e[low]) != wanted {
			continue
		}
		if kind := d.number(e[2:4]); kind < int64(len(sizes)) && sizes[kind] > 0 {
			return entry{sizes[kind], min(d.number(e[4:4+d.word]), 1<<40), e[4+d.word : d.entrySize()]}
		}
	}
	return entry{}
}

// bytes returns the bytes of the first count values of e.
func (d *directory) bytes(w *storage.Window, e entry, count int) ([]byte, error) {
	if e.count*int64(e.size) <= int64(d.word) {
		return e.field[:count*e.size], nil
	}
	return w.Bytes(d.number(e.field), count*e.size)
}

// numbers returns the first count values of a tag.
func (d *directory) numbers(w *storage.Window, t tag, count int) ([]int64, error) {
	e := d.find(t)
	if e.count < int64(count) {
		return nil, storage.Damaged("TIFF tag %d has %d values, where the picture needs %d", t, e.count, count)
	}
	raw, err := d.bytes(w, e, count)
	if err != nil {
		return nil, err
	}
	values := make([]int64, count)
	for i := range values {
		values[i] = d.number(raw[i*e.size:][:e.size])
	}
	return values, nil
}

// value returns the first value of a tag, at most 2^31, or else the default.
func (d *directory) value(w *storage.Window, t tag, otherwise int) int {
	if e := d.find(t); e.count > 0 {
		raw, err := d.bytes(w, e, 1)
		if err == nil {
			return int(min(d.number(raw), 1<<31))
		}
		d.unread = cmp.Or(d.unread, err)
	}
	return otherwise
}

// text returns a tag's string, or none if it cannot be read.
func (d *directory) text(w *storage.Window, t tag) string {
	e := d.find(t)
	raw, _ := d.bytes(w, e, int(min(e.count, maxText)))
	return storage.Record(raw).Text(0, len(raw))
}
