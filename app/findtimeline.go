//go:build !nogui

package app

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/health"
)

var (
	activityColour = chart.Colour(5)
	markerColour   = chart.Colour(3)
)

// faultColour sets flicker, which spoils no frame, apart from the other faults.
func faultColour(f health.Finding) color.NRGBA {
	if f.Kind == health.Flicker {
		return look.Warning
	}
	return look.Danger
}

func (f *finder) drawTimeline(s strip) {
	f.drawActivity(s)
	for _, finding := range f.result.Findings {
		s.drawStretch(frame.Range{First: finding.First, Last: finding.Last}, s.top+2, 3, faultColour(finding))
	}
	if f.isSurveying() {
		// The coarse passes report no progress.
		text := "Searching…"
		if f.report.Total > 0 {
			text = fmt.Sprintf("Searching %.0f%%", 100*f.report.Fraction())
		}
		s.Text(fyne.NewPos(s.right-6, s.top+14), text, paint.Style{Size: look.CaptionSize, Colour: look.Faint, Align: fyne.TextAlignTrailing})
	}
	s.drawMarkers()
}

// drawActivity draws the events' levels on a scale that keeps a faint one in
// sight beside a violent one.
func (f *finder) drawActivity(s strip) {
	if len(f.result.Events) == 0 {
		return
	}
	all := s.doc.info().All()
	highest, floor := float64(f.result.Level(all.First, all.Last)), s.bottom-2
	for x := s.left; x < s.right; x += 1 / s.Scale {
		if level := float64(f.result.Level(s.index(x), s.index(x+1/s.Scale))); level >= 1 {
			height := 3 + (floor-s.top-7)*float32(math.Sqrt(level/highest))
			s.Fill(x, floor-height, 1/s.Scale, height, look.Alpha(activityColour, 0x90))
			s.Fill(x, floor-height, 1/s.Scale, 1, activityColour)
		}
	}
	for _, e := range f.result.Events {
		s.drawStretch(frame.Range{First: e.First, Last: e.Last}, floor-3, 3, activityColour)
	}
}

// drawStretch is fillFrames, but wide enough to be seen however few they are.
func (s strip) drawStretch(r frame.Range, y, height float32, c color.NRGBA) {
	s.fillFrames(r, y, height, c)
	if x := s.x(r.First); x >= s.left && x <= s.right {
		s.Fill(x-1, y, 3, height, c)
	}
}

func (s strip) drawMarkers() {
	const longest = 160
	markers := s.doc.markers()
	for i, m := range markers {
		x, room := s.x(m.index), s.right
		if i+1 < len(markers) {
			room = min(room, s.x(markers[i+1].index))
		}
		if x < s.left || x > s.right {
			continue
		}
		s.Fill(x, s.top, 1, s.bottom-s.top, markerColour)
		s.Pointer(fyne.NewPos(x, s.top+5), -6, markerColour)
		if room-x > 40 {
			s.Label(fyne.NewPos(x+2, s.top+17), ui.Shorten(m.Name, min(longest, room-x-12)), paint.Style{Size: look.CaptionSize, Colour: markerColour})
		}
	}
}

// describe adds what is near the pointer to the timeline's card.
func (f *finder) describe(index int, near frame.Range, card *hoverCard) {
	const mostLines, widest = 6, 320
	d := f.w.doc
	say := func(first, last int, text string, c color.NRGBA) {
		if first <= near.Last && last >= near.First && len(card.lines) < mostLines {
			card.say(ui.Shorten(text, widest), c)
		}
	}
	for _, m := range d.markers() {
		say(m.index, m.index, m.Name, markerColour)
	}
	if e, found := f.result.Nearest(index); found {
		say(e.First, e.Last, "Event · "+eventTitle(d.info(), e), activityColour)
	}
	for _, finding := range f.result.Findings {
		say(finding.First, finding.Last, finding.Title(d.info()), faultColour(finding))
	}
}
