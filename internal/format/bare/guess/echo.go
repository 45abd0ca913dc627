package guess

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A cepstrum says for each lag how much some signals are an echo of themselves, in
// units of its noise. Unlike their autocorrelation, it makes little of smoothness and
// of a pattern in the scene, and it is highest at the first of several echoes.
type cepstrum []float64

// cepstrumOf takes signals of one length, and gives the lags below longest.
func cepstrumOf(signals [][]float64, longest int) cepstrum {
	size := 1 << bits.Len(uint(len(signals[0])+longest-1))
	fft, padded := fourier.NewFFT(size), make([]float64, size)
	bins, power := make([]complex128, size/2+1), make([]float64, size/2+1)
	total := 0.0
	for _, signal := range signals {
		copy(padded, signal)
		for i, bin := range fft.Coefficients(bins, padded) {
			p := real(bin)*real(bin) + imag(bin)*imag(bin)
			power[i], total = power[i]+p, total+p
		}
	}
	// The floor keeps the gaps in a spectrum from counting for more than its peaks.
	floor := 0.01*total/float64(len(power)) + math.SmallestNonzeroFloat32
	for i, p := range power {
		bins[i] = complex(math.Log(p+floor), 0)
	}
	c := cepstrum(fft.Sequence(padded, bins)[:longest])
	sizes := make([]float64, len(c))
	for i, v := range c {
		sizes[i] = math.Abs(v)
	}
	noise := max(median(sizes)/medianOfNormal, 1e-4*float64(size))
	for i := range c {
		c[i] /= noise
	}
	return c
}

// strongest returns the lag from a shortest on, or 0 if there is none.
func (c cepstrum) strongest(shortest int) int {
	if shortest >= len(c) {
		return 0
	}
	return shortest + slices.Index(c[shortest:], slices.Max(c[shortest:]))
}

// near returns the strongest echo within one of a lag.
func (c cepstrum) near(lag int) float64 { return slices.Max(c[lag-1 : min(lag+2, len(c))]) }

// medianOfNormal is the median size of normal noise, in standard deviations.
const medianOfNormal = 0.6745

// median sorts its values.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// changes returns the steps between levels that are two apart, and so of one colour. They are
// compressed, so that edges and hot pixels do not outweigh texture.
func changes(levels []uint16) []float64 {
	steps := make([]float64, len(levels)-2)
	for i := range steps {
		step := float64(levels[i+2]) - float64(levels[i])
		steps[i] = math.Copysign(math.Sqrt(math.Abs(step)), step)
	}
	return steps
}
