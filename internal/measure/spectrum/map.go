package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/scheduler"
)

const (
	// mapBudget bounds the cells times the frames that are held at once. A longer
	// range is cut into segments, whose spectra are averaged.
	mapBudget                = 1 << 22
	minMapCells, maxMapCells = 768, 4096
)

// A Map holds the dominant vibration of each cell of a picture.
type Map struct {
	digest.Grid
	// Peaks is zero for a cell in which nothing stands clear of the noise.
	Peaks []Peak
	// TooLarge says of each cell whether it moves too far for its peak to be trusted.
	TooLarge []bool
	// Bands group the cells by frequency, the one that moves most first.
	Bands      []Band
	Resolution float64
	backdrop   *image.Gray
}

// A Band is the cells that share a frequency. Its Peak is their median.
type Band struct {
	Peak
	Cells []int
}

// NewMap returns the map of a range of frames, or gauge.ErrUnknownRate.
func NewMap(ctx context.Context, stream *scheduler.Stream, r frame.Range, report progress.Func) (*Map, error) {
	info, n := stream.Info(), r.Len()
	if err := gauge.CheckUnbroken(info, info.Number(r.First), info.Number(r.At(n-1))); err != nil {
		return nil, err
	}
	grid := digest.NewGrid(info.Layout, max(minMapCells, min(maxMapCells, mapBudget/n)))
	segments, err := segment(info, r, mapBudget/max(minMapCells/2, grid.Cells()))
	if err != nil {
		return nil, err
	}
	mean, inFrames, err := meanPicture(ctx, stream, r, grid)
	if err != nil {
		return nil, err
	}
	reducer := newShifts(mean, grid, info.Aspect())
	w := newWelch(segments, reducer.Len())
	err = digest.Pass{Stream: stream, Range: r}.Each(ctx, reducer, func(k int, numbers []float32) error {
		w.add(numbers)
		report.Report(progress.Report{Doing: "Mapping", Done: k + 1, Total: n})
		return nil
	})
	if err != nil {
		return nil, err
	}
	m := &Map{Grid: grid, Resolution: segments[0].resolution(), TooLarge: blurredCells(inFrames, mean, grid), backdrop: dimmed(mean)}
	for cell := range grid.Cells() {
		m.Peaks = append(m.Peaks, w.dominant(cell))
	}
	m.group()
	return m, nil
}

// Doubt warns of motion that is too large for the map, or is empty.
func (m *Map) Doubt() string {
	count := 0
	for _, tooLarge := range m.TooLarge {
		if tooLarge {
			count++
		}
	}
	// A lone cell among many may be a glint.
	if count <= min(1, m.Cells()/100) {
		return ""
	}
	return fmt.Sprintf("In %.0f%% of the picture the motion is too large for the map, which holds up to a pixel or so. "+
		"There it may miss a vibration, or show a wrong size or a multiple of the frequency. Take the spectrum of a point there, or bin the picture first.",
		math.Ceil(100*float64(count)/float64(m.Cells())))
}

// segment cuts a range into equal parts of no more than so many frames.
func segment(info *frame.Info, r frame.Range, most int) (segments []*sampling, err error) {
	n := r.Len()
	count := (n + most - 1) / most
	for i := range count {
		var seconds []float64
		for k := i * n / count; k < (i+1)*n/count; k++ {
			t, known := info.Time(r.At(k))
			if !known {
				return nil, gauge.ErrUnknownRate
			}
			seconds = append(seconds, t.Seconds())
		}
		s, err := newSampling(seconds)
		if err != nil {
			return nil, err
		}
		segments = append(segments, s)
	}
	return segments, nil
}

// A welch averages the power spectra of many signals over segments.
type welch struct {
	segments []*sampling
	done     int
	*transformer
	// signals holds the segment in hand, and powers the mean so far, by signal.
	signals, powers [][]float32
	// clearance is the multiple of its median power that noise does not reach.
	clearance float64
}

