package spectrum

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"
)

// minFrames is the fewest that have a spectrum worth the name.
const minFrames = 16

// A sampling puts frames on a steady grid of times, with holes where frames are
// missing, and transforms signals that were sampled so.
type sampling struct {
	seconds  []float64
	slots    []int
	interval float64
	// taper is a Hann window over the true times. Its sum is 2, so that a
	// transform's magnitude is an amplitude.
	taper []float64
}

func newSampling(seconds []float64) (*sampling, error) {
	n := len(seconds)
	if n < minFrames {
		return nil, fmt.Errorf("a spectrum needs %d frames or more, not %d: choose a longer range, in which the feature stays in view", minFrames, n)
	}
	intervals := make([]float64, n-1)
	for i := range intervals {
		intervals[i] = seconds[i+1] - seconds[i]
	}
	usual, span := slices.Sorted(slices.Values(intervals))[(n-2)/2], seconds[n-1]-seconds[0]
	if !(usual > 0 && span/usual < float64(8*n)) {
		return nil, errors.New("the frames are too uneven in time for a spectrum: choose a range without long gaps")
	}
	// Stamps may be rounded, so the interval comes from the whole span.
	var steps float64
	for _, interval := range intervals {
		steps += math.Round(interval / usual)
	}
	s := &sampling{seconds: seconds, interval: span / steps}
	var sum float64
	for _, t := range seconds {
		s.slots = append(s.slots, int(math.Round((t-seconds[0])/s.interval)))
		s.taper = append(s.taper, 1-math.Cos(2*math.Pi*(t-seconds[0]+s.interval/2)/(span+s.interval)))
		sum += s.taper[len(s.taper)-1]
	}
	for i := range s.taper {
		s.taper[i] *= 2 / sum
	}
	return s, nil
}

// resolution is the width of a bin before padding, in hertz.
func (s *sampling) resolution() float64 { return 1 / (s.interval * float64(s.length())) }

func (s *sampling) length() int { return s.slots[len(s.slots)-1] + 1 }

// prepare takes a steady drift from a signal, and tapers it.
func (s *sampling) prepare(signal []float64) {
	offset, drift := stat.LinearRegression(s.seconds, signal, nil, false)
	for i, t := range s.seconds {
		signal[i] = (signal[i] - offset - drift*t) * s.taper[i]
	}
}

// A transformer holds what one goroutine needs for transforms of one size.
type transformer struct {
	fft    *fourier.FFT
	padded []float64
	bins   []complex128
}

// newTransformer rounds least up to a power of two.
func newTransformer(least int) *transformer {
	size := 1 << bits.Len(uint(least-1))
	return &transformer{fourier.NewFFT(size), make([]float64, size), make([]complex128, size/2+1)}
}

// transform returns the bins of a prepared signal, valid until the next call.
func (t *transformer) transform(s *sampling, signal []float64) []complex128 {
	clear(t.padded)
	for i, slot := range s.slots {
		// Wrapping round leaves the value at each bin's frequency exact.
		t.padded[slot%len(t.padded)] += signal[i]
	}
	return t.fft.Coefficients(t.bins, t.padded)
}

// summit returns where, within half a step of the middle of three heights, the
// Gaussian through them peaks.
func summit(before, top, after float64) float64 {
	a, b, c := math.Log(before), math.Log(top), math.Log(after)
	if offset := (a - c) / (2 * (a - 2*b + c)); math.Abs(offset) <= 0.5 {
		return offset
	}
	return 0
}
