package video

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container/internal/cadence"
	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

func TestCaptureRateIsWeighedAgainstTheStamps(t *testing.T) {
	// Each stretch is ten intervals on a clock of 90 kHz.
	steady := func(rate int64) []int64 { return slices.Repeat([]int64{90000 / rate}, 10) }
	jittery := func(rate int64) []int64 {
		intervals := steady(rate)
		intervals[2], intervals[3] = intervals[2]+40, intervals[3]-40
		return intervals
	}
	for name, c := range map[string]struct {
		intervals []int64
		captured  frame.Rate
		seconds   float64
		playback  bool
		warning   string
	}{
		"no tag, fast":                {steady(240), 0, 10.0 / 240, false, ""},
		"no tag, with a slow stretch": {slices.Concat(steady(240), steady(240), steady(30)), 0, 20.0/240 + 10.0/30, true, ""},
		"slowed":                      {steady(30), 240, 10.0 / 240, false, ""},
		"slowed by half":              {steady(30), 60, 10.0 / 60, false, ""},
		"slowed, with jitter":         {jittery(30), 240, 10.0 / 240, false, ""},
		"slowed, with a gap":          {append(steady(30), 6000), 120, 12.0 / 120, false, ""},
		"slowed, with a pause":        {append(jittery(30), 10000), 120, 40000.0 / 360000, false, ""},
		"slowed in the middle":        {slices.Concat(steady(240), steady(30), steady(240)), 240, 30.0 / 240, true, "different speeds"},
		"already at that rate":        {jittery(240), 240, 10.0 / 240, false, ""},
		"ordinary":                    {jittery(30), 30, 10.0 / 30, false, ""},
		"time lapse":                  {steady(30), 0.5, 20, false, ""},
		"dim light":                   {jittery(15), 30, 10.0 / 15, true, "follow the stamps"},
		"half the frames kept":        {steady(120), 240, 10.0 / 120, false, "follow the stamps"},
	} {
		timing := timing{Stamps: cadence.Stamps{Ticks: []int64{0}, PerSecond: 90000}, capture: mp4.Capture{Rate: c.captured}}
		for i, interval := range c.intervals {
			timing.Ticks = append(timing.Ticks, timing.Ticks[i]+interval)
		}
		info := &storage.Facts{Info: frame.Info{Frames: len(timing.Ticks)}}
		timing.describe(info)
		last, _ := info.Time(info.Frames - 1)
		warnings := strings.Join(slices.DeleteFunc(info.Warnings, func(w string) bool { return strings.Contains(w, "dropped") }), "\n")
		if math.Abs(last.Seconds()-c.seconds) > 1e-9 || info.PlaybackRate != c.playback || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: ends at %v s, want %v; playback rate %v; warnings %q", name, last.Seconds(), c.seconds, info.PlaybackRate, warnings)
		}
	}
}

func TestFramesThatShareAStampAtAVaryingRateStillFollowEachOther(t *testing.T) {
	ticks := []int64{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 4, 5, 6, 7, 8}
	info := &storage.Facts{Info: frame.Info{Frames: len(ticks)}}
	timing{Stamps: cadence.Stamps{Ticks: ticks, PerSecond: 1000}}.describe(info)
	for index, want := range map[int]frame.Time{1: 250, 7: 1750, 13: 4000} {
		if got, _ := info.Time(index); got != want*frame.Microsecond {
			t.Errorf("frame %d is at %v s", index, got.Seconds())
		}
	}
	if len(info.Warnings) != 1 || !strings.Contains(info.Warnings[0], "rough") {
		t.Errorf("warnings %q", info.Warnings)
	}
}
