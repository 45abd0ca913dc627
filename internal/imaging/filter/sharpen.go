package filter

import (
	"context"
	"math"

	"example.org/jlx/frame"
)

// A neighbourhood computes each sample from those of its colour within a reach.
type neighbourhood struct {
	perFrame
	reach int
	// row is given the rows from reach above to reach below, each longer by reach at
	// both ends. The next sample of a colour is so many on.
	row func(out []float32, rows [][]float32, next int)
}

func (n *neighbourhood) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	in, p, side, s := inputs[0], period(out.Layout), 2*n.reach+1, borrow()
	defer s.release()
	next, samples := p*out.Channels(), out.Width*out.Channels()
	wide, held := samples+2*n.reach*next, p*side
	s.bytes, s.floats = sized(s.bytes, wide*out.SampleBytes()), sized(s.floats, held*wide+samples)
	result, rows := s.floats[held*wide:], make([][]float32, side)
	ring := func(y int) []float32 { return s.floats[(y+held)%held*wide:][:wide] }
	loaded := -n.reach * p
	return eachRow(ctx, out, func(y int) {
		for ; loaded <= y+n.reach*p; loaded++ {
			extendRow(s.bytes, in, -n.reach*p, loaded)
			floatKernels.widen[in.SampleBytes()-1](ring(loaded), s.bytes)
		}
		for i := range rows {
			rows[i] = ring(y + (i-n.reach)*p)
		}
		n.row(result, rows, next)
		floatKernels.narrow[out.SampleBytes()-1](out.Row(y), result, float32(out.Max()))
	})
}

// newSharpen is an unsharp mask, whose blur is the binomial of 5×5 samples.
func newSharpen(_ context.Context, in input, values []string) (frame.Stage, error) {
	amount := float32(1)
	if values[0] != "" {
		amount = float32(number(values[0]))
	}
	return &neighbourhood{in.output(in.Layout), 2, func(out []float32, rows [][]float32, next int) {
		unsharpMask(out, rows, next, amount)
	}}, nil
}

func unsharpMask(out []float32, rows [][]float32, next int, amount float32) {
	// The top row is not needed again, so it takes the sums down the columns.
	sums := rows[0]
	floatKernels.binomial(sums, rows[0], rows[1], rows[2], rows[3], rows[4])
	floatKernels.binomial(out, sums, sums[next:], sums[2*next:], sums[3*next:], sums[4*next:])
	floatKernels.addScaled(out, rows[2][2*next:], out, 1+amount, -amount/256)
}

func binomial(out, a, b, c, d, e []float32) {
	a, b, c, d, e = a[:len(out)], b[:len(out)], c[:len(out)], d[:len(out)], e[:len(out)]
	for i := range out {
		out[i] = a[i] + e[i] + 4*(b[i]+d[i]) + 6*c[i]
	}
}

// newEdges gives the length of Sobel's gradient, scaled so that a step gives its height.
func newEdges(_ context.Context, in input, _ []string) (frame.Stage, error) {
	return &neighbourhood{in.difference(), 1, func(out []float32, rows [][]float32, next int) {
		floatKernels.sobel(out, rows[0], rows[1], rows[2], next)
	}}, nil
}

func sobel(out, above, middle, below []float32, next int) {
	at := func(row []float32, x int) []float32 { return row[x*next:][:len(out)] }
	a, b, c, d, e, f, g, h := at(above, 0), at(above, 1), at(above, 2), at(middle, 0), at(middle, 2), at(below, 0), at(below, 1), at(below, 2)
	for i := range out {
		falling, rising := h[i]-a[i], c[i]-f[i]
		across, down := falling+rising+2*(e[i]-d[i]), falling-rising+2*(g[i]-b[i])
		out[i] = float32(math.Sqrt(float64(float32(across*across)+float32(down*down)))) / 4
	}
}
