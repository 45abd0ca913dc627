package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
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
	switch first := before.attachment.Path == ""; {
	case errors.Is(f.Err, context.Canceled), f.Err != nil && !first:
	case f.IsMissing():
		w.Tell(Notice{Severity: Caution, Stays: true, Text: printable.Sentence(f.Err), Offer: "Locate…", Accept: ask})
	case f.NeedsRate() && news && r.IsLeader() && len(w.SignalAsked) > 0:
		ask()
	case f.NeedsRate():
		w.Tell(Notice{Severity: Caution, Stays: true, Text: printable.Sentence(f.Err), Offer: "Set its rate…", Accept: ask})
	case f.Err != nil:
		w.Fail(f.Err)
	case news:
		for _, text := range f.Remarks() {
			n := Notice{Severity: Caution, Text: text}
			if f.Misses && text == f.missRemark() {
				n.Offer, n.Accept = "Start at the first frame", func() { r.StartSignal(f.Path) }
			}
			w.Tell(n)
		}
	case first && len(s.refusals) > 0:
		w.Warn(printable.AsSentence(f.Name + ": " + s.refusals[0]))
	}
}

// LocateSignal has a file take the place and the settings of the sensor file at a path.
func (r *Recording) LocateSignal(path, file string) { r.readAndTake(path, file, func() {}) }

// readAndTake reads a file in the background, and puts it in the recipe if it can be read.
func (r *Recording) readAndTake(path, file string, then func()) {
	if r.isClosed() {
		return
	}
	var read prepared
	r.w.launch(r.ctx, Job{Title: "Reading " + filepath.Base(file),
		Run: func(ctx context.Context, _ *Streams, report progress.Func) error {
			read = readSignal(ctx, []string{input.Absolute(file)}, report)
			return read.readErr
		},
		Done: func(err error) {
			if err == nil && !r.isClosed() {
				err = r.takeSignal(path, attachmentOf(file, r.Name), read)
			}
			r.w.Fail(err)
			then()
		}})
}

func (r *Recording) takeSignal(replaced string, a sensor.Attachment, read prepared) error {
	list, step := slices.Clone(r.Recipe().Sensors), "Sensor file"
	switch old, same := list.Find(replaced), list.Find(a.Path); {
	case old != nil && same != nil && old != same:
		return fmt.Errorf("%s is attached already: choose another file", nameOf(a))
	case old != nil:
		old.Path, old.FullPath = a.Path, a.FullPath
	case same != nil:
		same.FullPath = a.FullPath
	case len(list) >= sensor.MaxFiles:
		return fmt.Errorf("a recording may have %d sensor files: remove one first", sensor.MaxFiles)
	default:
		a.Offset = r.streams.shift.Seconds()
		list = append(list, a)
		defer r.tellOfZero(a)
	}
	r.forgetSignal(a.Path, r.sensors[a.Path])
	*r.sensorAt(a.Path) = sensorState{prepared: read, news: true}
	r.Edit(step, func(next *recipe.Recipe) { next.Sensors = list })
	r.w.SignalAttached.call(r)
	return nil
}

// tellOfZero says which time zero a new file was given, where there are two.
func (r *Recording) tellOfZero(a sensor.Attachment) {
	if a.Offset != 0 {
		r.w.Tell(Notice{Text: fmt.Sprintf("%s counts from your time zero, frame %d.", nameOf(a), *r.streams.Zero), Offer: "Count from the camera's",
			Accept: func() { r.w.Fail(r.SetSignalOffset(a.Path, -r.streams.shift.Seconds())) }})
	}
}

// RereadSignal reads a sensor file again, as after it has changed.
func (r *Recording) RereadSignal(path string) {
	r.forgetSignal(path, r.sensors[path])
	r.w.followSignals(true)
}

// RemoveSignal takes a sensor file out of the recipe.
func (r *Recording) RemoveSignal(path string) {
	r.Edit("Remove sensor file", func(next *recipe.Recipe) {
		next.Sensors = slices.DeleteFunc(next.Sensors, func(a sensor.Attachment) bool { return a.Path == path })
	})
}

var errSignalRemoved = errors.New("that sensor file has been removed")

// editSignal changes the settings of a sensor file, unless that would make them invalid.
func (r *Recording) editSignal(step, path string, change func(*sensor.Attachment)) error {
	found := r.Recipe().Sensors.Find(path)
	if found == nil {
		return errSignalRemoved
	}
	a := *found
	change(&a)
	if err := a.Validate(); err != nil {
		return err
	}
	r.Edit(step, func(next *recipe.Recipe) { *next.Sensors.Find(path) = a })
	return nil
}

