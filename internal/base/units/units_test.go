package units

import (
	"testing"

	"example.org/jlx/frame"
)

func TestTimesUseAUnitThatSuitsTheRecording(t *testing.T) {
	for _, c := range []struct {
		rate          frame.Rate
		frames, index int
		want          string
	}{
		{30000, 40000, 20000, "0.6666667 s"},
		{10000, 2000, 125, "12.500 ms"},
		{1e6, 100, 3, "3.00 µs"},
		{25, 100, 0, "0.0000 s"},
	} {
		info := &frame.Info{Frames: c.frames, Rate: c.rate, Timeline: frame.Steady{Rate: c.rate}}
		at, _ := info.Time(c.index)
		if got := ClockOf(info).Format(at); got != c.want {
			t.Errorf("frame %d at %v is at %q, want %q", c.index, c.rate, got, c.want)
		}
	}
	if got := NewClock(frame.Second, 0).Format(-1); got != "0.000 s" {
		t.Errorf("a tiny negative time is %q", got)
	}
}

func TestTypedValuesAreReadOrRefused(t *testing.T) {
	for text, want := range map[string]frame.Time{"12.5 ms": 12500 * frame.Microsecond, "−3us": -3 * frame.Microsecond, "0,5s": frame.Second / 2, "7 NS": 7000} {
		if got, err := ParseTime(text); got != want || err != nil {
			t.Errorf("%q is %d ps: %v", text, got, err)
		}
	}
	for text, want := range map[string]int64{"512MiB": 512 << 20, "2 GB": 2e9, "1.5g": 3 << 29} {
		if got, err := ParseBytes(text); got != want || err != nil {
			t.Errorf("%q is %d bytes: %v", text, got, err)
		}
	}
	for _, text := range []string{"", "10,000", "NaN", "inf", "-1MiB", "12 parsecs", "ms"} {
		_, errNumber := ParseNumber(text)
		_, errTime := ParseTime(text)
		_, errBytes := ParseBytes(text)
		if errNumber == nil || errTime == nil || errBytes == nil {
			t.Errorf("%q is accepted: %v, %v, %v", text, errNumber, errTime, errBytes)
		}
	}
}

func TestNumbersAreWrittenPlainly(t *testing.T) {
	for got, want := range map[string]string{
		Rate(9003.2134): "9003.21 fps", Rate(1e7): "10000000 fps", Rate(0): "unknown",
		Bytes(999_600): "1 MB", Duration(1250 * frame.Nanosecond): "1.25 µs",
	} {
		if got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
