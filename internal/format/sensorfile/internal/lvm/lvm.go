// Package lvm reads LabVIEW measurement files: a header, and then segments that each have a
// header, a row of names and rows of values.
package lvm

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

const signature = "LabVIEW Measurement"

// Is reports whether a file's first line is that of one.
func Is(line []byte) bool { return bytes.HasPrefix(line, []byte(signature)) }

// A channel is gathered from all segments that name it.
type channel struct {
	name, unit    string
	values, times []float64
	// began is the time of day of its first segment.
	began text.Clock
}

// A column is a channel in one segment.
type column struct {
	*channel
	// timeAt is the column of its times, whose cells may be empty.
	at, timeAt int
	x0, deltaX float64
	// since is the time of day from the channel's first segment, or NaN.
	since float64
	// first is where the segment's values begin, and filled where the last that is no gap ends.
	first, filled int
}

type reader struct {
	d         *draft.Draft
	separator []byte
	numbers   text.Numbers
	header    map[string][]string
	channels  []*channel
	named     map[string]*channel
	columns   []column
	// faults counts the cells that are no numbers, of which the first is on faultLine.
	faults, faultLine int
}

// Read reads a file for which Is holds.
func Read(lines *text.Lines, d *draft.Draft) error {
	d.Format = "LVM"
	r := &reader{d: d, separator: []byte("\t"), header: map[string][]string{}, named: map[string]*channel{}}
	var cells [][]byte
	special := false
	for line, more := lines.Next(); more; line, more = lines.Next() {
		if rest, found := bytes.CutPrefix(line, []byte("Separator")); found && len(rest) > 0 && r.channels == nil {
			r.separator = []byte{rest[0]}
		}
		cells = slices.AppendSeq(cells[:0], bytes.SplitSeq(line, r.separator))
		switch key := text.Trim(cells[0]); {
		case special || string(key) == "***Start_Special***":
			special = string(key) != "***End_Special***"
		case string(key) == "X_Value":
			if err := r.beginSegment(cells); err != nil {
				return err
			}
		case len(key) > 0 && (key[0] == '*' || key[0] >= 'A') && !text.IsGap(key):
			r.header[string(key)] = unescape(cells)
		case lines.Open && len(r.columns) > 0:
			d.Warn("it is cut short in line %d, which is left out", lines.Number)
		case d.Take(1, len(r.columns)) == 0:
			return r.finish()
		default:
			r.addRow(cells, lines.Number)
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return r.finish()
}

var escaped = regexp.MustCompile(`\\(09|0A|0D|2C|5C)`)

func unescape(cells [][]byte) []string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = escaped.ReplaceAllStringFunc(text.String(text.Trim(cell)), func(code string) string {
			n, _ := strconv.ParseUint(code[1:], 16, 7) // the pattern allows no other
			return string(rune(n))
		})
	}
	return texts
}

// field returns what a line of the header has for a column.
func (r *reader) field(key string, column int) string {
	if row := r.header[key]; column < len(row) {
		return row[column]
	}
	return ""
}

func (r *reader) beginSegment(cells [][]byte) error {
	r.endSegment()
	names := unescape(cells)
	timeAt, uses := 0, map[string]int{}
	for i, name := range names {
		if name == "X_Value" {
			timeAt = i
			continue
		}
		if last := i == len(names)-1; name == "Comment" || last && name == "" {
			continue
		}
		if dimension := r.field("X_Dimension", i); dimension != "" && dimension != "Time" && !(text.Heading{Name: dimension}).NamesTime() {
			r.d.Warn("%s runs along %s and not along time, and is left out", name, dimension)
			continue
		}
		uses[name]++
		key := fmt.Sprint(uses[name], " ", name)
		c := r.named[key]
		if c == nil {
			c = &channel{name: name, unit: r.field("Y_Unit_Label", i)}
			r.named[key], r.channels = c, append(r.channels, c)
		}
		if len(r.channels) > sensor.MaxChannels {
			return draft.ErrTooWide
		}
		col := column{channel: c, at: i, timeAt: timeAt, first: len(c.values), filled: len(c.values), since: math.NaN()}
		col.x0, _ = r.numbers.Parse([]byte(r.field("X0", i)))
		col.deltaX, _ = r.numbers.Parse([]byte(r.field("Delta_X", i)))
		if since, ok := c.began.Parse([]byte(r.field("Date", i) + " " + r.field("Time", i))); ok {
			col.since = since
		}
		r.columns = append(r.columns, col)
	}
	return nil
}

