package marks

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

const saved = `{"calibration":{"from":{"x":10,"y":20},"to":{"x":10,"y":220},"metres":0.05},` +
	`"axes":{"origin":{"x":5,"y":6},"degrees":30},"markers":[{"frame":-3,"name":"=A1"}],` +
	`"measurements":[{"kind":"speed","name":"tip","points":[{"frame":1,"x":2,"y":3},{"frame":4,"x":5,"y":6}]}],` +
	`"tracks":[{"name":"drop","size":21,"fixes":[{"frame":7,"x":1.5,"y":2,"quality":1,"manual":true},{"frame":8,"x":2,"y":3,"quality":0.9}],"lost":[9]}]}`

func load(t *testing.T, text string) (s Set) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &s); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSavedFormIsStable(t *testing.T) {
	s := load(t, saved)
	if err := s.Validate(); err != nil {
		t.Fatal(err)
	}
	if got, _ := json.Marshal(s.Clone()); string(got) != saved {
		t.Errorf("saved again as %s", got)
	}
	if got := s.Calibration.Metres / s.Calibration.Pixels(1); got != 0.00025 {
		t.Errorf("%g metres a pixel", got)
	}
}

func TestValidateNamesTheField(t *testing.T) {
	for _, c := range []struct{ old, new, field string }{
		{`"metres":0.05`, `"metres":-1`, "calibration.metres:"},
		{`"y":220`, `"y":20`, "calibration.to:"},
		{`"degrees":30`, `"degrees":1e9`, "axes.degrees:"},
		{`"x":1.5`, `"x":1e300`, "tracks[0].fixes[0]:"},
		{`"size":21`, `"size":21,"fit":{"of":"jerk"}`, "tracks[0].fit.of:"},
		{`"metres":0.05`, `"metres":0.05,"precision":-1`, "calibration.precision:"},
		{`"size":21`, `"size":0`, "tracks[0].size:"},
		{`"frame":8`, `"frame":7`, "tracks[0].fixes[1].frame:"},
	} {
		err := load(t, strings.Replace(saved, c.old, c.new, 1)).Validate()
		if err == nil || !strings.HasPrefix(err.Error(), c.field) {
			t.Errorf("%s: got %v, want %s", c.new, err, c.field)
		}
	}
}

func TestCorrectionClearsLostAndLeavesTheOriginal(t *testing.T) {
	before := load(t, saved).Tracks[0]
	after := before.Correct(Spot{9, Point{4, 4}})
	if i, ok := after.Find(9); !ok || !after.Fixes[i].Manual || len(after.Lost) != 0 || len(after.Fixes) != 3 {
		t.Errorf("corrected to %+v", after)
	}
	if !reflect.DeepEqual(before, load(t, saved).Tracks[0]) {
		t.Errorf("the original became %+v", before)
	}
}

func TestMarkersStayInOrderAndOneToAFrame(t *testing.T) {
	var s Set
	for i, n := range []frame.Number{5, -2, 5} {
		s.Mark(Marker{n, "abc"[i : i+1]})
	}
	if want := []Marker{{-2, "b"}, {5, "c"}}; !reflect.DeepEqual(s.Markers, want) {
		t.Errorf("got %v", s.Markers)
	}
}

// drawn reads a track from a letter for each frame: H by hand, o old, n new and x lost.
func drawn(picture string) (t Track) {
	for i, c := range picture {
		if n := frame.Number(i); c == 'x' {
			t.Lost = append(t.Lost, n)
		} else if c != ' ' {
			t.Fixes = append(t.Fixes, Fix{Spot: Spot{n, Point{X: float64(c)}}, Manual: c == 'H'})
		}
	}
	return t
}

func TestSpliceGoesOnFromACorrection(t *testing.T) {
	for _, c := range []struct {
		old, run, want string
		backwards      bool
	}{
		{"Hoox", "   Hnn", "HooHnn", false},
		{"Hooooo", " Hnx", "HHnx", false},
		{"Hooooo", " Hn", "HHnooo", false},
		{"HoooHo", " Hnnnnx", "HHnnHo", false},
		{"  xoH", "xnH", "xnHoH", true},
	} {
		old, want := drawn(c.old), drawn(c.want)
		got := old.Splice(drawn(c.run), c.backwards)
		if !slices.Equal(got.Fixes, want.Fixes) || !slices.Equal(got.Lost, want.Lost) || old.GoesBackwards(frame.Number(strings.Index(c.run, "H"))) != c.backwards {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
