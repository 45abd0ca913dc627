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

// A Table lists the lines of a chart, and keeps the playhead's row in view. It draws
// only the rows that are seen.
type Table struct {
	widget.BaseWidget
	// OnSeek may be nil. It hears the x of a row that is clicked.
	OnSeek func(x float64)

	raster  *canvas.Raster
	chart   *chart.Chart
	message string
	// values is nil until they are needed.
	values *chart.Values
	// decimals has those of x, and then of each line.
	decimals []int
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

// SetChart lists a chart, or shows the message if it is nil.
func (t *Table) SetChart(c *chart.Chart, message string) {
	t.chart, t.message, t.values, t.playhead = c, message, nil, math.NaN()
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
	if t.chart == nil {
		return nil
	}
	t.settle()
	v, axis, left := t.values, t.chart.Frames, int(t.left)
	headings := []string{t.chart.XLabel}
	if axis != nil && axis.PerSecond != 0 {
		headings = []string{"Frame", t.chart.XLabel}
	}
	rows = append(rows, slices.Concat(headings, v.Headings[left:]))
	for _, x := range v.X[int(t.top):min(len(v.X), int(t.top)+t.rowsInView())] {
		var row []string
		if len(headings) == 2 {
			row = append(row, fmt.Sprint(axis.Info.Number(axis.Index(x))))
		}
		row = append(row, strconv.FormatFloat(x+0, 'f', t.decimals[0], 64))
		for i, line := range v.Lines[left:] {
			text := ""
			if y := line.At(x); !math.IsNaN(y) {
				text = strconv.FormatFloat(y+0, 'f', t.decimals[1+left+i], 64)
			}
			row = append(row, text)
		}
		rows = append(rows, row)
	}
	return rows
}

// settle works out the values, and which are in view.
func (t *Table) settle() {
	if t.values == nil {
		t.values = new(t.chart.Values())
		t.decimals = []int{stepDecimals(t.values.X)}
		for _, line := range t.values.Lines {
			t.decimals = append(t.decimals, sizeDecimals(line.Y))
		}
	}
	rows := float64(t.rowsInView())
	place, _ := t.values.Row(t.playhead)
	if row := float64(place); t.follows && !math.IsNaN(t.playhead) && (row < t.top || row >= math.Floor(t.top)+rows) {
		t.top = row - math.Floor(rows/2)
	}
	t.follows = false
	t.top = max(0, min(t.top, float64(len(t.values.X))-rows))
	t.left = max(0, min(t.left, float64(len(t.values.Lines)-1)))
}

// stepDecimals returns enough to show the usual step between rising values to two digits.
func stepDecimals(x []float64) int {
	if len(x) < 2 || !slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v-math.Round(v)) > 1e-9 }) {
		return 0
	}
	return max(0, min(9, 1-int(math.Floor(math.Log10((x[len(x)-1]-x[0])/float64(len(x)-1))))))
}

// sizeDecimals returns enough to show the largest value to five digits.
func sizeDecimals(values []float64) int {
	size := 1e-9
	for _, v := range values {
		if math.Abs(v) > size {
			size = math.Abs(v)
		}
	}
	return max(0, min(7, 4-int(math.Floor(math.Log10(size)))))
}

func (t *Table) draw(s paint.Surface) {
	s.Clear(look.Backdrop)
	size, rows := s.Size(), t.Rows()
	if rows == nil {
		s.Text(fyne.NewPos(size.Width/2, size.Height/2), t.message, paint.Style{Colour: look.Muted, Align: fyne.TextAlignCenter})
		return
	}
	if row, found := t.values.Row(t.playhead); found && row >= int(t.top) && row < int(t.top)+t.rowsInView() {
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
	if all := float32(len(t.values.X)); all > float32(t.rowsInView()) {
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
	if t.chart == nil || e.Button != desktop.MouseButtonPrimary {
		return
	}
	t.settle()
	t.scrolling = e.Position.X > t.Size().Width-barWidth
	row := int(e.Position.Y/rowHeight) - 1
	switch {
	case t.scrolling:
		t.Dragged(&fyne.DragEvent{PointEvent: e.PointEvent})
	case t.OnSeek != nil && row >= 0 && row < t.rowsInView() && int(t.top)+row < len(t.values.X):
		t.OnSeek(t.values.X[int(t.top)+row])
	}
}

// Dragged implements fyne.Draggable.
func (t *Table) Dragged(e *fyne.DragEvent) {
	if t.scrolling && t.values != nil {
		t.top = float64(e.Position.Y/t.Size().Height)*float64(len(t.values.X)) - float64(t.rowsInView())/2
		t.raster.Refresh()
	}
}

// MouseUp implements desktop.Mouseable.
func (t *Table) MouseUp(*desktop.MouseEvent) { t.DragEnd() }

// DragEnd implements fyne.Draggable.
func (t *Table) DragEnd() { t.scrolling = false }
