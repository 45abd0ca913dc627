package filter

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/bayer"
)

// A debayer turns a mosaic into RGB. White balance is left to the display.
type debayer struct{ perFrame }

func newDebayer(_ context.Context, in input, _ []string) (frame.Stage, error) {
	if !in.Pixel.IsBayer() {
		return nil, fmt.Errorf("the frames are %s, not a Bayer mosaic: leave this filter out", in.Pixel)
	}
	l := in.Layout
	l.Pixel = frame.RGB
	return debayer{in.output(l)}, l.Validate()
}

func (debayer) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	w, s := out.Width, borrow()
	defer s.release()
	s.bytes = sized(s.bytes, 3*2*w)
	samples := as[uint16](s.bytes)
	planes := bayer.Planes{samples[:w], samples[w : 2*w], samples[2*w:]}
	return eachRow(ctx, out, func(y int) {
		bayer.Row(planes, inputs[0], 0, y)
		if out.Bits > 8 {
			interleave(as[[3]uint16](out.Row(y)), planes)
		} else {
			interleave(as[[3]uint8](out.Row(y)), planes)
		}
	})
}

func interleave[T sample](out [][3]T, planes bayer.Planes) {
	red, green, blue := planes[0][:len(out)], planes[1][:len(out)], planes[2][:len(out)]
	for x := range out {
		out[x][0], out[x][1], out[x][2] = T(red[x]), T(green[x]), T(blue[x])
	}
}
