package csv

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// A row is one of the first lines, in cells.
type row struct {
	line
	cells [][]byte
	kinds []kind
}

func (r row) kind(column int) kind {
	if column < len(r.kinds) {
		return r.kinds[column]
	}
	return gap
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return text.String(r.cells[column])
	}
	return ""
}

// A sample is the first rows that are not empty.
type sample struct {
	separator separator
	rows      []row
}

func newSample(head []line, s separator) sample {
	var rows []row
	for _, l := range head {
		r := row{line: l, cells: s.split(nil, l.text)}
		for _, cell := range r.cells {
			r.kinds = append(r.kinds, kindOf(cell))
		}
		if slices.ContainsFunc(r.cells, func(cell []byte) bool { return len(bytes.Trim(cell, "-=_")) > 0 }) {
			rows = append(rows, r)
		}
	}
	return sample{s, rows}
}

// A column is one of a table's.
type column struct {
	text.Heading
	at int
	// kind is that of most of its cells. Suffix is the unit that each number has after it.
	kind   kind
	suffix []byte
	// seen are its values among the first rows.
	seen []float64
}

func (c *column) label() string {
	if c.Name == "" {
		return fmt.Sprint("Column ", c.at+1)
	}
	return c.Name
}

// A series is the channels that share their times.
type series struct {
	// time is nil if the times are not in a column, and then even has them, if anything does.
	// Otherwise a time is even.Start and so many units of even.Interval.
	time *column
	even sensor.Times
	// fraction is nil, or a column of milliseconds or the like that add to the time.
	fraction *column
	channels []*column
}

// A table is where the samples are, and what they mean.
type table struct {
	sample
	numbers text.Numbers
	// start is the first row of samples. Width is how many cells such a row has at least.
	start, width int
	columns      []*column
	series       []series
	// spoiled are the rows between the headings and the first sample.
	spoiled []row
}

func (s sample) findTable(d *draft.Draft) (*table, error) {
	t := &table{sample: s}
	if t.findTektronix() {
		return t, nil
	}
	t.findColumns()
	t.start = t.findStart()
	if t.start == len(s.rows) {
		return nil, errNoTable(s.rows)
	}
	t.findDecimalMark(d)
	t.readColumns()
	if err := t.readHeadings(); err != nil {
		return nil, err
	}
	return t, t.findSeries(d)
}

// findColumns goes by the later half of the rows with values, which are past any settings.
func (t *table) findColumns() {
	rows := slices.DeleteFunc(slices.Clone(t.rows), func(r row) bool { return !slices.ContainsFunc(r.kinds, kind.isValue) })
	rows = rows[len(rows)/2:]
	var counts [][clockTime + 1]int
	var widths []int
	for _, r := range rows {
		widths = append(widths, len(r.kinds))
		for i, k := range r.kinds {
			if i == len(counts) {
				counts = append(counts, [clockTime + 1]int{})
			}
			counts[i][k]++
		}
	}
	for i, n := range counts {
		c := &column{at: i}
		for k := word; k <= clockTime; k++ {
			if n[k] > 0 && (c.kind == gap || n[k] >= n[c.kind]) {
				c.kind = k
			}
		}
		t.columns = append(t.columns, c)
	}
	slices.Sort(widths)
	if len(widths) > 0 {
		t.width = widths[len(widths)/2]
	}
}

func (t *table) valueColumns() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !c.kind.isValue() })
}

// isSample reports whether a row has values, and no word where they begin.
func (t *table) isSample(r row) bool {
	values, words := 0, 0
	for _, c := range t.columns {
		switch k := r.kind(c.at); {
		case k == word && c.kind != word && values == 0:
			return false
		case k == word && c.kind.isValue():
			words++
		case k == c.kind && k.isValue():
			values++
		}
	}
	return values > 0 && values >= words
}

func (t *table) findStart() int {
	for i, r := range t.rows {
		// A count or a date may stand alone above the table.
		isWide := len(r.cells) >= min(t.width, 2)
		isFollowed := i+1 == len(t.rows) || slices.ContainsFunc(t.rows[i+1:min(i+3, len(t.rows))], t.isSample) || i > 0 && !t.isSample(t.rows[i-1]) && !slices.ContainsFunc(t.rows[i+1:], t.isSample)
		isLabel := i+1 < len(t.rows) && !t.isSample(t.rows[i+1]) && t.namesTime(t.rows[i+1])
		if t.isSample(r) && isWide && isFollowed && !isLabel {
			return i
		}
	}
	return len(t.rows)
}

func (t *table) namesTime(r row) bool {
	for i := range r.cells {
		if text.ParseHeading(r.cell(i), "").NamesTime() {
			return true
		}
	}
	return false
}

// findDecimalMark settles what 1,250 and 1.250 mean.
func (t *table) findDecimalMark(d *draft.Draft) {
	certain, doubtful := map[byte]bool{}, map[byte][]byte{}
	for _, r := range t.rows[t.start:] {
		for i, cell := range r.cells {
			if r.kinds[i] != number || i >= len(t.columns) || t.columns[i].kind != number {
				continue
			}
			if mark, sure := text.DecimalMark(cell); sure {
				certain[mark] = true
			} else if mark != 0 && doubtful[mark] == nil {
				doubtful[mark] = cell
			}
		}
	}
	switch {
	case certain['.'] && !certain[',']:
		t.numbers.Thousands = ','
	case certain[','] && !certain['.']:
		t.numbers.Thousands = '.'
	}
	example := doubtful[t.numbers.Thousands]
	if len(certain) == 0 {
		example = doubtful[',']
	}
	if v, ok := t.numbers.Parse(example); ok {
		d.Warn("numbers such as %s are read as %v", example, v)
	}
}

func (t *table) readColumns() {
	for _, c := range t.valueColumns() {
		var clock text.Clock
		for _, r := range t.rows[t.start:] {
			if r.kind(c.at) != c.kind {
				continue
			}
			if _, isBare := t.numbers.Parse(r.cells[c.at]); c.seen == nil && c.kind == number && !isBare {
				c.suffix = suffixOf(r.cells[c.at])
			}
			if v := c.parse(r.cells[c.at], t.numbers, &clock); !math.IsNaN(v) {
				c.seen = append(c.seen, v)
			}
		}
	}
}

// parse returns NaN for what is no value.
func (c *column) parse(cell []byte, numbers text.Numbers, clock *text.Clock) float64 {
	var v float64
	var ok bool
	switch {
	case c.kind == clockTime:
		v, ok = clock.Parse(cell)
	case c.suffix != nil:
		v, ok = numbers.Parse(text.Trim(bytes.TrimSuffix(cell, c.suffix)))
	default:
		v, ok = numbers.Parse(cell)
	}
	if !ok {
		return math.NaN()
	}
	return v
}
