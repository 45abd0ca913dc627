package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestPointsFileIsReadOrRefusedByLine(t *testing.T) {
	for text, want := range map[string]string{
		"x,y\n1,2\n3.5,-4\n":                          "[{1 2} {3.5 -4}]",
		"\ufeff\"Y\", name, X\r\n 2, \"a,b\", 1 \r\n": "[{1 2}]",
		"":                "no columns x and y",
		"1,2\n3,4\n":      "no columns x and y",
		"x;y\n1;2\n":      "with commas",
		"x,y\n":           "no points",
		"x,y\n1,2\n\n3\n": "line 4: x and y must be numbers",
		"x,y\nNaN,2\n":    "line 2",
		"x,y\n" + strings.Repeat("1,2\n", marks.MaxEach+1): "more than 10000 points",
	} {
		if points, err := parsePoints(strings.NewReader(text)); !strings.Contains(fmt.Sprint(points, err), want) {
			t.Errorf("%.40q: got %v, %v; want %s", text, points, err, want)
		}
	}
}

func TestOneBadPointLeavesTheOthersAndAnglesFollowTheFilters(t *testing.T) {
	filmCine(t, "a.cine", scene.Grey(160, 48, 8).Film(func(i int) scene.Light {
		sin, cos := math.Sincos(float64(5*i) * math.Pi / 180)
		return scene.Flat(40).Spot(24+5*cos, 24+5*sin, 3, 150).Spot(24-5*cos, 24-5*sin, 3, 150).Spot(24-4*sin, 24+4*cos, 3, 100)
	}))
	if err := os.WriteFile("p.csv", []byte("x,y\n500,24\n150,24\n24,24\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	c := trackedColumns(t, "a.cine --points p.csv --model rigid --search 10")
	if got := fmt.Sprint(c["track"], c["lost"]); got != "[1 2 3 3 3 3 3 3 3 3] [1 1 0 0 0 0 0 0 0 0]" || math.Abs(c["angle_deg"][9]-35) > 0.5 {
		t.Errorf("tracks and lost are %s, and the angles %v", got, c["angle_deg"])
	}
	if got := trackedColumns(t, "a.cine --at 135,24 --filter flip=h")["angle_deg"]; math.Abs(got[7]+35) > 0.5 {
		t.Errorf("in a mirror the angles are %v", got)
	}
	if got := trackedColumns(t, "a.cine --at 24,24 --model shift")["angle_deg"]; !math.IsNaN(got[1]) {
		t.Errorf("a patch that only shifts has the angles %v", got)
	}
}
