package camerafile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/jpeg"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Seq is a StreamPix file.
type Seq struct {
	Recording
	// Version is 5 if it is 0.
	Version int
	// Format is the header's image format: 100 for grey or 200 for RGB if it is 0.
	Format int
	// JPEG compresses 8-bit grey frames. Spare is the number of bytes after a stamp.
	JPEG  bool
	Spare int
	// Early starts the frames at byte 1024 whatever the version, and Microseconds
	// fills in those of a version that need not.
	Early, Microseconds bool
	// Oldest is where a ring begins.
	Oldest int
}

func (s Seq) write(w *writer) {
	version, format := cmp.Or(s.Version, 5), cmp.Or(s.Format, 100+100*flag(s.Pixel == frame.RGB))
	p := packing.Packing{Depth: 8 * s.SampleBytes(), BGR: format == 200 || format == 500, Filler: format == 500}
	size, stampSize := p.Size(s.Layout), 6+2*flag(version >= 5 || s.Microseconds)
	header := fields{
		0: 0xfeed, 28: version, 32: 1024, 548: s.Width, 552: s.Height, 556: 8 * size / (s.Width * s.Height), 560: s.Bits,
		564: size, 568: format, 572: s.Frames, 580: size + stampSize + s.Spare, 620: flag(s.JPEG && format == 100), 656: s.Oldest,
	}.record(1024)
	for i, c := range "Norpix seq" {
		header[4+2*i] = byte(c)
	}
	binary.LittleEndian.PutUint64(header[584:], math.Float64bits(s.Rate))
	w.bytes(header)
	w.skip(flag(version >= 5 && !s.JPEG && !s.Early) * (8192 - 1024))
	for place := range s.Frames {
		i := (place - s.Oldest + s.Frames) % s.Frames
		if s.JPEG {
			s.writeJPEG(w, i)
		} else {
			w.picture(s.Recording, p, i)
		}
		micros := s.ticks(i, 1e6)
		w.int(stampSize, micros/1e6|micros/1e3%1e3<<32|micros%1e3<<48)
		w.skip(s.Spare)
	}
}

func (s Seq) writeJPEG(w *writer, index int) {
	var coded bytes.Buffer
	img := &image.Gray{Pix: s.Picture(index).Pix, Stride: s.Width, Rect: image.Rect(0, 0, s.Width, s.Height)}
	w.err = cmp.Or(w.err, jpeg.Encode(&coded, img, &jpeg.Options{Quality: 100}))
	w.int(4, int64(4+coded.Len()))
	w.bytes(coded.Bytes())
}
