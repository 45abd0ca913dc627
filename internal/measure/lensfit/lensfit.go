// Package lensfit makes a lens model from a recording of a checkerboard.
package lensfit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/checkerboard"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// mostFrames are searched, spread over the range.
const mostFrames = 100

// A Job is a recording of a checkerboard.
type Job struct {
	// Stream has the frames as recorded.
	Stream *scheduler.Stream
	Range  frame.Range
	// Board may be zero, to have its corners counted.
	Board    checkerboard.Size
	Progress progress.Func
}

// A Result is a lens model, and how well it is founded.
type Result struct {
	Model *lens.Model
	Board checkerboard.Size
	// The board was Found in some of the Searched frames. Those that repeat another's view are not used.
	Searched, Found int
	// Corners were used, and Outliers left out.
	Corners, Outliers int
	// Reach is how far the corners extend from the picture's middle, with 1 for its corners.
	Reach float64
	// Stretch is the width of a pixel as found, over that which the recording states.
	Stretch float64
	// Tilt is the most that the board was turned from square on, in degrees.
	Tilt float64
}

// Run finds the board and fits the model.
func (j Job) Run(ctx context.Context) (Result, error) {
	info := j.Stream.Info()
	j.Range.Step = max(1, j.Range.Step) * ((j.Range.Len() + mostFrames - 1) / mostFrames)
	r := Result{Searched: j.Range.Len()}
	grids, err := j.search(ctx)
	if err != nil {
		return r, err
	}
	if r.Board, err = boardOf(grids, j.Board); err != nil {
		return r, fmt.Errorf("%s: %w", info.Name, err)
	}
	var views []view
	for _, grid := range grids {
		grid = grid.Within(r.Board)
		if 3*len(grid) < r.Board.Corners() || len(grid) < leastCorners || grid.Size().Rows < checkerboard.MinSide {
			continue
		}
		r.Found++
		if v := viewOf(grid); !slices.ContainsFunc(views, v.repeats) {
			views = append(views, v)
		}
	}
	f, err := bestFit(ctx, info, views)
	if err != nil {
		return r, fmt.Errorf("%s: %w", info.Name, err)
	}
	r.Model, r.Corners, r.Outliers = &f.model, f.corners(), f.outliers
	r.Stretch = f.model.FY / f.model.FX / info.Aspect()
	for _, v := range f.views {
		facing := r3.Unit(r3.Cross(v.pose.across, v.pose.down))
		r.Tilt = max(r.Tilt, math.Acos(min(1, math.Abs(facing.Z)))*180/math.Pi)
		for _, c := range v.corners {
			r.Reach = max(r.Reach, c.seen.Sub(f.middle()).Length()/f.middle().Length())
		}
	}
	return r, nil
}

func (j Job) search(ctx context.Context) (grids []checkerboard.Grid, err error) {
	var finder checkerboard.Finder
	done := 0
	err = j.Stream.Each(ctx, j.Range, func(_ int, f *frame.Frame) error {
		if grid := finder.Find(f); grid != nil {
			grids = append(grids, grid)
		}
		done++
		j.Progress.Report(progress.Report{Doing: "Finding the checkerboard", Done: done, Total: j.Range.Len()})
		return ctx.Err()
	})
	return grids, err
}

// boardOf returns the board that the grids show, which must be the one asked for, if any.
func boardOf(grids []checkerboard.Grid, asked checkerboard.Size) (checkerboard.Size, error) {
	var largest checkerboard.Size
	asked = asked.Landscape()
	for _, grid := range grids {
		size := grid.Size()
		if size.Rows < checkerboard.MinSide || size.Corners() < leastCorners {
			continue
		}
		if size == asked {
			return asked, nil
		}
		if size.Corners() > largest.Corners() {
			largest = size
		}
	}
	switch {
	case largest.Corners() == 0:
		return largest, errors.New("no checkerboard was found: record a flat one with at least 4×3 inner corners, in focus, with squares 8 pixels wide or more")
	case asked.Corners() > 0:
		return largest, fmt.Errorf("no checkerboard with %v inner corners was found, and the largest pattern has %v: count only the corners in view where four squares meet", asked, largest)
	}
	return largest, nil
}

// repeats reports whether each corner lies where the other view has one. Its errors would be the same too.
func (v *view) repeats(other view) bool {
	const near = 2
	for _, c := range v.corners {
		if !slices.ContainsFunc(other.corners, func(o corner) bool { return o.seen.Sub(c.seen).Length() < near }) {
			return false
		}
	}
	return true
}

// String says what was found, in one sentence without its stop.
func (r Result) String() string {
	return fmt.Sprintf("%d×%d corners, found in %d of %s, with %s; the model fits them to %s px",
		r.Board.Columns, r.Board.Rows, r.Found, units.Count(r.Searched, "frame"), units.Count(r.Model.Views, "different view"), units.Significant(r.Model.Residual, 2))
}

// Cautions say why the model may serve badly, each with the way out.
func (r Result) Cautions() (cautions []string) {
	const fewViews, shortReach, poorFit, manyOutliers, unsquare, squareOn = 3, 0.7, 1, 0.05, 0.01, 8
	add := func(applies bool, format string, args ...any) {
		if applies {
			cautions = append(cautions, fmt.Sprintf(format, args...))
		}
	}
	add(r.Model.Views < fewViews, "so few views leave the model uncertain: record ten or more, with the board tilted in different ways")
	add(r.Model.Views >= fewViews && r.Tilt < squareOn, "the board always faces the camera, so the focal length is unknown: tilt it by 20° or more in some views")
	add(r.Reach < shortReach, "the board reaches only %.0f%% of the way to the picture's corners, and beyond that the model is a guess: move the board into the corners", 100*r.Reach)
	add(r.Model.Residual > poorFit, "the fit is poor: use a flat board, and keep zoom and focus fixed")
	add(float64(r.Outliers) > manyOutliers*float64(r.Corners), "%d of %d corners did not fit, and were left out: use a flat board, and hold it still", r.Outliers, r.Corners+r.Outliers)
	add(!coversPicture(r.Model), "the model ends short of the picture's corners, where nothing can be measured: unless the lens sees 180°, move the board further into them")
	add(math.Abs(r.Stretch-1) > unsquare, "the pixels are %.3g times as wide as the recording states: calibrate by a rectangle, since a single length cannot allow for that", r.Stretch)
	return cautions
}

func coversPicture(m *lens.Model) bool {
	return gauge.ScaleOf(marks.Set{Lens: m}, new(frame.Info)).Covers(m.Width, m.Height)
}
