// Package motion turns a track into velocities and accelerations, from the
// true time of each frame.
package motion

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// Order counts derivatives by time.
type Order int

// The derivatives that a Motion holds.
const (
	Position Order = iota
	Velocity
	Acceleration
)

func (o Order) String() string { return [...]string{"Position", "Velocity", "Acceleration"}[o] }

// An Axis is the motion along x or y.
type Axis struct {
	// Measured holds the positions as tracked.
	Measured []float64
	// Smooth is indexed by Order. What too few frames cannot give is NaN.
	Smooth [3][]float64
}

// A Motion is a track in seconds and in the units of a scale. Its slices have
// an element for each of the track's fixes that the recording has.
type Motion struct {
	Name    string
	Scale   gauge.Scale
	Fixes   []marks.Fix
	Seconds []float64
	X, Y    Axis
	info    *frame.Info
	lost    []lostFrame
}

type lostFrame struct {
	number  frame.Number
	seconds float64
}

// Of returns the positions of a track, or gauge.ErrUnknownRate.
func Of(info *frame.Info, track marks.Track, scale gauge.Scale) (*Motion, error) {
	if _, known := info.Time(0); !known {
		return nil, gauge.ErrUnknownRate
	}
	if track.Apart != "" {
		return nil, errors.New("the tracked positions are missing: put the recipe's .tracks file beside it, or track again")
	}
	m := &Motion{Name: track.Name, Scale: scale, info: info}
	for _, fix := range track.Fixes {
		if t, err := gauge.Seconds(info, fix.Frame); err == nil {
			p := scale.Locate(fix.Point)
			m.Fixes, m.Seconds = append(m.Fixes, fix), append(m.Seconds, t)
			m.X.Measured, m.Y.Measured = append(m.X.Measured, p.X), append(m.Y.Measured, p.Y)
		}
	}
	if len(m.Fixes) == 0 {
		return nil, fmt.Errorf("%s has none of this track's frames: track the feature again", info.Name)
	}
	for _, n := range track.Lost {
		if t, err := gauge.Seconds(info, n); err == nil {
			m.lost = append(m.lost, lostFrame{n, t})
		}
	}
	return m, nil
}

// Smoothed returns m with the derivatives of parabolas fitted to at most so
// many frames.
func (m Motion) Smoothed(frames int) *Motion {
	// Tracking has errors of this many pixels that vary too slowly to be seen
	// as scatter.
	const precision = 0.01
	frames = Smoothing(frames)
	for _, axis := range []*Axis{&m.X, &m.Y} {
		axis.Smooth = [3][]float64{}
		for first, end := range m.bursts() {
			for order, values := range smooth(m.Seconds[first:end], axis.Measured[first:end], frames, precision*m.Scale.Pixel()) {
				axis.Smooth[order] = append(axis.Smooth[order], values...)
			}
		}
	}
	return &m
}

// bursts yields the bounds of each run of fixes that no unknown pause breaks.
func (m *Motion) bursts() iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for first, end := 0, 1; first < len(m.Fixes); end++ {
			if end < len(m.Fixes) && m.info.Bursts.Of(m.Fixes[end].Frame) == m.info.Bursts.Of(m.Fixes[first].Frame) {
				continue
			}
			if !yield(first, end) {
				return
			}
			first = end
		}
	}
}

// CheckUnbroken fails if the fixes lie in several bursts.
func (m *Motion) CheckUnbroken() error {
	return gauge.CheckUnbroken(m.info, m.Fixes[0].Frame, m.Fixes[len(m.Fixes)-1].Frame)
}

// Table lists smoothed motions, one after the other, with a row for each
// frame. Positions are as tracked. Where a feature was lost they are empty.
func Table(motions ...*Motion) *table.Table {
	columns := []string{"frame", "time_s", "x", "y", "vx", "vy", "ax", "ay", "quality", "lost", "track"}
	inBursts := len(motions) > 0 && motions[0].info.Bursts.Length > 0
	if inBursts {
		columns = append(columns, "burst")
	}
	out := table.New(columns...)
	for i, m := range motions {
		name := table.Whole(i + 1)
		if m.Name != "" {
			name = table.Text(m.Name)
		}
		for _, r := range m.rows() {
			cells := append(r.cells, name)
			if inBursts {
				cells = append(cells, table.Whole(m.info.Bursts.Of(r.number)+1))
			}
			out.Add(cells...)
		}
	}
	return out
}

type row struct {
	number frame.Number
	cells  []table.Cell
}

func (m *Motion) rows() (rows []row) {
	for i, fix := range m.Fixes {
		cells := []table.Cell{table.Whole(fix.Frame)}
		for _, v := range []float64{
			m.Seconds[i], m.X.Measured[i], m.Y.Measured[i], m.X.Smooth[Velocity][i], m.Y.Smooth[Velocity][i],
			m.X.Smooth[Acceleration][i], m.Y.Smooth[Acceleration][i], fix.Quality, 0,
		} {
			cells = append(cells, table.Number(v))
		}
		rows = append(rows, row{fix.Frame, cells})
	}
	for _, l := range m.lost {
		rows = append(rows, row{l.number, []table.Cell{0: table.Whole(l.number), 1: table.Number(l.seconds), 8: table.Whole(0), 9: table.Whole(1)}})
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.number, b.number) })
	return rows
}
