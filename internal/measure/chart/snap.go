package chart

import (
	"math"
	"slices"
)

// A Peak is a point of a line that is higher, or lower, than all near it.
type Peak struct {
	Series Series
	X, Y   float64
	// Column and Row are its place in the image, and Value is Y with its unit.
	Column, Row float64
	Value       string
}

// snapReach is how far from the pointer a peak may be, in units of the window.
const snapReach = 8

// PeakNear returns the peak that a pointer is meant for: the true extreme of the samples
// near its column, at whatever height it points.
func (a Area) PeakNear(column, row float64) (nearest Peak, found bool) {
	l := a.LaneAt(row)
	if l == nil || l.Picture != nil {
		return nearest, false
	}
	least := math.Inf(1)
	for _, s := range l.Series {
		if s.Style != Line {
			continue
		}
		for _, p := range a.peaksOf(*l, s, column, row) {
			if distance := math.Hypot(p.Column-column, p.Row-row); distance < least {
				nearest, least, found = p, distance, true
			}
		}
	}
	if found {
		nearest.Value = readingOf(nearest.Series, l.Unit, l.Range).value(nearest.Y)
	}
	return nearest, found
}

// peaksOf returns those of the lowest and the highest point near a column that stand out.
// A broad peak does not, within so few columns, and counts only if the pointer is on it.
func (a Area) peaksOf(l Lane, s Series, column, row float64) (peaks []Peak) {
	const leastRise = 4
	reach := snapReach * a.scale
	first, end := s.within(Span{a.Value(column - reach), a.Value(column + reach)})
	low, high := s.extremes(first, end)
	if low < 0 {
		return nil
	}
	usual := l.Row(s.median(max(0, first-1), min(len(s.Y), end+1)))
	rise := func(i int) float64 { return math.Abs(l.Row(s.Y[i]) - usual) }
	most := max(rise(low), rise(high))
	for _, i := range slices.Compact([]int{low, high}) {
		p := Peak{Series: s, X: s.XAt(i), Y: s.Y[i], Row: l.Row(s.Y[i])}
		p.Column, _ = a.Column(p.X)
		standsOut := rise(i) >= max(leastRise*a.scale, most/2)
		isPointedAt := most < leastRise*a.scale && math.Abs(p.Row-row) <= reach
		if s.isExtreme(i, first, end) && (standsOut || isPointedAt) {
			peaks = append(peaks, p)
		}
	}
	return peaks
}

// isExtreme tells a peak from a slope that is only cut off by the ends of a run: it must
// also be the extreme of a run that is longer on both sides.
func (s Series) isExtreme(i, first, end int) bool {
	more := (end-first)/8 + 1
	low, high := s.extremes(max(0, first-more), min(len(s.Y), end+more))
	return s.Y[low] < s.Y[high] && (s.Y[i] == s.Y[low] || s.Y[i] == s.Y[high])
}

// median estimates that of a run from a few of its values, and is NaN if those are all gaps.
func (s Series) median(first, end int) float64 {
	const most = 33
	var some []float64
	for i := first; i < end; i += (end-first)/most + 1 {
		if isPlottable(s.Y[i]) {
			some = append(some, s.Y[i])
		}
	}
	if len(some) == 0 {
		return math.NaN()
	}
	slices.Sort(some)
	return some[len(some)/2]
}

// Text writes a value of x with enough digits to tell it from the next column's.
func (a Area) Text(x float64) string {
	return notationFor(a.Shown.size(), a.Shown.Length()/1000).text(x)
}
