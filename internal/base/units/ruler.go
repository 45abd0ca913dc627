package units

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// A Tick is a mark on a ruler along a recording.
type Tick struct {
	// At is an index, with a fraction if the mark lies between two frames.
	At float64
	// Label is empty for the small marks between labelled ones.
	Label string
}

// Ruler returns marks at round times from index first to last, or at round
// frame numbers if byNumber is set or times are unknown. About as many as
// labels, and no more, have a label.
func Ruler(info *frame.Info, first, last, labels int, byNumber bool) []Tick {
	value := func(i int) int64 { return int64(info.Number(i)) }
	index := func(v int64) int { i, _ := info.Index(frame.Number(v)); return min(i, last) }
	label := func(v, _ int64) string { return strconv.FormatInt(v, 10) }
	if _, timed := info.Time(first); timed && !byNumber {
		clock := ClockOf(info)
		value = func(i int) int64 { t, _ := info.Time(i); return int64(t) }
		index = func(v int64) int { i, _ := info.Nearest(frame.Time(v)); return i }
		label = func(v, step int64) string {
			// A single moment has no step to take the decimals from.
			if value(first) != value(last) {
				clock.Decimals = max(0, int(math.Ceil(math.Log10(float64(clock.Unit)/float64(step))-1e-9)))
			}
			return clock.Format(frame.Time(v))
		}
	}
	low, high := value(first), value(last)
	step, small := roundStep((float64(high) - float64(low)) / float64(max(labels, 1)))
	var ticks []Tick
	for n := low / small; n <= high/small; n++ {
		if v := n * small; v >= low && v <= high {
			tick := Tick{At: between(value, v, index(v), first, last)}
			if v%step == 0 {
				tick.Label = label(v, step)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// roundStep returns the first of 1, 2, 5, 10, 20 and so on that is least or
// more, and a round part of it.
func roundStep(least float64) (step, small int64) {
	for power := int64(1); ; power *= 10 {
		for _, digit := range []int64{1, 2, 5} {
			step = digit * power
			if float64(step) >= least || step == 5e18 {
				return step, max(1, map[int64]int64{1: power / 5, 2: power / 2, 5: power}[digit])
			}
		}
	}
}

// between returns where v lies, given a frame next to it.
func between(value func(int) int64, v int64, near, first, last int) float64 {
	if value(near) > v && near > first {
		near--
	}
	if near >= last || value(near+1) <= value(near) {
		return float64(near)
	}
	return float64(near) + (float64(v)-float64(value(near)))/(float64(value(near+1))-float64(value(near)))
}

// ParsePlace reads a frame number, or a time with its unit, and returns the
// index of the frame there.
func ParsePlace(info *frame.Info, text string) (int, error) {
	last := info.Frames - 1
	if n, err := strconv.ParseInt(strings.NewReplacer("−", "-", " ", "").Replace(text), 10, 64); err == nil {
		if frame.Number(n) < info.Number(0) || frame.Number(n) > info.Number(last) {
			return 0, fmt.Errorf("there is no frame %d: choose from %d to %d", n, info.Number(0), info.Number(last))
		}
		index, _ := info.Index(frame.Number(n))
		return index, nil
	}
	t, err := ParseTime(text)
	if err != nil {
		return 0, fmt.Errorf("%q is neither a frame nor a time: write a whole number, or a time such as 12.5 ms", text)
	}
	index, known := info.Nearest(t)
	if !known {
		return 0, errors.New("this recording has no times: write a frame number, or set its rate first")
	}
	start, _ := info.Time(0)
	end, _ := info.Time(last)
	if slack := (end - start) / frame.Time(max(last, 1)); t < start-slack || t > end+slack {
		clock := ClockOf(info)
		return 0, fmt.Errorf("that time is outside the recording: choose from %s to %s", clock.Format(start), clock.Format(end))
	}
	return index, nil
}
