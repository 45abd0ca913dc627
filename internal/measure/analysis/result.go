package analysis

import (
	"context"
	"image"
	"image/color"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// A Result is what a view found: a number, a series, a map, or several of these.
// Its functions may be nil. They do the work that only some callers want, given
// the input again, since the streams of the first may have been closed.
type Result struct {
	// Answer is the number asked for, if there is one. Numbers are all the others.
	Answer  *gauge.Quantity
	Numbers []Number
	// Fitted says that the answer is a fit, which no smoothing or filter class changes.
	Fitted bool
	// Headline is the answer in words, and Details qualify it. Doubt warns of one
	// that is not to be trusted.
	Headline, Details, Doubt string

	Plot  func(context.Context, Input) (chart.Chart, error)
	Table func(context.Context, Input) (*table.Table, error)
	// InTime says that the table has a row for each frame.
	InTime bool
	// Image writes a PNG file.
	Image func(context.Context, Input, io.Writer) error
	Map   *Map

	// Outlines returns what is drawn on the frame of an index, and Reading the value that
	// is written beside the mark there. Both are called at every repaint, so they are
	// quick and never read the recording.
	Outlines func(index int) []Outline
	Reading  func(n frame.Number) string
	// Vibrations are the peaks of a plot over frequency.
	Vibrations []Vibration
}

// An Outline is a line on the picture, in the stream's pixels. A single point is a cross.
type Outline struct {
	Points []marks.Point
	Closed bool
	// Label may be empty. It is written beside the first point.
	Label string
	// Colour is that of measurements if it is zero.
	Colour color.NRGBA
}

// A Vibration is a peak of a spectrum, with what it takes to magnify it.
type Vibration struct {
	Hz float64
	// Pixels is its amplitude in the recording, and Resolution that of the spectrum in hertz.
	Pixels, Resolution float64
}

// A Number is a quantity with a name, such as "amplitude".
type Number struct {
	Name string
	gauge.Quantity
}

// A Map colours parts of the picture, in the stream's pixels.
type Map struct {
	// Title says what the colours stand for, in one word.
	Title  string
	Cells  []Cell
	Legend []Key
}

// A Cell is one coloured part of a map.
type Cell struct {
	Area   image.Rectangle
	Colour color.NRGBA
}

// A Key explains one colour of a map, and is written on it at a point.
type Key struct {
	Name, Value string
	Colour      color.NRGBA
	At          marks.Point
}

// Later makes one of a Result's functions from one that needs no frames.
func Later[T any](compute func() T) func(context.Context, Input) (T, error) {
	return func(context.Context, Input) (T, error) { return compute(), nil }
}
