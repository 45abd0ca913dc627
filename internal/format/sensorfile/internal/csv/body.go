package csv

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// A tally counts faults of one kind, and keeps the first.
type tally struct {
	count, line int
	text        string
}

func (t *tally) add(line int, what []byte) {
	if t.count == 0 {
		t.line, t.text = line, text.String(what)
	}
	t.count++
}

// gathered is the rows of a series so far.
type gathered struct {
	series
	clock  text.Clock
	times  []float64
	values [][]float64
	// fall is where the times first go back.
	fall tally
}

// A body gathers a table's samples.
type body struct {
	*table
	d        *draft.Draft
	gathered []gathered
	each     int
	cells    [][]byte
	row      []float64
	// skipped are rows without a sample, and unread and empty are cells that became gaps.
	skipped, unread, empty, surplus tally
}

func newBody(t *table, d *draft.Draft, size int64) *body {
	b := &body{table: t, d: d}
	for _, s := range t.series {
		b.each += len(s.channels)
	}
	for _, r := range t.spoiled {
		b.skipped.add(r.number, r.text)
	}
	length := 0
	for _, r := range t.rows[t.start:] {
		length += len(r.text) + 1
	}
	// Growing would copy all values several times.
	rows := int(min(float64(size)/float64(length)*float64(len(t.rows)-t.start)*1.02, float64(min(size, draft.MaxValues))/float64(b.each+1)))
	for _, s := range t.series {
		g := gathered{series: s}
		if s.time != nil {
			g.times = make([]float64, 0, rows)
		}
		for range s.channels {
			g.values = append(g.values, make([]float64, 0, rows))
		}
		b.gathered = append(b.gathered, g)
	}
	return b
}

func (b *body) cell(c *column) []byte {
	if c.at < len(b.cells) {
		return b.cells[c.at]
	}
	return nil
}

// add takes a line, and reports whether there is room for more.
func (b *body) add(l line) bool {
	b.cells = b.separator.split(b.cells[:0], l.text)
	if !slices.ContainsFunc(b.cells, func(cell []byte) bool { return len(cell) > 0 }) {
		return true
	}
	if l.open && b.isCut() {
		b.d.Warn("it is cut short in line %d, which is left out", l.number)
		return true
	}
	if b.d.Take(1, b.each) == 0 {
		return false
	}
	used := false
	for i := range b.gathered {
		used = b.addTo(&b.gathered[i], l) || used
	}
	if !used {
		b.skipped.add(l.number, l.text)
	} else if known := max(b.width, len(b.columns)); len(b.cells) > known && len(b.cells[known]) > 0 {
		b.surplus.add(l.number, b.cells[known])
	}
	return true
}

func (b *body) addTo(g *gathered, l line) bool {
	b.row = b.row[:0]
	values, words := 0, 0
	for _, c := range g.channels {
		v := c.parse(b.cell(c), b.numbers, nil)
		b.row = append(b.row, v)
		if !math.IsNaN(v) {
			values++
		} else if !text.IsGap(b.cell(c)) {
			words++
		}
	}
	if g.time == nil && values == 0 && words > 0 && (words > 1 || len(g.channels) > 1 || l.text[0] == '#') {
		return false
	}
	if g.time != nil {
		t := g.time.parse(b.cell(g.time), b.numbers, &g.clock)
		if g.fraction != nil {
			t += g.fraction.parse(b.cell(g.fraction), b.numbers, nil) * text.TimeUnit(g.fraction.Name)
		}
		if math.IsNaN(t) {
			return false
		}
		if n := len(g.times); n > 0 && t < g.times[n-1] {
			g.fall.add(l.number, b.cell(g.time))
		}
		g.times = append(g.times, t)
	}
	for i, v := range b.row {
		g.values[i] = append(g.values[i], v)
		if !math.IsNaN(v) {
			continue
		}
		if cell := b.cell(g.channels[i]); !text.IsGap(cell) {
			b.unread.add(l.number, cell)
		} else if len(g.channels[i].seen) > 0 {
			b.empty.add(l.number, nil)
		}
	}
	return true
}

