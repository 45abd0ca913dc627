package gauge

import (
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

func TestRectangleWithWrongSidesIsDoubted(t *testing.T) {
	for _, c := range []struct {
		width, height, aspect float64
		says                  string
	}{
		{0.4, 0.2, 1, ""},
		{0.56, 0.2, 1, ""},
		{0.2, 0.2, 0.5, ""},
		{0.2, 0.4, 1, "seen 76° from square on. If it is not, they may be swapped"},
		{4, 0.2, 1, "seen 84° from square on. If it is not, check their lengths"},
	} {
		plane := marks.Plane{Corners: [4]marks.Point{{}, {X: 400}, {X: 400, Y: 200}, {Y: 200}}, Width: c.width, Height: c.height}
		got := ScaleOf(marks.Set{Plane: plane}, &frame.Info{PixelAspect: c.aspect}).PlaneDoubt()
		if !strings.Contains(got, c.says) || (got == "") != (c.says == "") {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