// SetSignalOffset sets the seconds that are added to a file's times, to give those that are shown.
func (r *Recording) SetSignalOffset(path string, seconds float64) error {
	seconds = wholePicoseconds(seconds + r.streams.shift.Seconds())
	if !timespan.Holds(seconds) {
		return fmt.Errorf("an offset reaches %d days at most", timespan.Days)
	}
	return r.editSignal("Sensor offset", path, func(a *sensor.Attachment) { a.Offset = seconds })
}

// SetSignalTiming supplies a file's rate, or the unit of its times.
func (r *Recording) SetSignalTiming(path string, t sensor.Timing) error {
	return r.editSignal("Sensor times", path, func(a *sensor.Attachment) { a.Timing = t })
}

// SetChannel changes a channel's setting. It refuses a class that the sampling does not allow.
func (r *Recording) SetChannel(key sensor.Key, change func(*sensor.Setting)) error {
	owner, path := r.ownerOf(key)
	return owner.editChannels("Channel "+key.Channel, path, func(s *sensor.Setting) {
		if s.Name == key.Channel {
			change(s)
		}
	})
}

// SetChannels is SetChannel for all channels of a file, or for none.
func (r *Recording) SetChannels(path string, change func(*sensor.Setting)) error {
	return r.editChannels("Channels", path, change)
}

func (r *Recording) editChannels(step, path string, change func(*sensor.Setting)) error {
	found := r.Recipe().Sensors.Find(path)
	if found == nil {
		return errSignalRemoved
	}
	next := *found
	for i, c := range r.sensorFile(next).File.Channels {
		before := next.Setting(c.Name, i)
		s := before
		change(&s)
		if s == before {
			continue
		}
		if err := s.Validate(); err != nil {
			return err
		}
		if err := c.CheckClass(s.CFC); err != nil && s.CFC != before.CFC {
			return err
		}
		next.Set(s)
	}
	return r.editSignal(step, path, func(a *sensor.Attachment) { *a = next })
}

// ShowChannel shows or hides a channel.
func (r *Recording) ShowChannel(key sensor.Key, shown bool) {
	r.w.Fail(r.SetChannel(key, func(s *sensor.Setting) { s.Hidden = !shown }))
}

// ownerOf returns the recording whose recipe has a channel's file, and its path there.
func (r *Recording) ownerOf(key sensor.Key) (*Recording, string) {
	if r.Recipe().Sensors.Find(key.File) != nil {
		return r, key.File
	}
	for _, other := range r.w.Recordings() {
		for path, s := range other.sensors {
			if s.place == key.File {
				return other, path
			}
		}
	}
	return r, key.File
}

// AlignSignal moves a channel's file, so that what is now at a time on the leader's clock
// comes to the playhead.
func (r *Recording) AlignSignal(key sensor.Key, seconds float64) {
	now, timed := r.w.Leader.Info().Time(r.w.Playhead())
	owner, path := r.ownerOf(key)
	if !timed {
		r.w.Warn("This frame has no time. Set the recording's rate in the Info panel.")
	} else if a := owner.Recipe().Sensors.Find(path); a != nil {
		r.w.Fail(owner.SetSignalOffset(path, owner.signalShift(*a)+now.Seconds()-seconds))
	}
}

// AlignFileTime is AlignSignal for a time on the clock of the leader's sensor file at a path.
func (r *Recording) AlignFileTime(path string, seconds float64) {
	if a := r.Recipe().Sensors.Find(path); a != nil {
		r.AlignSignal(sensor.Key{File: path}, seconds+r.signalShift(*a))
	}
}

// MoveSignal makes a file's channels so many frames later.
func (r *Recording) MoveSignal(path string, frames int) {
	if a, rate := r.Recipe().Sensors.Find(path), r.Info().Rate; a != nil && rate > 0 {
		r.w.Fail(r.SetSignalOffset(path, r.signalShift(*a)+float64(frames)/float64(rate)))
	}
}

// StartSignal moves a file so that its first sample is at the first frame.
func (r *Recording) StartSignal(path string) {
	begin, timed := r.Info().Time(0)
	if s := r.sensors[path]; timed && s != nil && s.err == nil && s.timed.Channels != nil {
		first, _ := s.timed.Channels[0].Span()
		r.w.Fail(r.SetSignalOffset(path, begin.Seconds()-first))
	}
}
