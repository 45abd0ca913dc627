package still

import (
	"bufio"
	"context"
	"io"
	"math/bits"
	"regexp"
	"strconv"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

const maxNetpbmHeader = 1 << 14

const netpbmField = `(?:\s|#[^\r\n]*[\r\n])+(\d{1,9})`

var (
	netpbmStart  = regexp.MustCompile(`^P[2356]\s+[#\d]`)
	netpbmHeader = regexp.MustCompile(`^P[2356]` + netpbmField + netpbmField + netpbmField + `\s`)
)

func parseNetpbm(f *storage.File) (*picture.Picture, error) {
	head, err := f.Head(maxNetpbmHeader)
	if err != nil {
		return nil, err
	}
	match := netpbmHeader.FindSubmatch(head)
	if match == nil {
		return nil, storage.Damaged("the PGM header lacks its width, height or largest value")
	}
	field := func(i int) int { n, _ := strconv.Atoi(string(match[i])); return n }
	l, format := frame.Layout{Width: field(1), Height: field(2), Bits: bits.Len(uint(field(3))), Pixel: frame.Grey}, "pgm"
	if head[1] == '3' || head[1] == '6' {
		l.Pixel, format = frame.RGB, "ppm"
	}
	if err := l.Validate(); err != nil {
		return nil, err
	}
	start := int64(len(match[0]))
	if head[1] >= '5' {
		form := packing.Packing{Depth: 8 * l.SampleBytes(), BigEndian: l.Bits > 8}
		p, err := uncompressed(f, format, l, start, l.Size(), form.Unpack)
		if err != nil {
			return nil, err
		}
		p.Place = func() packing.Place {
			return packing.Place{Packing: form, Pieces: []packing.Extent{{Offset: start, Size: l.Size()}}}
		}
		return p, nil
	}
	if !f.Holds(start, int64(l.Size()/l.SampleBytes())) {
		return nil, tooShort(l)
	}
	return &picture.Picture{Layout: l, Format: format, Codec: "text", Decode: func(_ context.Context, dst *frame.Frame) error {
		return readDecimals(dst, io.NewSectionReader(f, start, f.Size-start))
	}}, nil
}

func readDecimals(dst *frame.Frame, r io.Reader) error {
	words := bufio.NewScanner(r)
	words.Split(bufio.ScanWords)
	channels := dst.Channels()
	for y := range dst.Height {
		for i := range dst.Width * channels {
			words.Scan()
			v, err := strconv.ParseUint(words.Text(), 10, 8*dst.SampleBytes())
			if err != nil {
				return storage.Damaged("row %d is cut short or holds something other than samples", y)
			}
			dst.SetSample(i/channels, y, i%channels, uint16(v))
		}
	}
	return nil
}
