//go:build !nogui

package plotview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/chart"
)

const (
	rowHeight   = 20
	barWidth    = 14
	leastColumn = 96
)

// A Table lists the lines of a plot, and keeps the playhead's row in view. It draws
// only the rows that are seen. Beside a measured curve, a sensor has its value at each frame.
type Table struct {
	widget.BaseWidget
	// OnClick may be nil. It hears the x of a row.
	OnClick func(x float64)
	// Offers may be nil. It returns the menu of a right click.
	Offers func() []ui.MenuItem

	raster  *canvas.Raster
	plot    *chart.Plot
	message string
	// columns, their writers and rows are worked out when they are needed.
	columns []chart.Column
	writers []func(float64) string
	rows    *chart.Series
	// decimals are those of x.
	decimals int
	// top is the first row in view, and left the first line.
	top, left float64
	playhead  float64
	// follows says that the playhead's row is to be brought into view.
	follows   bool
	scrolling bool
}

// NewTable returns an empty table.
func NewTable() *Table {
	t := &Table{playhead: math.NaN()}
	t.raster = paint.NewRaster(t.draw)
	t.ExtendBaseWidget(t)
	return t
}

// SetPlot lists a plot, or shows the message if it is nil.
func (t *Table) SetPlot(p *chart.Plot, message string) {
	t.plot, t.message, t.rows, t.playhead = p, message, nil, math.NaN()
	t.raster.Refresh()
}

// SetPlayhead lights the row at x.
func (t *Table) SetPlayhead(x float64) {
	if x == t.playhead {
		return
	}
	t.playhead, t.follows = x, true
	if t.Visible() {
		t.raster.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Table) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.raster) }

func (t *Table) rowsInView() int { return max(1, int(t.Size().Height/rowHeight)-1) }

// Rows returns the headings, and then the text of the rows in view.
func (t *Table) Rows() (rows [][]string) {
	if t.plot == nil {
		return nil
	}
	t.settle()
	axis, left := t.plot.Frames, int(t.left)
	headings, numbered := []string{t.plot.XLabel}, axis != nil && axis.PerSecond != 0 && t.rows.Signal == nil
	if numbered {
		headings = []string{"Frame", t.plot.XLabel}
	}
	for _, c := range t.columns[left:] {
		headings = append(headings, c.Heading)
	}
	rows = append(rows, headings)
	for i := int(t.top); i < min(t.length(), int(t.top)+t.rowsInView()); i++ {
		var row []string
		x := t.rows.XAt(i)
		if numbered {
			row = append(row, fmt.Sprint(axis.Info.Number(axis.Index(x))))
		}
		row = append(row, strconv.FormatFloat(x+0, 'f', t.decimals, 64))
		for k, c := range t.columns[left:] {
			row = append(row, t.writers[left+k](c.At(x)))
		}
		rows = append(rows, row)
	}
	return rows
}

func (t *Table) length() int { return len(t.rows.Y) }

// settle works out the values, and which are in view.
func (t *Table) settle() {
	if t.rows == nil {
		t.columns, t.writers = t.plot.Columns(), nil
		t.rows = new(chart.Rows(t.columns))
		t.decimals = stepDecimals(*t.rows)
		for _, c := range t.columns {
			t.writers = append(t.writers, c.Writer())
		}
	}
	rows := float64(t.rowsInView())
	place, _ := t.rows.Find(t.playhead)
	if row := float64(place); t.follows && !math.IsNaN(t.playhead) && (row < t.top || row >= math.Floor(t.top)+rows) {
		t.top = row - math.Floor(rows/2)
	}
	t.follows = false
	t.top = max(0, min(t.top, float64(t.length())-rows))
	t.left = max(0, min(t.left, float64(len(t.columns)-1)))
}

// stepDecimals returns enough to show the usual step of x to two digits.
func stepDecimals(s chart.Series) int {
	last := len(s.Y) - 1
	if last < 1 || s.Signal == nil && !slices.ContainsFunc(s.X, func(v float64) bool { return math.Abs(v-math.Round(v)) > 1e-9 }) {
		return 0
	}
	return int(max(0, min(12, 1-math.Floor(math.Log10((s.XAt(last)-s.XAt(0))/float64(last))))))
}

