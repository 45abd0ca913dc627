package workspace

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/measure/survey"
	"example.org/jlx/scheduler"
)

// A Depth says how much of a shot has been searched.
type Depth int

// The depths.
const (
	NotSearched Depth = iota
	// Skimmed is a few hundred frames, spread evenly.
	Skimmed
	Searched
)

// A Glance is a survey in brief.
type Glance struct {
	Depth Depth
	// Activity has the level in equal parts of the recording: 1 is the most that noise explains.
	Activity []float32
	Events   int
	// Peak is the frame of the strongest event, and PeakPlace says where that is.
	Peak      int
	PeakPlace string
	// Faults are the titles of the kinds that were found.
	Faults []string
	// Err is why the search stopped, if it did.
	Err error
}

// IsQuiet reports whether all was searched, and enough of it to say that nothing happens.
func (s *Shot) IsQuiet() bool {
	return s.Glance.Depth == Searched && s.Glance.Err == nil && s.Glance.Events == 0 && activity.Doubt(s.Facts.Frames) == ""
}

func glanceOf(found survey.Result, info *frame.Info) Glance {
	const parts = 96
	g := Glance{Depth: Skimmed, Events: len(found.Events), Activity: make([]float32, min(parts, info.Frames))}
	if found.Final {
		g.Depth = Searched
	}
	for i := range g.Activity {
		g.Activity[i] = found.Level(i*info.Frames/len(g.Activity), (i+1)*info.Frames/len(g.Activity)-1)
	}
	if g.Events > 0 {
		g.Peak = slices.MaxFunc(found.Events, func(a, b activity.Event) int { return cmp.Compare(a.Score, b.Score) }).Peak
		g.PeakPlace = placeOf(info, g.Peak)
	}
	for _, finding := range found.Findings {
		if title := faultTitles[finding.Kind]; !slices.Contains(g.Faults, title) {
			g.Faults = append(g.Faults, title)
		}
	}
	return g
}

var faultTitles = map[health.Kind]string{
	health.Gap: "gaps in time", health.Repeat: "repeated frames", health.Blank: "blank frames", health.Dark: "dark frames",
	health.Saturated: "saturated frames", health.Flicker: "flicker", health.Damaged: "damaged frames",
}

// placeOf gives a frame's time, or else its number. It may wait for the drive.
func placeOf(info *frame.Info, index int) string {
	if t, known := info.Time(index); known {
		return strings.TrimSpace(units.ClockOf(info).Format(t))
	}
	return fmt.Sprint("frame ", info.Number(index))
}

// A Thumbnail is a small picture of a frame as recorded.
type Thumbnail struct {
	// Picture is nil if there is none, or the frame cannot be read. It is never changed.
	Picture *image.RGBA
	Index   int
	Place   string

	// room is what it was fitted into, and is zero if none was asked for.
	room    image.Point
	display render.Settings
}

// levelsFor stretches those of a frame that is hard to see.
func levelsFor(f *frame.Frame, black uint16) (s render.Settings) {
	var h render.Histogram
	h.Count(f, render.Quick)
	if h.NeedsLevels(black) {
		s.Black, s.White = h.AutoLevels()
	}
	return s
}

// thumbnail stretches the levels of a dark frame, unless it is given the settings.
func (r *Recording) thumbnail(ctx context.Context, index int, room image.Point, display *render.Settings) Thumbnail {
	info := r.Info()
	t := Thumbnail{Index: index, Place: placeOf(info, index), room: room}
	cursor := r.streams.Filtered.NewCursor(scheduler.Interactive)
	defer cursor.Close()
	lease, err := cursor.Get(ctx, index)
	if err != nil {
		return t
	}
	defer lease.Release()
	if display != nil {
		t.display = *display
	} else {
		t.display = levelsFor(lease.Frame(), info.Black)
	}
	shape := render.ShapeOf(info)
	scale := min(float64(room.X)/shape.Width(), float64(room.Y)/float64(shape.Y))
	t.Picture = image.NewRGBA(image.Rect(0, 0, max(1, int(scale*shape.Width())), max(1, int(scale*float64(shape.Y)))))
	new(render.Renderer).Draw(t.Picture, lease.Frame(), render.Centred(shape, t.Picture.Rect, scale), t.display.WithCamera(info), render.Fine)
	return t
}

// posterFrame is that of the strongest event, or else the trigger, or else the middle one.
func posterFrame(g Glance, info *frame.Info) int {
	if g.Events > 0 {
		return min(g.Peak, info.Frames-1)
	}
	if index, found := units.Trigger(info); found && index > 0 {
		return index
	}
	return info.Frames / 2
}
