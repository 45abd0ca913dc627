// Package spectrum finds the frequencies of a feature's motion, and the
// dominant frequency of each part of a picture.
package spectrum

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/table"
)

const (
	maxPeaks = 10
	// padding is the least number of bins for each that the frames resolve.
	padding = 4
	// lowestBin leaves out what cannot be told from drift.
	lowestBin = 1.5
)

// A Peak is one vibration. Its amplitude is the greatest distance from its
// centre, in whatever direction.
type Peak struct {
	Hz        float64 `json:"hz"`
	Amplitude float64 `json:"amplitude"`
}

// A Spectrum is the amplitude of a motion by frequency.
type Spectrum struct {
	Hz, Amplitudes []float64
	// Scale has the unit of the amplitudes.
	Scale gauge.Scale
	// Peaks stand clear of the noise, strongest first.
	Peaks []Peak
	// Resolution is one over the time observed. Vibrations less than twice as
	// far apart merge into one peak.
	Resolution float64
	frames     int
	// x and y are the prepared positions.
	grid *sampling
	x, y []float64
}

// Of returns the spectrum of a motion's positions as tracked.
func Of(m *motion.Motion) (*Spectrum, error) {
	grid, err := newSampling(m.Seconds)
	if err := cmp.Or(m.CheckUnbroken(), err); err != nil {
		return nil, err
	}
	x, y := chart.Scaled(m.X.Measured, m.Scale.LocatedAspect()), slices.Clone(m.Y.Measured)
	grid.prepare(x)
	grid.prepare(y)
	t := newTransformer(padding * grid.length())
	binsX := slices.Clone(t.transform(grid, x))
	s := &Spectrum{Scale: m.Scale, Resolution: grid.resolution(), Peaks: []Peak{}, frames: len(m.Fixes), grid: grid, x: x, y: y}
	for i, binY := range t.transform(grid, y) {
		s.Hz = append(s.Hz, t.fft.Freq(i)/grid.interval)
		s.Amplitudes = append(s.Amplitudes, reach(binsX[i], binY))
	}
	for _, i := range s.summits(1e-5 * m.Scale.Pixel()) {
		hz := s.Hz[i] + s.Hz[1]*summit(s.Amplitudes[i-1], s.Amplitudes[i], s.Amplitudes[i+1])
		if peak := (Peak{hz, s.At(hz)}); len(s.Peaks) < maxPeaks && !s.isSideLobe(grid, peak) {
			s.Peaks = append(s.Peaks, peak)
		}
	}
	slices.SortFunc(s.Peaks, func(a, b Peak) int { return cmp.Compare(b.Amplitude, a.Amplitude) })
	return s, nil
}

// At returns the amplitude at any frequency.
func (s *Spectrum) At(hz float64) float64 { return reach(s.grid.at(hz, s.x), s.grid.at(hz, s.y)) }

// reach returns the semi-major axis of the ellipse that two phasors trace.
func reach(x, y complex128) float64 { return (cmplx.Abs(x+1i*y) + cmplx.Abs(x-1i*y)) / 2 }

// at transforms a prepared signal at one frequency, with the true times.
func (s *sampling) at(hz float64, signal []float64) (sum complex128) {
	for i, t := range s.seconds {
		sum += cmplx.Rect(signal[i], -2*math.Pi*hz*(t-s.seconds[0]))
	}
	return sum
}

// summits returns the highest bins that top their neighbours, the noise round
// them and least.
func (s *Spectrum) summits(least float64) (found []int) {
	const floorBins = 100
	a, half := s.Amplitudes, int(floorBins*s.Resolution/s.Hz[1])
	// Noise along one direction passes k times its median once in 2^(k²) bins.
	clearance := 1.1 * math.Sqrt(math.Log2(1000*float64(len(a))))
	floors := map[int]float64{}
	for i := 1; i < len(a)-1; i++ {
		if s.Hz[i] < lowestBin*s.Resolution || a[i] <= max(least, a[i-1]) || a[i] < a[i+1] {
			continue
		}
		block := i / (half / 2)
		if _, known := floors[block]; !known {
			middle := block*(half/2) + half/4
			around := slices.Sorted(slices.Values(a[max(0, middle-half):min(len(a), middle+half)]))
			floors[block] = around[len(around)/2]
		}
		if a[i] > clearance*floors[block] {
			found = append(found, i)
		}
	}
	slices.SortFunc(found, func(i, j int) int { return cmp.Compare(a[j], a[i]) })
	return found[:min(len(found), 5*maxPeaks)]
}

// isSideLobe reports whether a peak is mostly what the taper, and any missing
// frames, let leak from the stronger ones.
func (s *Spectrum) isSideLobe(grid *sampling, p Peak) bool {
	var leak float64
	for _, strong := range s.Peaks {
		for _, apart := range []float64{p.Hz - strong.Hz, p.Hz + strong.Hz} {
			bins := max(1.5, math.Abs(apart)/s.Resolution)
			leak += strong.Amplitude * max(1/(math.Pi*bins*(bins*bins-1)), cmplx.Abs(grid.at(apart, grid.taper))/2)
		}
	}
	return p.Amplitude < 2.5*leak
}

// Describe writes a peak as in "137.30 Hz, 0.0501 px".
func (p Peak) Describe(resolution float64, scale gauge.Scale) string {
	unit, factor := scale.Suited(scale.Unit(), p.Amplitude)
	return fmt.Sprintf("%s, %s %s", hertz(p.Hz, resolution), units.Significant(p.Amplitude*factor, 3), unit)
}

// hertz writes a frequency to about a hundredth of the resolution.
func hertz(hz, resolution float64) string {
	return fmt.Sprintf("%.*f Hz", max(0, 1-int(math.Floor(math.Log10(resolution/2)))), hz)
}

// Chart plots the spectrum.
func (s *Spectrum) Chart() chart.Chart {
	unit, factor := s.Scale.Suited(s.Scale.Unit(), slices.Max(s.Amplitudes))
	line := chart.Series{X: s.Hz, Y: chart.Scaled(s.Amplitudes, factor), Colour: chart.Colour(0)}
	title := "Spectrum"
	if len(s.Peaks) > 0 {
		title += ", strongest at " + s.Peaks[0].Describe(s.Resolution, s.Scale)
	}
	return chart.Chart{Title: title, XLabel: "Frequency (Hz)", YLabel: fmt.Sprintf("Amplitude (%s)", unit), Series: []chart.Series{line}}
}

// Table lists the spectrum.
func (s *Spectrum) Table() *table.Table {
	out := table.New("hz", "amplitude_"+string(s.Scale.Unit()))
	for i, hz := range s.Hz {
		out.Add(table.Number(hz), table.Number(s.Amplitudes[i]))
	}
	return out
}
