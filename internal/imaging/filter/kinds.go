// Package filter holds the stages that compute new frames from recorded ones,
// and builds chains of them from their text form.
package filter

import (
	"context"
	"math"
	"strings"

	"example.org/jlx/frame"
)

// The limits of the filters' values.
const (
	// MaxWindow keeps a count of frames in a byte, and their sum exact in a float32.
	MaxWindow = 255
	// MaxBin keeps the sum of a block in 32 bits.
	MaxBin = 256
	// MaxGain is where the noise of any camera drowns a magnified motion.
	MaxGain = 1000
	// MaxChain is the most filters in a chain.
	MaxChain = 64

	maxNumber = math.MaxInt64 >> 17
)

// A Kind is one of the filters, described well enough to build a form for it.
type Kind struct {
	// Name is that of the text form, and Title that of a menu.
	Name, Title string
	Help        string
	Fields      []Field

	build func(ctx context.Context, in input, values []string) (frame.Stage, error)
}

// Kinds lists every filter, in the order of a menu.
var Kinds = []Kind{
	{"crop", "Crop", "Keeps a rectangle", rectangleFields, newCrop},
	{"rotate", "Rotate", "Turns the picture clockwise by any angle. Right angles keep every sample", []Field{{Name: "DEGREES", Label: "Degrees", Type: Decimal, Min: -360, Max: 360, Default: "90"}}, newRotate},
	{"flip", "Flip", "Mirrors left and right (h), or top and bottom (v)", []Field{choice("AXIS", "Direction", "h", "v")}, newFlip},
	{"undistort", "Correct the lens", "Straightens what the lens has bent, by the lens model of the calibration", nil, newUndistort},
	{"bin", "Bin", "The mean of each whole N×N block", []Field{{Name: "N", Label: "Block side", Type: Whole, Min: 1, Max: MaxBin, Default: "2"}}, newBin},
	{"mean", "Mean over time", "The mean of N frames centred on this one", windowFields, newMean},
	{"median", "Median over time", "The median of N frames centred on this one", windowFields, newMedian},
	{"despeckle", "Despeckle", "The median of 3×3 pixels", nil, newDespeckle},
	{"sharpen", "Sharpen", "Strengthens fine detail", []Field{{Name: "AMOUNT", Label: "Amount", Type: Decimal, Max: 10, Default: "1", Optional: true}}, newSharpen},
	{"edges", "Edges", "How steeply the brightness changes from pixel to pixel", nil, newEdges},
	{"diff", "Difference", "The absolute difference from the frame before, or from frame F", []Field{{Name: "F", Label: "From frame", Type: FrameNumber, Min: -maxNumber, Max: maxNumber, Optional: true}}, newDiff},
	{"background", "Remove background", "The absolute difference from the median of frames A to B", []Field{{Name: "A:B", Label: "Frames", Type: FrameRange}}, newBackground},
	{"flatfield", "Flat field", "Evens out the light, given pictures of an empty scene and of darkness", []Field{{Name: "FLAT", Label: "Flat", Type: Path}, {Name: "DARK", Label: "Dark", Type: Path, Optional: true}}, newFlatField},
	{"debayer", "Debayer", "Turns a Bayer mosaic into RGB", nil, newDebayer},
	{"stabilize", "Stabilize", "Holds still what a rectangle of the first frame shows", rectangleFields, newStabilize},
	{magnifyName, "Magnify motion", "Makes small motion between two frequencies appear larger", magnifyFields, newMagnify},
}

var rectangleFields = []Field{
	{Name: "X", Label: "Left", Type: Whole, Max: frame.MaxSide - 1},
	{Name: "Y", Label: "Top", Type: Whole, Max: frame.MaxSide - 1},
	{Name: "W", Label: "Width", Type: Whole, Min: 1, Max: frame.MaxSide},
	{Name: "H", Label: "Height", Type: Whole, Min: 1, Max: frame.MaxSide},
}

var magnifyFields = []Field{
	{Name: "LO:HI", Label: "Hertz", Type: Band},
	{Name: "GAIN", Label: "Times", Type: Decimal, Max: MaxGain, Default: "20"},
	{Name: "A:B", Label: "Frames", Type: FrameRange, Optional: true},
}

var windowFields = []Field{{Name: "N", Label: "Frames", Type: Odd, Min: 1, Max: MaxWindow, Default: "5"}}

func choice(name, label string, choices ...string) Field {
	return Field{Name: name, Label: label, Type: Choice, Choices: choices, Default: choices[0]}
}

// Usage returns the text form with the fields' names, as in flatfield=FLAT[,DARK].
func (k Kind) Usage() string {
	usage, separator := k.Name, "="
	for _, f := range k.Fields {
		part := separator + f.Name
		if f.Type == Choice {
			part = separator + strings.Join(f.Choices, "|")
		}
		if f.Optional {
			part = "[" + part + "]"
		}
		usage, separator = usage+part, ","
	}
	return usage
}

// HasRectangle reports whether the fields are X, Y, W and H of the filter's input.
func (k Kind) HasRectangle() bool { return len(k.Fields) > 0 && &k.Fields[0] == &rectangleFields[0] }
