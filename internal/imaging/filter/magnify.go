package filter

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/scheduler"
)

const (
	magnifyName = "magnify"
	// pathBudget bounds the cells times the frames. Each takes 16 bytes.
	pathBudget                       = 1 << 23
	minMagnifyCells, maxMagnifyCells = 64, 1 << 14
	minMagnifyFrames                 = 8
)

// Magnify returns the filter that makes motion from low to high hertz appear gain
// times as large, in the frames chosen.
func Magnify(low, high, gain float64, frames selection.Frames) (Spec, error) {
	// The ends are written no more finely than the band's width needs.
	digits := 2 + int(max(0, min(12, math.Log10(high/(high-low))+0.5)))
	return Spec{name: magnifyName}.Kind().Spec(band{rounded(low, digits), rounded(high, digits)}.String(), decimal(rounded(gain, 2)), frames.String())
}

// Magnifies reports whether the filter changes the size of motions.
func (s Spec) Magnifies() bool { return s.name == magnifyName }

// Magnification says in words what the filters do to motion, or is empty if they leave it alone.
func (s Specs) Magnification() string {
	var parts []string
	for _, spec := range s {
		if spec.Magnifies() {
			values := spec.Values()
			parts = append(parts, fmt.Sprintf("×%s at %s Hz", values[1], strings.Replace(values[0], ":", " to ", 1)))
		}
	}
	return strings.Join(parts, " and ")
}

// A magnify moves each part of a frame further along the way that it is displaced.
// The displacements of all frames are measured and filtered beforehand, so a frame
// costs one resampling, however narrow the band, and no noise is added to its samples.
type magnify struct {
	perFrame
	// whole has all of the motion, and inBand that of the band.
	whole, inBand *paths
	band          band
	gain          float64
}

// paths are the displacement of each cell's top left corner, frame by frame.
type paths struct {
	cellGrid
	frames frame.Range
	values []complex64
}

func (p *paths) in(k int) []complex64 { return p.values[k*p.cells():][:p.cells()] }

func newMagnify(ctx context.Context, in input, values []string) (frame.Stage, error) {
	m := &magnify{perFrame: in.output(in.Layout), gain: number(values[1])}
	m.band, _ = parseBand(values[0])
	r, err := magnifiedFrames(in, values[2])
	if err != nil {
		return nil, err
	}
	times, err := timesOf(in.Info, r)
	if err != nil {
		return nil, err
	}
	if highest := 0.5 / times.interval; m.band.low >= highest {
		return nil, notAllowed("LO", decimal(m.band.low), "less than %s Hz, which is half the frame rate", units.Significant(highest, 4))
	}
	earlier, _ := in.replaces.(*magnify)
	switch {
	case earlier == nil || earlier.whole.frames != r:
		m.whole, err = measurePaths(ctx, in, r)
	case earlier.band != m.band:
		m.whole = earlier.whole
	default:
		m.whole, m.inBand = earlier.whole, earlier.inBand
	}
	if err == nil && m.inBand == nil {
		m.inBand, err = m.whole.filtered(ctx, newBandPass(times, m.band), in.Progress)
	}
	return m, err
}

func magnifiedFrames(in input, text string) (frame.Range, error) {
	chosen, err := selection.Parse(text)
	if err != nil {
		return frame.Range{}, err
	}
	r, err := chosen.Resolve(in.Info)
	switch most := pathBudget / minMagnifyCells; {
	case err != nil:
		return r, fmt.Errorf("A:B: %w", err)
	case r.Step > 1:
		return r, notAllowed("A:B", text, "no step, since motion is followed from each frame to the next")
	case r.Len() < minMagnifyFrames:
		return r, fmt.Errorf("%s cannot tell frequencies apart: use %d or more", units.Count(r.Len(), "frame"), minMagnifyFrames)
	case r.Len() > most:
		return r, fmt.Errorf("the motion of %d frames does not fit in memory: give A:B, with up to %d frames to magnify", r.Len(), most)
	}
	return r, nil
}

func timesOf(info *frame.Info, r frame.Range) (timeGrid, error) {
	seconds := make([]float64, r.Len())
	for k := range seconds {
		t, known := info.Time(r.At(k))
		if !known {
			return timeGrid{}, errors.New("frequencies need the frame rate, which the recording lacks: supply it first")
		}
		seconds[k] = t.Seconds()
	}
	return newTimeGrid(seconds)
}

// measurePaths adds up the steps from frame to frame. Nothing moves across a damaged frame.
func measurePaths(ctx context.Context, in input, r frame.Range) (*paths, error) {
	grid := newCellGrid(in.Layout, min(maxMagnifyCells, pathBudget/r.Len()))
	p := &paths{grid, r, make([]complex64, grid.cells()*r.Len())}
	steps := in.stream.Then(newFlow(in, grid))
	defer steps.Close()
	cursor := steps.NewPass(scheduler.Background, frame.Range{First: r.First + 1, Last: r.Last})
	defer cursor.Close()
	for k := 1; k < r.Len(); k++ {
		path := p.in(k)
		copy(path, p.in(k-1))
		lease, err := cursor.Get(ctx, r.At(k))
		if errors.Is(err, frame.ErrDamaged) {
			continue
		}
		if err != nil {
			return nil, err
		}
		for i, step := range stepsIn(lease.Frame()) {
			path[i] += step
		}
		lease.Release()
		in.Progress.Report(progress.Report{Doing: "Measuring motion", Done: k + 1, Total: r.Len()})
	}
	return p, nil
}

func (p *paths) filtered(ctx context.Context, pass *bandPass, report progress.Func) (*paths, error) {
	out, path, cells := &paths{p.cellGrid, p.frames, make([]complex64, len(p.values))}, make([]place, p.frames.Len()), p.cells()
	return out, inPieces(ctx, cells, 1, func(cell, done int) {
		for k := range path {
			path[k] = place(p.values[k*cells+cell])
		}
		pass.apply(path)
		for k, v := range path {
			out.values[k*cells+cell] = complex64(v)
		}
		report.Report(progress.Report{Doing: "Filtering motion", Done: done, Total: cells})
	})
}

func (m *magnify) Compute(ctx context.Context, index int, inputs []*frame.Frame, out *frame.Frame) error {
	p := m.inBand
	if index < p.frames.First || index > p.frames.Last {
		copy(out.Pix, inputs[0].Pix)
		return nil
	}
	displaced, side := p.in(index-p.frames.First), float64(p.side)
	return resample(ctx, out, inputs[0], newMesh(out.Layout, p.side, func(x, y float64) (float64, float64) {
		column, row := min(int(x/side), p.columns-1), min(int(y/side), p.rows-1)
		extra := scaled(place(displaced[row*p.columns+column]), m.gain-1)
		return x - real(extra), y - imag(extra)
	}), nil)
}
