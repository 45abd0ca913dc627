//go:build !nogui

package find

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/health"
)

var (
	activityColour = chart.Colour(5)
	markerColour   = chart.Colour(3)
)

// faultColour sets flicker and darkness, which spoil no frame, apart from the other faults.
func faultColour(f health.Finding) color.NRGBA {
	if f.Kind == health.Flicker || f.Kind == health.Dark {
		return look.Warning
	}
	return look.Danger
}

func (f *finder) drawTimeline(s timeline.Strip) {
	f.drawActivity(s)
	for _, finding := range f.survey.Result.Findings {
		drawStretch(s, frame.Range{First: finding.First, Last: finding.Last}, s.Top+2, 3, faultColour(finding))
	}
	if f.survey.IsRunning() {
		// The coarse passes report no progress.
		text := "Searching…"
		if f.survey.Report.Total > 0 {
			text = fmt.Sprintf("Searching %.0f%%", 100*f.survey.Report.Fraction())
		}
		s.Label(fyne.NewPos(s.Right-2, s.Top+14), text, paint.Style{Size: look.CaptionSize, Colour: look.Muted, Align: fyne.TextAlignTrailing})
	}
	drawMarkers(s)
}

// drawActivity draws the events' levels on a scale that keeps a faint one in
// sight beside a violent one.
func (f *finder) drawActivity(s timeline.Strip) {
	if len(f.survey.Result.Events) == 0 {
		return
	}
	all := s.Recording.Info().All()
	highest, floor := float64(f.survey.Result.Level(all.First, all.Last)), s.Bottom-2
	for x := s.Left; x < s.Right; x += 1 / s.Scale {
		if level := float64(f.survey.Result.Level(s.Index(x), s.Index(x+1/s.Scale))); level >= 1 {
			height := 3 + (floor-s.Top-7)*float32(math.Sqrt(level/highest))
			s.Fill(x, floor-height, 1/s.Scale, height, look.Alpha(activityColour, 0x90))
			s.Fill(x, floor-height, 1/s.Scale, 1, activityColour)
		}
	}
	for _, e := range f.survey.Result.Events {
		drawStretch(s, frame.Range{First: e.First, Last: e.Last}, floor-3, 3, activityColour)
	}
}

// drawStretch is FillFrames, but wide enough to be seen however few they are.
func drawStretch(s timeline.Strip, r frame.Range, y, height float32, c color.NRGBA) {
	s.FillFrames(r, y, height, c)
	if x := s.X(r.First); x >= s.Left && x <= s.Right {
		s.Fill(x-1, y, 3, height, c)
	}
}

func drawMarkers(s timeline.Strip) {
	const longest = 160
	markers := s.Recording.Markers()
	for i, m := range markers {
		x, room := s.X(m.Index), s.Right
		if i+1 < len(markers) {
			room = min(room, s.X(markers[i+1].Index))
		}
		if x < s.Left || x > s.Right {
			continue
		}
		s.Fill(x, s.Top, 1, s.Bottom-s.Top, markerColour)
		s.Pointer(fyne.NewPos(x, s.Top+5), -6, markerColour)
		if room-x > 40 {
			s.Label(fyne.NewPos(x+2, s.Top+17), ui.Shorten(m.Name, min(longest, room-x-12)), paint.Style{Size: look.CaptionSize, Colour: markerColour})
		}
	}
}

// describe adds what is near the pointer to the timeline's card.
func (f *finder) describe(index int, near frame.Range, card *timeline.Card) {
	const mostLines, widest = 6, 320
	leader := f.ws.Leader
	say := func(first, last int, text string, c color.NRGBA) {
		if first <= near.Last && last >= near.First && len(card.Lines) < mostLines {
			card.Say(ui.Shorten(text, widest), c)
		}
	}
	for _, m := range leader.Markers() {
		say(m.Index, m.Index, m.Name, markerColour)
	}
	if e, found := f.survey.Result.Nearest(index); found {
		say(e.First, e.Last, "Event · "+eventTitle(leader.Info(), e), activityColour)
	}
	for _, finding := range f.survey.Result.Findings {
		say(finding.First, finding.Last, finding.Title(leader.Info()), faultColour(finding))
	}
}