func (r *reader) addRow(cells [][]byte, line int) {
	if !slices.ContainsFunc(cells, func(cell []byte) bool { return len(text.Trim(cell)) > 0 }) {
		return
	}
	number := func(at int) float64 {
		if at >= len(cells) {
			return math.NaN()
		}
		cell := text.Trim(cells[at])
		v, ok := r.numbers.Parse(cell)
		if ok {
			return v
		}
		if len(cell) > 0 && !text.IsGap(cell) {
			r.faults++
			if r.faults == 1 {
				r.faultLine = line
			}
		}
		return math.NaN()
	}
	var t float64
	for i := range r.columns {
		c := &r.columns[i]
		v := number(c.at)
		if i == 0 || c.timeAt != r.columns[i-1].timeAt {
			t = number(c.timeAt)
		}
		if n := len(c.values); n == cap(c.values) {
			// Append alone would copy long channels dozens of times.
			c.values, c.times = slices.Grow(c.values, n), slices.Grow(c.times, n)
		}
		c.values, c.times = append(c.values, v), append(c.times, t)
		if !math.IsNaN(v) {
			c.filled = len(c.values)
		}
	}
}

// endSegment gives the segment's samples their times.
func (r *reader) endSegment() {
	for _, c := range r.columns {
		c.values, c.times = c.values[:c.filled], c.times[:c.filled]
		times := c.times[c.first:]
		if len(times) == 0 {
			continue
		}
		if math.IsNaN(times[0]) {
			r.doubtInterval(c.deltaX, len(times))
		}
		// Each block of samples may begin again at X0.
		shift, last, lastStated := 0.0, c.x0, 0
		for i, t := range times {
			if math.IsNaN(t) {
				t = last + float64(i-lastStated)*c.deltaX
			} else {
				last, lastStated = t, i
			}
			if before := c.first + i - 1; before >= 0 && (t+shift < c.times[before] || i == 0 && t == c.times[before]) {
				shift = r.rejoin(c, i, t, c.times[before])
			}
			times[i] = t + shift
		}
	}
	r.columns = r.columns[:0]
}

// rejoin returns what to add to the time of a segment's sample that is not after the one before.
func (r *reader) rejoin(c column, sample int, t, before float64) float64 {
	if sample == 0 && t+c.since > before {
		r.d.Warn("its segments are placed by the times of day in their headers")
		return c.since
	}
	r.d.Warn("its times begin again, and each such run is taken to follow the last without a pause")
	return before + max(0, c.deltaX) - t
}

// doubtInterval warns if Delta_X, which old writers give to six decimals, seems rounded.
func (r *reader) doubtInterval(deltaX float64, samples int) {
	micros, rate := deltaX*1e6, 1/deltaX
	if deltaX > 0 && deltaX < 0.01 && math.Abs(micros-math.Round(micros)) < 1e-6 && math.Mod(math.Round(micros), 10) != 0 && math.Abs(rate-math.Round(rate)) > 1e-6 {
		r.d.Warn("its interval of %s seems rounded, so the last time may be off by %s; if you know the sample rate, set it",
			units.Duration(frame.Seconds(deltaX)), units.Duration(frame.Seconds(0.5e-6*float64(samples))))
	}
}

func (r *reader) finish() error {
	r.endSegment()
	if r.faults > 0 {
		r.d.Warn("gaps stand for %s without a number, first in line %d", units.Count(r.faults, "cell"), r.faultLine)
	}
	for _, c := range r.channels {
		var times sensor.Times
		if slices.IsSorted(c.times) && !slices.ContainsFunc(c.times, func(t float64) bool { return math.IsNaN(sensor.Finite(t)) }) {
			times = r.d.Times(c.times, 1)
		}
		r.d.Add(sensor.Channel{Name: c.name, Unit: c.unit, Times: times, Values: c.values})
	}
	return nil
}
