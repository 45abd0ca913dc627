// Package fmf reads motmot's FlyMovieFormat, in which each frame follows its time.
package fmf

import (
	"context"
	"math"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

const (
	stampSize   = 8
	longestName = 32
)

type header struct {
	version              int
	coding               string
	depth, width, height int
	size, stride, count  int64
}

// parse reports whether head is a header whose sizes add up. There is no signature.
func parse(head storage.Record) (h header, ok bool) {
	h = header{version: head.U32(0), coding: "MONO8", depth: 8}
	at := 4
	switch length := head.U32(4); {
	case h.version == 3 && length > 0 && length <= longestName:
		h.coding, h.depth, at = head.Text(8, length), head.U32(8+length), 12+length
	case h.version != 1:
		return h, false
	}
	h.height, h.width, h.stride, h.count, h.size = head.U32(at), head.U32(at+4), head.I64(at+8), head.I64(at+16), int64(at+24)
	isPicture := min(h.width, h.height, h.depth) > 0 && max(h.width, h.height) <= frame.MaxSide && h.depth <= 128
	return h, isPicture && int64(len(head)) >= h.size && h.count >= 0 && h.stride == stampSize+int64(h.width)*int64(h.height)*int64(h.depth)/8
}

// Recognise reports whether head is the start of a .fmf.
func Recognise(head []byte) bool {
	_, ok := parse(head)
	return ok
}

const yuv422 = "YUV422"

var codings = map[string]struct {
	// depth is the number of bits in a pixel.
	depth, bits int
	pixel       frame.Pixel
	values      picture.SampleType
}{
	"MONO8": {8, 8, frame.Grey, 0}, "RAW8": {8, 8, frame.Grey, 0}, "MONO16": {16, 16, frame.Grey, 0}, "RAW16": {16, 16, frame.Grey, 0},
	"RGB8": {24, 8, frame.RGB, 0}, "MONO32f": {32, 16, frame.Grey, picture.Float32}, "RGB32f": {96, 16, frame.RGB, picture.Float32},
	// Until it is converted, a pixel of this one is a 16-bit word.
	yuv422: {16, 16, frame.Grey, 0},
}

func (h header) form() (strided.Form, error) {
	name, pattern, _ := strings.Cut(h.coding, ":")
	coding, known := codings[name]
	mosaic := frame.Pixel("bayer-" + strings.ToLower(pattern))
	if !known || coding.depth != h.depth || pattern != "" && (!mosaic.IsBayer() || coding.pixel != frame.Grey) || name == yuv422 && pattern != "" {
		return strided.Form{}, storage.Unsupported("this .fmf has pixels of the kind %q in %d bits; save it as MONO8, MONO16 or RGB8", h.coding, h.depth)
	}
	form := strided.Samples(h.width, h.height, coding.bits)
	form.Pixel, form.Type = coding.pixel, coding.values
	if pattern != "" {
		form.Pixel = mosaic
	}
	return form, nil
}

// Open reads the header of a .fmf.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	head, err := f.Head(longestName + 36)
	if err != nil {
		return nil, err
	}
	h, ok := parse(head)
	if !ok {
		return nil, storage.Damaged("the sizes in the header of this .fmf do not add up")
	}
	form, err := h.form()
	if err != nil {
		return nil, err
	}
	info, frames := f.Facts("fmf"), strided.Frames{Form: form, Start: h.size + stampSize, Stride: h.stride}
	// A writer that cannot seek leaves the count at 0.
	if h.count == 0 && (f.Size-h.size)%h.stride == 0 {
		h.count = (f.Size - h.size) / h.stride
	}
	if err := frames.Count(f, info, h.count, 0); err != nil {
		return nil, err
	}
	frames.OmitSurplus(f, info)
	info.Notef("Version", "%d", h.version)
	info.Note("Pixel format", h.coding)
	if err := readTimes(info, frames.Field(f, -stampSize, stampSize)); err != nil {
		return nil, err
	}
	if h.coding == yuv422 {
		return openYUV(f, info, frames)
	}
	return frames.Open(ctx, f, info)
}

// readTimes applies the stamps, which are seconds in double precision.
func readTimes(info *storage.Facts, bitsAt func(index int) (int64, error)) error {
	const perSecond, latest = 1e9, 8e9
	clock := stamps.Stamps{PerSecond: perSecond, Scattered: true, At: func(index int) (int64, error) {
		bits, err := bitsAt(index)
		seconds := math.Float64frombits(uint64(bits))
		if !(math.Abs(seconds) < latest) {
			return math.MaxInt64, err
		}
		whole, fraction := math.Modf(seconds)
		return int64(whole)*perSecond + int64(math.Round(fraction*perSecond)), err
	}}
	return clock.Apply(info, frame.Steady{})
}
