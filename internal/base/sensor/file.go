package sensor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/internal/base/units"
)

// A File is all that was read from a sensor file.
type File struct {
	// Format is CSV, LVM, TDMS or WAV.
	Format string
	// Channels has at least one.
	Channels []Channel
	// Untimed names the channels of which the file gives no times. Their samples are 1 apart.
	Untimed []string
	// UnitAssumed says that its times name no unit, and were taken to be seconds.
	UnitAssumed bool
	// Warnings say what was guessed or left out.
	Warnings []string
}

// ErrNoTimes says that a file needs a [Timing.Rate]. Its text follows the file's name.
var ErrNoTimes = errors.New("has no column of times, and states no sample rate")

// SecondsAssumed is the warning that a [Timing.TimeUnit] ends.
const SecondsAssumed = "its times name no unit, and are taken to be seconds"

// Timed returns the file with what a person supplied of its times. A rate is for the
// channels without times, or for all if there are none such. Without one, those are left out.
func (f File) Timed(t Timing) (File, error) {
	channels := make([]Channel, 0, len(f.Channels))
	for _, c := range f.Channels {
		untimed := slices.Contains(f.Untimed, c.Name)
		if f.UnitAssumed && t.TimeUnit != "" {
			c.Times = c.Times.stretched(t.TimeUnit.Seconds())
		}
		switch {
		case t.Rate > 0 && (untimed || len(f.Untimed) == 0):
			c.Times = Times{Start: c.Times.At(0), Interval: 1 / t.Rate}
		case untimed:
			continue
		}
		channels = append(channels, c)
	}
	if len(channels) == 0 {
		return File{}, ErrNoTimes
	}
	f.Warnings = slices.Clip(f.Warnings)
	if len(channels) < len(f.Channels) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("left out for want of times or a sample rate: %s", List(f.Untimed)))
	}
	if f.UnitAssumed && t == (Timing{}) {
		f.Warnings = append(f.Warnings, SecondsAssumed)
	}
	f.Channels = channels
	return f, nil
}

func (t Times) stretched(factor float64) Times {
	t.Start, t.Interval = t.Start*factor, t.Interval*factor
	t.Listed = slices.Clone(t.Listed)
	for i := range t.Listed {
		t.Listed[i] *= factor
	}
	return t
}

// List writes the first few names, and how many more there are.
func List(names []string) string {
	const most = 4
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

// FormatRate writes samples a second, as in 20 kHz.
func FormatRate(rate float64) string {
	prefixes := []string{"", "k", "M", "G"}
	for len(prefixes) > 1 && rate >= 999.9995 {
		rate, prefixes = rate/1000, prefixes[1:]
	}
	return units.Significant(rate, 6) + " " + prefixes[0] + "Hz"
}

// ParseRate reads samples a second as a person types them: 20000, 20 kHz, 20 kS/s or 20k.
func ParseRate(text string) (float64, error) {
	number, factor := strings.ToLower(strings.TrimSpace(text)), 1.0
	for _, unit := range []string{"hz", "sa/s", "s/s"} {
		number = strings.TrimSuffix(number, unit)
	}
	for prefix, size := range map[string]float64{"k": 1e3, "m": 1e6, "g": 1e9} {
		if rest, found := strings.CutSuffix(number, prefix); found {
			number, factor = rest, size
			break
		}
	}
	rate, err := units.ParseNumber(number)
	if number == "" || err == nil && !IsRate(rate*factor) {
		err = errors.New("a sample rate is a number above zero, as in 20000 or 20 kHz")
	}
	return rate * factor, err
}

// A TimeUnit is one that a person may give a column of times.
type TimeUnit string

// TimeUnits are all of them.
var TimeUnits = []TimeUnit{"s", "ms", "µs", "ns"}

// Seconds returns the unit's length, or zero if it is unknown.
func (u TimeUnit) Seconds() float64 {
	return map[TimeUnit]float64{"s": 1, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}[u]
}

func (u TimeUnit) String() string { return string(u) }

// Set implements pflag.Value.
func (u *TimeUnit) Set(text string) error {
	unit := TimeUnit(strings.NewReplacer("u", "µ", "μ", "µ").Replace(text))
	if unit.Seconds() == 0 {
		return fmt.Errorf("%q is no unit of time; choose s, ms, µs or ns", text)
	}
	*u = unit
	return nil
}

// Type implements pflag.Value.
func (u *TimeUnit) Type() string { return "UNIT" }
