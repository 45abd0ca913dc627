package picture

import (
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// Tags is the timeline of pictures that were exported with their frame
// numbers and times.
type Tags struct {
	first                     frametag.Tag
	numbers, times, exposures storage.Runs
}

// Add appends the tag of the next picture. It reports false if that picture
// cannot follow the others in one recording.
func (t *Tags) Add(tag frametag.Tag) bool {
	if last := t.numbers.Len() - 1; last < 0 {
		t.first = tag
	} else if time, timed := t.Time(last); tag.Number <= t.Number(last) || tag.Timed != timed || tag.Time < time ||
		tag.Bits != t.first.Bits || tag.Pixel != t.first.Pixel || tag.Displayed != t.first.Displayed {
		return false
	}
	t.numbers.Add(int64(tag.Number))
	t.times.Add(int64(tag.Time))
	t.exposures.Add(int64(tag.Exposure))
	return true
}

// Len returns the number of tags.
func (t *Tags) Len() int { return t.numbers.Len() }

// Extend appends the first count tags of other, as Add does.
func (t *Tags) Extend(other *Tags, count int) bool {
	for i := range count {
		tag := other.first
		tag.Number, tag.Exposure = other.Number(i), other.Exposure(i)
		tag.Time, _ = other.Time(i)
		if !t.Add(tag) {
			return false
		}
	}
	return true
}

// Number implements [frame.Timeline].
func (t *Tags) Number(index int) frame.Number { return frame.Number(t.numbers.At(index)) }

// Time implements [frame.Timeline].
func (t *Tags) Time(index int) (frame.Time, bool) {
	return frame.Time(t.times.At(index)), t.first.Timed
}

// Exposure implements [frame.Timeline].
func (t *Tags) Exposure(index int) frame.Time { return frame.Time(t.exposures.At(index)) }

func (t *Tags) describe(info *storage.Facts) {
	t.first.Describe(&info.Info)
	info.Timeline, info.Rate = t, storage.Rate(float64(info.Rate))
}
