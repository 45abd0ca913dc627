package sequence

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (f field) within(width int, low, high int64) bool {
	return f.width == width && f.low >= low && f.high <= high
}

func (f field) isYear() bool { return f.within(4, 1990, 2099) }

func (f field) isCompactDate() bool {
	return f.within(8, 1990_01_01, 2099_12_31) && f.low%10000 <= 12_31
}

// findClocks marks the fields of dates and times of day.
func (g group) findClocks(fields []field) {
	const longestCounter = 9
	for at := 0; at < len(fields); {
		rest, length := fields[at:], 0
		afterDate := at > 0 && fields[at-1].isClock
		isTriple := len(rest) >= 3 && len(g.before(at+1)) == 1 && len(g.before(at+2)) == 1
		switch {
		case isTriple && rest[0].isYear() && rest[1].within(2, 1, 12) && rest[2].within(2, 1, 31):
			length = 3
		case isTriple && rest[0].within(2, 1, 31) && rest[1].within(2, 1, 31) && rest[2].isYear():
			length, rest[0].beginsDate = 3, true
		case isTriple && rest[0].within(2, 0, 23) && rest[1].within(2, 0, 59) && rest[2].within(2, 0, 59) && (afterDate || !g.isLabelled(at+1) && !g.isLabelled(at+2)):
			length = 3 + subseconds(rest[3:])
			rest[0].radix, rest[1].radix, rest[2].radix = 0, 60, 60
		case afterDate && rest[0].within(6, 0, 23_59_59):
			length = 1 + subseconds(rest[1:])
		case rest[0].isCompactDate() || rest[0].width > longestCounter && rest[0].low >= 1e9 && !rest[0].label.endsIn("s"):
			length = 1
		}
		for i := range length {
			rest[i].isClock = true
		}
		at += max(length, 1)
	}
}

// orderByDate sorts names whose date ends in its year. The day comes first, unless
// the second number is too great for a month.
func (g group) orderByDate() {
	if len(g[0].numbers) < 3 || !g.hasOneShape() {
		return
	}
	fields := g.fields()
	at := slices.IndexFunc(fields, func(f field) bool { return f.beginsDate })
	if at < 0 {
		return
	}
	day, month, year := fields[at], fields[at+1], fields[at+2]
	if month.high > 12 {
		day, month = month, day
	}
	key := valuesAt(append(fields[:at], year, month, day))
	slices.SortStableFunc(g, func(a, b *name) int { return strings.Compare(key(a), key(b)) })
}

func (g group) isLabelled(field int) bool { return !g.label(field).endsIn("", "h", "m") }

// subseconds marks the milliseconds and so on that may follow a time of day, and
// returns the number of those fields.
func subseconds(fields []field) (count int) {
	for ; count < len(fields) && fields[count].width%3 == 0 && fields[count].label.endsIn("", "s"); count++ {
		fields[count].radix = math.Pow10(fields[count].width)
	}
	return count
}

// readAsClock takes a field for a date or a time of day without separators, if that
// explains its jumps.
func (c *count) readAsClock(f field) {
	steps := make([]float64, len(c.steps))
	for i := range steps {
		steps[i] = clockStep(c.names[i].numbers[f.place], c.names[i+1].numbers[f.place])
		if math.IsNaN(steps[i]) {
			return
		}
	}
	// Counters begin with zeros far more often than cameras run after midnight.
	isPadded := strings.HasPrefix(c.names[0].numbers[f.place].digits, "00")
	if len(steps) > 0 && (f.isClock || !isPadded && jumps(steps) < jumps(c.steps)) {
		c.counter, c.steps = nil, steps
	}
}

func jumps(steps []float64) (count int) {
	least := slices.Min(steps)
	for _, step := range steps {
		if step > 2*least {
			count++
		}
	}
	return count
}

// clockStep returns the distance between two readings in units of their last digit,
// or NaN if they are none.
func clockStep(from, to number) float64 {
	a, b := readClock(from), readClock(to)
	if from.width != to.width || from.negative {
		return math.NaN()
	}
	return (b.day-a.day)*a.ticksInDay + b.ticks - a.ticks
}

type reading struct{ day, ticks, ticksInDay float64 }

// readClock reads YYYYMMDD, HHMM, HHMMSS with any thousandths, or the first and
// another of those. The ticks are NaN for anything else.
func readClock(v number) reading {
	const dateWidth, secondsInDay = 8, 24 * 60 * 60
	r, digits, invalid := reading{ticksInDay: 1}, v.digits[:v.width], reading{ticks: math.NaN()}
	if len(digits) == dateWidth || len(digits) >= dateWidth+4 {
		if date, err := time.Parse("20060102", digits[:dateWidth]); err == nil && date.Year() >= 1990 && date.Year() <= 2099 {
			r.day, digits = float64(date.Unix()/secondsInDay), digits[dateWidth:]
		}
	}
	if len(digits) != 4 && (len(digits) == 3 || len(digits)%3 != 0) {
		return invalid
	}
	for _, radix := range []float64{24, 60, 60}[:min(len(digits)/2, 3)] {
		part, _ := strconv.ParseFloat(digits[:2], 64)
		if part >= radix {
			return invalid
		}
		r.ticks, r.ticksInDay, digits = r.ticks*radix+part, r.ticksInDay*radix, digits[2:]
	}
	rest, _ := strconv.ParseFloat("0"+digits, 64)
	scale := math.Pow10(len(digits))
	r.ticks, r.ticksInDay = r.ticks*scale+rest+v.signedFraction(), r.ticksInDay*scale
	return r
}
