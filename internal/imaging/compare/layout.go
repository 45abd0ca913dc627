// Package compare places several cameras' pictures beside or over each other, the
// same for the window and for exports.
package compare

import (
	"fmt"
	"image"
	"math"
	"slices"

	"example.org/jlx/internal/imaging/render"
)

// MaxCameras is the most that are shown together.
const MaxCameras = 4

// MaxGain is the most that a difference is amplified.
const MaxGain = 32

// A Mode is a way to place pictures.
type Mode string

// Grid has two columns. Wipe, Blend and Difference lay two pictures over each other.
const (
	Grid       Mode = "grid"
	Row        Mode = "row"
	Column     Mode = "column"
	Wipe       Mode = "wipe"
	Blend      Mode = "blend"
	Difference Mode = "difference"
)

// Modes lists them all.
var Modes = []Mode{Grid, Row, Column, Wipe, Blend, Difference}

// Superimposes reports whether two pictures share one place.
func (m Mode) Superimposes() bool { return m == Wipe || m.Combines() }

// Combines reports whether each pixel is made from both pictures, by [Layout.Combine].
func (m Mode) Combines() bool { return m == Blend || m == Difference }

// A Layout places pictures. Each number is for one mode, and is kept under the others.
type Layout struct {
	Mode Mode `json:"mode"`
	// Split is the fraction of the width that a wipe leaves to the first picture.
	Split float64 `json:"split"`
	// Mix is the second picture's share of a blend.
	Mix float64 `json:"mix"`
	// Gain multiplies a difference.
	Gain float64 `json:"gain"`
}

// DefaultLayout is a grid.
var DefaultLayout = Layout{Mode: Grid, Split: 0.5, Mix: 0.5, Gain: 1}

// Validate names the field that is out of range, as JSON spells it.
func (l Layout) Validate() error {
	switch {
	case !slices.Contains(Modes, l.Mode):
		return fmt.Errorf("mode is %.40q: use one of %v", l.Mode, Modes)
	case !(l.Split >= 0 && l.Split <= 1):
		return fmt.Errorf("split is %v: use 0 to 1", l.Split)
	case !(l.Mix >= 0 && l.Mix <= 1):
		return fmt.Errorf("mix is %v: use 0 to 1", l.Mix)
	case !(l.Gain >= 1 && l.Gain <= MaxGain):
		return fmt.Errorf("gain is %v: use 1 to %d", l.Gain, MaxGain)
	}
	return nil
}

// A Pane is the part of an image in which a picture is drawn, and its view.
type Pane struct {
	Part image.Rectangle
	View render.View
}

// Cells returns the columns and rows that so many pictures take.
func (l Layout) Cells(pictures int) image.Point {
	switch {
	case l.Mode.Superimposes() || pictures < 2:
		return image.Pt(1, 1)
	case l.Mode == Row:
		return image.Pt(pictures, 1)
	case l.Mode == Column:
		return image.Pt(1, pictures)
	}
	return image.Pt(2, (pictures+1)/2)
}

// Cell returns the part of area that picture i of so many is fitted to.
func (l Layout) Cell(area image.Rectangle, i, pictures int) image.Rectangle {
	cells := l.Cells(pictures)
	corner := func(column, row int) image.Point {
		return area.Min.Add(image.Pt(area.Dx()*column/cells.X, area.Dy()*row/cells.Y))
	}
	column, row := i%cells.X, i/cells.X%cells.Y
	return image.Rectangle{Min: corner(column, row), Max: corner(column+1, row+1)}
}

// Visible returns the part of its cell in which picture i shows.
func (l Layout) Visible(cell image.Rectangle, i int) image.Rectangle {
	seam := cell.Min.X + int(math.Round(l.Split*float64(cell.Dx())))
	switch {
	case l.Mode != Wipe:
	case i == 0:
		cell.Max.X = seam
	default:
		cell.Min.X = seam
	}
	return cell
}

// Following returns the overlays of a camera, given those of the one that sets the pace. The
// speed holds for all, and is said once. Two pictures in one have room for one camera's texts.
func (l Layout) Following(leading render.Overlays, caption string) render.Overlays {
	if l.Mode.Combines() {
		return render.Overlays{Marks: leading.Marks}
	}
	leading.Speed, leading.Caption = false, caption
	return leading
}

// Within returns the view that fits the inner picture to where the outer one is, so
// that cameras of different resolutions lie over each other.
func Within(view render.View, outer, inner render.Shape) render.View {
	scale := view.Scale * ratio(outer, inner)
	dx, dy := margins(view.Scale, scale, outer, inner)
	return render.View{Scale: scale, Aspect: inner.Aspect, X: view.X + dx, Y: view.Y + dy}
}

// Around is the inverse of Within: it takes the view of the inner picture.
func Around(view render.View, outer, inner render.Shape) render.View {
	scale := view.Scale / ratio(outer, inner)
	dx, dy := margins(scale, view.Scale, outer, inner)
	return render.View{Scale: scale, Aspect: outer.Aspect, X: view.X - dx, Y: view.Y - dy}
}

func ratio(outer, inner render.Shape) float64 {
	return min(outer.Width()/inner.Width(), float64(outer.Y)/float64(inner.Y))
}

func margins(outerScale, innerScale float64, outer, inner render.Shape) (dx, dy float64) {
	return math.Round((outerScale*outer.Width() - innerScale*inner.Width()) / 2),
		math.Round((outerScale*float64(outer.Y) - innerScale*float64(inner.Y)) / 2)
}
