package filter

import (
	"context"

	"example.org/jlx/frame"
)

// A bin averages blocks of pixels. A mosaic's four lattices are binned each by
// itself, which leaves a mosaic of the same pattern.
type bin struct {
	perFrame
	side int
}

func newBin(_ context.Context, in input, values []string) (frame.Stage, error) {
	side, l, p := whole(values[0]), in.Layout, period(in.Layout)
	if side > 1 {
		l.Width, l.Height = l.Width/(side*p)*p, l.Height/(side*p)*p
	}
	if l.Width == 0 || l.Height == 0 {
		return nil, notAllowed("N", side, "1 to %d for a picture of %v", max(1, min(in.Width, in.Height)/p), in.Layout)
	}
	return &bin{in.output(l), side}, nil
}

func (b *bin) moves() affine {
	scale := 1 / float64(b.side)
	return affine{XX: scale, X: (scale - 1) / 2, YY: scale, Y: (scale - 1) / 2}
}

func (b *bin) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	in, p, s := inputs[0], period(out.Layout), borrow()
	defer s.release()
	if b.side == 1 {
		copy(out.Pix, in.Pix)
		return nil
	}
	s.rows, s.sums = sized(s.rows, b.side), sized(s.sums, out.Width*b.side*out.Channels())
	return eachRow(ctx, out, func(y int) {
		for i := range s.rows {
			s.rows[i] = in.Row((y/p*b.side+i)*p + y%p)
		}
		kernelsFor(out).sum(s.sums, s.rows, 0)
		if out.Bits > 8 {
			binRow(as[uint16](out.Row(y)), s.sums, b.side, p*out.Channels())
		} else {
			binRow(out.Row(y), s.sums, b.side, p*out.Channels())
		}
	})
}

// binRow averages across columns that each hold the sum of side rows, and whose
// colours repeat every so many samples.
func binRow[T sample](out []T, sums []uint32, side, colours int) {
	count := newDivisor(side * side)
	if side == 2 && colours == 1 {
		sums = sums[:2*len(out)]
		for x := range out {
			out[x] = T((sums[2*x] + sums[2*x+1] + 2) >> 2)
		}
		return
	}
	for colour := range colours {
		for x, i := colour, colour; x < len(out); x += colours {
			var sum uint32
			for range side {
				sum += sums[i]
				i += colours
			}
			out[x] = T(count.mean(sum))
		}
	}
}
