// Package compare places two pictures side by side or under a wipe, the same for
// the window and for exports.
package compare

import (
	"image"
	"math"

	"example.org/jlx/internal/imaging/render"
)

// A Layout places two pictures. Its zero value is side by side.
type Layout struct {
	// Wipe lays the pictures over each other, the first showing left of Split.
	Wipe bool
	// Split is a fraction of the width, from 0 to 1.
	Split float64
}

// A Pane is the part of an image in which a picture is drawn, and its view.
type Pane struct {
	Part image.Rectangle
	View render.View
}

// Frame returns the part of area that the first picture is fitted to.
func (l Layout) Frame(area image.Rectangle) image.Rectangle {
	if !l.Wipe {
		area.Max.X = area.Min.X + area.Dx()/2
	}
	return area
}

// Panes divides area, given the view of the first picture in Frame(area) and
// the shapes of both. The second is scaled to fit where the first is, so that
// cameras of different resolutions zoom and pan as one.
func (l Layout) Panes(area image.Rectangle, view render.View, first, second render.Shape) [2]Pane {
	other := render.View{Aspect: second.Aspect, Scale: view.Scale * min(first.Width()/second.Width(), float64(first.Y)/float64(second.Y))}
	other.X = view.X + math.Round((view.Scale*first.Width()-other.Scale*second.Width())/2)
	other.Y = view.Y + math.Round((view.Scale*float64(first.Y)-other.Scale*float64(second.Y))/2)
	left, right := l.Frame(area), area
	if l.Wipe {
		left.Max.X = area.Min.X + int(math.Round(max(0, min(1, l.Split))*float64(area.Dx())))
	} else {
		other.X += float64(left.Dx())
	}
	right.Min.X = left.Max.X
	return [2]Pane{{left, view}, {right, other}}
}
