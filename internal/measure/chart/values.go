package chart

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/table"
)

// A Column is a line of a plot, with a heading that tells it from the others.
type Column struct {
	Series
	Heading string
}

// Columns returns the plot's lines, in the units of its axes.
func (p Plot) Columns() (columns []Column) {
	for _, c := range p.Lanes {
		for _, s := range c.Series {
			if s.Style != Line {
				continue
			}
			heading := cmp.Or(s.Name, c.YLabel)
			if owner := words(c.Subject, s.Name); len(p.Lanes) > 1 && c.Title != "" && owner != "" {
				heading = owner + ": " + c.YLabel
			} else if s.Name != "" && c.Unit != "" {
				heading += " (" + c.Unit + ")"
			}
			columns = append(columns, Column{s, printable.Line(heading)})
		}
	}
	return columns
}

// Writer returns what writes the column's values alike, to five digits of the largest.
func (c Column) Writer() func(float64) string {
	low, high := c.extremes(0, len(c.Y))
	if low < 0 {
		return func(float64) string { return "" }
	}
	size := Span{c.Y[low], c.Y[high]}.size()
	n := notationFor(size, size/1e4)
	return func(y float64) string {
		if !isPlottable(y) {
			return ""
		}
		return n.text(y)
	}
}

// Rows returns a series with a point wherever a measured curve has one. Without any such
// curve it is the first signal.
func Rows(columns []Column) Series {
	var x []float64
	for _, c := range columns {
		x = append(x, c.X...)
	}
	if len(x) == 0 && len(columns) > 0 {
		return columns[0].Series
	}
	slices.Sort(x)
	x = slices.CompactFunc(x, same)
	return Series{X: x, Y: x}
}

// WriteCSV lists the lines side by side. Each value is in the row of its own time, so
// none is interpolated. Of signals it takes the stretch that is shown. Info gives the frames' times.
func (p Plot) WriteCSV(ctx context.Context, w io.Writer, info *frame.Info, report progress.Func) error {
	const batch = 1 << 14
	columns, headings := p.Columns(), []string{p.XLabel}
	if p.Frames != nil {
		headings = []string{"frame", "time_s"}
	}
	rows := merger{columns: columns}
	total := 0
	for _, c := range columns {
		first, end := 0, len(c.Y)
		if c.Signal != nil {
			first, end = c.within(p.Shown())
			rows.slack = 2 * frame.Time(1).Seconds() * p.Frames.PerSecond
		}
		headings, rows.next, rows.end, total = append(headings, c.Heading), append(rows.next, first), append(rows.end, end), total+end-first
	}
	out, cells := table.New(headings...), make([]table.Cell, len(headings))
	place := len(headings) - len(columns)
	for n := 1; rows.taken < total; n++ {
		x, isMeasured := rows.take(cells[place:])
		switch {
		case p.Frames == nil:
			cells[0] = table.Number(x)
		case isMeasured:
			copy(cells, table.FrameCells(info, FrameAxis{info, p.Frames.PerSecond}.Index(x)))
		default:
			cells[0], cells[1] = table.Cell{}, table.Number(x/p.Frames.PerSecond)
		}
		out.Add(cells...)
		if n%batch != 0 {
			continue
		}
		report.Report(progress.Report{Doing: "Saving", Done: rows.taken, Total: total})
		if err := cmp.Or(ctx.Err(), out.Flush(w)); err != nil {
			return err
		}
	}
	return out.Flush(w)
}

// A merger goes through the points of several lines, in order of x.
type merger struct {
	columns []Column
	// next and end bound the points that are left of each.
	next, end []int
	// slack is the rounding of a frame's time.
	slack float64
	taken int
}

// take fills a cell for each line from the earliest points that are left, and says whether
// one of those is a measured curve's.
func (m *merger) take(cells []table.Cell) (x float64, isMeasured bool) {
	x = math.Inf(1)
	for k, c := range m.columns {
		if m.next[k] < m.end[k] {
			x = min(x, c.XAt(m.next[k]))
		}
	}
	for k, c := range m.columns {
		cells[k] = table.Cell{}
		if i := m.next[k]; i < m.end[k] && (!(c.XAt(i)-x > m.slack) || same(x, c.XAt(i))) {
			cells[k], isMeasured = table.Number(c.Y[i]), isMeasured || c.Signal == nil
			m.next[k]++
			m.taken++
		}
	}
	return x, isMeasured
}
