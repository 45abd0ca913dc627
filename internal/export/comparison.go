package export

import (
	"cmp"
	"context"
	"image"
	"image/draw"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
)

// A Comparison is several cameras, locked by time, in one picture. The job's own
// recording sets the pace, and the first camera the size of each one's cell.
type Comparison struct {
	// Cameras are in the order of their cells. The one at Own stands for the job's
	// recording, and is not looked at.
	Cameras []Camera
	Own     int
	Layout  compare.Layout
	// HeldAt is the job's frame to which the cameras' Held locks apply, if it is exported alone.
	HeldAt int
}

// A Camera is one of those in a comparison.
type Camera struct {
	// Input has no stream if the camera is missing. Its cell then gives its Name.
	Input
	Name, Caption string
	// Lock is on the job's recording. Held is added to it for the moment that the window
	// shows, which may lie between two frames of that recording.
	Lock, Held pairing.Lock
}

// inputs returns those of all the cameras that have one, the job's own first.
func (j *Job) inputs() []Input {
	inputs := []Input{j.Input}
	if c := j.Comparison; c != nil {
		for i, camera := range c.Cameras {
			if i != c.Own && camera.Stream != nil {
				inputs = append(inputs, camera.Input)
			}
		}
	}
	return inputs
}

// A cell is a camera's part of every picture.
type cell struct {
	Camera
	pane     compare.Pane
	overlays render.Overlays
	// source is the camera's place among a picture's frames.
	source int
	// frames has its frame for each picture, and absent those that it did not record.
	frames selection
	absent map[int]bool
	// labelled has its times on the job's clock. It is nil for the job's own recording.
	labelled *frame.Info
}

func (j *Job) comparisonPlan(own selection) *plan {
	layout := j.Comparison.Layout
	cells, area := j.cells()
	p := j.shownPlan(own, j.shownLayout(area.Size(), j.inputs()...))
	if j.Comparison.Own != 0 {
		p.metresPerPixel = 0
	}
	// Pairing reads time stamps, which checking a job must not wait for.
	p.prepare = func(ctx context.Context, _ progress.Func) error {
		for i := range cells {
			switch c := &cells[i]; {
			case i == j.Comparison.Own:
				c.frames = own
			case c.Stream != nil:
				j.pair(ctx, c, own)
				c.source, p.selections = len(p.selections), append(p.selections, c.frames)
			}
		}
		return ctx.Err()
	}
	p.newPainter = func() painter {
		s := newSplitScreen(p.layout, layout, cells)
		return func(k int, frames []*frame.Frame) *frame.Frame { return s.paint(k, frames, j.shownRate(own, k)) }
	}
	return p
}

// cells places the cameras, and returns the area of them all.
func (j *Job) cells() (cells []cell, area image.Rectangle) {
	c, first := j.Comparison, *j
	var drawn []Input
	for i, camera := range c.Cameras {
		overlays := j.Overlays
		if i == c.Own {
			camera.Input = j.Input
		} else {
			overlays = c.Layout.Following(overlays, camera.Caption)
		}
		if (overlays.Time || overlays.Frame) && !c.Layout.Mode.Combines() {
			overlays.Caption = cmp.Or(overlays.Caption, camera.Name)
		}
		if camera.Stream != nil {
			drawn = append(drawn, camera.Input)
		}
		cells = append(cells, cell{Camera: camera, overlays: overlays})
	}
	first.Input = drawn[0]
	size, count := first.shownSize(), c.Layout.Cells(len(cells))
	area = image.Rect(0, 0, size.X*count.X, size.Y*count.Y)
	for i := range cells {
		whole := c.Layout.Cell(area, i, len(cells))
		cells[i].pane = compare.Pane{Part: c.Layout.Visible(whole, i), View: first.view(whole.Min)}
		if cells[i].Stream != nil {
			cells[i].pane.View = compare.Within(cells[i].pane.View, first.shape(), cells[i].shape())
		}
	}
	return cells, area
}

