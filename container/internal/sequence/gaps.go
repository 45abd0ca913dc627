package sequence

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
)

// A count is how the names of one series count its files.
type count struct {
	names group
	// counter is nil, or the one whole number that rises from name to name.
	counter []int64
	// steps are the distances between neighbours, or NaN where the names do not tell.
	steps []float64
	// restart is the first name at which a counter begins again for no stated reason.
	restart int
}

func countOf(g group) count {
	c := count{names: g}
	switch {
	// The first part of a run may lack the number that the others have.
	case len(g) > 1 && len(g[1].numbers) == len(g[0].numbers)+1 && g[1:].hasOneShape():
		if rest := countOf(g[1:]); rest.steps != nil {
			c.steps = append([]float64{math.NaN()}, rest.steps...)
		}
		return c
	case slices.ContainsFunc(g, func(n *name) bool { return !isNumbered(n) }):
		return c
	case len(g) == 1 || !g.hasOneShape():
		c.takeCounter(func(n *name) number { return n.lastNumber() })
		return c
	}
	varying := g.varying()
	for _, f := range slices.Backward(varying) {
		c.takeCounter(func(n *name) number { return n.numbers[f.place] })
		if len(varying) == 1 {
			c.readAsClock(f)
			return c
		}
		if c.steps != nil && slices.Min(c.steps) == 1 && !f.isClock && f.radix != 60 {
			return c
		}
	}
	c.counter, c.steps = nil, nil
	if len(varying) > 0 {
		c.takeOdometer(varying)
	}
	return c
}

// takeCounter counts by one number in each name, if it rises.
func (c *count) takeCounter(of func(*name) number) {
	c.counter, c.steps = nil, nil
	counter, steps, isWhole := make([]int64, len(c.names)), make([]float64, len(c.names)-1), true
	for i, n := range c.names {
		v := of(n)
		counter[i], isWhole = v.signed(), isWhole && v.fraction() == ""
		if i > 0 {
			steps[i-1] = v.minus(of(c.names[i-1]))
			if !(steps[i-1] > 0) {
				return
			}
		}
	}
	c.steps = steps
	if isWhole {
		c.counter = counter
	}
}

// takeOdometer counts by several fields, of which the later ones carry into the earlier.
func (c *count) takeOdometer(fields []field) {
	c.steps = make([]float64, len(c.names)-1)
	for i := range c.steps {
		from, to := c.names[i].numbers, c.names[i+1].numbers
		moved := slices.IndexFunc(fields, func(f field) bool { return to[f.place].minus(from[f.place]) != 0 })
		step := math.NaN()
		for k := max(moved, 0); k < len(fields) && moved >= 0; k++ {
			f := fields[k]
			difference := to[f.place].minus(from[f.place])
			if f.isClock && f.radix == 0 && f.width == 6 {
				difference = clockStep(from[f.place], to[f.place])
			}
			switch {
			case k == moved:
				step = difference
			case f.radix > 0 && f.place == fields[k-1].place+1:
				step = step*f.radix + difference
			default:
				step = math.NaN()
			}
			if k > moved && difference < 0 && c.restart == 0 && !c.explainsRestart(fields[moved], f) {
				c.restart = i + 1
			}
		}
		c.steps[i] = step
	}
}

// explainsRestart reports whether f may begin again when cause moves, within one
// recording. A few cameras with just 1,000 frames each look like a carry.
func (c *count) explainsRestart(cause, f field) bool {
	mayBeCameras := cause.distinct <= maxCameras && len(c.names) == cause.distinct*int(f.radix)
	return cause.isClock || f.isClock || cause.label.isPart() || f.radix > 0 && !mayBeCameras
}

func median(values []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return math.NaN()
	}
	slices.Sort(known)
	return known[(len(known)-1)/2]
}

// strides returns the number of frames from each file to the next, which is 1 where
// none is missing, and reports whether the steps are regular enough to tell. An
// even step is no gap, and nor are the alternating steps of exposure pairs.
func strides(steps []float64) (_ []int64, isRegular bool) {
	least := math.Inf(1)
	for _, step := range steps {
		if step > 0 {
			least = min(least, step)
		}
	}
	if len(steps) == 0 || len(steps) >= 5 && slices.Equal(steps[2:], steps[:len(steps)-2]) {
		return nil, true
	}
	// Times in names are rounded, or jitter.
	const exact, jitter = 1e-6, 0.25
	if whole := multiples(steps, least, exact); whole != nil {
		return whole, true
	}
	whole := multiples(steps, median(steps), jitter)
	return whole, whole != nil
}

// multiples returns each step in units, or nil if one is not near a whole number of them.
func multiples(steps []float64, unit, tolerance float64) []int64 {
	whole, total := make([]int64, len(steps)), 0.0
	for i, step := range steps {
		units := math.Round(step / unit)
		if math.IsNaN(step) {
			units = 1
		} else if !(units >= 1 && math.Abs(step/unit-units) <= tolerance) {
			return nil
		}
		whole[i], total = int64(units), total+units
	}
	if total > storage.MaxFrames {
		return nil
	}
	return whole
}

// missing lists the first few of the numbers that strides pass over.
func (c count) missing(strides []int64) string {
	const maxListed = 5
	var gaps []string
	for i, stride := range strides {
		switch {
		case stride == 1:
		case len(gaps) == maxListed:
			return strings.Join(gaps, ", ") + ", and more"
		case c.counter == nil:
			gaps = append(gaps, fmt.Sprintf("%d after %s", stride-1, c.names[i].path))
		case stride == 2:
			gaps = append(gaps, fmt.Sprint(c.counter[i]+(c.counter[i+1]-c.counter[i])/2))
		default:
			step := (c.counter[i+1] - c.counter[i]) / stride
			gaps = append(gaps, fmt.Sprintf("%d to %d", c.counter[i]+step, c.counter[i+1]-step))
		}
	}
	return strings.Join(gaps, ", ")
}

// warnOfBreaks tells of names that seem to repeat a frame, or to begin another recording.
func (c count) warnOfBreaks(info *storage.Facts) {
	for i := 1; i < len(c.names); i++ {
		if c.names[i].key == c.names[i-1].key {
			info.Warn("%s and %s have the same number, and both are shown; the times that a rate gives are wrong if one is a copy", c.names[i-1].path, c.names[i].path)
			break
		}
	}
	prefix := func(n *name) string { before, _, _ := strings.Cut(n.shape, hole); return before }
	first := c.names[0]
	other := slices.IndexFunc(c.names, func(n *name) bool { return isNumbered(n) && !strings.HasPrefix(prefix(n), prefix(first)) })
	if at := max(other, c.restart); at > 0 && isNumbered(first) {
		info.Warn("%s and %s seem to begin different sequences, and are shown one after another with no pause; a quoted pattern such as '%s' opens one alone",
			first.path, c.names[at].path, pattern(c.names[at].path))
	}
}

// pattern returns a path with a star for its last number.
func pattern(path string) string {
	end := strings.LastIndexAny(path[:len(path)-len(extension(path))], "0123456789") + 1
	if end == 0 {
		return path
	}
	return strings.TrimRight(path[:end], "0123456789") + "*" + path[end:]
}
