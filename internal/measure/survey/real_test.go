//go:build !race

package survey

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
)

func surveyed(t *testing.T, path string) (r Result, all frame.Range) {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil && !strings.HasSuffix(path, ".cine") {
		t.Skip("needs ffmpeg")
	}
	src, err := container.Open(fixture.Shared(t, path))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { src.Close() })
	if err := (Survey{Stream: scene.Open(t, src), Show: func(shown Result) { r = shown }}).Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r, src.Info().All()
}

func TestARealDropsImpactAndCrownAreOneEvent(t *testing.T) {
	r, _ := surveyed(t, "motion/drop.avi")
	if e, _ := r.Nearest(14); e.First > 14 || e.Last < 38 || e.Peak < 14 {
		t.Errorf("got %+v", r.Events)
	}
	if slices.ContainsFunc(r.Findings, func(f health.Finding) bool { return f.Kind != health.Flicker }) {
		t.Errorf("got %+v", r.Findings)
	}
}

func TestFifteenRealFramesOfMergingDropsAreNotCalledEmpty(t *testing.T) {
	r, all := surveyed(t, "formats/cine/cine_781.cine")
	if doubt := activity.Doubt(all.Len()); len(r.Events) == 0 && !strings.Contains(doubt, "15 frames are too few to judge") {
		t.Errorf("no events, with the doubt %q", doubt)
	}
}

func TestARealBridgesSwingIsOneEventWithNearRepeats(t *testing.T) {
	r, all := surveyed(t, "motion/bridge.mp4")
	if len(r.Events) != 1 || r.Events[0].Last-r.Events[0].First < 200 {
		t.Errorf("got %+v", r.Events)
	}
	if got := health.Condensed(r.Findings, all); len(got) != 1 || got[0].Kind != health.Repeat || !strings.HasPrefix(got[0].Detail, "165 of 247 steps") {
		t.Errorf("got %+v", got)
	}
}

func TestARealLighterBeforeItsFlameIsDarkAndNotBlank(t *testing.T) {
	r, _ := surveyed(t, "motion/flame.avi")
	faults := slices.DeleteFunc(r.Findings, func(f health.Finding) bool { return f.Kind == health.Flicker })
	if len(faults) != 1 || faults[0].Kind != health.Dark || faults[0].First != 0 || faults[0].Last != 5 {
		t.Errorf("got %+v", faults)
	}
}
