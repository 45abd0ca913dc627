package camerafile

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"time"

	"example.org/jlx/internal/format/packing"
)

// floats writes the samples of a picture in single precision.
func (w *writer) floats(r Recording, index int) {
	f := r.Picture(index)
	for y := range f.Height {
		for x := range f.Width {
			for c := range f.Channels() {
				w.int(4, int64(math.Float32bits(float32(f.Sample(x, y, c)))))
			}
		}
	}
}

func (w *writer) text(format string, args ...any) { w.bytes(fmt.Appendf(nil, format, args...)) }

// date returns a frame's stamp to the microsecond.
func (r Recording) date(index int) time.Time { return time.UnixMicro(r.ticks(index, 1e6)).UTC() }

// B16 is pco's file of one frame of a recording.
type B16 struct {
	Recording
	Index int
	// Stamped writes the counter and time over the first pixels, shifted left by Shift.
	Stamped bool
	Shift   int
}

func (b B16) write(w *writer) {
	const headerSize = 128
	header := fields{4: headerSize + b.Size(), 8: headerSize, 12: b.Width, 16: b.Height}.record(headerSize)
	copy(header, "PCO-")
	w.bytes(header)
	f := b.Picture(b.Index)
	digits := fmt.Sprintf("%08d%s", b.Index+1, strings.Replace(b.date(b.Index).Format("20060102150405.000000"), ".", "", 1))
	for x := range len(digits) / 2 * flag(b.Stamped) {
		f.SetSample(x, 0, 0, uint16((digits[2*x]-'0')<<4|(digits[2*x+1]-'0'))<<b.Shift)
	}
	w.bytes(f.Pix)
}

// PTW is an infrared camera's file.
type PTW struct{ Recording }

func (p PTW) write(w *writer) {
	const headerSize, frameHeaderSize = 512, 164
	header := fields{
		11: headerSize, 15: frameHeaderSize, 27: p.Frames, 377: p.Width | p.Height<<16, 381: p.Bits,
		403: int(math.Float32bits(float32(1 / p.Rate))), 407: int(math.Float32bits(150e-6)),
	}.record(headerSize)
	copy(header, "CED")
	w.bytes(header)
	for i := range p.Frames {
		at, h := p.date(i), make([]byte, frameHeaderSize)
		microseconds := at.Nanosecond() / 1000
		h[81], h[80], h[83], h[82], h[160] = byte(at.Hour()), byte(at.Minute()), byte(at.Second()), byte(microseconds/10000), byte(microseconds/1000%10)
		binary.LittleEndian.PutUint16(h[161:], uint16(microseconds%1000))
		w.bytes(h)
		w.picture(p.Recording, packing.Plain(p.Layout), i)
	}
}

// FMF is a FlyMovieFormat file.
type FMF struct {
	Recording
	// Coding is the name of the pixel format. Without one the file is of version 1.
	Coding string
	// Uncounted leaves the count at 0.
	Uncounted bool
}

func (f FMF) write(w *writer) {
	size, isFloat := f.Size(), strings.HasSuffix(f.Coding, "32f")
	if isFloat {
		size *= 2
	}
	w.int(4, int64(1+2*flag(f.Coding != "")))
	if f.Coding != "" {
		w.int(4, int64(len(f.Coding)))
		w.text("%s", f.Coding)
		w.int(4, int64(8*size/(f.Width*f.Height)))
	}
	w.bytes(fields{0: f.Height, 4: f.Width, 8: size + 8, 16: f.Frames * flag(!f.Uncounted)}.record(24))
	for i := range f.Frames {
		w.int(8, int64(math.Float64bits(float64(f.ticks(i, 1e9)-Epoch*1e9)/1e9)))
		if isFloat {
			w.floats(f.Recording, i)
		} else {
			w.picture(f.Recording, packing.Plain(f.Layout), i)
		}
	}
}

// HPV is a Shimadzu camera's file.
type HPV struct {
	Recording
	Unstamped bool
}

func (h HPV) write(w *writer) {
	const text, words, integer, slot = 0, 1, 2, 24
	entry := func(tag int64, kind, count int) {
		w.int(4, tag)
		w.int(2, int64(kind))
		w.int(4, int64(count))
		w.int(4, w.at+4)
	}
	nanoseconds := func(n int64) { w.bytes(fmt.Append(make([]byte, 0, slot), n)[:slot]) }
	w.bytes(fields{0: 2024 | 2<<16, 4: 1 | 12<<16, 16: -5}.record(20))
	entry(0x30073030, text, slot)
	nanoseconds(int64(1e9 / h.Rate))
	for i, value := range []int{h.Width, h.Height, h.Frames} {
		entry(0x60036060+int64(i)<<16, integer, 1)
		w.int(4, int64(value))
	}
	if !h.Unstamped {
		entry(0x60066060, text, slot*h.Frames)
		for i := range h.Frames {
			nanoseconds(h.ticks(i, 1e9) - Epoch*1e9 + 890)
		}
	}
	entry(0xa001a0a0, words, h.Width*h.Height*h.Frames)
	for i := range h.Frames {
		w.picture(h.Recording, packing.Packing{Depth: 16, FlipV: true}, i)
	}
}

