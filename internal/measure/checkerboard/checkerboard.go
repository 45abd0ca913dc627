// Package checkerboard finds the inner corners of a checkerboard in a frame, to a
// fraction of a pixel. The board may run out of the picture, or be partly hidden.
package checkerboard

import (
	"errors"
	"fmt"
	"image"
	"maps"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A Size counts a board's inner corners along each side.
type Size struct{ Columns, Rows int }

// The corners along a side of a board.
const (
	MinSide = 3
	maxSide = 60
)

func (s Size) String() string { return fmt.Sprintf("%dx%d", s.Columns, s.Rows) }

// Corners returns the count of all.
func (s Size) Corners() int { return s.Columns * s.Rows }

// Landscape returns s with its longer side first.
func (s Size) Landscape() Size { return Size{max(s.Columns, s.Rows), min(s.Columns, s.Rows)} }

// ParseSize reads one written as in "9x6".
func ParseSize(text string) (Size, error) {
	first, second, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	columns, errColumns := strconv.Atoi(first)
	rows, errRows := strconv.Atoi(second)
	if errors.Join(errColumns, errRows) != nil || min(columns, rows) < MinSide || max(columns, rows) > maxSide {
		return Size{}, fmt.Errorf("count the corners where four squares meet, from %d to %d along each side, and write them as in 9x6", MinSide, maxSide)
	}
	return Size{columns, rows}, nil
}

// A Grid gives the pixel of each corner, by its column and row. These start anywhere,
// and may run either way: a lens model does not depend on that.
type Grid map[image.Point]marks.Point

func (g Grid) bounds() (r image.Rectangle) {
	for cell := range g {
		r = r.Union(image.Rectangle{cell, cell.Add(image.Pt(1, 1))})
	}
	return r
}

// Size returns how far the grid extends, the longer side first. Outer rows and columns
// that are half empty do not count: a narrow rim before a dark ground looks like corners.
func (g Grid) Size() Size {
	r := g.bounds()
	for !r.Empty() {
		emptiest, least := r, 1.0
		for _, inner := range []image.Rectangle{{r.Min.Add(right), r.Max}, {r.Min.Add(down), r.Max}, {r.Min, r.Max.Sub(right)}, {r.Min, r.Max.Sub(down)}} {
			if filled := float64(g.count(r)-g.count(inner)) / float64(r.Dx()*r.Dy()-inner.Dx()*inner.Dy()); filled < least {
				emptiest, least = inner, filled
			}
		}
		if least > 0.5 {
			break
		}
		r = emptiest
	}
	return Size{r.Dx(), r.Dy()}.Landscape()
}

func (g Grid) count(r image.Rectangle) (corners int) {
	for cell := range g {
		if cell.In(r) {
			corners++
		}
	}
	return corners
}

// Cells returns the columns and rows that have a corner, row by row.
func (g Grid) Cells() (cells []image.Point) {
	r := g.bounds()
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if _, has := g[image.Pt(x, y)]; has {
				cells = append(cells, image.Pt(x, y))
			}
		}
	}
	return cells
}

// Within returns the most of the grid that a board could hold, either way round.
func (g Grid) Within(board Size) Grid {
	var best image.Rectangle
	r := g.bounds()
	for _, extent := range []image.Point{{board.Columns, board.Rows}, {board.Rows, board.Columns}} {
		for y := r.Min.Y; y <= max(r.Min.Y, r.Max.Y-extent.Y); y++ {
			for x := r.Min.X; x <= max(r.Min.X, r.Max.X-extent.X); x++ {
				if window := (image.Rectangle{Max: extent}).Add(image.Pt(x, y)); g.count(window) > g.count(best) {
					best = window
				}
			}
		}
	}
	part := maps.Clone(g)
	maps.DeleteFunc(part, func(cell image.Point, _ marks.Point) bool { return !cell.In(best) })
	return part
}

// A Finder keeps its memory from frame to frame. Its zero value is ready for use.
type Finder struct {
	full, level, smooth, response, scratch raster
}

// Find returns the largest grid in a frame, or nil if none has 3×3 corners.
func (f *Finder) Find(picture *frame.Frame) Grid {
	// Large or blurred squares show best in a halved picture, and small ones in the full one.
	const smallestLevel = 64
	f.full.load(picture)
	f.full.blur(&f.full, &f.scratch)
	var best Grid
	level := &f.full
	for scale := 1.0; scale == 1 || min(level.width, level.height) >= smallestLevel; scale *= 2 {
		f.smooth.blur(level, &f.scratch)
		grid := largestGrid(level, findSaddles(level, &f.smooth, &f.response))
		for cell, p := range grid {
			grid[cell] = p.Scale(scale)
		}
		if len(grid) > len(best) {
			grid = refined(&f.full, grid)
		}
		if len(grid) > len(best) {
			best = grid
		}
		f.level.halve(&f.smooth)
		level = &f.level
	}
	if len(best) < MinSide*MinSide || best.Size().Rows < MinSide {
		return nil
	}
	return best
}
