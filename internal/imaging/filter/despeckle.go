package filter

import (
	"context"

	"example.org/jlx/frame"
)

// A despeckle takes the median of a sample and its eight nearest neighbours of
// the same colour.
type despeckle struct{ perFrame }

func newDespeckle(_ context.Context, in input, _ []string) (frame.Stage, error) {
	return despeckle{in.output(in.Layout)}, nil
}

func (despeckle) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	in, p, s := inputs[0], period(out.Layout), borrow()
	defer s.release()
	pixel := out.Channels() * out.SampleBytes()
	wide := (out.Width + 2*p) * pixel
	s.rows, s.bytes = sized(s.rows, 9), sized(s.bytes, 3*wide)
	return eachRow(ctx, out, func(y int) {
		for i := range 3 {
			row := s.bytes[i*wide:][:wide]
			extendRow(row, in, -p, y+(i-1)*p)
			s.rows[3*i], s.rows[3*i+1], s.rows[3*i+2] = row, row[p*pixel:], row[2*p*pixel:]
		}
		kernelsFor(out).median(out.Row(y), s.rows, 0)
	})
}

// extendRow fills row with the pixels of f from (left, y) on. Beyond the edges
// of f, the nearest pixels of the same colour are repeated.
func extendRow(row []byte, f *frame.Frame, left, y int) {
	p, pixel := period(f.Layout), f.Channels()*f.SampleBytes()
	from := f.Row(nearest(y, f.Height, p))
	for x := left; len(row) > 0; {
		source, n := nearest(x, f.Width, p), 1
		if source == x {
			n = f.Width - x
		}
		row = row[copy(row, from[source*pixel:][:n*pixel]):]
		x += n
	}
}
