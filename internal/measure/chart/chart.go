// Package chart draws plots, for the screen and as PNG and SVG files.
package chart

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.org/jlx/internal/base/printable"
)

// A Chart is some series over one pair of axes.
type Chart struct {
	Title, XLabel, YLabel string
	Series                []Series
	// Unit is that of the y axis, and PerUnit how many of it make the quantity's own
	// unit, such as a metre. Zero means 1.
	Unit    string
	PerUnit float64
	// Shifted is nil, or gives the chart with each curve counted from its first value.
	// IsShifted says that this is such a chart. Those that share a plot are all alike in that.
	Shifted   func() Chart
	IsShifted bool
	// Zoom is none, or the only stretch that is shown.
	Zoom Span
	// Picture, if not nil, lies behind the series.
	Picture *Picture
	// Frames is nil unless the x axis runs through a recording.
	Frames *FrameAxis
}

// A Picture reaches from Left to Right on the x axis, and from 0 to Top on the y axis.
type Picture struct {
	image.Image
	Left, Right, Top float64
}

// A Theme is the colours of all but the series.
type Theme struct{ Paper, Ink, Grid color.Color }

var printed = Theme{color.White, color.Black, color.Gray{Y: 225}}

// An Area says where in an image the x axis lies.
type Area struct {
	// Pixels is the rectangle of the data, and Min and Max the values of x at
	// its left and right.
	Pixels   image.Rectangle
	Min, Max float64
	// Bottom and Top are the values of y at its edges.
	Bottom, Top float64
}

// Value returns the x at a column of the image, kept within the axis.
func (a Area) Value(column float64) float64 {
	share := (column - float64(a.Pixels.Min.X)) / float64(max(1, a.Pixels.Dx()))
	return a.Min + max(0, min(1, share))*(a.Max-a.Min)
}

// Column returns the column of the image at x, and whether it is on the axis.
func (a Area) Column(x float64) (float64, bool) {
	if a.Max <= a.Min {
		return 0, false
	}
	share := (x - a.Min) / (a.Max - a.Min)
	return float64(a.Pixels.Min.X) + max(0, min(1, share))*float64(a.Pixels.Dx()), share >= 0 && share <= 1
}

// Row returns the row of the image at y, kept within the axis.
func (a Area) Row(y float64) float64 {
	return float64(a.Pixels.Max.Y) - max(0, min(1, (y-a.Bottom)/(a.Top-a.Bottom)))*float64(a.Pixels.Dy())
}

// Image draws c without its title, for a screen with so many pixels to a point.
func (c Chart) Image(size image.Point, density float64, theme Theme) (image.Image, Area) {
	const pointsPerInch = 72
	dpi := max(1, int(math.Round(pointsPerInch*density)))
	density = float64(dpi) / pointsPerInch
	width, height := vg.Length(float64(max(1, size.X))/density), vg.Length(float64(max(1, size.Y))/density)
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi), vgimg.UseBackgroundColor(theme.Paper))
	if width < 120 || height < 70 {
		return canvas.Image(), Area{}
	}
	c.Title = ""
	p := c.plot(theme, size.X)
	data := drawWithin(p, draw.New(canvas), 4)
	pixel := func(l vg.Length) int { return int(math.Round(float64(l) * density)) }
	return canvas.Image(), Area{
		image.Rect(pixel(data.Min.X), pixel(height-data.Max.Y), pixel(data.Max.X), pixel(height-data.Min.Y)), p.X.Min, p.X.Max, p.Y.Min, p.Y.Max,
	}
}

// CheckName reports why a file of this name cannot hold a plot, if so.
func CheckName(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".png" && ext != ".svg" {
		return fmt.Errorf("%s: a plot is saved as .png or .svg; choose one of these endings", path)
	}
	return nil
}

