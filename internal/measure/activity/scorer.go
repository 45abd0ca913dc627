package activity

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// minScore is the share of the threshold below which a change is not recorded.
	minScore = 0.62
	// maxNoiseRatio is the most by which a window's noise exceeds that of its
	// quietest stretch. What goes beyond is activity, however long it lasts.
	maxNoiseRatio = 4
)

// A scorer compares the changes in rows of windows with their noise, on one goroutine.
type scorer struct {
	*detector
	// first and last are the frames of the chunk to score.
	first, last int
	// found has an element for each frame of the chunk.
	found [scales][]evidence
	// ongoing is as in a detector, for the frames of the chunk.
	ongoing []float64

	// row holds the windows in hand, and totals the values of one of them.
	row    []window
	totals series

	scratch []float64
	ratios  []ratio
}

func (s *scorer) begin(first, last int) {
	s.first, s.last = first, last
	s.ongoing = make([]float64, s.frames)
	for scale := range s.found {
		s.found[scale] = make([]evidence, s.frames)
	}
}

// scoreRow screens each window with a quick estimate of its noise. Nearly all
// show nothing, and so are spared the robust estimates.
func (s *scorer) scoreRow(y int) {
	s.loadRow(y)
	for x := range s.row {
		w := &s.row[x]
		noise := s.totals.accumulate(w.values)
		noise = max(noise, s.quantisationNoise())
		minNoise := &s.minNoise[y*s.Columns+x]
		*minNoise = min(*minNoise, noise)
		if s.mayBeActive(noise) {
			s.scoreWindow(w, image.Pt(x, y), minNoise)
		}
	}
}

// mayBeActive screens the window in totals, given its white noise.
func (s *scorer) mayBeActive(noise float64) bool {
	// A long event passes for noise in the quick estimate.
	if noise > maxNoiseRatio*s.typicalNoise {
		return true
	}
	var limits [scales]float64
	for scale := range limits {
		limits[scale] = minScore * s.threshold * noise * s.noiseGain[scale]
	}
	return s.totals.exceeds(limits, s.first, s.last)
}

// scoreWindow adds a window to the evidence, with estimates that its own events do not sway.
func (s *scorer) scoreWindow(w *window, at image.Point, minNoise *float64) {
	s.refitLamp(w)
	white := s.robustNoise(w)
	*minNoise = min(*minNoise, s.totals.quietestNoise())
	flicker := w.lampSlope * s.lamp.peakToPeak()
	floor := s.noiseFloor(white, flicker)
	// A little of whatever was taken out may be left.
	residue := flicker/150 + w.banding/5

	var strongest outburst
	for scale, found := range s.found {
		noise := s.noiseAt(scale, white, *minNoise)
		noise = max(noise, floor*s.noiseGain[scale])
		residueContrast := residue / spread(2*halves[scale]+1, flank)
		limit := max(s.threshold*noise, residueContrast)

		quietNoise := max(*minNoise, s.minTypicalNoise*s.minNoiseGain[scale])
		weight := max(1, limit/s.threshold/quietNoise)
		for t := s.first; t <= s.last; t++ {
			if score := s.totals.change(scale, t) / limit; score > minScore {
				found[t].add(at, score, weight)
				if excess := weight * (score - 1); excess > strongest.excess {
					strongest = outburst{t, excess}
				}
			}
		}
	}
	if strongest.excess > 0 {
		s.addOngoing(w, strongest)
	}
}

// refitLamp corrects the least-squares fit of the lamp, which an event pulls towards itself.
func (s *scorer) refitLamp(w *window) {
	s.ratios = slices.Grow(s.ratios, s.frames)
	correction := s.lamp.robustSlope(w.values, s.ratios)
	// The corrected slope keeps to the same range as the first.
	correction = min(correction, s.maxLampSlope(w)-w.lampSlope)
	correction = max(correction, -w.lampSlope)
	floats.AddScaled(w.values, -correction, s.lamp.signal)
	w.lampSlope += correction
}

// robustNoise puts a window into totals, and returns its white noise apart from events.
func (s *scorer) robustNoise(w *window) float64 {
	untrimmed := s.totals.accumulate(w.values)
	return trimNoise(w.values, untrimmed)
}

func (s *scorer) samplesPerWindow() float64 { return float64(4 * s.Side * s.Side * s.Channels()) }

// quantisationNoise is what rounding to whole levels gives a window.
func (s *scorer) quantisationNoise() float64 { return math.Sqrt(s.samplesPerWindow() / 12) }

// noiseFloor returns the least noise to allow for in a window that the lamp changes by flicker.
func (s *scorer) noiseFloor(white, flicker float64) float64 {
	floor := s.quantisationNoise()
	if white < 1.5*floor {
		// Without noise to dither them, a window's samples all round the same way
		// as the lamp changes.
		jointRounding := min(flicker, s.samplesPerWindow()/3)
		floor = max(floor, jointRounding)
	}
	return floor
}

// noiseAt returns the noise of the contrasts in totals at one scale.
func (s *scorer) noiseAt(scale int, white, minNoise float64) float64 {
	// What a window does all the time, such as vibrating, is its noise. A thing
	// that moves slowly through it has contrasts that cancel.
	measured := s.contrastDeviation(scale, func(before, after float64) float64 { return (before + after) / 2 })
	gain := s.noiseGain[scale]
	noise := max(white*gain, measured)
	ceiling := maxNoiseRatio * max(minNoise, s.typicalNoise*gain)
	return min(noise, ceiling)
}

// contrastDeviation returns the robust deviation of a combination of the contrasts
// in totals, or 0 if the chunk is too short to tell.
func (s *scorer) contrastDeviation(scale int, combine func(before, after float64) float64) float64 {
	s.scratch = s.scratch[:0]
	// A stride with no small factor does not keep step with a vibration.
	for t := reach; t < s.frames-reach; t += 1 + 6*(t&1) {
		s.scratch = append(s.scratch, combine(s.totals.contrasts(scale, t)))
	}
	if len(s.scratch) < flank {
		return 0
	}
	return deviation(s.scratch)
}

// sampleNoise returns the median white noise of some windows, and how many times
// more they vary than that explains. Compression, filters and drift all make them do so.
func (s *scorer) sampleNoise() (typical float64, gain [scales]float64) {
	const rows, columns = 3, 12
	var whites []float64
	var gains [scales][]float64
	across, down := s.windows()
	for i := range rows {
		middle := (2*i + 1) * down / (2 * rows)
		s.loadRow(middle)
		for k := range columns {
			white := s.robustNoise(&s.row[k*across/columns])
			white = max(white, s.quantisationNoise())
			whites = append(whites, white)
			for scale := range gains {
				measured := s.contrastDeviation(scale, func(before, _ float64) float64 { return before })
				gains[scale] = append(gains[scale], measured/white)
			}
		}
	}
	for scale := range gain {
		gain[scale] = max(1, median(gains[scale]))
	}
	return median(whites), gain
}
