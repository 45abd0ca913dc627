package csv

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

var (
	axisName    = regexp.MustCompile(`(?i)^(|x|t|x[-_ ]?(axis|value))$`)
	counterName = regexp.MustCompile(`(?i)^(#|n|i|id|idx|no\.?|nr\.?|num(ber)?|index|samples?|sample[ _]?(no\.?|nr\.?|#|num(ber)?|index)|scan|sequence|row|record|point|count(er)?|unnamed: 0)$`)
	digits      = regexp.MustCompile(`\d+`)
)

func isAxis(h text.Heading) bool    { return axisName.MatchString(h.Name) }
func isCounter(h text.Heading) bool { return counterName.MatchString(h.Name) }

// trend returns the part of the first rows' steps that go the way of most, or zero if there are none.
func (c *column) trend() float64 {
	rises, falls := 0.0, 0.0
	for i := 1; i < len(c.seen); i++ {
		if c.seen[i] > c.seen[i-1] {
			rises++
		} else if c.seen[i] < c.seen[i-1] {
			falls++
		}
	}
	return max(rises, falls) / max(1, rises+falls)
}

// counts reports whether the values are whole numbers that rise by one.
func (c *column) counts() bool {
	for i, v := range c.seen {
		if v != math.Round(c.seen[0])+float64(i) {
			return false
		}
	}
	return c.kind == number && len(c.seen) > 1
}

// claim says how well a column does as the times: 0 if not at all.
func (c *column) claim(isFirst bool) int {
	const steady = 0.9
	timeUnit, orderly := c.TimeUnit() > 0, c.trend() >= steady || len(c.seen) == 1
	switch {
	case c.kind == clockTime && c.trend() > 0:
		return 4
	case c.kind == clockTime:
		return 2
	case c.kind != number, c.Unit != "" && !timeUnit:
		return 0
	case orderly && c.NamesTime() && timeUnit:
		return 6
	case orderly && (c.NamesTime() || timeUnit && (isFirst || c.Unit != "")):
		return 5
	case isFirst && c.NamesTime():
		return 3
	case isFirst && isAxis(c.Heading) && c.trend() == 1 && c.seen[0] < c.seen[len(c.seen)-1] && !c.counts():
		return 1
	}
	return 0
}

// findSeries tells the times from the channels.
func (t *table) findSeries(d *draft.Draft) error {
	if times, found := t.rigolTimes(); found {
		t.series = []series{{time: t.columns[0], even: times, channels: t.columns[1:]}}
		return nil
	}
	values := t.valueColumns()
	var time *column
	best := 0
	for i, c := range values {
		if claim := c.claim(i == 0 && len(values) > 1); claim > best {
			time, best = c, claim
		}
	}
	if first := values[0]; time == nil && first.NamesTime() && first.Unit != "" {
		d.Warn("%s is in %q, which is no known unit of time", first.Name, first.Unit)
	}
	t.series = []series{t.newSeries(time, d)}
	var words, counters []string
	for _, c := range t.columns {
		s := &t.series[len(t.series)-1]
		switch {
		case c == time, c.kind == gap && c.Name == "":
		case c.kind == word || c.kind == clockTime:
			words = append(words, c.label())
		case c.counts() && len(values) > 1 && (isCounter(c.Heading) || c == values[0] && isAxis(c.Heading) && c.Unit == ""):
			counters = append(counters, c.label())
		case time != nil && time.kind == clockTime && c.at == time.at+1 && text.TimeUnit(c.Name) > 0 && text.TimeUnit(c.Name) < 1:
			s.fraction = c
		case time != nil && len(s.channels) > 0 && c.at > time.at && c != values[len(values)-1] && c.isLike(time):
			t.series = append(t.series, t.newSeries(c, d))
		default:
			if c.kind == gap {
				c.kind = number
			}
			t.takeUnitFromName(c, time)
			s.channels = append(s.channels, c)
		}
	}
	if len(words) > 0 {
		d.Warn("left out for holding no numbers: %s", sensor.List(words))
	}
	if len(counters) > 0 {
		d.Warn("left out for only counting the rows: %s", sensor.List(counters))
	}
	if len(t.series[0].channels) > 0 {
		return nil
	}
	if len(words) > 0 {
		return fmt.Errorf("it has no column of values: %s holds text in line %d", draft.Clean(words[0]), t.rows[t.start].number)
	}
	return errors.New("it has times, but no column of values")
}

// isLike reports whether c is a further column of times, for the channels after it.
func (c *column) isLike(time *column) bool {
	const named = 5
	sameName := digits.ReplaceAllString(c.Name, "") == digits.ReplaceAllString(time.Name, "")
	return c.claim(false) >= named && (sameName || c.NamesTime() && c.TimeUnit() > 0) ||
		sameName && c.Unit == time.Unit && len(c.seen) > 2 && slices.Equal(c.seen, time.seen)
}

// takeUnitFromName reads force_kN in a table that has time_s.
func (t *table) takeUnitFromName(c, time *column) {
	if time == nil || time.Unit != "" || c.Unit != "" || !strings.Contains(time.Name, "_") || time.TimeUnit() == 0 {
		return
	}
	if i := strings.LastIndex(c.Name, "_"); i > 0 && text.IsUnit(c.Name[i+1:]) && c.Name[i+1:] != "1" {
		c.Unit = c.Name[i+1:]
	}
}

// newSeries is for a column of times, which may be nil.
func (t *table) newSeries(time *column, d *draft.Draft) series {
	interval, stated := t.statedInterval()
	if time == nil {
		start := t.statedStart()
		if interval > 0 {
			d.Warn("it has no column of times, so they are counted from %v s at the %s samples a second of line %d", start, units.Significant(1/interval, 9), stated.number)
		}
		return series{even: sensor.Times{Start: start, Interval: interval}}
	}
	unit := time.TimeUnit()
	if time.kind == clockTime {
		unit = 1
	} else if unit == 0 && !time.NamesTime() {
		d.Warn("its first column rises, and is taken to be the times")
	}
	if unit == 0 {
		unit = 1
		// A stated interval that equals the step confirms the seconds.
		n := len(time.seen)
		d.UnitAssumed = n < 2 || !(math.Abs((time.seen[n-1]-time.seen[0])/float64(n-1)/interval-1) < 0.01)
	}
	return series{time: time, even: sensor.Times{Interval: unit}}
}
