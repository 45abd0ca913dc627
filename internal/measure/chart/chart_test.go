package chart

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"math"
	"strings"
	"testing"
)

func drawn(p Plot, width, height int, scale float64) (*image.RGBA, Area) {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	return picture, p.Draw(picture, NewPen(scale), Look{Theme: printed, Cursor: true})
}

func TestNarrowPeakIsDrawnWhereTheAreaSays(t *testing.T) {
	s := Series{Colour: color.NRGBA{255, 0, 0, 255}}
	for i := range 5000 {
		s.X, s.Y = append(s.X, float64(i)), append(s.Y, 0)
	}
	s.Y[3777], s.Y[9] = 1, math.NaN()
	picture, area := drawn(Stack(Chart{Series: []Series{s}}), 600, 300, 1.5)
	column, inside := area.Column(3777)
	r, g, _, _ := picture.At(int(column), area.Pixels.Min.Y+area.Pixels.Dy()/2).RGBA()
	if !inside || r < 2*g || math.Abs(area.Value(column)-3777) > 1e-6 {
		t.Errorf("column %.1f of %v has red %d and green %d", column, area, r, g)
	}
}

func TestMeasuredCurveHasValuesOnlyAtItsPoints(t *testing.T) {
	s := Series{X: []float64{1, 2, 4}, Y: []float64{8, 9.25, math.NaN()}}
	for at, want := range map[float64]string{2: "9.250 mm", 3: "–", 4: "–"} {
		if got := readingOf(s, "mm", Span{}).value(s.At(at)); got != want {
			t.Errorf("at %g: got %q, want %q", at, got, want)
		}
	}
}

func TestFilesAreWellFormedWhateverTheData(t *testing.T) {
	for _, y := range [][]float64{{1, 2}, {5, 5}, {0, 0}, {math.NaN(), math.Inf(1)}, {1e9, 1e9 + 1e-6}} {
		c := Chart{Title: "<a & b>\x01", Series: []Series{{Name: "$x$", X: []float64{0, 1}, Y: y, Style: Dots}}}
		var file bytes.Buffer
		var svg struct{ XMLName xml.Name }
		if err := c.Write(&file, "a.svg"); err != nil || xml.Unmarshal(file.Bytes(), &svg) != nil || strings.Contains(file.String(), "NaN") {
			t.Errorf("%v: %v in %s", y, err, &file)
		}
	}
	if err := (Chart{}).Write(new(bytes.Buffer), "a.doc"); err == nil {
		t.Error("wrote a plot as .doc")
	}
}
