package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
)

// A SensorFile is one of a recording's, as it stands.
type SensorFile struct {
	sensor.Attachment
	Name string
	// ShownOffset is added to the file's times to give those that are shown. It differs from the
	// Offset where time zero has been moved.
	ShownOffset float64
	// Reading says that nothing is known of it yet. Err says why it has no channels.
	Reading bool
	Err     error
	// File has all channels, on the file's clock, and neither scaled nor filtered.
	File sensor.File
	// HasTimes is false if some channel needs a rate, and UnitAssumed says that the times name no unit.
	HasTimes, UnitAssumed bool
	// Misses says that its channels end before the first frame, or begin after the last.
	Misses bool
	// Warnings say what was guessed, left out or could not be applied.
	Warnings []string
}

// IsMissing reports whether the file is not where the recipe has it.
func (f SensorFile) IsMissing() bool { return errors.Is(f.Err, fs.ErrNotExist) }

// NeedsRate reports whether the file has no times, and none has been supplied.
func (f SensorFile) NeedsRate() bool { return errors.Is(f.Err, sensor.ErrNoTimes) }

// Remarks returns all that is amiss, as sentences that name the file.
func (f SensorFile) Remarks() (remarks []string) {
	if f.Err != nil {
		return []string{printable.Sentence(f.Err)}
	}
	for _, text := range f.Warnings {
		remarks = append(remarks, printable.AsSentence(f.Name+": "+text))
	}
	if f.Misses {
		remarks = append(remarks, f.missRemark())
	}
	return remarks
}

func (f SensorFile) missRemark() string {
	first, last := f.File.Channels[0].Span()
	return fmt.Sprintf("%s runs from %s to %s on its own clock, and no frame falls in that time: set its offset.",
		f.Name, units.Duration(frame.Seconds(first)), units.Duration(frame.Seconds(last)))
}

// SensorFiles returns those of the recipe.
func (r *Recording) SensorFiles() (files []SensorFile) {
	for _, a := range r.Recipe().Sensors {
		files = append(files, r.sensorFile(a))
	}
	return files
}

func (r *Recording) sensorFile(a sensor.Attachment) SensorFile {
	f := SensorFile{Attachment: a, Name: nameOf(a), ShownOffset: r.signalShift(a), Reading: true}
	s := r.sensors[a.Path]
	if s == nil || s.attachment.Path == "" {
		return f
	}
	f.Reading, f.Err, f.File, f.Misses = false, s.err, s.timed, r.misses(a, s.shown)
	f.HasTimes, f.UnitAssumed = len(s.read.Untimed) == 0, s.read.UnitAssumed
	f.Warnings = slices.Concat(s.timed.Warnings, s.refusals)
	if n := len(s.timed.Channels); n > sensor.ShownAtFirst && len(a.Channels) == 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("the first %d of its %d channels are shown", sensor.ShownAtFirst, n))
	}
	if s.err == nil && !r.IsTimed() {
		f.Warnings = append(f.Warnings, "its channels cannot run in step until "+r.Info().Name+" is given a rate")
	}
	return f
}

// tellOfSignal says what the user must know of a file that has just been prepared.
func (r *Recording) tellOfSignal(s *sensorState, before prepared) {
	a := r.Recipe().Sensors.Find(s.attachment.Path)
	if a == nil {
		return
	}
	w, f, news := r.w, r.sensorFile(*a), s.news
	s.news = news && f.NeedsRate()
	ask := func() {
		if r.isClosed() {
			return
		}
		if !r.IsLeader() {
			w.Promote(r)
		}
		w.SignalAsked.call(f)
	}
	was := *a
	// lapsed reports whether the file has since been removed, read again, or given other times.
	lapsed := func() bool {
		now := r.Recipe().Sensors.Find(was.Path)
		return now == nil || now.Timing != was.Timing || f.Err != nil && r.sensorFile(*now).Err == nil || f.Err == nil && now.Offset != was.Offset
	}
	switch first := before.attachment.Path == ""; {
	case errors.Is(f.Err, context.Canceled), f.Err != nil && !first:
	case f.IsMissing():
		w.Tell(Notice{Severity: Caution, Stays: true, Text: printable.Sentence(f.Err), Offer: "Locate…", Accept: ask, Lapsed: lapsed})
	case f.NeedsRate() && news && r.IsLeader() && len(w.SignalAsked) > 0:
		ask()
	case f.NeedsRate():
		w.Tell(Notice{Severity: Caution, Stays: true, Text: printable.Sentence(f.Err), Offer: "Set its rate…", Accept: ask, Lapsed: lapsed})
	case f.Err != nil:
		w.Fail(f.Err)
	case news:
		for _, text := range f.Remarks() {
			n := Notice{Severity: Caution, Text: text}
			if f.Misses && text == f.missRemark() {
				n.Offer, n.Accept, n.Lapsed = "Start at the first frame", func() { r.StartSignal(f.Path) }, lapsed
			}
			w.Tell(n)
		}
	case first && len(s.refusals) > 0:
		w.Warn(printable.AsSentence(f.Name + ": " + s.refusals[0]))
	}
}
