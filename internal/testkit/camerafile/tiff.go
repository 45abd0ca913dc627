package camerafile

import (
	"maps"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// TIFF is an uncompressed little-endian stack, each page's directory before
// its pixels.
type TIFF struct {
	Recording
	// Description gives a page's, if it is not nil.
	Description func(index int) string
	// Tags gives a page more tags, or other values for the usual ones.
	Tags func(index int) map[int][]int
	// OneDirectory leaves out every directory but the first, as ImageJ may.
	OneDirectory bool
}

func (t TIFF) write(w *writer) {
	p := packing.Packing{Depth: t.Bits}
	p.Stride = p.RowSize(t.Layout)
	w.bytes([]byte("II*\x00\x08\x00\x00\x00"))
	for i := range t.Frames {
		if i == 0 || !t.OneDirectory {
			pixels := int(w.at) + len(t.directory(i, 0, 0, 0))
			next := (pixels + p.Size(t.Layout)) * flag(i < t.Frames-1 && !t.OneDirectory)
			w.bytes(t.directory(i, int(w.at), pixels, next))
		}
		w.picture(t.Recording, p, i)
	}
}

// directory returns a page's directory at offset at, and the values after it.
func (t TIFF) directory(index, at, pixels, next int) []byte {
	const text, short, long = 2, 3, 4
	tags := map[int][]int{
		256: {t.Width}, 257: {t.Height}, 258: slices.Repeat([]int{t.Bits}, t.Channels()), 259: {1}, 262: {1 + flag(t.Pixel == frame.RGB)},
		273: {pixels}, 277: {t.Channels()}, 279: {(t.Width*t.Channels()*t.Bits + 7) / 8 * t.Height},
	}
	if t.Description != nil {
		for _, c := range []byte(t.Description(index) + "\x00") {
			tags[270] = append(tags[270], int(c))
		}
	}
	if t.Tags != nil {
		maps.Copy(tags, t.Tags(index))
	}
	entries, values := new(writer), new(writer)
	entries.int(2, int64(len(tags)))
	for _, tag := range slices.Sorted(maps.Keys(tags)) {
		kind, field := short, new(writer)
		if tag == 270 {
			kind = text
		} else if slices.Contains([]int{254, 256, 257, 273, 279}, tag) {
			kind = long
		}
		for _, v := range tags[tag] {
			field.int(1<<(kind-text), int64(v))
		}
		entries.bytes(fields{0: tag | kind<<16, 4: len(tags[tag])}.record(8))
		if field.at <= 4 {
			entries.bytes(append(field.held, 0, 0, 0, 0)[:4])
		} else {
			entries.int(4, int64(at+6+12*len(tags))+values.at)
			values.bytes(field.held)
		}
	}
	entries.int(4, int64(next))
	return append(entries.held, values.held...)
}
