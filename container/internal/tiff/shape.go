package tiff

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"example.org/jlx/frame"
)

// shapeOf reads the shape of the array that Python's tifffile saved, if it did.
func shapeOf(head *directory, description string) arrangement {
	const maxAxes = 16
	var array struct {
		Shape     []int
		Axes      string
		Truncated bool
	}
	if !strings.HasPrefix(description, "{") || json.Unmarshal([]byte(description), &array) != nil || len(array.Shape) > maxAxes {
		return arrangement{}
	}
	// The last axes are those of one page.
	left := min(head.value(tagWidth, 0)*head.value(tagHeight, 0), frame.MaxSize)
	left *= min(head.value(tagSamples, 1), maxSamples)
	var a axes
	for i, size := range slices.Backward(array.Shape) {
		switch {
		case size < 1 || left > 1 && left%size != 0:
			return arrangement{}
		case left > 1:
			left /= size
		case len(array.Axes) == len(array.Shape):
			a = append(a, axis{cmp.Or(axisLetters[rune(array.Axes[i])], layer), size})
		default:
			a = append(a, axis{layer, size})
		}
	}
	return arrangement{pages: a.pages(), axes: a, isGuess: !array.Truncated}
}
