// Package chart draws plots, by the same code for the screen, for exported pictures, and
// as PNG and SVG files.
package chart

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"
)

// A Chart is some series over one pair of axes.
type Chart struct {
	Title, XLabel, YLabel string
	// Subject may be empty. It names the one result that all the series are of.
	Subject string
	Series  []Series
	// Unit is that of the y axis, and PerUnit how many of it make the quantity's own
	// unit, such as a metre. Zero means 1.
	Unit    string
	PerUnit float64
	// Shifted is nil, or gives the chart with each curve counted from its first value.
	// IsShifted says that this is such a chart. Those that share a plot are all alike in that.
	Shifted   func() Chart
	IsShifted bool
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

func (c Chart) heading() string {
	if c.Subject == "" {
		return c.YLabel
	}
	return c.Subject + ": " + c.YLabel
}

// CheckName reports why a file of this name cannot hold a plot, if so.
func CheckName(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".png" && ext != ".svg" {
		return fmt.Errorf("%s: a plot is saved as .png or .svg; choose one of these endings", path)
	}
	return nil
}

// Write is [Plot.Write] for one chart.
func (c Chart) Write(w io.Writer, path string) error { return Stack(c).Write(w, path) }

// Write writes p on white, in the format that a file's name asks for.
func (p Plot) Write(w io.Writer, path string) error {
	const width, height, perLane, scale = 1600, 900, 220, 2.4
	if err := CheckName(path); err != nil {
		return err
	}
	bounds := image.Rect(0, 0, width, max(height, perLane*(len(p.Lanes)+1)))
	pen, look := NewPen(scale), Look{Theme: printed, Title: true}
	if strings.EqualFold(filepath.Ext(path), ".png") {
		picture := image.NewRGBA(bounds)
		p.Draw(picture, pen, look)
		return png.Encode(w, picture)
	}
	file := newSVG(bounds.Size(), pen)
	p.draw(file, bounds, pen, look)
	return file.writeTo(w)
}
