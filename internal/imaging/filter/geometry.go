package filter

import (
	"context"
	"slices"

	"example.org/jlx/frame"
)

func newCrop(_ context.Context, in input, values []string) (frame.Stage, error) {
	r, err := in.rectangle(values)
	if err != nil {
		return nil, err
	}
	return newGeometry(in, r.Dx(), r.Dy(), affine{XX: 1, X: -float64(r.Min.X), YY: 1, Y: -float64(r.Min.Y)}), nil
}

func newFlip(_ context.Context, in input, values []string) (frame.Stage, error) {
	if values[0] == "h" {
		return newGeometry(in, in.Width, in.Height, affine{XX: -1, X: float64(in.Width - 1), YY: 1}), nil
	}
	return newGeometry(in, in.Width, in.Height, affine{XX: 1, YY: -1, Y: float64(in.Height - 1)}), nil
}

// A geometry moves whole pixels.
type geometry struct {
	perFrame
	forward affine
	// The output's pixel (x, y) is the input's pixel origin + x·across + y·down.
	origin, across, down int
}

func newGeometry(in input, width, height int, forward affine) *geometry {
	l := in.Layout
	l.Width, l.Height = width, height
	if l.Pixel.IsBayer() {
		redX, redY := l.Pixel.Red()
		x, y := forward.Apply(float64(redX), float64(redY))
		l.Pixel = frame.Bayer(int(x), int(y))
	}
	back := forward.Inverse()
	offset := func(x, y float64) int { return int(y)*in.Width + int(x) }
	out := in.output(l)
	if transposed := forward.XX == 0; transposed && in.PixelAspect > 0 {
		out.info.PixelAspect = 1 / in.PixelAspect
	}
	return &geometry{out, forward, offset(back.X, back.Y), offset(back.XX, back.YX), offset(back.XY, back.YY)}
}

func (g *geometry) moves() affine { return g.forward }

func (g *geometry) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	switch out.Channels() * out.SampleBytes() {
	case 1:
		return movePixels[uint8](ctx, g, out, inputs[0])
	case 2:
		return movePixels[uint16](ctx, g, out, inputs[0])
	case 3:
		return movePixels[[3]uint8](ctx, g, out, inputs[0])
	}
	return movePixels[[3]uint16](ctx, g, out, inputs[0])
}

// tile is the side of the squares that a rotation moves at a time, so that the
// rows that it reads stay in the cache.
const tile = 64

func movePixels[P wholePixel](ctx context.Context, g *geometry, out, in *frame.Frame) error {
	to, from, width, across := as[P](out.Pix), as[P](in.Pix), out.Width, g.across
	run := tile
	if across == 1 || across == -1 {
		run = width
	}
	return inPieces(ctx, out.Height, tile, func(top, bottom int) {
		for left := 0; left < width; left += run {
			for y := top; y < bottom; y++ {
				gather(to[y*width+left:y*width+min(left+run, width)], from, g.origin+left*across+y*g.down, across)
			}
		}
	})
}

// gather fills row with every step-th pixel of from, beginning at start.
func gather[P wholePixel](row, from []P, start, step int) {
	switch step {
	case 1:
		copy(row, from[start:])
	case -1:
		copy(row, from[start+1-len(row):])
		slices.Reverse(row)
	default:
		for x := range row {
			row[x] = from[start]
			start += step
		}
	}
}
