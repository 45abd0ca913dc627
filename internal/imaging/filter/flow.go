package filter

import (
	"context"
	"image"
	"math"
	"sync"
	"unsafe"

	"example.org/jlx/frame"
)

// A cellGrid cuts a picture into squares, of which the last may be cut short.
type cellGrid struct{ side, columns, rows int }

// newCellGrid returns the finest grid of no more than so many cells. Its side is even.
func newCellGrid(l frame.Layout, most int) cellGrid {
	for side := 8; ; side += 2 {
		if g := (cellGrid{side, (l.Width + side - 1) / side, (l.Height + side - 1) / side}); g.cells() <= most {
			return g
		}
	}
}

func (g cellGrid) cells() int { return g.columns * g.rows }

// A flow is the stage that measures how far each cell has moved since the frame
// before, by the method of Lucas and Kanade. It holds for steps below a pixel or so.
// Its frames only carry those numbers.
type flow struct {
	perFrame
	cellGrid
	black float32
}

func newFlow(in input, g cellGrid) *flow {
	const stepBytes = 8
	carrier := frame.Layout{Width: stepBytes * g.columns, Height: g.rows, Bits: 8, Pixel: frame.Grey}
	return &flow{in.output(carrier), g, float32(in.Black)}
}

func stepsIn(f *frame.Frame) []complex64 {
	return unsafe.Slice((*complex64)(unsafe.Pointer(unsafe.SliceData(f.Pix))), len(f.Pix)/8)
}

func (*flow) Needs(index int, inputs []int) []int { return append(inputs, index-1, index) }

// flowScratch is the memory that a flow borrows for one frame.
type flowScratch struct {
	before, after plane
	buffer        []byte
	moments       []float32
	pyramid       pyramid
}

var flowScratches = sync.Pool{New: func() any { return new(flowScratch) }}

func (fl *flow) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	s := flowScratches.Get().(*flowScratch)
	defer flowScratches.Put(s)
	cells := s.pyramid.reset(fl.columns, fl.rows)
	err := inPieces(ctx, fl.rows, 1, func(row, _ int) {
		fl.measureRow(cells[row*fl.columns:][:fl.columns], s, inputs[0], inputs[1], row*fl.side)
	})
	if err != nil {
		return err
	}
	steps := stepsIn(out)
	for i, step := range s.pyramid.solve() {
		steps[i] = complex64(step)
	}
	return nil
}

// measureRow leaves out the picture's outermost pixels, whose slopes are unknown.
func (fl *flow) measureRow(cells []evidence, s *flowScratch, before, after *frame.Frame, top int) {
	p := period(before.Layout)
	width, first, end := before.Width-p-1, max(1, top), min(top+fl.side, before.Height-p)
	if width < 1 || first >= end {
		return
	}
	area := image.Rect(0, first-1, width+2, end+1)
	s.before.load(before, area, &s.buffer)
	s.after.load(after, area, &s.buffer)
	summed := float32(p * p * before.Channels())
	s.moments = sized(s.moments, momentCount*width)
	floatKernels.sumMoments(s.moments, s.before.values, s.after.values, width, width, end-first, fl.black*summed)
	for i := range cells {
		from, to := max(0, i*fl.side-1), min((i+1)*fl.side-1, width)
		if from >= to {
			break
		}
		var m [momentCount]float64
		for k := range m {
			var sum float32
			for _, v := range s.moments[k*width+from : k*width+to] {
				sum += v
			}
			m[k] = float64(sum)
		}
		cells[i] = evidenceOf(m, float64((to-from)*(end-first)), float64(summed))
	}
}

// The moments are sums of products of a pixel's slopes x and y, its change t, and its light l.
const (
	momentXX = iota
	momentXY
	momentYY
	momentXT
	momentYT
	momentTT
	momentXL
	momentYL
	momentTL
	momentLL
	momentCount
)

// sumMoments sums down so many inner columns and rows of two strips, whose rows are
// width+2 long, into a row of width for each moment.
// The slopes are those of both strips' mean. Central differences are the true
// slopes, to the fourth order, of a picture smoothed by 1 4 1; so all is smoothed by that.
func sumMoments(moments, before, after []float32, columns, width, rows int, black float32) {
	stride := width + 2
	for x := range columns {
		var m [momentCount]float32
		var across, light, change [3]float32
		for y := range rows + 2 {
			a, b := before[y*stride+x:][:3], after[y*stride+x:][:3]
			smoothA, smoothB := a[0]+4*a[1]+a[2], b[0]+4*b[1]+b[2]
			across = [3]float32{across[1], across[2], a[2] - a[0] + b[2] - b[0]}
			light = [3]float32{light[1], light[2], smoothA + smoothB}
			change = [3]float32{change[1], change[2], smoothB - smoothA}
			if y < 2 {
				continue
			}
			gx, gy := (across[0]+4*across[1]+across[2])*(1.0/24), (light[2]-light[0])*(1.0/24)
			t, l := (change[0]+4*change[1]+change[2])*(1.0/36), (light[0]+4*light[1]+light[2])*(1.0/72)-black
			for k, product := range [momentCount]float32{gx * gx, gx * gy, gy * gy, gx * t, gy * t, t * t, gx * l, gy * l, t * l, l * l} {
				m[k] += product
			}
		}
		for k, sum := range m {
			moments[k*width+x] = sum
		}
	}
}

// evidenceOf weighs the moments of a cell, whose pixels are each a sum of so many samples.
func evidenceOf(m [momentCount]float64, pixels, samples float64) evidence {
	// What a change of light could explain is no motion.
	ll := m[momentLL] + 1e-9
	less := func(product, a, b int) float64 { return m[product] - m[a]*m[b]/ll }
	e := evidence{
		xx: less(momentXX, momentXL, momentXL), xy: less(momentXY, momentXL, momentYL), yy: less(momentYY, momentYL, momentYL),
		pull: -complex(less(momentXT, momentXL, momentTL), less(momentYT, momentYL, momentTL)),
	}
	// Rounding to whole levels leaves this variance in a smoothed change.
	const rounding = 1.0 / 24
	least := rounding * samples * pixels
	step := e.solve(least+1e-4*(e.xx+e.yy), 0)
	noise := max(least, less(momentTT, momentTL, momentTL)-real(step)*real(e.pull)-imag(step)*imag(e.pull))
	// Slopes no larger than the unexplained change are noise, or a motion too fast to follow.
	trust := 1 - noise/(e.xx+e.yy)
	if !(trust > 0 && trust <= 1) {
		return evidence{}
	}
	// White noise adds a quarter as much to the squares of each slope.
	weakest := (e.xx+e.yy)/2 - math.Sqrt((e.xx-e.yy)*(e.xx-e.yy)/4+e.xy*e.xy)
	bias := min(noise/4, weakest)
	e.xx, e.yy, e.noise, e.pixels = e.xx-bias, e.yy-bias, noise, pixels
	return evidence{}.plus(e, trust)
}
