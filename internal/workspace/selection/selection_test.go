package selection

import (
	"testing"

	"example.org/jlx/frame"
)

func TestFramesAreChosenByTheCamerasNumbers(t *testing.T) {
	// The frames are numbered -20, -18, ... 18.
	info := &frame.Info{Frames: 20, Timeline: frame.Steady{First: -20, Step: 2}}
	for text, want := range map[string][3]int{
		"": {0, 19, 1}, ":": {0, 19, 1}, "-18": {1, 1, 1}, "−4:4": {8, 12, 1}, "-3:3": {9, 11, 1},
		"0:": {10, 19, 1}, ":-16": {0, 2, 1}, "::7": {0, 14, 7}, "-99:99:2": {0, 18, 2},
	} {
		s, err := Parse(text)
		got, errResolve := s.Resolve(info)
		if err != nil || errResolve != nil || got != (frame.Range{First: want[0], Last: want[1], Step: want[2]}) {
			t.Errorf("%q chooses %v, want %v: %v %v", text, got, want, err, errResolve)
		}
	}
	for _, text := range []string{"a", "1:2:0", "1:2:3:4", "5:1", "1.5", "3", "20:", ":-21"} {
		if s, err := Parse(text); err == nil {
			if r, err := s.Resolve(info); err == nil {
				t.Errorf("%q chooses %v", text, r)
			}
		}
	}
}

func FuzzTextRoundTrips(f *testing.F) {
	f.Add("-5:9:2")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Parse(text); err == nil {
			if again, err := Parse(s.String()); err != nil || again.String() != s.String() {
				t.Errorf("%q became %v and then %v: %v", text, s, again, err)
			}
		}
	})
}
