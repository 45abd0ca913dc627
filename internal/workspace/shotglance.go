package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/measure/survey"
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
