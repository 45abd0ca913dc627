package render

import (
	"math"

	"example.org/jlx/frame"
)

// A Histogram counts the recorded values of a frame, all channels together. Its
// zero value is empty, and it can be reused without allocating.
type Histogram struct {
	// Counts is indexed by value. It reaches to the largest value of the
	// frame's depth, or beyond if a sample does.
	Counts []uint32
	// Total is the sum of Counts.
	Total int

	layout frame.Layout
	// store has a count for every value that a sample's bytes can hold.
	store *[MaxLevel + 1]uint32
}

// quickSamples is about how many samples a Quick histogram counts.
const quickSamples = 1 << 18

// Count replaces the counts with those of f.
func (h *Histogram) Count(f *frame.Frame, q Quality) {
	if h.store == nil {
		h.store = new([MaxLevel + 1]uint32)
	}
	clear(h.Counts)
	h.layout, h.Total = f.Layout, 0
	width, step := f.Width*f.Channels(), 1
	if q == Quick {
		// An odd step meets both kinds of row in a mosaic.
		step = width*f.Height/quickSamples | 1
	}
	var seen uint16
	for y := min(step/2, f.Height-1); y < f.Height; y += step {
		if f.Bits > 8 {
			seen |= tally(h.store, f.Pix16()[y*width:][:width])
		} else {
			seen |= tally(h.store, f.Row(y))
		}
		h.Total += width
	}
	top := max(seen, f.Max())
	for top > f.Max() && h.store[top] == 0 {
		top--
	}
	h.Counts = h.store[:int(top)+1]
}

// tally counts a row, and returns a value that no sample exceeds.
func tally[T uint8 | uint16](counts *[MaxLevel + 1]uint32, row []T) uint16 {
	var seen T
	for _, v := range row {
		counts[v]++
		seen |= v
	}
	return uint16(seen)
}

// Bins fills bins with the mean count of each equal part of the values from low
// to high, for drawing. Where there are more bins than values, they repeat.
func (h *Histogram) Bins(bins []float64, low, high int) {
	values := max(high-low+1, 1)
	for i := range bins {
		from := low + i*values/len(bins)
		to := max(from+1, low+(i+1)*values/len(bins))
		sum := 0.0
		for v := max(from, 0); v < min(to, len(h.Counts)); v++ {
			sum += float64(h.Counts[v])
		}
		bins[i] = sum / float64(to-from)
	}
}

// Saturated returns the fraction of samples at or above a level.
func (h *Histogram) Saturated(level uint16) float64 {
	if h.Total == 0 {
		return 0
	}
	count := 0
	for _, n := range h.Counts[min(int(level), len(h.Counts)):] {
		count += int(n)
	}
	return float64(count) / float64(h.Total)
}

// outliers is the fraction of samples at each end that AutoLevels clips, so
// that hot and dead pixels have no say.
const outliers = 0.002

// AutoLevels returns black and white points that spread the samples over the
// screen's range.
func (h *Histogram) AutoLevels() (black, white int) {
	if h.Total == 0 {
		return 0, 0
	}
	clipped := min(int(math.Ceil(outliers*float64(h.Total))), h.Total/50)
	black, white = h.ranked(clipped), h.ranked(h.Total-1-clipped)
	if black == white {
		// The outliers are all that there is to see.
		black, white = h.ranked(0), h.ranked(h.Total-1)
	}
	if black == white {
		return 0, max(1, white, min(2*white, int(h.layout.Max())))
	}
	return black, white
}

// NeedsLevels reports whether the frame is hard to see until AutoLevels is
// applied: it is deep and uses under half its range, is nearly black, or
// exceeds its stated depth. One with nothing above the sensor's black level has
// nothing to show.
func (h *Histogram) NeedsLevels(black uint16) bool {
	if h.Total == 0 || h.ranked(h.Total-1) <= int(black) {
		return false
	}
	_, white := h.AutoLevels()
	full := int(h.layout.Max())
	return white > full || white < full/8 || h.layout.Bits > 8 && white < full/2
}

// ranked returns the value that has rank samples before it.
func (h *Histogram) ranked(rank int) int {
	for v, n := range h.Counts {
		rank -= int(n)
		if rank < 0 {
			return v
		}
	}
	return len(h.Counts) - 1
}
