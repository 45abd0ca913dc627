// Package sensor has the words for what sensors recorded: channels, the files that hold
// them, and what a person set up for each. It reads no file.
package sensor

import (
	"math"
	"sort"

	"example.org/jlx/internal/base/cfc"
)

// Times are those of a channel's samples, in seconds. They are finite, and never fall.
type Times struct {
	// Sample i is at Start + i×Interval, or at Start + Listed[i] unless that is nil.
	// With a list, Interval is the mean.
	Start, Interval float64
	Listed          []float64
}

// At returns the time of a sample.
func (t Times) At(i int) float64 {
	if t.Listed != nil {
		return t.Start + t.Listed[i]
	}
	return t.Start + float64(i)*t.Interval
}

// IsEven reports whether the samples are Interval apart.
func (t Times) IsEven() bool { return t.Listed == nil }

// A Channel is what one sensor recorded. Its slices are shared, and never changed.
type Channel struct {
	// Name is unique in its file. It and Unit are the file's text, on one line.
	Name, Unit string
	Times      Times
	// Values has at least one. A gap is NaN, and none is infinite.
	Values []float64
}

// Span returns the times of the first and the last sample.
func (c Channel) Span() (first, last float64) { return c.Times.At(0), c.Times.At(len(c.Values) - 1) }

// Search returns the first sample that is not before a time, or the number of samples.
func (c Channel) Search(seconds float64) int {
	return sort.Search(len(c.Values), func(i int) bool { return c.Times.At(i) >= seconds })
}

// Nearest returns the sample that is nearest to a time.
func (c Channel) Nearest(seconds float64) int {
	i := c.Search(seconds)
	if i == len(c.Values) || i > 0 && seconds-c.Times.At(i-1) < c.Times.At(i)-seconds {
		return i - 1
	}
	return i
}

// ValueAt returns the value at a time, on a straight line between two samples. It is
// NaN in a gap, and before or after the channel.
func (c Channel) ValueAt(seconds float64) float64 {
	// A frame and a sample of one moment may differ by rounding.
	const rounding = 1e-6
	if i := c.Nearest(seconds); math.Abs(c.Times.At(i)-seconds) <= rounding*c.Times.Interval {
		return c.Values[i]
	}
	i := c.Search(seconds)
	if i == 0 || i == len(c.Values) {
		return math.NaN()
	}
	before, after := c.Times.At(i-1), c.Times.At(i)
	return c.Values[i-1] + (c.Values[i]-c.Values[i-1])*(seconds-before)/(after-before)
}

// Peak returns the sample that lies farthest from the channel's mean.
func (c Channel) Peak() int {
	var sum, count float64
	for _, v := range c.Values {
		if !math.IsNaN(v) {
			sum, count = sum+v, count+1
		}
	}
	mean, peak, farthest := sum/count, 0, -1.0
	for i, v := range c.Values {
		if distance := math.Abs(v - mean); distance > farthest {
			peak, farthest = i, distance
		}
	}
	return peak
}

// A Key tells a channel from all others of a recording, and lasts from one opening to the next.
type Key struct {
	// File is an [Attachment.Path], and Channel a name in that file.
	File    string `json:"file"`
	Channel string `json:"channel"`
}

// A Trace is a channel as it is shown: on a recording's clock, scaled and filtered. Moving
// it in time changes only Times.Start, and keeps the slices.
type Trace struct {
	Channel
	Key Key
	// Label is the name, with its file's where that is needed to tell it from the others.
	Label string
	// CFC is the class that it was filtered to.
	CFC cfc.Class
}
