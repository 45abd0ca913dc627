package workspace

import (
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/workspace/recipe"
)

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