func newWelch(segments []*sampling, signals int) *welch {
	frames := len(segments[0].slots) + 1
	w := &welch{segments: segments, transformer: newTransformer(frames)}
	for range signals {
		w.signals, w.powers = append(w.signals, make([]float32, 0, frames)), append(w.powers, make([]float32, len(w.bins)))
	}
	// The mean power of noise has a gamma distribution, whose median is about a
	// third below its shape. The median of few bins is itself uncertain.
	shape := float64(len(segments))
	rare := mathext.GammaIncRegCompInv(shape, 1e-3/float64(signals*len(w.bins)))
	w.clearance = rare / (shape - 0.31) * (1 + 8/math.Sqrt(shape*float64(frames)))
	return w
}

func (w *welch) add(numbers []float32) {
	for i, v := range numbers {
		w.signals[i] = append(w.signals[i], v)
	}
	s := w.segments[w.done]
	if len(w.signals[0]) < len(s.slots) {
		return
	}
	signal := make([]float64, len(s.slots))
	for i, held := range w.signals {
		for k, v := range held {
			signal[k] = float64(v)
		}
		s.prepare(signal)
		for bin, c := range w.transform(s, signal) {
			w.powers[i][bin] += float32((real(c)*real(c) + imag(c)*imag(c)) / float64(len(w.segments)))
		}
		w.signals[i] = held[:0]
	}
	w.done++
}

// dominant returns the strongest peak of a cell that either of its signals shows.
func (w *welch) dominant(cell int) Peak {
	across, along := w.powers[2*cell], w.powers[2*cell+1]
	floor := func(powers []float32) float32 {
		const leastPower = 1e-8
		return max(leastPower, float32(w.clearance)*slices.Sorted(slices.Values(powers))[len(powers)/2])
	}
	power := func(bin int) float64 { return float64(across[bin] + along[bin]) }
	floorAcross, floorAlong, binHz := floor(across), floor(along), w.fft.Freq(1)/w.segments[0].interval
	resolution, best := w.segments[0].resolution(), 0
	for bin := max(1, int(math.Ceil(lowestBin*resolution/binHz))); bin < len(across)-1; bin++ {
		clear := across[bin] > floorAcross || along[bin] > floorAlong
		if clear && power(bin) > max(power(bin-1), power(bin+1)) && (best == 0 || power(bin) > power(best)) {
			best = bin
		}
	}
	// A thing that passes by has power at all low frequencies, and no peak.
	if apart := int(math.Ceil(2.5 * resolution / binHz)); best == 0 ||
		power(best) < 4*power(max(0, best-apart)) || power(best) < 4*power(min(len(across)-1, best+apart)) {
		return Peak{}
	}
	offset := summit(power(best-1), power(best), power(best+1))
	height := power(best) * math.Pow(power(best+1)/power(best-1), offset/4)
	return Peak{(float64(best) + offset) * binHz, math.Sqrt(height)}
}

// group sorts the moving cells into bands.
func (m *Map) group() {
	var moving []int
	for cell, p := range m.Peaks {
		if p.Hz > 0 {
			moving = append(moving, cell)
		}
	}
	slices.SortFunc(moving, func(a, b int) int { return cmp.Compare(m.Peaks[a].Hz, m.Peaks[b].Hz) })
	for len(moving) > 0 {
		n := 1
		for n < len(moving) && m.Peaks[moving[n]].Hz-m.Peaks[moving[n-1]].Hz < m.Resolution {
			n++
		}
		band := Band{Peak{Hz: m.Peaks[moving[n/2]].Hz}, moving[:n:n]}
		slices.SortFunc(band.Cells, func(a, b int) int { return cmp.Compare(m.Peaks[b].Amplitude, m.Peaks[a].Amplitude) })
		band.Amplitude = m.Peaks[band.Cells[n/2]].Amplitude
		m.Bands, moving = append(m.Bands, band), moving[n:]
	}
	slices.SortStableFunc(m.Bands, func(a, b Band) int {
		return cmp.Compare(b.Amplitude*float64(len(b.Cells)), a.Amplitude*float64(len(a.Cells)))
	})
}
