package filter

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A band is the frequencies from low to high, in hertz.
type band struct{ low, high float64 }

func parseBand(text string) (b band, ok bool) {
	const highest = 1e15
	lowText, highText, _ := strings.Cut(text, ":")
	low, lowErr := strconv.ParseFloat(strings.TrimSpace(lowText), 64)
	high, highErr := strconv.ParseFloat(strings.TrimSpace(highText), 64)
	return band{low, high}, lowErr == nil && highErr == nil && low >= 0 && low < high && high <= highest
}

func (b band) String() string { return decimal(b.low) + ":" + decimal(b.high) }

// rounded keeps so many significant digits.
func rounded(n float64, digits int) float64 {
	return number(strconv.FormatFloat(n, 'e', digits-1, 64))
}

// A timeGrid puts frames at their true times among evenly spaced slots.
type timeGrid struct {
	// places has each frame's time, in slots from the first.
	places   []float64
	slots    int
	interval float64
}

func newTimeGrid(seconds []float64) (timeGrid, error) {
	const mostSlotsForAFrame = 4
	intervals := make([]float64, len(seconds)-1)
	for i := range intervals {
		intervals[i] = seconds[i+1] - seconds[i]
	}
	usual, steps := slices.Sorted(slices.Values(intervals))[len(intervals)/2], 0.0
	// Counting the steps one by one keeps rounded stamps from adding up to a slot.
	for _, interval := range intervals {
		steps += math.Round(interval / usual)
	}
	if slices.Min(intervals) < 0 || !(usual > 0 && steps < mostSlotsForAFrame*float64(len(seconds))) {
		return timeGrid{}, errors.New("the frames' times are too uneven to tell frequencies: give A:B, a run of frames without long gaps")
	}
	g := timeGrid{slots: int(steps) + 1, interval: (seconds[len(seconds)-1] - seconds[0]) / steps}
	for _, t := range seconds {
		g.places = append(g.places, (t-seconds[0])/g.interval)
	}
	return g, nil
}

// spread interpolates a value for each frame to one for each slot.
func (g timeGrid) spread(slots, frames []place) {
	k := 0
	for i := range slots {
		for k+2 < len(frames) && g.places[k+1] <= float64(i) {
			k++
		}
		share := min(1, (float64(i)-g.places[k])/max(g.places[k+1]-g.places[k], 1e-9))
		slots[i] = frames[k] + scaled(frames[k+1]-frames[k], share)
	}
}

// gather undoes spread.
func (g timeGrid) gather(frames, slots []place) {
	for k, at := range g.places {
		i := min(int(at), g.slots-2)
		frames[k] = slots[i] + scaled(slots[i+1]-slots[i], at-float64(i))
	}
}

// A bandPass keeps one band of a path, without delaying it.
//
// A path that ends abruptly has every frequency, so its ends are tapered. What
// the taper takes from a vibration in the band is given back afterwards, which is
// known as normalised convolution.
type bandPass struct {
	timeGrid
	fft                      *fourier.CmplxFFT
	response, taper, restore []float64
	signal, bins             []place
}

func newBandPass(g timeGrid, b band) *bandPass {
	// The padding keeps the end from wrapping round to the start.
	length := smoothLength(g.slots * 3 / 2)
	p := &bandPass{timeGrid: g, fft: fourier.NewCmplxFFT(length), signal: make([]place, length), bins: make([]place, length)}
	b.high = min(b.high, 0.5/g.interval)
	width, bin := b.high-b.low, 1/(float64(length)*g.interval)
	// The finest detail of the response is the band's width, or its distance from zero.
	finest := width
	if b.low > 0 {
		finest = min(width, b.low)
	}
	const skirt, taperCycles, leastKept = 0.1, 0.7, 0.3
	pass := func(hz float64) float64 {
		return ease(1-(b.low-hz)/max(skirt*finest, bin)) * ease(1-(hz-b.high)/max(skirt*width, bin))
	}
	taperSlots := min(taperCycles/finest/g.interval, float64(g.slots)/2)
	for i := range g.slots {
		p.taper = append(p.taper, ease((float64(min(i, g.slots-1-i))+0.5)/taperSlots))
		p.signal[i] = complex(p.taper[i], 0)
	}
	for i := range length {
		p.response = append(p.response, pass(b.low+width/2+math.Abs(p.fft.Freq(i))/g.interval))
	}
	p.convolve()
	most := real(p.signal[g.slots/2])
	for _, kept := range p.signal[:g.slots] {
		p.restore = append(p.restore, 1/max(real(kept), leastKept*most))
	}
	for i := range p.response {
		p.response[i] = pass(math.Abs(p.fft.Freq(i)) / g.interval)
	}
	return p
}

// smoothLength returns the least length from n on that the transform is quick for.
func smoothLength(n int) int {
	power := 1
	for 8*power < n {
		power *= 2
	}
	for _, factor := range []int{4, 5, 6} {
		if factor*power >= n {
			return factor * power
		}
	}
	return 8 * power
}

// ease rises from 0 to 1 as a raised cosine.
func ease(share float64) float64 { return (1 - math.Cos(math.Pi*max(0, min(1, share)))) / 2 }

func (p *bandPass) convolve() {
	p.fft.Coefficients(p.bins, p.signal)
	for i, gain := range p.response {
		p.bins[i] = scaled(p.bins[i], gain)
	}
	p.fft.Sequence(p.signal, p.bins)
}

// apply filters a path, which has a place for each frame.
func (p *bandPass) apply(path []place) {
	slots := p.signal[:p.slots]
	clear(p.signal[p.slots:])
	p.spread(slots, path)
	mean, slope := trend(slots)
	for i := range slots {
		slots[i] = scaled(slots[i]-mean-scaled(slope, float64(i)-float64(p.slots-1)/2), p.taper[i])
	}
	p.convolve()
	for i := range slots {
		slots[i] = scaled(slots[i], p.restore[i])
	}
	p.gather(path, slots)
}

// trend fits a line, by its middle and its step.
func trend(path []place) (mean, slope place) {
	n := float64(len(path))
	for i, p := range path {
		mean += p
		slope += scaled(p, float64(i)-(n-1)/2)
	}
	return scaled(mean, 1/n), scaled(slope, 12/(n*(n*n-1)))
}
