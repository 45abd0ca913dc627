package sensor

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/jlx/internal/base/cfc"
)

var gap = math.NaN()

func TestValueLiesOnALineBetweenSamplesAndIsUnknownBeyondThem(t *testing.T) {
	even := Channel{Times: Times{Start: -0.1, Interval: 0.1}, Values: []float64{1, 3, 7, gap, 9}}
	listed := Channel{Times: Times{Start: 1, Interval: 2, Listed: []float64{0, 1, 4}}, Values: []float64{1, 2, 8}}
	for _, c := range []struct {
		Channel
		at, want float64
	}{{even, -0.1, 1}, {even, 0.025, 4}, {even, 0.1, 7}, {even, 0.15, gap}, {even, 0.3, 9}, {even, -0.11, gap}, {even, 0.31, gap}, {listed, 3, 4}} {
		if got := c.ValueAt(c.at); fmt.Sprintf("%.9g", got) != fmt.Sprint(c.want) {
			t.Errorf("at %v s the value is %v, want %v", c.at, got, c.want)
		}
	}
}

func TestRowsJoinChannelsOfDifferentRates(t *testing.T) {
	var got []string
	for at, values := range Rows([]Channel{
		{Times: Times{Interval: 0.1}, Values: []float64{1, 2, 3, 4}},
		{Times: Times{Interval: 0.3}, Values: []float64{5, 6, 7}},
	}) {
		got = append(got, fmt.Sprintf("%.9g %v", at, values))
	}
	if got := strings.Join(got, ", "); got != "0 [1 5], 0.1 [2 NaN], 0.2 [3 NaN], 0.3 [4 6], 0.6 [NaN 7]" {
		t.Error(got)
	}
}

func TestFilterKeepsGapsAndRefusesWhatTheSamplingDoesNotAllow(t *testing.T) {
	c := Channel{Name: "F", Times: Times{Interval: 1e-3}, Values: []float64{2, 2, 2, gap, gap, 8, 8, 8}}
	if got, err := c.Filtered(cfc.Class(60)); err != nil || fmt.Sprint(got.Values) != fmt.Sprint(c.Values) {
		t.Errorf("%v, %v", got.Values, err)
	}
	if _, err := c.Filtered(cfc.Class(1000)); err == nil || !strings.Contains(err.Error(), "5000 samples a second") {
		t.Error(err)
	}
	c.Times.Listed = []float64{0, 1, 2, 3, 4, 5, 6, 9}
	if _, err := c.Filtered(cfc.Class(60)); err == nil || !strings.Contains(err.Error(), "evenly spaced") {
		t.Error(err)
	}
}

func TestSuppliedTimingFillsInWhatTheFileLacks(t *testing.T) {
	timed, untimed := Channel{Name: "A", Times: Times{Start: -4, Interval: 2}}, Channel{Name: "B", Times: Times{Interval: 1}}
	for _, c := range []struct {
		File
		Timing
		want string
	}{
		{File{Channels: []Channel{timed}, UnitAssumed: true}, Timing{TimeUnit: "ms"}, "A -0.004+0.002 []"},
		{File{Channels: []Channel{timed}}, Timing{TimeUnit: "ms"}, "A -4+2 []"},
		{File{Channels: []Channel{timed}}, Timing{Rate: 4}, "A -4+0.25 []"},
		{File{Channels: []Channel{timed, untimed}, Untimed: []string{"B"}}, Timing{Rate: 4}, "A -4+2 B 0+0.25 []"},
		{File{Channels: []Channel{timed, untimed}, Untimed: []string{"B"}}, Timing{}, "A -4+2 [left out for want of times or a sample rate: B]"},
	} {
		f, err := c.Timed(c.Timing)
		got := ""
		for _, channel := range f.Channels {
			got += fmt.Sprintf("%s %v+%v ", channel.Name, channel.Times.Start, channel.Times.Interval)
		}
		got += fmt.Sprint(f.Warnings)
		if err != nil || got != c.want {
			t.Errorf("got %q and %v, want %q", got, err, c.want)
		}
	}
	if _, err := (File{Channels: []Channel{untimed}, Untimed: []string{"B"}}).Timed(Timing{}); !errors.Is(err, ErrNoTimes) {
		t.Error(err)
	}
}

func TestRateIsReadAsTyped(t *testing.T) {
	for text, want := range map[string]float64{"20000": 2e4, "20 kHz": 2e4, "1,5k": 1500, "2 MHz": 2e6, "20 kS/s": 2e4, "0": 0, "-5": 0, "fast": 0, "10,000": 0} {
		if got, err := ParseRate(text); want == 0 && err == nil || want != 0 && (err != nil || got != want) {
			t.Errorf("%q gives %v and %v", text, got, err)
		}
	}
}

func TestMergeKeepsTheChangesOfBothWindows(t *testing.T) {
	base := Attachments{{Path: "a", Channels: []Setting{{Name: "F", Scale: 2}}}, {Path: "b"}, {Path: "c"}}
	mine := Attachments{{Path: "a", Offset: 1, Channels: []Setting{{Name: "F", Scale: 3}}}, {Path: "b"}, {Path: "d"}}
	theirs := Attachments{{Path: "a", Timing: Timing{Rate: 9}, Channels: []Setting{{Name: "F", Scale: 4}, {Name: "G", Hidden: true}}}, {Path: "c", Offset: 2}}
	want := Attachments{{Path: "a", Offset: 1, Timing: Timing{Rate: 9}, Channels: []Setting{{Name: "F", Scale: 3}, {Name: "G", Hidden: true}}}, {Path: "d"}, {Path: "c", Offset: 2}}
	if got := Merge(base, mine, theirs); !got.Equal(want) {
		t.Errorf("%+v", got)
	}
}
