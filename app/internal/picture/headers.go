//go:build !nogui

package picture

import (
	"image"
	"strconv"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace"
)

// headerHeight is that of the strip which names one of several cameras, and its frame.
const headerHeight = 24

// drawHeaders also draws the lines between the cameras.
func (v *View) drawHeaders(s paint.Surface) {
	for i := range v.panes {
		p := &v.panes[i]
		v.drawHeader(s.Part(p.header, &v.clip), p)
		if p.header.Min.X > 0 {
			s.FillPixels(image.Rect(p.header.Min.X, p.header.Min.Y, p.header.Min.X+1, p.header.Max.Y), look.Rule)
		}
		if p.area.Min.X > 0 {
			s.FillPixels(image.Rect(p.area.Min.X, p.area.Min.Y, p.area.Min.X+1, p.area.Max.Y), look.Rule)
		}
	}
	if v.layout.Mode == compare.Wipe {
		drawWipe(s, v.panes[1].Part)
	}
}

func (v *View) drawHeader(s paint.Surface, p *Pane) {
	strip, r := s.Pixels.Rect, p.Camera.Recording
	if strip.Empty() {
		return
	}
	s.FillPixels(strip, look.Backdrop)
	name := paint.Style{Colour: look.Muted}
	if r != nil && r.IsLeader() {
		name.Colour = look.Text
		s.FillPixels(strip, look.Alpha(look.Accent, 0x50))
		s.FillPixels(image.Rect(strip.Min.X, strip.Max.Y-s.Pixel(2), strip.Max.X, strip.Max.Y), look.Accent)
	}
	at, right := middleOf(s, strip), float32(p.enlarger().Min.X)/s.Scale-look.Gap/2
	if shown := p.shown(); shown != nil {
		drawEnlarger(s, middleOf(s, p.enlarger()), v.ws.Arrangement.Enlarged)
		v.text = append(v.text[:0], "Not recorded at this moment"...)
		place := paint.Style{Align: fyne.TextAlignTrailing, Colour: look.Warning}
		if !shown.Outside {
			v.text, place.Colour = units.AppendPlace(append(v.text[:0], "Frame "...), r.ShownOnLeadersClock(), v.clockFor(r), shown.Index), look.Text
		}
		right -= s.Text(fyne.NewPos(right, at.Y), string(v.text), place) + look.Gap
	}
	// A long name ends where the frame's number begins.
	var room image.RGBA
	s = s.Part(image.Rectangle{Min: strip.Min, Max: image.Pt(s.Pixel(right), strip.Max.Y)}, &room)
	at.X = float32(strip.Min.X)/s.Scale + look.Gap
	at.X += s.Text(at, strconv.Itoa(p.Camera.Place()+1), paint.Style{Colour: look.Accent}) + look.Gap
	s.Text(at, p.Camera.Name(), name)
}

// clockFor is the leader's, unless that has no times.
func (v *View) clockFor(r *workspace.Recording) units.Clock {
	if v.ws.Leader.IsTimed() {
		return v.ws.Leader.Clock()
	}
	return r.Clock()
}

// drawEnlarger draws what a click leads to: one pane, or a grid of them.
func drawEnlarger(s paint.Surface, middle fyne.Position, enlarged bool) {
	const side = 12
	corner := middle.SubtractXY(side/2, side/2)
	for _, across := range [...]float32{0, side / 2, side} {
		if enlarged || across != side/2 {
			s.Fill(corner.X+across, corner.Y, 1, side+1, look.Muted)
			s.Fill(corner.X, corner.Y+across, side+1, 1, look.Muted)
		}
	}
	if !enlarged {
		s.Fill(corner.X, corner.Y, side, 3, look.Muted)
	}
}

func middleOf(s paint.Surface, pixels image.Rectangle) fyne.Position {
	return fyne.NewPos(float32(pixels.Min.X+pixels.Max.X)/2/s.Scale, float32(pixels.Min.Y+pixels.Max.Y)/2/s.Scale)
}

// drawMissing fills the pane of a camera that did not open.
func drawMissing(s paint.Surface) {
	middle := middleOf(s, s.Pixels.Rect)
	s.Text(middle.SubtractXY(0, 12), "This camera is missing", paint.Style{Size: look.HeadingSize, Colour: look.Warning, Align: fyne.TextAlignCenter})
	s.Text(middle.AddXY(0, 12), "Click to locate its file. Its offset is kept.", paint.Centred)
}

// drawWipe draws the handle at the left edge of the second picture's part.
func drawWipe(s paint.Surface, second image.Rectangle) {
	line := image.Rect(second.Min.X, second.Min.Y, second.Min.X+1, second.Max.Y)
	middle := middleOf(s, line)
	s.FillPixels(line, look.Accent)
	s.Disc(middle, 11, look.Accent)
	for _, side := range [2]float32{-1, 1} {
		tip := middle.AddXY(6*side, 0)
		s.Line(tip, middle.AddXY(3*side, -4), 1.5, look.Backdrop)
		s.Line(tip, middle.AddXY(3*side, 4), 1.5, look.Backdrop)
	}
}
