package phantom

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// A clock reads the XML's dates and times, in their order.
type clock struct {
	// date is the text that was read last, and day its start if isDated.
	date    string
	day     time.Time
	isDated bool
	last    time.Time
}

// read returns the zero time if it fails. Where a date is in an unknown form, the
// day is the one that brings the time nearest to the last.
func (c *clock) read(date, timeOfDay string) (_ time.Time, ok bool) {
	const day = 24 * time.Hour
	sinceMidnight, ok := parseTimeOfDay(timeOfDay)
	if !ok {
		return time.Time{}, false
	}
	if date != c.date {
		start, err := time.Parse("Mon Jan 2 2006", strings.TrimSpace(date))
		c.date, c.day, c.isDated = date, start, err == nil
	}
	at := c.day.Add(sinceMidnight)
	switch {
	case c.isDated:
	case c.last.IsZero():
		at = time.Unix(0, 0).Add(sinceMidnight)
	default:
		at = c.last.Truncate(day).Add(sinceMidnight)
		at = at.Add(c.last.Sub(at).Round(day))
	}
	c.last = at
	return at, true
}

// parseTimeOfDay reads the likes of "14:53:32.338 196.00", in which microseconds follow the
// space. Letters may come after them, such as the E of the event input.
func parseTimeOfDay(text string) (_ time.Duration, ok bool) {
	hours, rest, _ := strings.Cut(strings.TrimSpace(strings.ReplaceAll(text, ",", ".")), ":")
	minutes, rest, _ := strings.Cut(rest, ":")
	seconds, rest, _ := strings.Cut(rest, " ")
	microseconds, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if microseconds == "" || microseconds[0] > '9' {
		microseconds = "0"
	}
	var sum time.Duration
	for _, part := range [...]struct {
		text  string
		unit  time.Duration
		limit float64
	}{{hours, time.Hour, 24}, {minutes, time.Minute, 60}, {seconds, time.Second, 61}, {microseconds, time.Microsecond, 1000}} {
		v, err := strconv.ParseFloat(part.text, 64)
		if err != nil || !(v >= 0 && v <= part.limit) {
			return 0, false
		}
		sum += time.Duration(math.Round(v * float64(part.unit)))
	}
	return sum, true
}
