//go:build !nogui

package app

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace"
)

func (r *rig) show(src frame.Source) {
	r.ws.Open(workspace.Request{Name: filepath.Join(r.t.TempDir(), "clip"), Source: src}, func(*workspace.Recording, error) {})
	r.wait("the recording", func() bool { return r.ws.Leader != nil })
	r.settle()
	r.run("Results panel")
}

func (r *rig) measureSpeed(frames int) {
	r.press("V")
	r.clickPoints(10, 20)
	r.ws.GoTo(r.ws.Playhead() + frames)
	r.settle()
	r.clickPoints(30, 20)
}

func flatScene() *fixture.Source {
	return scene.Grey(64, 48, 40).Film(func(int) scene.Light { return scene.Flat(100) })
}

func TestWindowAsksForAVideosRateBeforeItGivesASpeed(t *testing.T) {
	for typed, want := range map[string]float64{"29.97": 2 * 29.97, "240": 2 * 240} {
		r, src := newRig(t), flatScene()
		src.Facts.Rate, src.Facts.PlaybackRate = 30000.0/1001, true
		src.Facts.Timeline = frame.Steady{Rate: src.Facts.Rate}
		r.show(src)
		r.measureSpeed(10)
		r.waitForText("At how many frames a second was it recorded?")
		if text := r.screenText(); strings.Contains(text, "px/s") {
			t.Errorf("a speed is shown before the answer: %s", text)
		}
		r.answer(typed)
		if got := r.numberBefore("px/s", 3); math.Abs(got/want-1) > 0.02 {
			t.Errorf("at %s: %v px/s, want %v", typed, got, want)
		}
		r.end()
	}
}

func TestWindowShowsBurstsAndRefusesASpeedAcrossThem(t *testing.T) {
	r, src := newRig(t), flatScene()
	src.Facts.Bursts = frame.Bursts{Length: 8}
	r.show(src)
	r.measureSpeed(10)
	expectWords(t, r.noticeText(), "burst ends at frame 7")
	expectWords(t, strings.Join(r.transport.Readings(), " "), "Burst 2")
}

func TestClicksOnWidePixelsMeasureTrueLengths(t *testing.T) {
	r, src := newRig(t), flatScene()
	src.Facts.PixelAspect = 2
	r.show(src)
	r.press("D")
	r.clickPoints(10, 2, 25, 42)
	if got := r.numberBefore(" px", 3); math.Abs(got-50) > 0.5 {
		t.Errorf("%v px, want 50", got)
	}
}

func TestMapIsMadeOnceTheRateIsGiven(t *testing.T) {
	for _, isVideo := range []bool{true, false} {
		r, src := newRig(t), scene.Vibrating(64, 32, 500)
		rate := src.Facts.Rate
		src.Facts.Rate, src.Facts.Timeline, src.Facts.PlaybackRate = 0, frame.Steady{}, isVideo
		if isVideo {
			src.Facts.Rate, src.Facts.Timeline = 30, frame.Steady{Rate: 30}
		}
		r.show(src)
		r.run("Vibration map")
		r.settle()
		if !isVideo {
			r.click("Set the rate…")
		}
		r.answer(fmt.Sprint(float64(rate)))
		if hz := r.numberBefore(" Hz", 1); math.Abs(hz-137.3) > 0.2 {
			t.Errorf("the map says %g Hz", hz)
		}
		r.end()
	}
}

func TestReadingOtherwiseKeepsTheFrameShown(t *testing.T) {
	r := newRig(t, sceneFile(t, flatScene()))
	r.ws.GoTo(17)
	r.settle()
	before := r.ws.Leader
	r.ws.ScanValues()
	r.wait("the recording to open again", func() bool { return r.ws.Leader != before })
	r.expectFrame(17)
}
