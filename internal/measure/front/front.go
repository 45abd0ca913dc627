// Package front finds the edge or ridge that moves along a line, such as a shock,
// a flame or a crack's tip, to a fraction of a pixel.
package front

import (
	"context"
	"errors"
	"image"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/workspace/marks"
)

// ErrNoFront says that nothing along a line stands out from the noise.
var ErrNoFront = errors.New("no edge or ridge shows along the line: draw it along the way that the front travels, and choose frames in which it passes")

// A Look is how the brightness changes across a front, from the line's start towards its end.
type Look string

// The looks. Auto takes the one that moves most clearly.
const (
	Auto    Look = "auto"
	Rising  Look = "rising"
	Falling Look = "falling"
	Bright  Look = "bright"
	Dark    Look = "dark"
)

// Looks lists them all.
var Looks = []Look{Auto, Rising, Falling, Bright, Dark}

// Describe names the look in a few words.
func (l Look) Describe() string {
	return map[Look]string{Rising: "an edge from dark to bright", Falling: "an edge from bright to dark", Bright: "a bright line", Dark: "a dark line"}[l]
}

// A Front is where one was seen along a line.
type Front struct {
	Line profile.Line
	Look Look
	// Sightings are in order of time.
	Sightings []Sighting
	// Still says that nothing moved along the line, and this is its strongest feature.
	Still bool
}

// A Sighting is the front's place in the frame of an index, in the stream's pixels.
type Sighting struct {
	Index int
	At    marks.Point
}

// Find follows a front through the input's range.
func Find(ctx context.Context, in analysis.Input, line profile.Line, look Look) (*Front, error) {
	if err := line.Check(in.Info.Layout); err != nil {
		return nil, err
	}
	k, err := read(ctx, in, line)
	if err != nil {
		return nil, err
	}
	t, err := k.trail(ctx, look, in.Progress)
	if err != nil {
		return nil, err
	}
	f := &Front{Line: line, Look: t.look, Still: t.still}
	for _, p := range k.sharpen(t) {
		f.Sightings = append(f.Sightings, Sighting{in.Range.At(p.row), line.From.Add(k.step.Scale(p.at))})
	}
	return f, ctx.Err()
}

// margin is how many samples are read beyond each end of the line, so that a front is placed as well there.
const margin = 3 * widestScale

// A kymograph has a row for each frame, of the brightness along a line and its margins.
type kymograph struct {
	rows [][]float32
	// times has that of each row, in mean intervals.
	times []float64
	// samples counts those on the line itself, which lie a step apart.
	samples int
	step    marks.Point
	// first and last are the outermost of them that the picture's border does not disturb.
	first, last int
}

func read(ctx context.Context, in analysis.Input, line profile.Line) (*kymograph, error) {
	k := &kymograph{samples: line.Len(), step: line.To.Sub(line.From).Scale(1 / float64(line.Len()-1))}
	// Beyond the picture, the last sample within it is repeated.
	k.first, k.last = 0, k.samples-1
	for k.first > -margin && luma.Inside(in.Info.Layout, line.From.Add(k.step.Scale(float64(k.first-1)))) {
		k.first--
	}
	for k.last < k.samples-1+margin && luma.Inside(in.Info.Layout, line.From.Add(k.step.Scale(float64(k.last+1)))) {
		k.last++
	}
	var plane luma.Plane
	err := in.Stream.Each(ctx, in.Range, func(index int, f *frame.Frame) error {
		row := make([]float32, k.samples+2*margin)
		for i := range row {
			row[i] = across(f, &plane, line.From.Add(k.step.Scale(float64(max(k.first, min(k.last, i-margin))))), k.step)
		}
		when := float64(in.Info.Number(index))
		if t, known := in.Info.Time(index); known {
			when = t.Seconds()
		}
		k.rows, k.times = append(k.rows, row), append(k.times, when)
		in.Progress.Report(progress.Report{Doing: "Reading", Done: len(k.rows), Total: in.Range.Len()})
		return nil
	})
	if err != nil {
		return nil, err
	}
	start, span := k.times[0], k.times[len(k.times)-1]-k.times[0]
	for i, t := range k.times {
		k.times[i] = float64(i)
		if span > 0 {
			k.times[i] = (t - start) / span * float64(len(k.times)-1)
		}
	}
	return k, nil
}

// across averages five samples across the line. That halves the noise, and is still
// narrow enough for a crack, or a curved front.
func across(f *frame.Frame, plane *luma.Plane, at, along marks.Point) float32 {
	const reach = 3
	weights := [...]float64{1.0 / 16, 4.0 / 16, 6.0 / 16, 4.0 / 16, 1.0 / 16}
	corner := image.Pt(int(math.Floor(at.X))-reach+1, int(math.Floor(at.Y))-reach+1)
	plane.Load(f, image.Rectangle{Min: corner, Max: corner.Add(image.Pt(2*reach+1, 2*reach+1))})
	side := marks.Point{X: -along.Y, Y: along.X}.Scale(1 / along.Length())
	var sum float64
	for i, weight := range weights {
		p := at.Add(side.Scale(float64(i - len(weights)/2)))
		x, y := max(0, p.X-float64(corner.X)), max(0, p.Y-float64(corner.Y))
		u, v := x-math.Floor(x), y-math.Floor(y)
		upper, lower := plane.Row(int(y))[int(x):], plane.Row(int(y) + 1)[int(x):]
		sum += weight * ((upper[0]*(1-u)+upper[1]*u)*(1-v) + (lower[0]*(1-u)+lower[1]*u)*v)
	}
	return float32(sum)
}
