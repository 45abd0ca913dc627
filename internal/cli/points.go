package cli

import (
	"errors"
	"fmt"
	"strings"

	"example.org/jlx/internal/measure/marks"
	"example.org/jlx/internal/units"
)

// A pointsFlag is some points written X,Y,X,Y. Given again, it adds more.
type pointsFlag struct {
	points []marks.Point
	// form shows how many numbers one use takes.
	form string
}

func (f *pointsFlag) Type() string { return f.form }

func (f *pointsFlag) String() string {
	var parts []string
	for _, p := range f.points {
		parts = append(parts, fmt.Sprintf("%g,%g", p.X, p.Y))
	}
	return strings.Join(parts, ",")
}

func (f *pointsFlag) Set(text string) error {
	wrong := errors.New("write " + f.form + ", in pixels from the centre of the top left pixel")
	parts := strings.Split(text, ",")
	if len(parts) != strings.Count(f.form, ",")+1 {
		return wrong
	}
	for ; len(parts) > 0; parts = parts[2:] {
		x, errX := units.ParseNumber(parts[0])
		y, errY := units.ParseNumber(parts[1])
		if errX != nil || errY != nil {
			return wrong
		}
		f.points = append(f.points, marks.Point{X: x, Y: y})
	}
	return nil
}