// pair finds a camera's frame for each of the job's own.
func (j *Job) pair(ctx context.Context, c *cell, own selection) {
	lock, indices := c.Lock, make([]int, own.span.Len())
	if len(indices) == 1 && own.index(0) == j.Comparison.HeldAt {
		lock = lock.Plus(c.Held)
	}
	paired := lock.Pair(j.Stream.Info(), c.Stream.Info())
	c.labelled = c.Lock.Pair(j.Stream.Info(), c.Stream.Info()).OnFirstClock()
	c.absent = map[int]bool{}
	for k := 0; k < len(indices) && ctx.Err() == nil; k++ {
		var covered bool
		indices[k], covered = paired.Index(own.index(k))
		if !covered {
			c.absent[k] = true
		}
	}
	c.frames = pickFrames(c.Stream, indices)
}

// A splitScreen is where one goroutine draws the cameras.
type splitScreen struct {
	layout compare.Layout
	cells  []cell
	// Each cell has a canvas, for its renderer's tables. All share their pixels.
	canvases []*canvas
	drawings []drawing
	// under keeps the second picture while the first is drawn over it.
	under *image.RGBA
}

func newSplitScreen(l frame.Layout, layout compare.Layout, cells []cell) *splitScreen {
	s := &splitScreen{layout: layout, cells: cells, canvases: []*canvas{newCanvas(l)}, drawings: make([]drawing, len(cells))}
	whole := s.canvases[0].RGBA
	// A grid of three leaves a cell empty.
	draw.Draw(whole, whole.Rect, image.Black, image.Point{}, draw.Src)
	for range cells[1:] {
		s.canvases = append(s.canvases, &canvas{RGBA: whole})
	}
	if layout.Mode.Combines() {
		s.under = image.NewRGBA(whole.Rect)
	}
	return s
}

func (s *splitScreen) paint(k int, frames []*frame.Frame, rate float64) *frame.Frame {
	if s.layout.Mode.Combines() {
		s.combine(k, frames)
	} else {
		for i := range s.cells {
			s.draw(i, k, frames)
		}
	}
	for i := range s.cells {
		switch c := &s.cells[i]; {
		case c.Stream == nil:
			s.label(i, render.TopLeft, c.Name+" is missing")
		case c.absent[k] && s.layout.Mode.Combines():
			s.label(i, render.TopRight, c.Name+": not recorded")
		case c.absent[k]:
			s.drawings[i].label("not recorded")
		default:
			s.drawings[i].facts.Info = cmp.Or(c.labelled, s.drawings[i].facts.Info)
			s.drawings[i].annotate(c.overlays, c.frames.index(k), rate)
		}
	}
	s.drawSeams()
	return s.canvases[0].frame()
}

func (s *splitScreen) draw(i, k int, frames []*frame.Frame) {
	switch c := &s.cells[i]; {
	case c.Stream == nil:
		draw.Draw(s.canvases[i].RGBA, c.pane.Part, image.Black, image.Point{}, draw.Src)
	case c.absent[k]:
		s.drawings[i] = s.canvases[i].draw(c.pane, nil, c.Input)
	default:
		s.drawings[i] = s.canvases[i].draw(c.pane, frames[c.source], c.Input)
	}
}

// combine shows one camera alone where the other did not record.
func (s *splitScreen) combine(k int, frames []*frame.Frame) {
	first, second, whole := &s.cells[0], &s.cells[1], s.canvases[0].RGBA
	s.draw(1, k, frames)
	if first.absent[k] {
		return
	}
	copy(s.under.Pix, whole.Pix)
	s.draw(0, k, frames)
	if !second.absent[k] {
		s.layout.Combine(whole, s.under, second.pane.View.Bounds(second.shape().Point))
	}
}

func (s *splitScreen) label(i int, corner render.Corner, text string) {
	s.canvases[i].renderer.Label(s.canvases[i].RGBA, s.cells[i].pane.Part, corner, text)
}

func (s *splitScreen) drawSeams() {
	whole := s.canvases[0].RGBA
	for i := range s.cells {
		corner := s.cells[i].pane.Part.Min
		if corner.X > 0 {
			draw.Draw(whole, image.Rect(corner.X, 0, corner.X+1, whole.Rect.Dy()), image.White, image.Point{}, draw.Src)
		}
		if corner.Y > 0 {
			draw.Draw(whole, image.Rect(0, corner.Y, whole.Rect.Dx(), corner.Y+1), image.White, image.Point{}, draw.Src)
		}
	}
}
