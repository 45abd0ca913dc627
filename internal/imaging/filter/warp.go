package filter

import (
	"context"

	"example.org/jlx/frame"
)

// A place is a point of a picture, or a step in it: x + iy. Its parts are
// interpolated alike, which complex arithmetic writes once.
type place = complex128

// A mesh says where each pixel of a warped picture comes from. Its nodes are a
// spacing apart from the top left pixel on, and reach past the last. Between them
// it is linear.
type mesh struct {
	spacing, columns int
	sources          []place
}

func newMesh(l frame.Layout, spacing int, source func(x, y float64) (float64, float64)) mesh {
	m := mesh{spacing: spacing, columns: (l.Width-1)/spacing + 2}
	rows := (l.Height-1)/spacing + 2
	m.sources = make([]place, m.columns*rows)
	for i := range m.sources {
		m.sources[i] = complex(source(float64(i%m.columns*spacing), float64(i/m.columns*spacing)))
	}
	return m
}

// row gives the source of every period-th pixel of row y, from pixel first on.
func (m mesh) row(xs, ys []float32, first, period, y int) {
	upper := m.sources[y/m.spacing*m.columns:]
	lower, down := upper[m.columns:], float64(y%m.spacing)/float64(m.spacing)
	node := func(i int) place { return upper[i] + scaled(lower[i]-upper[i], down) }
	left, count, perPixel := node(0), m.spacing/period, 1/float64(m.spacing)
	for column := 1; len(xs) > 0; column++ {
		right, n := node(column), min(count, len(xs))
		step := scaled(right-left, perPixel)
		start := left + scaled(step, float64(first))
		ramp(xs[:n], ys[:n], start, scaled(step, float64(period)))
		xs, ys, left = xs[n:], ys[n:], right
	}
}

func scaled(p place, by float64) place { return complex(real(p)*by, imag(p)*by) }

func ramp(xs, ys []float32, p, step place) {
	ys = ys[:len(xs)]
	for i := range xs {
		xs[i], ys[i] = float32(real(p)), float32(imag(p))
		p += step
	}
}

// A warp resamples each frame through one mesh. What comes from beyond the input is black.
type warp struct {
	perFrame
	mesh mesh
}

func (w *warp) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	return resample(ctx, out, inputs[0], w.mesh, &w.info.Black)
}

// resample interpolates linearly between the nearest samples of the same colour.
// Beyond the input is the level outside, or if that is nil the nearest sample.
func resample(ctx context.Context, out, in *frame.Frame, m mesh, outside *uint16) error {
	if out.Bits > 8 {
		return resampleAs[uint16](ctx, out, in, m, outside)
	}
	return resampleAs[uint8](ctx, out, in, m, outside)
}

func resampleAs[T sample](ctx context.Context, out, in *frame.Frame, m mesh, outside *uint16) error {
	p, channels, s := period(out.Layout), out.Channels(), borrow()
	defer s.release()
	s.floats = sized(s.floats, 2*out.Width)
	return eachRow(ctx, out, func(y int) {
		row := as[T](out.Row(y))
		for first := range min(p, out.Width) {
			n := (out.Width - first + p - 1) / p
			xs, ys := s.floats[:n], s.floats[n:2*n]
			m.row(xs, ys, first, p, y)
			from := latticeOf(in, first, y%p)
			for c := range channels {
				interpolate(row[first+c:], as[T](in.Pix)[from.origin+c:], xs, ys, from)
			}
			if outside != nil {
				blacken(row[first:], xs, ys, in.Layout, T(*outside))
			}
		}
	})
}

// A lattice is the samples of one colour.
type lattice struct {
	// The sample (i, j) is at origin + i·across + j·down among the frame's.
	origin, across, down int
	// It lies at the pixel (left + i/scale, top + j/scale), up to (lastI, lastJ).
	left, top, scale, lastI, lastJ float32
}

func latticeOf(f *frame.Frame, left, top int) lattice {
	p, channels := period(f.Layout), f.Channels()
	left, top = min(left, f.Width-1), min(top, f.Height-1)
	return lattice{
		origin: (top*f.Width + left) * channels, across: p * channels, down: p * f.Width * channels,
		left: float32(left), top: float32(top), scale: 1 / float32(p),
		lastI: float32((f.Width - 1 - left) / p), lastJ: float32((f.Height - 1 - top) / p),
	}
}

// Places are rounded to so many parts of the distance between two samples, which
// keeps a weighted sum of four in 32 bits.
const (
	placeBits  = 8
	placeParts = 1 << placeBits
)

// interpolate writes every l.across-th sample of out.
func interpolate[T sample](out, in []T, xs, ys []float32, l lattice) {
	ys = ys[:len(xs)]
	scale, lastI, lastJ := l.scale*placeParts, int(l.lastI)*placeParts, int(l.lastJ)*placeParts
	for k, x := range xs {
		i := max(0, min(int((x-l.left)*scale+0.5), lastI))
		j := max(0, min(int((ys[k]-l.top)*scale+0.5), lastJ))
		right, below := uint32(i%placeParts), uint32(j%placeParts)
		at, across, down := i>>placeBits*l.across+j>>placeBits*l.down, l.across, l.down
		if i == lastI {
			across = 0
		}
		if j == lastJ {
			down = 0
		}
		upper := (placeParts-right)*uint32(in[at]) + right*uint32(in[at+across])
		lower := (placeParts-right)*uint32(in[at+down]) + right*uint32(in[at+down+across])
		out[k*l.across] = T(((placeParts-below)*upper + below*lower + placeParts*placeParts/2) >> (2 * placeBits))
	}
}

// blacken gives a level to the pixels whose source is outside a picture.
func blacken[T sample](out []T, xs, ys []float32, in frame.Layout, level T) {
	right, bottom, channels := float32(in.Width)-0.5, float32(in.Height)-0.5, in.Channels()
	across := period(in) * channels
	ys = ys[:len(xs)]
	for k, x := range xs {
		if y := ys[k]; x >= -0.5 && x <= right && y >= -0.5 && y <= bottom {
			continue
		}
		for c := range channels {
			out[k*across+c] = level
		}
	}
}