func (t *Table) draw(s paint.Surface) {
	s.Clear(look.Backdrop)
	size, rows := s.Size(), t.Rows()
	if rows == nil {
		s.Text(fyne.NewPos(size.Width/2, size.Height/2), t.message, paint.Style{Colour: look.Muted, Align: fyne.TextAlignCenter})
		return
	}
	if row, found := t.rows.Find(t.playhead); found && row >= int(t.top) && row < int(t.top)+t.rowsInView() {
		s.Fill(0, float32(row-int(t.top)+1)*rowHeight, size.Width-barWidth, rowHeight, look.Alpha(look.Accent, 0x2c))
	}
	s.Fill(0, rowHeight-1, size.Width-barWidth, 1, look.Rule)
	var right float32
	for column, heading := range rows[0] {
		style := paint.Style{Colour: look.Muted, Align: fyne.TextAlignTrailing}
		heading = ui.Shorten(heading, 2*leastColumn)
		right += max(leastColumn, s.TextWidth(heading, style)+24)
		if right > size.Width-2*barWidth {
			s.Text(fyne.NewPos(size.Width-barWidth, rowHeight/2), "›", style)
			break
		}
		s.Text(fyne.NewPos(right, rowHeight/2), heading, style)
		style.Colour = look.Text
		for i, row := range rows[1:] {
			s.Text(fyne.NewPos(right, (float32(i)+1.5)*rowHeight), row[column], style)
		}
	}
	if all := float32(t.length()); all > float32(t.rowsInView()) {
		length := max(16, size.Height*float32(t.rowsInView())/all)
		s.Fill(size.Width-barWidth/2, (size.Height-length)*float32(t.top)/(all-float32(t.rowsInView())), 4, length, look.Muted)
	}
}

// Scrolled implements fyne.Scrollable. Sideways or with Shift, it moves through the lines.
func (t *Table) Scrolled(e *fyne.ScrollEvent) {
	down, across := e.Scrolled.DY, e.Scrolled.DX
	if across == 0 && action.HeldModifiers()&fyne.KeyModifierShift != 0 {
		down, across = 0, down
	}
	t.top, t.left = t.top-3*float64(down)/ui.WheelNotch, t.left-float64(across)/ui.WheelNotch
	t.raster.Refresh()
}

// MouseDown implements desktop.Mouseable.
func (t *Table) MouseDown(e *desktop.MouseEvent) {
	if t.plot == nil || e.Button != desktop.MouseButtonPrimary {
		return
	}
	t.settle()
	t.scrolling = e.Position.X > t.Size().Width-barWidth
	row := int(e.Position.Y/rowHeight) - 1
	switch {
	case t.scrolling:
		t.Dragged(&fyne.DragEvent{PointEvent: e.PointEvent})
	case t.OnClick != nil && row >= 0 && row < t.rowsInView() && int(t.top)+row < t.length():
		t.OnClick(t.rows.XAt(int(t.top) + row))
	}
}

// Dragged implements fyne.Draggable.
func (t *Table) Dragged(e *fyne.DragEvent) {
	if t.scrolling && t.rows != nil {
		t.top = float64(e.Position.Y/t.Size().Height)*float64(t.length()) - float64(t.rowsInView())/2
		t.raster.Refresh()
	}
}

// MouseUp implements desktop.Mouseable.
func (t *Table) MouseUp(*desktop.MouseEvent) { t.DragEnd() }

// DragEnd implements fyne.Draggable.
func (t *Table) DragEnd() { t.scrolling = false }

// TappedSecondary implements fyne.SecondaryTappable.
func (t *Table) TappedSecondary(e *fyne.PointEvent) {
	if t.Offers != nil {
		ui.ShowMenuAt(e.AbsolutePosition, t.Offers())
	}
}
