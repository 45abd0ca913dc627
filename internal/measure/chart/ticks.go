package chart

import (
	"cmp"
	"math"
	"strconv"
)

// A notation writes the numbers of one axis or curve alike, so that they stand still in play.
type notation struct {
	format   byte
	decimals int
}

// notationFor suits numbers up to some size, that are to be told apart by a step.
func notationFor(size, step float64) notation {
	const largest, smallest, mostDigits = 1e9, 1e-6, 14
	exponent := func(v float64) int { return int(math.Floor(math.Log10(v) + 1e-9)) }
	switch {
	case !(size > 0 && step > 0):
		return notation{'f', 0}
	case size >= largest || size < smallest:
		return notation{'e', max(0, min(mostDigits, exponent(size)-exponent(step)))}
	}
	return notation{'f', max(0, min(mostDigits, -exponent(step)))}
}

func (n notation) text(v float64) string {
	if v == 0 && n.format == 'e' {
		return "0"
	}
	// This keeps the sign off what rounds to zero.
	if n.format == 'f' && math.Abs(v) <= math.Pow10(-n.decimals)/2 {
		v = 0
	}
	return strconv.FormatFloat(v, n.format, n.decimals, 64)
}

func (s Span) size() float64 { return max(math.Abs(s.From), math.Abs(s.To)) }

// widened leaves a share of room at both ends of an axis, and gives one with no extent a little.
func (s Span) widened(share float64) Span {
	if !(s.From <= s.To) {
		return Span{0, 1}
	}
	room := share * s.Length()
	if s.Length() <= max(1e-13*s.size(), 1e-290) {
		room = cmp.Or(s.size()/100, 1)
	}
	return Span{s.From - room, s.To + room}
}

type tick struct {
	value float64
	label string
}

// ticks marks an axis at no more than so many steps of 1, 2 or 5.
func (s Span) ticks(most int) (ticks []tick) {
	least := s.Length() / float64(most)
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	n := notationFor(s.size(), step)
	for i := range most + 1 {
		if v := (math.Ceil(s.From/step) + float64(i)) * step; v <= s.To {
			ticks = append(ticks, tick{v, n.text(v)})
		}
	}
	return ticks
}

// enoughTicks gives two at least, without which an axis has no scale.
func (s Span) enoughTicks(most int) []tick {
	ticks := s.ticks(max(most, 1))
	for more := most + 1; len(ticks) < 2 && more < 8; more++ {
		ticks = s.ticks(more)
	}
	return ticks
}
