//go:build !nogui

package display

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// The histogram's parts, from the top: the counts, the tones that they are
// shown in, the two handles, and a line of text.
const (
	histogramHeight = 138
	histogramSide   = 7
	countsBottom    = 96
	tonesBottom     = 106
)

// The histogramView shows the values of the frame on screen, with black and
// white points to drag.
type histogramView struct {
	widget.BaseWidget
	ws      *workspace.Workspace
	picture *picture.View
	raster  *canvas.Raster
	counts  render.Histogram
	// counted says which picture the counts are of, and how thorough they are.
	counted counting
	bins    []float64
	text    []byte
	// top is the value at the right edge. It stays put during a drag.
	top                 int
	dragging, dragWhite bool
}

type counting struct {
	serial  uint64
	quality render.Quality
}

func newHistogramView(ws *workspace.Workspace, view *picture.View) *histogramView {
	h := &histogramView{ws: ws, picture: view}
	h.raster = paint.NewRaster(h.draw)
	h.raster.SetMinSize(fyne.NewSize(0, histogramHeight))
	h.ExtendBaseWidget(h)
	return h
}

// CreateRenderer implements fyne.Widget.
func (h *histogramView) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(h.raster)
}

// count returns the counts of the frame on screen, or nil if there is none.
func (h *histogramView) count() *render.Histogram {
	leader := h.ws.Leader
	if leader == nil || leader.Shown.Frame == nil {
		return nil
	}
	if now := (counting{serial: leader.Shown.Serial, quality: h.picture.Quality()}); now != h.counted {
		h.counts.Count(leader.Shown.Frame, now.quality)
		h.counted = now
	}
	return &h.counts
}

func (h *histogramView) x(value int) float32 {
	return histogramSide + float32(min(value, h.top))/float32(h.top)*(h.Size().Width-2*histogramSide-1)
}

func (h *histogramView) draw(s paint.Surface) {
	s.Clear(look.Panel)
	leader, left, right := h.ws.Leader, float32(histogramSide), h.Size().Width-histogramSide
	if leader == nil || right <= left {
		return
	}
	counts, levels := h.count(), leader.Levels()
	if !h.dragging {
		// Dark data gets the whole width, with room to drag the white point up.
		h.top = max(int(leader.Info().Max()), levels.White)
		for h.top > 31 && h.top > 4*levels.White {
			h.top /= 2
		}
	}
	s.Fill(left, 0, right-left, countsBottom, look.Backdrop)
	if counts != nil {
		h.drawCounts(s, counts)
	}
	for x := s.Pixel(left); x < s.Pixel(right); x++ {
		value := float64(x-s.Pixel(left)) / float64(s.Pixel(right)-s.Pixel(left)) * float64(h.top)
		tone := math.Pow(max(0, min(1, (value-float64(levels.Black))/float64(levels.White-levels.Black))), 1/levels.Gamma)
		s.Fill(float32(x)/s.Scale, countsBottom+2, 0, tonesBottom-countsBottom-2, color.NRGBA(levels.Map.At(tone)))
	}
	h.drawHandle(s, levels.Black, color.NRGBA{A: 0xff})
	h.drawHandle(s, levels.White, look.Text)
	h.drawCaptions(s, counts)
}

func (h *histogramView) drawCounts(s paint.Surface, counts *render.Histogram) {
	left, bottom := s.Pixel(histogramSide), s.Pixel(countsBottom)
	columns := s.Pixel(h.Size().Width-histogramSide) - left
	h.bins = slices.Grow(h.bins[:0], columns)[:columns]
	counts.Bins(h.bins, 0, h.top)
	tallest := fullHeight(h.bins)
	for i, n := range h.bins {
		// A root keeps a small object visible beside a large background.
		height := int(math.Ceil(math.Sqrt(min(1, n/tallest)) * float64(bottom-s.Pixel(4))))
		s.FillPixels(image.Rect(left+i, bottom-height, left+i+1, bottom), look.Alpha(look.Muted, 0xd0))
	}
}

// fullHeight returns the count that reaches the top. A lone spike, such as that of
// saturated pixels, is cut off, since it would flatten all the rest.
func fullHeight(bins []float64) float64 {
	const mostAboveTheNext = 2
	var first, second float64
	for _, n := range bins {
		first, second = max(first, n), max(second, min(first, n))
	}
	if second == 0 {
		return max(first, 1)
	}
	return min(first, mostAboveTheNext*second)
}

func (h *histogramView) drawHandle(s paint.Surface, value int, fill color.NRGBA) {
	x := h.x(value)
	s.Fill(x, 0, 1, tonesBottom, look.Accent)
	s.Disc(fyne.NewPos(x+0.5, tonesBottom+7), 6.5, look.Accent)
	s.Disc(fyne.NewPos(x+0.5, tonesBottom+7), 5, fill)
}

func (h *histogramView) drawCaptions(s paint.Surface, counts *render.Histogram) {
	const y = histogramHeight - 8
	style := paint.Style{Size: look.CaptionSize, Colour: look.Muted}
	s.Text(fyne.NewPos(histogramSide-3, y), "0", style)
	style.Align = fyne.TextAlignTrailing
	h.text = strconv.AppendInt(h.text[:0], int64(h.top), 10)
	s.Text(fyne.NewPos(h.Size().Width, y), string(h.text), style)
	if counts == nil {
		return
	}
	saturated := counts.Saturated(h.ws.Leader.Info().Saturation())
	if saturated == 0 {
		return
	}
	h.text = append(h.text[:0], "under 0.01"...)
	if saturated >= 0.0001 {
		h.text = strconv.AppendFloat(h.text[:0], 100*saturated, 'f', 2, 64)
	}
	h.text = append(h.text, "% saturated"...)
	style.Align, style.Colour = fyne.TextAlignCenter, look.Warning
	s.Text(fyne.NewPos(h.Size().Width/2, y), string(h.text), style)
}

// Cursor implements desktop.Cursorable.
func (h *histogramView) Cursor() desktop.Cursor { return desktop.HResizeCursor }

// MouseDown takes the nearer handle.
func (h *histogramView) MouseDown(e *desktop.MouseEvent) {
	if leader := h.ws.Leader; leader != nil && h.top > 0 && e.Button == desktop.MouseButtonPrimary {
		h.dragging, h.dragWhite = true, e.Position.X > (h.x(leader.Levels().Black)+h.x(leader.Levels().White))/2
	}
}

// Dragged implements fyne.Draggable.
func (h *histogramView) Dragged(e *fyne.DragEvent) {
	leader := h.ws.Leader
	if leader == nil || !h.dragging {
		return
	}
	part := (e.Position.X - h.x(0)) / (h.x(h.top) - h.x(0))
	value, levels := int(math.Round(float64(max(0, min(1, part)))*float64(h.top))), leader.Levels()
	leader.Edit("Levels", func(r *recipe.Recipe) {
		if h.dragWhite {
			r.Display.Black, r.Display.White = levels.Black, max(value, levels.Black+1)
		} else {
			r.Display.Black, r.Display.White = min(value, levels.White-1), levels.White
		}
	})
}

// MouseUp implements desktop.Mouseable.
func (h *histogramView) MouseUp(*desktop.MouseEvent) { h.DragEnd() }

// DragEnd implements fyne.Draggable.
func (h *histogramView) DragEnd() {
	h.dragging = false
	h.raster.Refresh()
}
