package chart

import "slices"

// A point is on a chart's axes, or in a picture.
type point struct{ x, y float64 }

// paths returns the unbroken runs of a series within a span. Of the points that share one
// of so many columns it keeps the lowest and the highest, so that a long series is quick to
// draw and loses no peak.
func (s Series) paths(span Span, columns int) [][]point {
	r := reducer{Series: s, span: span, width: span.Length() / float64(max(1, columns))}
	first, end := s.within(span)
	r.cross(first, span.From)
	for i := first; i < end; {
		column := float64(int((s.XAt(i) - span.From) / r.width))
		next := s.searchWithin(i+1, end, span.From+(column+1)*r.width)
		if k, _ := slices.BinarySearch(s.Breaks, s.XAt(next-1)); k > 0 && s.Breaks[k-1] > s.XAt(i) {
			next = s.searchWithin(i+1, next, s.Breaks[k-1])
		}
		r.addColumn(i, next)
		i = next
	}
	r.cross(end, span.To)
	return r.done
}

type reducer struct {
	Series
	span Span
	// width is that of a column.
	width float64
	done  [][]point
	// open says that the next point continues the last path.
	open bool
}

func (r *reducer) add(p point) {
	n := len(r.done) - 1
	switch {
	case !isPlottable(p.y):
		r.open = false
	case r.open && !r.breaksBetween(r.done[n][len(r.done[n])-1].x, p.x):
		r.done[n] = append(r.done[n], p)
	default:
		r.done, r.open = append(r.done, []point{p}), true
	}
}

func (r *reducer) breaksBetween(after, upTo float64) bool {
	k, found := slices.BinarySearch(r.Breaks, after)
	if found {
		k++
	}
	return k < len(r.Breaks) && r.Breaks[k] <= upTo
}

// cross adds the place at which the line to point i crosses an edge of the span.
func (r *reducer) cross(i int, edge float64) {
	if i == 0 || i == len(r.Y) || r.Style == Dots {
		return
	}
	from, to := r.XAt(i-1), r.XAt(i)
	if from < edge && edge < to && !r.breaksBetween(from, to) {
		r.add(point{edge, r.Y[i-1] + (r.Y[i]-r.Y[i-1])*(edge-from)/(to-from)})
	}
}

// addColumn keeps the column's first and last point too where it matters: beside a gap, or
// where the line goes on to a point that is far away.
func (r *reducer) addColumn(first, end int) {
	low, high := r.extremes(first, end)
	if low < 0 {
		r.open = false
		return
	}
	last := end - 1
	kept := [...]int{min(low, high), min(low, high), max(low, high), max(low, high)}
	if first == 0 || !isPlottable(r.Y[first]) || r.XAt(first)-r.XAt(first-1) > r.width {
		kept[0] = first
	}
	if end == len(r.Y) || !isPlottable(r.Y[last]) || r.XAt(end)-r.XAt(last) > r.width {
		kept[3] = last
	}
	for _, i := range slices.Compact(kept[:]) {
		r.add(point{r.XAt(i), r.Y[i]})
	}
}
