// Package stamps turns the time stamps in a camera's file into a timeline,
// reading only those that are needed and passing over those that are junk.
package stamps

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"
	"time"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

const (
	hour = 3600 * frame.Second
	// reach is the farthest that a sound stamp, or the trigger, lies from the
	// middle of the recording.
	reach = 24 * 24 * hour
	// tolerance is the share by which two rates that agree may differ.
	tolerance = 0.002
)

// Stamps are the readings of a camera's clock, one for each frame.
type Stamps struct {
	// At returns a reading, in ticks.
	At        func(index int) (int64, error)
	PerSecond uint64
	// Epoch is the reading at the start of 1970.
	Epoch int64
	// Resolution is zero, or a step to which the readings may be rounded.
	Resolution frame.Time
	// Scattered says that each reading takes a seek, so that few are read at once.
	Scattered bool
	// Trigger is the reading at the trigger, if Triggered is set.
	Trigger   int64
	Triggered bool
}

// A clock gives readings as times from the one in the middle. Ticks are
// subtracted first, since a whole reading is too long for any other type.
type clock struct {
	Stamps
	origin int64
}

func (c *clock) time(reading int64) frame.Time {
	ticks, sign := uint64(reading-c.origin), frame.Time(1)
	if int64(ticks) < 0 {
		ticks, sign = -ticks, -1
	}
	if ticks/c.PerSecond >= uint64(reach/frame.Second) {
		return junk
	}
	high, low := bits.Mul64(ticks, uint64(frame.Second))
	quotient, rest := bits.Div64(high, low, c.PerSecond)
	return sign * frame.Time(quotient+2*rest/c.PerSecond)
}

func (c *clock) points(first, end int) ([]point, error) {
	points := make([]point, end-first)
	for i := range points {
		reading, err := c.At(first + i)
		if err != nil {
			return nil, err
		}
		points[i] = point{first + i, c.time(reading)}
	}
	return points, nil
}

// Date writes a reading as a date, or nothing if no camera can have run then.
func (s Stamps) Date(reading int64) string {
	ticks := uint64(reading - s.Epoch)
	date := time.Unix(int64(ticks/s.PerSecond), int64(ticks%s.PerSecond*1e9/s.PerSecond)).UTC()
	if date.Year() < 1980 || date.Year() > 2100 {
		return ""
	}
	return date.Format("2006-01-02 15:04:05.000000 UTC")
}

// Apply gives info the times and the rate of the stamps, in place of those of
// its header, which are in header. If the stamps are useless, it says so.
func (s Stamps) Apply(info *storage.Facts, header frame.Steady) error {
	c := &clock{Stamps: s}
	sample, err := c.sample(info.Frames)
	if err != nil {
		return err
	}
	sound := trimStrays(ordered(sample, -reach, reach))
	first, last := sound[0], sound[len(sound)-1]
	if len(sound) == len(sample) && s.keepsRate(info, sound) {
		return nil
	}
	if 3*len(sound) < 2*len(sample) && len(sample) > 2 || first.time == last.time && info.Frames > 1 {
		info.Warn("the time stamps are not used, as they do not rise from frame to frame")
		return nil
	}
	t := &timeline{Steady: header, clock: c, middles: make(map[int]frame.Time)}
	t.first, t.last = c.outermost(first, -1, first.index), c.outermost(last, 1, info.Frames-1-last.index)
	if len(sound) < len(sample) {
		info.Warn("the time stamp of frame %d is junk (%d of the %d checked are); such frames are given times in step with their neighbours",
			header.Number(firstMissing(sample, sound)), len(sample)-len(sound), len(sample))
	}
	stated := info.Rate
	t.setRate(info)
	if s.explains(stated, sound) {
		info.Rate, info.HeaderRate = stated, 0
	}
	t.setZero(info)
	info.Timeline, info.Stamped = t, true
	if reading, err := s.At(t.first.index); err == nil {
		info.Note("First time stamp", s.Date(reading))
	}
	return nil
}

// sample reads all the stamps of a short recording, and of a long one those at
// the ends and a spread between. It sets the origin to their median.
func (c *clock) sample(frames int) ([]point, error) {
	ends, spread := 8192, 64
	if c.Scattered {
		ends, spread = 16, 32
	}
	var sample []point
	var readings []int64
	for index := 0; index < frames; {
		reading, err := c.At(index)
		if err != nil {
			return nil, err
		}
		sample, readings = append(sample, point{index: index}), append(readings, reading)
		index++
		if index >= ends && index < frames-ends {
			index = min(index+(frames-2*ends)/spread, frames-ends)
		}
	}
	c.origin = slices.Sorted(slices.Values(readings))[(len(readings)-1)/2]
	for i, reading := range readings {
		sample[i].time = c.time(reading)
	}
	return sample, nil
}

// trimStrays drops a lone stamp at either end that lies hours from the rest.
// It is in order, but cannot be told from a gap in any other way.
func trimStrays(sound []point) []point {
	if len(sound) < 3 {
		return sound
	}
	last := len(sound) - 1
	head, tail := sound[1].time-sound[0].time, sound[last].time-sound[last-1].time
	limit := max(hour, 100*min(reach/100, max(sound[last-1].time-sound[1].time, min(head, tail))))
	if tail > limit {
		sound = sound[:last]
	}
	if head > limit {
		sound = sound[1:]
	}
	return sound
}

// outermost follows the sound stamps outwards from p, by up to room frames, to
// where a run of junk begins that the sample only touched.
func (c *clock) outermost(p point, direction, room int) point {
	if room < 2 {
		return p
	}
	best := p
	sort.Search(room-1, func(k int) bool {
		index := p.index + direction*(k+1)
		reading, err := c.At(index)
		at := c.time(reading)
		if err != nil || at == junk || (at-best.time)*frame.Time(direction) < 0 {
			return true
		}
		best = point{index, at}
		return false
	})
	return best
}

func firstMissing(all, some []point) int {
	for i, p := range some {
		if all[i] != p {
			return all[i].index
		}
	}
	return all[len(some)].index
}

func (t *timeline) setRate(info *storage.Facts) {
	if t.last.index == t.first.index {
		return
	}
	t.interval = float64(t.last.time-t.first.time) / float64(t.last.index-t.first.index)
	stated := cmp.Or(info.HeaderRate, info.Rate)
	info.Rate, info.HeaderRate = frame.Rate(float64(frame.Second)/t.interval), 0
	if math.Abs(float64(stated/info.Rate)-1) > tolerance {
		info.HeaderRate = stated
	}
}

func (t *timeline) setZero(info *storage.Facts) {
	t.zero = t.clock.time(t.clock.Trigger)
	info.Triggered = t.clock.Triggered && t.zero != junk
	if info.Triggered {
		return
	}
	if t.clock.Triggered {
		info.Warn("the trigger's date is weeks or more from those of the frames, so times count from the first frame")
	}
	t.zero, _ = t.time(0)
}
