package units

import (
	"fmt"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func steadyRecording(rate frame.Rate) *frame.Info {
	return &frame.Info{Frames: 101, Rate: rate, Timeline: frame.Steady{First: -20, Rate: rate}}
}

func TestRulerLabelsRoundValuesWhereTheyLie(t *testing.T) {
	for _, c := range []struct {
		rate        frame.Rate
		first, last int
		byNumber    bool
		want        string
	}{
		{2500, 0, 100, false, "0 ms@20 10 ms@45 20 ms@70 30 ms@95"},
		{2500, 20, 24, false, "0.0 ms@20 0.5 ms@21.25 1.0 ms@22.5 1.5 ms@23.75"},
		{2500, 0, 100, true, "0@20 50@70"},
		{0, 19, 21, false, "-1@19 0@20 1@21"},
		{0, 7, 7, false, "-13@7"},
	} {
		var labels []string
		for _, tick := range Ruler(steadyRecording(c.rate), c.first, c.last, 4, c.byNumber) {
			if tick.Label != "" {
				labels = append(labels, fmt.Sprint(tick.Label, "@", tick.At))
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestPlaceIsAFrameNumberOrATime(t *testing.T) {
	for _, c := range []struct {
		rate       frame.Rate
		text, want string
	}{
		{2500, "−20", "0"},
		{2500, " 80 ", "100"},
		{2500, "12,4 ms", "51"},
		{2500, "-400us", "19"},
		{2500, "81", "choose from -20 to 80"},
		{2500, "1 s", "choose from -8.000 ms to 32.000 ms"},
		{2500, "12.5", "neither a frame nor a time"},
		{0, "1 ms", "set its rate first"},
	} {
		index, err := ParsePlace(steadyRecording(c.rate), c.text)
		if err == nil && fmt.Sprint(index) != c.want || err != nil && (len(c.want) < 4 || !strings.HasSuffix(err.Error(), c.want) && !strings.Contains(err.Error(), c.want+":")) {
			t.Errorf("%q: got %d, %v; want %s", c.text, index, err, c.want)
		}
	}
}

func TestRulerOfOneFrameHasTheClocksDecimals(t *testing.T) {
	info := &frame.Info{Frames: 1, Rate: 1000, Timeline: frame.Steady{Rate: 1000}}
	if ticks := Ruler(info, 0, 0, 10, false); len(ticks) != 1 || ticks[0].Label != "0.00 ms" {
		t.Errorf("the ticks are %v", ticks)
	}
}
