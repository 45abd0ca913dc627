//go:build !nogui && !race

package app

import (
	"math"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/scene"
)

func TestShapesAreMeasuredByClicking(t *testing.T) {
	r := newRig(t, sceneFile(t, scene.Grey(160, 100, 10).Film(func(i int) scene.Light {
		return scene.Flat(200).Disc(30+6*float64(i), 30, 15, 30).Disc(40, 75, 4, 30).Disc(120-float64(i), 75, 4, 30)
	})))
	r.press("Shift+X")
	r.clickPoints(30, 30)
	r.waitForText("Outlined in 10 frames")
	if got := r.numberBefore(" ± 0.10 px", 1); math.Abs(got-30) > 0.1 {
		t.Errorf("the diameter is %g", got)
	}
	r.press("Shift+C")
	r.clickPoints(5, 55, 155, 95)
	r.waitForText("2 objects")
	r.press("Shift+E")
	r.clickPoints(5, 30, 155, 30)
	if got := r.numberBefore(" px/s", 3); math.Abs(got-6000) > 20 {
		t.Errorf("the speed is %g", got)
	}
	text := r.saveAs("Save the plot's numbers as CSV…", "front.csv")
	if !strings.HasPrefix(text, "frame,time_s,position,speed\n") || strings.Count(text, "\n") != 11 {
		t.Errorf("saved %s", text)
	}
}