// isCut reports whether a last line lacks cells, or digits that the first rows all have.
func (b *body) isCut() bool {
	const enough = 8
	rows := b.rows[b.start : len(b.rows)-1]
	last := len(b.cells) - 1
	if len(rows) == 0 || last >= b.width || b.separator != none && !slices.ContainsFunc(b.cells, func(cell []byte) bool { return kindOf(cell).isValue() }) {
		return false
	}
	if slices.ContainsFunc(b.columns, func(c *column) bool { return c.at > last && c.kind.isValue() }) && len(rows[len(rows)-1].cells) > len(b.cells) {
		return true
	}
	for _, marks := range []string{"eE", ".,"} {
		tail := func(cell []byte) int {
			if i := bytes.LastIndexAny(cell, marks); i >= 0 {
				return len(cell) - i
			}
			return 0
		}
		usual := 0
		if last < len(rows[0].cells) {
			usual = tail(rows[0].cells[last])
		}
		differs := func(r row) bool { return r.kind(last) != number || tail(r.cells[last]) != usual }
		if len(rows) >= enough && usual > 0 && !slices.ContainsFunc(rows, differs) {
			// A spreadsheet writes 0 for 0.00.
			return tail(b.cells[last]) < usual && string(b.cells[last]) != "0"
		}
	}
	return false
}

func (b *body) finish() error {
	if t := b.skipped; t.count > 0 {
		b.d.Warn("left out for holding no sample: %s, first line %d, %.40q", units.Count(t.count, "row"), t.line, t.text)
	}
	if t := b.unread; t.count > 0 {
		b.d.Warn("gaps stand for %s without a number, first %.24q in line %d", units.Count(t.count, "cell"), t.text, t.line)
	}
	if t := b.empty; t.count > 0 {
		b.d.Warn("it has %s, first in line %d", units.Count(t.count, "missing value"), t.line)
	}
	if t := b.surplus; t.count > 0 {
		b.d.Warn("cells beyond the last column are left out in %s, first %.24q in line %d", units.Count(t.count, "row"), t.text, t.line)
	}
	for i := range b.gathered {
		g := &b.gathered[i]
		if err := b.order(g); err != nil {
			return err
		}
		b.addChannels(g)
	}
	return nil
}

// order makes the times rise.
func (b *body) order(g *gathered) error {
	if g.fall.count == 0 {
		return nil
	}
	lists := append([][]float64{g.times}, g.values...)
	if slices.IsSortedFunc(g.times, func(x, y float64) int { return cmp.Compare(y, x) }) {
		for _, list := range lists {
			slices.Reverse(list)
		}
		b.d.Warn("its rows run from last to first, and are turned round")
		return nil
	}
	from, to := draft.LongestRise(g.times)
	if 2*(to-from) < len(g.times) {
		return fmt.Errorf("its times go back %s, first to %.24s in line %d: sort it by time, or save each run as a file of its own",
			units.Count(g.fall.count, "time"), draft.Clean(g.fall.text), g.fall.line)
	}
	b.d.Warn("its times go back in line %d, so only the longest run is read: %d of %d rows", g.fall.line, to-from, len(g.times))
	g.times = g.times[from:to]
	for i := range g.values {
		g.values[i] = g.values[i][from:to]
	}
	return nil
}

func (b *body) addChannels(g *gathered) {
	timesOf := func(list []float64) sensor.Times {
		t := b.d.Times(list, g.even.Interval)
		t.Start += g.even.Start
		return t
	}
	if g.clock.OfDay {
		b.d.Warn("it has times of day, which are counted from the first row")
	}
	own := make([]sensor.Times, len(g.channels))
	for i, values := range g.values {
		if g.time != nil && isSparse(values) {
			var times []float64
			for k, v := range values {
				if !math.IsNaN(v) {
					times = append(times, g.times[k])
				}
			}
			own[i], g.values[i] = timesOf(times), slices.DeleteFunc(values, math.IsNaN)
		}
	}
	shared := g.even
	if g.time != nil {
		shared = timesOf(g.times)
	}
	for i, c := range g.channels {
		if own[i].Interval == 0 && len(g.values[i]) >= len(g.times) {
			own[i] = shared
		}
		b.d.Add(sensor.Channel{Name: c.label(), Unit: c.Unit, Times: own[i], Values: g.values[i]})
	}
}

// isSparse reports whether most values stand alone between gaps, as those of a slower sensor do.
func isSparse(values []float64) bool {
	const enough = 4
	present, runs, inGap := 0, 0, true
	for _, v := range values {
		if !math.IsNaN(v) {
			present++
			if inGap {
				runs++
			}
		}
		inGap = math.IsNaN(v)
	}
	return runs >= enough && 4*runs > 3*present
}
