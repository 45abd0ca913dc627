package activity

import (
	"context"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// A pixel is alone if it changes so many times more than any near it. A lens
// spreads even a point of light further than that.
const alone = 4

// withoutHotPixels clears the events that one pixel causes by itself. Sums
// cannot tell, so the frames of each event in a single place are read again.
func (s Search) withoutHotPixels(ctx context.Context, d *detector, curve Curve) Curve {
	cursor := s.Stream.NewCursor(s.Priority)
	defer cursor.Close()
	// The curve that Partial was given must not change.
	curve.Level, curve.Sharp = slices.Clone(curve.Level), slices.Clone(curve.Sharp)
	n := len(curve.Level)
	for end := 0; end < n; end++ {
		if curve.Level[end] < 1 {
			continue
		}
		// Each unbroken run is checked by itself, with the frames that it smears.
		first := max(0, end-burst/2)
		for end+1 < n && curve.Level[end+1] >= 1 {
			end++
		}
		last := min(n-1, end+burst/2)
		var cells image.Rectangle
		for k := first; k <= last; k++ {
			cells = cells.Union(d.active[k])
		}
		// The windows that hold one pixel cover three cells each way.
		if max(cells.Dx(), cells.Dy()) > 3 || cells.Empty() {
			continue
		}
		area := image.Rectangle{cells.Min.Mul(d.Side), cells.Max.Mul(d.Side)}.Intersect(image.Rect(0, 0, d.Width, d.Height))
		if s.changesAlone(ctx, cursor, area, first, last) {
			clear(curve.Level[first : last+1])
			clear(curve.Sharp[first : last+1])
		}
	}
	return curve
}

// changesAlone reports whether one pixel of area is all that changes from one
// place of the pass to another. A frame that cannot be read leaves that open.
func (s Search) changesAlone(ctx context.Context, cursor *scheduler.Cursor, area image.Rectangle, first, last int) bool {
	var start, light []float64
	changes := make([]float64, area.Dx()*area.Dy())
	// A run may lie inside a longer flash, so the ends of its flanks count too.
	places := []int{max(0, first-flank), min(s.Range.Len()-1, last+flank)}
	for k := first; k <= last; k++ {
		places = append(places, k)
	}
	for _, k := range places {
		lease, err := cursor.Get(ctx, s.Range.At(k))
		if err != nil {
			return false
		}
		light = appendLight(light[:0], lease.Frame(), area)
		lease.Release()
		if start == nil {
			start = slices.Clone(light)
		}
		lamp := (floats.Sum(light) - floats.Max(light) + 1) / (floats.Sum(start) - floats.Max(start) + 1)
		for i, v := range light {
			changes[i] = max(changes[i], math.Abs(v-lamp*start[i]))
		}
	}
	slices.Sort(changes)
	n := len(changes)
	return n > 1 && changes[n-1] > alone*changes[n-2]
}

// appendLight appends the sum of the channels of each pixel of area.
func appendLight(light []float64, f *frame.Frame, area image.Rectangle) []float64 {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			var sum float64
			for channel := range f.Channels() {
				sum += float64(f.Sample(x, y, channel))
			}
			light = append(light, sum)
		}
	}
	return light
}