// DCIMG is a Hamamatsu camera's file.
type DCIMG struct {
	Recording
	// Trailer is the size of each frame's, or 0 for version 7, which has a footer.
	Trailer    int
	RowPadding int
	// MarkedRow is 0, or the row whose first pixels are saved elsewhere.
	MarkedRow int
}

func (d DCIMG) write(w *writer) {
	const session, data = 112, 768
	p := packing.Plain(d.Layout)
	p.Stride = p.RowSize(d.Layout) + d.RowPadding
	size, within := p.Size(d.Layout), d.MarkedRow*p.Stride
	header := fields{8: 0x1000000, 32: 1, 36: d.Frames, 40: session}
	second := fields{60: d.Frames, 64: d.SampleBytes(), 72: d.Width, 76: d.Height, 80: p.Stride, 84: size, 96: data, 124: d.Trailer}
	if footer := data + size*d.Frames; d.Trailer == 0 {
		header[8], second = 7, fields{32: d.Frames, 36: d.SampleBytes(), 44: d.Width, 48: p.Stride, 52: d.Height, 56: size, 68: data, 72: footer, 76: footer >> 32}
	}
	w.bytes(append([]byte("DCIMG"), header.record(session)[5:]...))
	w.bytes(second.record(data))
	var stamps, saved []byte
	for i := range d.Frames {
		own := make([]byte, 8)
		if d.MarkedRow == 0 {
			w.picture(d.Recording, p, i)
		} else {
			stored := make([]byte, size)
			p.Pack(stored, d.Picture(i))
			copy(own, stored[within:])
			copy(stored[within:], "\x00\x00\xff\xff\x00\x00\xff\xff")
			w.bytes(stored)
		}
		trailer := fields{0: i, 4: int(d.date(i).Unix()), 8: d.date(i).Nanosecond() / 1000}.record(32)
		copy(trailer[12:], own)
		w.bytes(trailer[:d.Trailer])
		stamps, saved = append(stamps, trailer[4:12]...), append(saved, own...)
	}
	if d.Trailer == 0 {
		const list, tables = 16, 16 + 112
		w.bytes(fields{0: 7, 8: list, list + 64: tables, list + 88: tables + len(stamps), list + 100: within, list + 104: 8 * flag(d.MarkedRow > 0)}.record(tables))
		w.bytes(append(stamps, saved...))
	}
}

// SPE is a Princeton camera's file.
type SPE struct {
	Recording
	// Float stores the samples in single precision, and Anonymous leaves out the signature.
	Float, Anonymous bool
	// Version3 has stamps and a footer, and a Second region if that has a width.
	Version3 bool
	Second   Recording
}

func (s SPE) write(w *writer) {
	const headerSize, stampsSize = 4100, 16
	regions, size, listed := []Recording{s.Recording}, 0, ""
	if s.Second.Width > 0 {
		regions = append(regions, s.Second)
	}
	for _, r := range regions {
		size += r.Size() << flag(s.Float)
		listed += fmt.Sprintf(`<DataBlock type="Region" width="%d" height="%d" stride="%d" calibrations="2,%d"/>`, r.Width, r.Height, r.Size()<<flag(s.Float), r.Width)
	}
	header := fields{10: int(math.Float32bits(0.02)), 108: 3 * flag(!s.Float), 1446: s.Frames, 2996: 0x01234567 * flag(!s.Anonymous)}
	if len(regions) == 1 {
		header[42], header[656] = s.Width, s.Height
	}
	if footer := headerSize + s.Frames*(size+stampsSize); s.Version3 {
		header[1992], header[678], header[682] = int(math.Float32bits(3)), footer, footer>>32
	}
	w.bytes(header.record(headerSize))
	for i := range s.Frames {
		for _, r := range regions {
			if s.Float {
				w.floats(r, i)
			} else {
				w.picture(r, packing.Plain(r.Layout), i)
			}
		}
		if started := s.ticks(i, 1e7) - Epoch*1e7; s.Version3 {
			w.int(8, started)
			w.int(8, started+int64(100*(i+1)))
		}
	}
	if s.Version3 {
		const stamp = `<TimeStamp event="Exposure%s" type="Int64" bitDepth="64" resolution="10000000"/>`
		w.text(`<SpeFormat><DataFormat><DataBlock type="Frame" count="%d" pixelFormat="Monochrome%s" stride="%d" metaFormat="1">%s</DataBlock></DataFormat>`,
			s.Frames, map[bool]string{false: "Unsigned16", true: "Floating32"}[s.Float], size+stampsSize, listed)
		w.text(`<MetaFormat><MetaBlock id="1">`+stamp+stamp+`</MetaBlock></MetaFormat>`, "Started", "Ended")
		w.text(`<Calibrations><SensorMapping id="%d" xBinning="1" yBinning="2"/></Calibrations></SpeFormat>`, s.Second.Width)
	}
}
