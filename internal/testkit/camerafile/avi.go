package camerafile

import (
	"cmp"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// AVI is an uncompressed AVI file.
type AVI struct {
	Recording
	// Coding is the four characters of a grey format, or empty for a bitmap.
	Coding string
	// Palette gives each index a red, green and blue; nil is the identity.
	Palette func(index int) [3]uint8
	// TopFirst negates the height, and Filler makes RGB pixels 32 bits.
	TopFirst, Filler bool
	// Dropped lists the frames whose chunks are empty.
	Dropped []int
	// PerRIFF, if set, makes an OpenDML file with so many frames in each part.
	PerRIFF int
	// Unindexed leaves out every index.
	Unindexed bool
}

func (a AVI) packing() packing.Packing {
	p := packing.Packing{Depth: 8 * a.SampleBytes(), BGR: a.Pixel == frame.RGB, Filler: a.Filler}
	if a.Coding == "" {
		p.Stride = (p.RowSize(a.Layout) + 3) &^ 3
	}
	p.FlipV = !a.TopFirst && (a.Coding == "" || a.Coding == "Y16 ")
	return p
}

// A part is the frames of one RIFF chunk.
type part struct{ first, count, chunkBytes int }

func (a AVI) size(index int) int {
	return flag(!slices.Contains(a.Dropped, index)) * a.packing().Size(a.Layout)
}

func (a AVI) parts() (parts []part) {
	per := cmp.Or(a.PerRIFF, a.Frames)
	for first := 0; first < a.Frames; first += per {
		p := part{first: first, count: min(per, a.Frames-first)}
		for i := range p.count {
			p.chunkBytes += 8 + (a.size(first+i)+1)&^1
		}
		parts = append(parts, p)
	}
	return parts
}

// The sizes of a part's two kinds of index, with their chunk headers.
func (a AVI) newIndexSize(p part) int { return flag(a.PerRIFF > 0 && !a.Unindexed) * (32 + 8*p.count) }
func (a AVI) oldIndexSize(p part) int { return flag(p.first == 0 && !a.Unindexed) * (8 + 16*p.count) }

func chunkHeader(id string, size int) []byte {
	return append([]byte(id), fields{0: size}.record(4)...)
}

func chunk(id string, body ...[]byte) []byte {
	joined := slices.Concat(body...)
	return append(chunkHeader(id, len(joined)), joined...)
}

func (a AVI) write(w *writer) {
	parts := a.parts()
	headers := a.headers(parts, len(a.headers(parts, 0)))
	for _, p := range parts {
		kind := "AVIX"
		if p.first == 0 {
			kind = "AVI " + string(headers)
		}
		movi := 4 + p.chunkBytes + a.newIndexSize(p)
		w.bytes(slices.Concat(chunkHeader("RIFF", len(kind)+8+movi+a.oldIndexSize(p)), []byte(kind), chunkHeader("LIST", movi), []byte("movi")))
		a.writeFrames(w, p)
	}
}

func (a AVI) writeFrames(w *writer, p part) {
	movi := w.at - 4
	var oldIndex, newIndex []byte
	for i := p.first; i < p.first+p.count; i++ {
		size, offset := a.size(i), int(w.at-movi)
		oldIndex = append(append(oldIndex, "00db"...), fields{0: 16, 4: offset, 8: size}.record(12)...)
		newIndex = append(newIndex, fields{0: offset + 8, 4: size}.record(8)...)
		w.bytes(chunkHeader("00db", size))
		if size > 0 {
			w.picture(a.Recording, a.packing(), i)
			w.skip(size & 1)
		}
	}
	if a.newIndexSize(p) > 0 {
		w.bytes(chunk("ix00", fields{0: 2 | 1<<24, 4: p.count}.record(8), []byte("00db"), fields{0: int(movi), 4: int(movi >> 32)}.record(12), newIndex))
	}
	if a.oldIndexSize(p) > 0 {
		w.bytes(chunk("idx1", oldIndex))
	}
}

// headers returns the list of headers, given its own length.
func (a AVI) headers(parts []part, length int) []byte {
	strh := fields{20: 1000, 24: int(a.Rate * 1000), 32: a.Frames}.record(56)
	copy(strh, "vids")
	stream := slices.Concat([]byte("strl"), chunk("strh", strh), chunk("strf", a.bitmapHeader()))
	if a.newIndexSize(parts[0]) > 0 {
		super, at := slices.Concat(fields{0: 4, 4: len(parts)}.record(8), []byte("00db"), make([]byte, 12)), length
		for _, p := range parts {
			at += 24 + p.chunkBytes
			super = append(super, fields{0: at, 4: at >> 32, 8: a.newIndexSize(p), 12: p.count}.record(16)...)
			at += a.newIndexSize(p) + a.oldIndexSize(p)
		}
		stream = append(stream, chunk("indx", super)...)
	}
	avih := fields{16: parts[0].count, 24: 1, 32: a.Width, 36: a.Height}.record(56)
	return chunk("LIST", []byte("hdrl"), chunk("avih", avih), chunk("LIST", stream))
}

func (a AVI) bitmapHeader() []byte {
	depth := 8 * a.packing().RowSize(a.Layout) / a.Width
	header := fields{0: 40, 4: a.Width, 8: a.Height * (1 - 2*flag(a.TopFirst)), 12: 1 | depth<<16}.record(40)
	copy(header[16:], a.Coding)
	for i := range 256 * flag(a.Coding == "" && depth == 8) {
		colour := [3]uint8{uint8(i), uint8(i), uint8(i)}
		if a.Palette != nil {
			colour = a.Palette(i)
		}
		header = append(header, colour[2], colour[1], colour[0], 0)
	}
	return header
}
