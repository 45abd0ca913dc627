package scene

import (
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A Grip is the part of an annotation that is dragged.
type Grip int

// Start and End are its two points. The others are the corners of a box after each of those.
const (
	Whole Grip = iota
	Start
	AfterStart
	End
	AfterEnd
)

// Handles yields the pixels at which the figure can be reshaped.
func (l Layout) Handles(yield func(Grip, marks.Point) bool) {
	for i, pixel := range l.Corners {
		grip := Start + Grip(i)
		has := l.Figure == marks.FigureBox || l.Figure != marks.FigureText && (grip == Start || grip == End)
		if has && !yield(grip, pixel) {
			return
		}
	}
}

// Pick returns the annotation whose lines are within reach of a pixel of the view, or an empty
// name. The handles of the chosen one come first, and then what was drawn last.
func (p *Picture) Pick(set marks.Set, chosen string, pixel marks.Point, reach float64) (name string, grip Grip) {
	if a := set.Annotation(chosen); a != nil {
		l, shows := p.LayOut(set, *a)
		for handle, at := range l.Handles {
			if distance := at.Sub(pixel).Length(); shows && distance <= reach {
				name, grip, reach = chosen, handle, distance
			}
		}
	}
	for _, a := range slices.Backward(set.Annotations) {
		if l, shows := p.LayOut(set, a); name == "" && shows && l.Distance(pixel) <= reach {
			name = a.Name
		}
	}
	return name, grip
}

// Dragged returns an annotation after a part of it was dragged between two points of the picture.
// Snap holds an arrow or a line to steps of 45°.
func (p *Picture) Dragged(set marks.Set, a marks.Annotation, grip Grip, from, to marks.Point, snap bool) marks.Annotation {
	recorded := func(pixel marks.Point) (point marks.Point) {
		point.X, point.Y = p.ToFiltered.Inverse().Apply(p.View.ToPicture(pixel.X, pixel.Y))
		return point
	}
	l, shows := p.LayOut(set, a)
	shift, _ := set.Shift(a, p.Number, p.ToFiltered.Stabilized())
	pointer := p.onScreen(to)
	switch isLine := a.Figure == marks.FigureArrow || a.Figure == marks.FigureLine; {
	case !shows:
	case grip == Whole, grip == Start && a.Figure == marks.FigureCircle, a.Figure == marks.FigureText:
		return a.Moved(recorded(pointer).Sub(recorded(p.onScreen(from))))
	default:
		// The opposite point stays.
		fixed := l.Corners[(grip-Start+2)%4]
		if step := pointer.Sub(fixed); snap && isLine {
			sin, cos := math.Sincos(math.Round(math.Atan2(step.Y, step.X)/(math.Pi/4)) * math.Pi / 4)
			pointer = fixed.Add(marks.Point{X: cos, Y: sin}.Scale(step.Length()))
		}
		switch moved := recorded(pointer).Sub(shift); grip {
		case Start:
			a.From = moved
		case End:
			a.To = moved
		default:
			a.From, a.To = recorded(fixed).Sub(shift), moved
		}
	}
	return a
}
