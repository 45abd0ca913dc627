package seq

import (
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/frame"
)

// The sizes of a stamp without and with microseconds.
const shortStamp, longStamp = 6, 8

// A locator gives the offset of something that each frame has.
type locator = func(index int) (int64, error)

// A stamp is 32 bits of seconds since 1970, 16 of milliseconds and 16 of microseconds.
type stamp int64

func (s stamp) parts() (seconds, millis, micros int64) {
	return int64(s) & 0xffffffff, int64(s) >> 32 & 0xffff, int64(s) >> 48 & 0xffff
}

func (s stamp) micros(fine bool) int64 {
	seconds, millis, micros := s.parts()
	if !fine {
		micros = 0
	}
	return seconds*1e6 + millis*1e3 + micros
}

func (s stamp) isDate() bool {
	const year1990 = 631152000
	seconds, millis, _ := s.parts()
	return seconds >= year1990 && millis < 1000
}

func (s *file) stamp(at locator, index int) (stamp, error) {
	offset, err := at(index)
	if err != nil {
		return 0, err
	}
	size := longStamp
	if !s.Holds(offset, longStamp) {
		size = shortStamp
	}
	v, err := s.Int(offset, size)
	return stamp(v), err
}

// looksStamped reports whether the first frames are followed by dates of one day.
func (s *file) looksStamped(at locator) bool {
	const probes, day = 3, 86400e6
	first, _ := s.stamp(at, 0)
	for index := 1; index < probes && index != s.header.U32(atCount); index++ {
		next, err := s.stamp(at, index)
		if apart := next.micros(false) - first.micros(false); err == nil && (!next.isDate() || max(apart, -apart) > day) {
			return false
		}
	}
	return first.isDate()
}

// hasMicroseconds looks at the two bytes after the stamps of an older version,
// which some writers fill in and others leave as they find them.
func (s *file) hasMicroseconds(at locator) bool {
	const probes = 16
	filled := false
	for index := range min(s.info.Frames, probes) {
		reading, _ := s.stamp(at, index)
		_, _, micros := reading.parts()
		if micros >= 1000 {
			return false
		}
		filled = filled || micros > 0
	}
	return filled
}

// readTimes uses the stamp that follows each frame, in so many bytes of room.
func (s *file) readTimes(at locator, room int64) error {
	clock := stamps.Stamps{PerSecond: 1e6, Scattered: true, Resolution: frame.Microsecond}
	filled := room >= longStamp && s.hasMicroseconds(at)
	if !filled {
		clock.Resolution = frame.Millisecond
	}
	fine := filled || room >= longStamp && s.isModern()
	clock.At = func(index int) (int64, error) {
		reading, err := s.stamp(at, index)
		return reading.micros(fine), err
	}
	return clock.Apply(s.info, frame.Steady{})
}
