// Package analysis says what a kind of measurement is: what a person places, how
// it is computed, and what comes of it. Each kind is a row of package analyses.
package analysis

import (
	"cmp"
	"context"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// A Kind is one kind of measurement. The window's tool, its line in the panel, its
// plots and files, and its entry in jlx measure are all made from this.
type Kind struct {
	// Name is how recipes and jlx measure spell it.
	Name marks.Kind
	// Title is one word, which begins the names of its results. Button is the text
	// of its button, and Label that of its menu item; each is the one before if empty.
	Title, Button, Label string
	Key                  string
	// Icon is SVG shapes on a grid of 24×24.
	Icon string
	// Group names the button whose menu offers it. Without one it has a button of its own.
	Group Group

	Shape Shape
	// Hints say what to click, one for each point.
	Hints []string

	// Value may be nil. It follows from the points alone, and is quick.
	Value func(Input) (gauge.Quantity, error)
	// Views are the ways to look at a result, the usual one first.
	Views []View
	// Probe is for a map: the kind that measures one of its parts more closely.
	Probe marks.Kind
}

// View returns the view of a name, the usual one for none, or nil.
func (k *Kind) View(name string) *View {
	for i := range k.Views {
		if name == "" || k.Views[i].Name == name {
			return &k.Views[i]
		}
	}
	return nil
}

// A Group is kinds that the window offers together.
type Group string

// The groups.
const (
	ByHand        Group = "By hand"
	BetweenTracks Group = "Between tracks"
	Shapes        Group = "Shapes"
	Brightness    Group = "Brightness"
	Vibrations    Group = "Vibration"
)

// A Shape is what a person places.
type Shape int

const (
	// Polyline is points that are joined in order.
	Polyline Shape = iota
	// Arrow is two points in different frames.
	Arrow
	// Box is two opposite corners.
	Box
	// Feature is one point, which is then tracked.
	Feature
	// Edge is a Feature that may be a straight edge.
	Edge
	// Picture is nothing: the kind maps the whole picture. No recipe keeps it.
	Picture
	// Tracks is some tracks, one for each hint.
	Tracks
)

// IsTracked reports whether the shape is kept as a track.
func (s Shape) IsTracked() bool { return s == Feature || s == Edge }

// IsPoints reports whether the shape is a measurement of points placed by hand.
func (s Shape) IsPoints() bool { return s == Polyline || s == Arrow || s == Box }

// IsMeasurement reports whether the shape is kept as a measurement.
func (s Shape) IsMeasurement() bool { return s.IsPoints() || s == Tracks }

// A View is one way to look at a result.
type View struct {
	Name  string
	Reads Reads
	// Smoothed says that it follows a track's smoothing and fit.
	Smoothed bool
	// Timeless says that its plot is not over time, and so shares it only with its like.
	Timeless bool
	// Reported says that jlx measure gives its numbers, and its series in time.
	Reported bool
	Compute  func(context.Context, Input) (Result, error)
}

// Reads says which frames a view depends on.
type Reads int

const (
	// NoFrames is for a view that follows from the marks.
	NoFrames Reads = iota
	// OneFrame is Input.Index.
	OneFrame
	// AllFrames is Input.Range.
	AllFrames
)

// An Input is one mark, and all that it is measured in.
type Input struct {
	// Measurement or Track is set, by the kind's shape. Their points are in recorded pixels.
	Measurement marks.Measurement
	Track       marks.Track
	Scale       gauge.Scale
	// Sources are the tracks that a measurement follows from, and CFC is their filter.
	Sources []marks.Track
	CFC     cfc.Class

	// Stream has the frames after the filters, and Info their numbers and times.
	// ToFiltered takes recorded pixels to theirs.
	Stream     *scheduler.Stream
	Info       *frame.Info
	ToFiltered filter.Map
	// Range is from the in point to the out point, and Index the frame on screen.
	Range    frame.Range
	Index    int
	Progress progress.Func
	// AsksRate says that a rate which may be a playback speed is not to be relied on.
	AsksRate bool
	// Memo may be nil.
	Memo *Memo
}

// SameMark reports whether two are one mark, measured alike in one stream. Their frames may differ.
func (in Input) SameMark(other Input) bool {
	return in.Measurement.Equal(other.Measurement) && in.Track.Equal(other.Track) && slices.EqualFunc(in.Sources, other.Sources, marks.Track.Equal) &&
		in.CFC == other.CFC && in.Stream == other.Stream && in.Scale.Equal(other.Scale)
}

// CheckRate fails if speeds must wait for the user's word on the rate.
func (in Input) CheckRate() error {
	if in.AsksRate && in.Info.PlaybackRate {
		return gauge.ErrPlaybackRate
	}
	return nil
}

// Smoothing returns the frames over which the mark's curves are smoothed, 0 for the usual.
func (in Input) Smoothing() int { return cmp.Or(in.Track.Smoothing, in.Measurement.Smoothing) }

// Fit returns the one that the mark asks for.
func (in Input) Fit() marks.Fit { return cmp.Or(in.Track.Fit, in.Measurement.Fit) }

// Point returns a point of the measurement in the stream's pixels.
func (in Input) Point(i int) marks.Point {
	return in.ToFiltered.Point(in.Measurement.Points[i].Point)
}

// Length returns that of a step among the stream's pixels, in the scale's unit. Where
// pixels differ in size it is only typical.
func (in Input) Length(step marks.Point) float64 {
	var middle marks.Point
	if in.Info != nil {
		middle = marks.Point{X: float64(in.Info.Width) / 2, Y: float64(in.Info.Height) / 2}
	}
	step.X, step.Y = in.ToFiltered.Inverse().Step(middle.X, middle.Y, step.X, step.Y)
	return step.Stretch(in.Scale.Aspect()).Length() * in.Scale.Pixel()
}

// Pixel returns the height of one of the stream's pixels, in the scale's unit.
func (in Input) Pixel() float64 { return in.Length(marks.Point{Y: 1}) }
