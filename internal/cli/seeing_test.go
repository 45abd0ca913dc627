//go:build !race

package cli

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/scene"
)

func TestAMagnifiedVibrationMeasuresItsGainTimesAsLarge(t *testing.T) {
	filmCine(t, "part.cine", scene.Grey(48, 40, 400).Film(func(i int) scene.Light {
		turns := 2 * math.Pi * float64(i) / 1000
		return scene.Speckle(0.3*math.Sin(31*turns), 0.05*math.Sin(137.3*turns)).Times(1 + 0.05*math.Sin(100*turns))
	}))
	var out bytes.Buffer
	_, messages := runCommand(t, &out, strings.Fields("spectrum part.cine --at 24,20 --filter magnify=130:145,40 --json")...)
	peaks := decodeJSON[vibrations](t, out.Bytes()).Peaks
	for hz, want := range map[float64]float64{137.3: 2, 31: 0.3} {
		if !slices.ContainsFunc(peaks, func(p peak) bool { return math.Abs(p.Hz-hz) < 0.2 && math.Abs(p.Amplitude/want-1) < 0.1 }) {
			t.Errorf("no peak of %v pixels at %v Hz among %v", want, hz, peaks)
		}
	}
	if !strings.Contains(messages, "magnified ×40 at 130 to 145 Hz") {
		t.Errorf("the messages are %q", messages)
	}
}

func TestATrackIsTheSameAfterRotateAndUndistort(t *testing.T) {
	filmCine(t, "a.cine", scene.Grey(96, 64, 30).Film(func(i int) scene.Light {
		return scene.Flat(40).Spot(47.5+0.8*float64(i), 31.5+0.6*float64(i), 2.5, 170)
	}))
	writeFile(t, "lens.json", []byte(`{"format": "jlx lens", "version": 1, "width": 96, "height": 64, "fx": 90, "fy": 90, "cx": 47.5, "cy": 31.5, "k1": -0.25}`))
	want := trackedColumns(t, "a.cine --lens lens.json --at 47.5,31.5")
	// The spot starts in the middle of each picture.
	for _, flags := range []string{"--filter undistort --at 47.5,31.5", "--filter rotate=30 --at 57,51", "--filter rotate=-30 --filter undistort --at 57,51"} {
		got := trackedColumns(t, "a.cine --lens lens.json "+flags)
		for _, axis := range []string{"x", "y"} {
			if len(got[axis]) != 30 || !(math.Abs(got[axis][29]-want[axis][29]) < 0.1) {
				t.Errorf("%s: %s is %v, want %v", flags, axis, got[axis], want[axis])
			}
		}
	}
	if _, messages := runCommand(t, &bytes.Buffer{}, "check", "a.cine", "--filter", "undistort"); !strings.Contains(messages, "no lens model") {
		t.Errorf("without a lens: %q", messages)
	}
}
