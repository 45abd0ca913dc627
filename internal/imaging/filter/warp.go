package filter

import (
	"context"
	"math"
	"unsafe"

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

// expand gives the source of each pixel along one row of nodes.
func (m mesh) expand(xs, ys []float32, row int) {
	nodes := m.sources[row*m.columns:]
	for column := 0; len(xs) > 0; column++ {
		n, p := min(m.spacing, len(xs)), nodes[column]
		step := scaled(nodes[column+1]-p, 1/float64(m.spacing))
		for i := range n {
			xs[i], ys[i] = float32(real(p)), float32(imag(p))
			p += step
		}
		xs, ys = xs[n:], ys[n:]
	}
}

func scaled(p place, by float64) place { return complex(real(p)*by, imag(p)*by) }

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
	s, w := borrow(), out.Width
	defer s.release()
	// Each of the three has a row's x, and then its y.
	s.floats = sized(s.floats, 3*2*w)
	upper, lower, sources := s.floats[:2*w], s.floats[2*w:4*w], s.floats[4*w:]
	lattices := [2]*lattice{newLattice(in.Layout, 0, outside), newLattice(in.Layout, 1, outside)}
	m.expand(lower[:w], lower[w:], 0)
	return eachRow(ctx, out, func(y int) {
		if y%m.spacing == 0 {
			upper, lower = lower, upper
			m.expand(lower[:w], lower[w:], y/m.spacing+1)
		}
		down := float32(y%m.spacing) / float32(m.spacing)
		floatKernels.addScaled(sources, upper, lower, 1-down, down)
		floatKernels.warp(out.Row(y), in, sources[:w], sources[w:], lattices[y%2])
	})
}

// Places are rounded to so many parts of the distance between two samples, which
// keeps a weighted sum of four in 32 bits.
const (
	placeBits  = 8
	placeParts = 1 << placeBits
)

// lanes is the number of pixels that a vector kernel takes at once.
const lanes = 8

// A lattice says where the samples are that have the colour of each pixel of a row.
// It repeats every so many lanes, and the assembly knows the order of its fields.
type lattice struct {
	// The place (x, y) is at i = (x − left)·scale and j = (y − top)·scale, which
	// count the parts of a sample up to lastI and lastJ.
	left, top, scale, lastI, lastJ [lanes]float32
	// The first sample is at the byte origin, and the next are so many across and down.
	origin, across, down [lanes]int32
	// A place below least, or beyond right or bottom, gets the level outside.
	least, right, bottom [lanes]float32
	outside              [lanes]uint32
}

func newLattice(in frame.Layout, row int, outside *uint16) *lattice {
	l, p, pixel := new(lattice), period(in), in.Channels()*in.SampleBytes()
	for k := range lanes {
		left, top := min(k%p, in.Width-1), min(row%p, in.Height-1)
		l.left[k], l.top[k], l.scale[k] = float32(left), float32(top), float32(placeParts/p)
		l.lastI[k], l.lastJ[k] = float32((in.Width-1-left)/p*placeParts), float32((in.Height-1-top)/p*placeParts)
		l.origin[k], l.across[k], l.down[k] = int32(top*in.Stride()+left*pixel), int32(p*pixel), int32(p*in.Stride())
		l.least[k], l.right[k], l.bottom[k] = -math.MaxFloat32, math.MaxFloat32, math.MaxFloat32
		if outside != nil {
			l.least[k], l.right[k], l.bottom[k], l.outside[k] = -0.5, float32(in.Width)-0.5, float32(in.Height)-0.5, uint32(*outside)
		}
	}
	return l
}

func warpRow(out []byte, in *frame.Frame, xs, ys []float32, l *lattice) {
	if in.Bits > 8 {
		interpolate(as[uint16](out), in.Pix16(), in.Channels(), xs, ys, l)
	} else {
		interpolate(out, in.Pix, in.Channels(), xs, ys, l)
	}
}

func interpolate[T sample](out, in []T, channels int, xs, ys []float32, l *lattice) {
	size := int32(unsafe.Sizeof(in[0]))
	for k, x := range xs {
		y, lane, pixel := ys[k], k%lanes, out[k*channels:][:channels]
		if x < l.least[lane] || y < l.least[lane] || x > l.right[lane] || y > l.bottom[lane] {
			for c := range pixel {
				pixel[c] = T(l.outside[lane])
			}
			continue
		}
		i, j := parts(x-l.left[lane], l.scale[lane], l.lastI[lane]), parts(y-l.top[lane], l.scale[lane], l.lastJ[lane])
		right, below := uint32(i%placeParts), uint32(j%placeParts)
		at := (l.origin[lane] + i>>placeBits*l.across[lane] + j>>placeBits*l.down[lane]) / size
		// A sample of no weight may lie beyond the frame.
		across, down := l.across[lane]/size*int32(min(right, 1)), l.down[lane]/size*int32(min(below, 1))
		for c := range pixel {
			from := in[int(at)+c:]
			upper := (placeParts-right)*uint32(from[0]) + right*uint32(from[across])
			lower := (placeParts-right)*uint32(from[down]) + right*uint32(from[down+across])
			pixel[c] = T(((placeParts-below)*upper + below*lower + placeParts*placeParts/2) >> (2 * placeBits))
		}
	}
}

func parts(distance, scale, last float32) int32 {
	return int32(max(0, min(int64(float32(distance*scale)+0.5), int64(last))))
}
