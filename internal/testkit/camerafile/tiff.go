package camerafile

import (
	"encoding/binary"
	"maps"
	"math"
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
	tags := usualTags(t.Layout)
	tags[273] = pixels
	if t.Description != nil {
		tags[270] = t.Description(index)
	}
	if t.Tags != nil {
		for tag, values := range t.Tags(index) {
			tags[tag] = values
		}
	}
	return tags.Directory(at, next)
}

// Tags are those of a TIFF directory. A value is an int, []int, string, []byte
// or, for fractions, []float64.
type Tags map[int]any

func usualTags(l frame.Layout) Tags {
	return Tags{
		256: l.Width, 257: l.Height, 258: slices.Repeat([]int{l.Bits}, l.Channels()), 259: 1, 262: 1 + flag(l.Pixel == frame.RGB),
		277: l.Channels(), 279: (l.Width*l.Channels()*l.Bits + 7) / 8 * l.Height,
	}
}

// Directory returns the tags as they are stored at offset at, with their values after them.
func (t Tags) Directory(at, next int) []byte {
	entries, values := new(writer), new(writer)
	entries.int(2, int64(len(t)))
	for _, tag := range slices.Sorted(maps.Keys(t)) {
		kind, count, field := encodeValues(t[tag], slices.Contains([]int{254, 256, 257, 273, 279, 324, 325, 330, 34665}, tag))
		entries.bytes(fields{0: tag | kind<<16, 4: count}.record(8))
		if len(field) <= 4 {
			entries.bytes(append(field, 0, 0, 0, 0)[:4])
		} else {
			entries.int(4, int64(at+6+12*len(t))+values.at)
			values.bytes(field)
		}
	}
	entries.int(4, int64(next))
	return append(entries.held, values.held...)
}

func encodeValues(values any, areLong bool) (kind, count int, field []byte) {
	const bytes, text, short, rational, denominator = 1, 2, 3, 5, 100_000
	w := new(writer)
	switch values := values.(type) {
	case int:
		return encodeValues([]int{values}, areLong)
	case []int:
		for _, v := range values {
			w.int(2<<flag(areLong), int64(v))
		}
		return short + flag(areLong), len(values), w.held
	case []float64:
		for _, v := range values {
			w.int(4, int64(math.Round(v*denominator)))
			w.int(4, denominator)
		}
		return rational, len(values), w.held
	case string:
		return text, len(values) + 1, append([]byte(values), 0)
	}
	return bytes, len(values.([]byte)), slices.Clone(values.([]byte))
}

// A Page is one directory of a TIFF whose pages may differ in any way.
type Page struct {
	Tags Tags
	// Strip is all its stored pixels.
	Strip []byte
	// Chunks stand in for it, as strips or as tiles.
	Chunks [][]byte
	// Below are its sub-directories.
	Below []Page
	Exif  Tags
}

// PageOf returns an uncompressed page, with more tags or other values for the usual ones.
func PageOf(f *frame.Frame, more Tags) Page {
	p := packing.Packing{Depth: f.Bits}
	p.Stride = p.RowSize(f.Layout)
	page := Page{Tags: usualTags(f.Layout), Strip: make([]byte, p.Size(f.Layout))}
	p.Pack(page.Strip, f)
	maps.Copy(page.Tags, more)
	return page
}

// Pages is a little-endian TIFF, each page's pixels before its directory.
type Pages []Page

// Bytes returns the file, with 8 spare bytes after its header, and the offset of
// each page's directory.
func (p Pages) Bytes() (data []byte, directories []int) {
	data = append([]byte("II*\x00"), make([]byte, 12)...)
	link := 4
	for _, page := range p {
		var at int
		data, at = page.append(data)
		binary.LittleEndian.PutUint32(data[link:], uint32(at))
		link, directories = at+2+12*int(binary.LittleEndian.Uint16(data[at:])), append(directories, at)
	}
	return data, directories
}

func (p Page) append(data []byte) (_ []byte, directory int) {
	tags := maps.Clone(p.Tags)
	if p.Chunks == nil {
		p.Chunks = [][]byte{p.Strip}
	}
	var offsets, sizes []int
	for _, chunk := range p.Chunks {
		offsets, sizes, data = append(offsets, len(data)), append(sizes, len(chunk)), append(data, chunk...)
	}
	tags[273], tags[279] = offsets, sizes
	if tags[322] != nil {
		tags[324], tags[325] = offsets, sizes
		delete(tags, 273)
		delete(tags, 279)
	}
	var below []int
	for _, page := range p.Below {
		data, directory = page.append(data)
		below = append(below, directory)
		tags[330] = below
	}
	if p.Exif != nil {
		tags[34665] = len(data)
		data = append(data, p.Exif.Directory(len(data), 0)...)
	}
	return append(data, tags.Directory(len(data), 0)...), len(data)
}
