package text

import (
	"bytes"
	"time"
)

const day = 24 * 60 * 60

// A Clock reads a column of times such as 14:03:59.125, with or without a date before them.
type Clock struct {
	// OfDay says that they are times of day, and so counted from the first.
	OfDay bool

	started bool
	origin  stamp
	date    []byte
	// days are those since the first, and last is the time of day before.
	days int
	last float64
}

type stamp struct {
	date     []byte
	whole    int
	fraction float64
}

// IsClockTime reports whether a Clock reads a cell.
func IsClockTime(cell []byte) bool {
	_, ok := parseStamp(cell)
	return ok
}

// Parse returns the seconds of the next cell.
func (c *Clock) Parse(cell []byte) (float64, bool) {
	s, ok := parseStamp(cell)
	if !ok {
		return 0, false
	}
	now := float64(s.whole) + s.fraction
	switch {
	case !c.started:
		c.started, c.OfDay = true, len(s.date) > 0 || s.whole >= 3600
		if c.OfDay {
			c.origin = s
		}
	case !bytes.Equal(s.date, c.date):
		c.days += daysBetween(c.date, s.date)
	case len(s.date) == 0 && now < c.last-day/2:
		c.days++
	}
	c.date, c.last = append(c.date[:0], s.date...), now
	return float64(c.days*day+s.whole-c.origin.whole) + s.fraction - c.origin.fraction, true
}

// daysBetween takes the nearer reading where day and month may be either way round.
func daysBetween(from, to []byte) int {
	nearest := 0
	plain := func(date []byte) string {
		return string(bytes.ReplaceAll(bytes.ReplaceAll(date, []byte("/"), []byte("-")), []byte("."), []byte("-")))
	}
	for _, layout := range []string{"2006-1-2", "2-1-2006", "1-2-2006", "2-1-06", "1-2-06", "2-Jan-2006"} {
		a, errA := time.Parse(layout, plain(from))
		b, errB := time.Parse(layout, plain(to))
		if days := int(b.Sub(a) / (day * time.Second)); errA == nil && errB == nil && (nearest == 0 || days*days < nearest*nearest) {
			nearest = days
		}
	}
	if nearest == 0 {
		return 1
	}
	return nearest
}

func parseStamp(cell []byte) (s stamp, ok bool) {
	colon := bytes.IndexByte(cell, ':')
	start := colon
	for start > 0 && cell[start-1]-'0' <= 9 {
		start--
	}
	if start == colon {
		return s, false
	}
	if start > 0 {
		s.date = bytes.TrimRight(cell[:start], " T_,")
		if len(s.date) == start || len(s.date) < 5 || len(s.date) > 12 || s.date[0]-'0' > 9 || bytes.ContainsAny(s.date, ",;\t|") {
			return s, false
		}
	}
	rest, parts := cell[start:], 0
	number := func() (v, digits int) {
		for ; digits < len(rest) && rest[digits]-'0' <= 9 && digits < 15; digits++ {
			v = v*10 + int(rest[digits]-'0')
		}
		rest = rest[digits:]
		return v, digits
	}
	for more := true; more; {
		v, digits := number()
		if digits == 0 || digits > 4 || parts > 0 && (digits > 2 || v > 60) {
			return s, false
		}
		s.whole, parts = s.whole*60+v, parts+1
		more = parts < 3 && len(rest) > 0 && rest[0] == ':'
		if more {
			rest = rest[1:]
		}
	}
	if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',' || rest[0] == ':') {
		rest = rest[1:]
		v, digits := number()
		s.fraction, rest = float64(v)/powers[digits], bytes.TrimLeft(rest, "0123456789")
	} else if parts == 2 && s.date != nil {
		s.whole *= 60
	}
	rest = Trim(rest)
	switch {
	case len(rest) == 0, string(rest) == "Z", string(rest) == "UTC":
	case bytes.EqualFold(rest, []byte("am")):
		s.whole %= day / 2
	case bytes.EqualFold(rest, []byte("pm")):
		s.whole = s.whole%(day/2) + day/2
	default:
		return s, (rest[0] == '+' || rest[0] == '-') && len(bytes.Trim(rest[1:], "0123456789:")) == 0
	}
	return s, true
}
