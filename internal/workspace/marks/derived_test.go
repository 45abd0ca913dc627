package marks

import (
	"slices"
	"strings"
	"testing"
)

func linked() Set {
	track := func(name string, x float64) Track {
		return Track{Name: name, Size: 21, Fixes: []Fix{{Spot: Spot{Point: Point{X: x}}}}}
	}
	return Set{Tracks: []Track{track("a", 1), track("b", 2), track("c", 3)},
		Measurements: []Measurement{{Name: "ab", Derived: Derived{Tracks: []string{"a", "b"}}}, {Name: "bc", Derived: Derived{Tracks: []string{"b", "c"}}}}}
}

func TestMeasurementsFollowTheirTracks(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Set)
		want   string
	}{
		"renamed":               {func(s *Set) { s.Rename("b", "hub") }, "a hub|hub c"},
		"renamed to a name had": {func(s *Set) { s.Rename("b", "c") }, "a b|b c"},
		"removed":               {func(s *Set) { s.Remove("a") }, "b c"},
		"renamed elsewhere":     {func(s *Set) { s.Tracks[0].Name = "tip"; s.Relink(linked()) }, "tip b|b c"},
		"removed elsewhere":     {func(s *Set) { s.Tracks = s.Tracks[1:]; s.Relink(linked()) }, "a b|b c"},
		"its name taken": {func(s *Set) {
			s.Tracks[0].Name = "a 1"
			s.Tracks = append(s.Tracks, Track{Name: "a", Size: 9})
			s.Relink(linked())
		}, "a 1 b|b c"},
	} {
		before := linked()
		set := before.Clone()
		c.change(&set)
		var got []string
		for _, m := range set.Measurements {
			got = append(got, strings.Join(m.Tracks, " "))
		}
		if err := set.Validate(); err != nil || strings.Join(got, "|") != c.want || !before.Equal(linked()) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestMeasurementsNameTracksThatExist(t *testing.T) {
	for want, tracks := range map[string][]string{`tracks[1]: no track is named "z"`: {"a", "z"}, `tracks[1]: "a" comes twice`: {"a", "a"}} {
		set := linked()
		set.Measurements[0].Tracks = slices.Clone(tracks)
		if err := set.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
