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

const usualNetpbmHeader, maxNetpbmHeader = 1 << 7, 1 << 14

const netpbmField = `(?:\s|#[^\r\n]*[\r\n])+(\d{1,9})`

var (
	netpbmStart  = regexp.MustCompile(`^P[2356]\s+[#\d]`)
	netpbmHeader = regexp.MustCompile(`^P[2356]` + netpbmField + netpbmField + netpbmField + `\s`)
)

func parseNetpbm(t tail) (*header, error) {
	var head []byte
	var match [][]byte
	for _, size := range []int{usualNetpbmHeader, maxNetpbmHeader} {
		var err error
		if head, err = t.head(size); err != nil {
			return nil, err
		}
		match = netpbmHeader.FindSubmatch(head)
		if match != nil {
			break
		}
	}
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
	body := tail{t.file, t.start + int64(len(match[0]))}
	if head[1] < '5' {
		return body.decimals(format, l)
	}
	form := packing.Packing{Depth: 8 * l.SampleBytes(), BigEndian: l.Bits > 8}
	h, err := t.raw(format, l, body.start, l.Size(), form.Unpack)
	if err != nil {
		return nil, err
	}
	h.MayExceedDepth = l.Bits < form.Depth
	h.Place = func() packing.Place {
		return packing.Place{Packing: form, Pieces: []packing.Extent{{Offset: body.start, Size: l.Size()}}}
	}
	return h, nil
}

// decimals returns the picture whose samples are written out from the start of t.
func (t tail) decimals(format string, l frame.Layout) (*header, error) {
	count := l.Size() / l.SampleBytes()
	if t.size() < int64(count) {
		return nil, tooShort(l)
	}
	p := &picture.Picture{Layout: l, Format: format, Codec: "text", MayExceedDepth: l.Bits%8 != 0}
	p.Decode = func(_ context.Context, dst *frame.Frame) error { return readDecimals(dst, t.reader()) }
	return &header{Picture: p, findEnd: func() (int64, error) { return t.afterWords(count) }}, nil
}

// afterWords returns the offset after so many words.
func (t tail) afterWords(count int) (end int64, err error) {
	end = t.start
	words := bufio.NewScanner(t.reader())
	words.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, word, err := bufio.ScanWords(data, atEOF)
		end += int64(advance)
		return advance, word, err
	})
	for range count {
		if !words.Scan() {
			return 0, storage.Damaged("the picture is cut short")
		}
	}
	return end, nil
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