// Write writes c on white, in the format that a file's name asks for.
func (c Chart) Write(w io.Writer, path string) error {
	const width, height, dpi = 8 * vg.Inch, 4.5 * vg.Inch, 200
	if err := CheckName(path); err != nil {
		return err
	}
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if strings.EqualFold(filepath.Ext(path), ".png") {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
	}
	drawWithin(c.plot(printed, 8*dpi), draw.New(canvas), 10)
	_, err := canvas.WriteTo(w)
	return err
}

// drawWithin puts the legend beside the data, where it hides none, and returns
// the rectangle of the data.
func drawWithin(p *plot.Plot, c draw.Canvas, margin vg.Length) vg.Rectangle {
	c = draw.Crop(c, margin, -margin, margin, -margin)
	legend := p.Legend
	p.Legend = plot.NewLegend()
	rest := draw.Crop(c, 0, -legend.Rectangle(c).Size().X-8, 0, 0)
	p.Draw(rest)
	data := p.DataCanvas(rest).Rectangle
	c.Max.Y = data.Max.Y
	legend.Draw(c)
	return data
}

func (c Chart) plot(theme Theme, columns int) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = theme.Paper
	sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 11}
	styles := []*draw.TextStyle{&p.Title.TextStyle, &p.Legend.TextStyle}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color, axis.Tick.Color, axis.Padding, axis.Tick.Length = theme.Grid, theme.Grid, 0, 4
		styles = append(styles, &axis.Label.TextStyle, &axis.Tick.Label)
	}
	for _, style := range styles {
		style.Font, style.Color = sans, theme.Ink
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(7), roundTicks(5)
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = printable.Line(c.Title), c.XLabel, c.YLabel
	p.Title.Padding, p.Y.Label.Padding = 6, 4
	p.Legend.Top, p.Legend.Padding, p.Legend.ThumbnailWidth = true, 5, 14

	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = theme.Grid, theme.Grid
	p.Add(grid)
	room := 0.06
	if b := c.Picture; b != nil && b.Right > b.Left {
		p.Add(b.within(c.Zoom))
		room = 0
	}
	// A longer legend would not fit beside the plot.
	names := 8
	for _, s := range c.Series {
		if c.Zoom != (Span{}) {
			s = s.within(c.Zoom)
		}
		if s.Name != "" {
			names--
		}
		if names < 0 {
			s.Name = ""
		}
		s.addTo(p, theme, columns)
	}
	if c.Zoom != (Span{}) {
		p.X.Min, p.X.Max = c.Zoom.From, c.Zoom.To
	}
	widen(&p.X, 0)
	widen(&p.Y, room)
	return p
}

// within returns the part of the picture that a zoom shows. Whole, it would spill over the axes.
func (b Picture) within(zoom Span) *plotter.Image {
	if zoom == (Span{}) {
		return plotter.NewImage(b.Image, b.Left, 0, b.Right, b.Top)
	}
	const columns = 1024
	whole := b.Bounds()
	part := image.NewRGBA(image.Rect(0, 0, columns, whole.Dy()))
	for x := range columns {
		value := zoom.From + (zoom.To-zoom.From)*(float64(x)+0.5)/columns
		column := whole.Min.X + int(math.Floor((value-b.Left)/(b.Right-b.Left)*float64(whole.Dx())))
		for y := range whole.Dy() {
			part.Set(x, y, b.At(column, whole.Min.Y+y))
		}
	}
	return plotter.NewImage(part, zoom.From, 0, zoom.To, b.Top)
}

// widen leaves a share of room at both ends of an axis, and gives one with no
// extent a little.
func widen(axis *plot.Axis, share float64) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 0, 1
	}
	room, size := share*(axis.Max-axis.Min), max(math.Abs(axis.Min), math.Abs(axis.Max))
	if axis.Max-axis.Min <= 1e-10*size {
		room = cmp.Or(size/100, 1)
	}
	axis.Min, axis.Max = axis.Min-room, axis.Max+room
}

// roundTicks marks an axis at no more than so many steps of 1, 2 or 5.
type roundTicks int

func (most roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	least := (high - low) / float64(most)
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for i := range int(most) + 1 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v+0, 'f', decimals, 64)})
		}
	}
	return ticks
}
