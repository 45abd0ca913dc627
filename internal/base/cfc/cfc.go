// Package cfc filters evenly sampled values to a channel frequency class of SAE J211.
package cfc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Class is a channel frequency class. As a flag it is its number.
type Class int

// None leaves values as they are.
const None Class = 0

// Classes are those of the standard.
var Classes = []Class{60, 180, 600, 1000}

// Validate fails for a class that is neither None nor in the standard.
func (c Class) Validate() error {
	if c != None && !slices.Contains(Classes, c) {
		return unknown(strconv.Itoa(int(c)))
	}
	return nil
}

func unknown(text string) error {
	return fmt.Errorf("%q is no channel frequency class; choose 60, 180, 600 or 1000", text)
}

func (c Class) String() string {
	if c == None {
		return ""
	}
	return "CFC " + strconv.Itoa(int(c))
}

// Set implements pflag.Value.
func (c *Class) Set(text string) error {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || !slices.Contains(Classes, Class(n)) {
		return unknown(text)
	}
	*c = Class(n)
	return nil
}

// Type implements pflag.Value.
func (c *Class) Type() string { return "CLASS" }

// Hz returns the design frequency of each of the filter's two passes.
func (c Class) Hz() float64 { return float64(c) * 1.25 / 0.6 }

// LeastRate returns the fewest samples a second that can be filtered. Nearer to twice
// the design frequency, the filter would pass nearly everything.
func (c Class) LeastRate() float64 { return math.Ceil(2.4*c.Hz() - 1e-9) }

// CheckRate fails if samples come too slowly for the class.
func (c Class) CheckRate(rate float64) error {
	// Rounded time stamps put a measured rate slightly off its nominal value.
	const slack = 1.001
	if rate*slack >= c.LeastRate() {
		return nil
	}
	wayOut := "do without the filter"
	if lowest := Classes[0]; rate*slack >= lowest.LeastRate() {
		wayOut = "choose a lower class"
	}
	return fmt.Errorf("%v needs at least %.0f samples a second, and there are %.5g: %s", c, c.LeastRate(), rate, wayOut)
}

// Filter returns values after a two-pole Butterworth low-pass, run forwards and then
// backwards. They must be finite. Beyond each end they are continued by turning them
// about that end, so a straight line passes unchanged, and so do the two end values.
func (c Class) Filter(values []float64, rate float64) ([]float64, error) {
	if err := c.CheckRate(rate); err != nil && c != None {
		return nil, err
	}
	n := len(values)
	if c == None || n < 3 {
		return slices.Clone(values), nil
	}
	chord := func(i int) float64 { return values[0] + (values[n-1]-values[0])*float64(i)/float64(n-1) }
	// The start of a pass dies away within some periods of the design frequency. A run
	// that is far shorter than one is all but its chord, however long the padding.
	pad := int(min(4*rate/c.Hz()+32, float64(64*n)))
	padded, period := make([]float64, n+2*pad), 2*(n-1)
	for k := range padded {
		if i := ((k-pad)%period + period) % period; i < n {
			padded[k] = values[i] - chord(i)
		} else {
			padded[k] = chord(period-i) - values[period-i]
		}
	}
	for range 2 {
		lowPass(padded, c.Hz()/rate)
		slices.Reverse(padded)
	}
	out := padded[pad : pad+n : pad+n]
	for i := range out {
		out[i] += chord(i)
	}
	return out, nil
}

// lowPass filters in place, at a design frequency in cycles per sample.
func lowPass(values []float64, frequency float64) {
	w := math.Tan(math.Pi * frequency)
	norm := 1 + math.Sqrt2*w + w*w
	a0, b1, b2 := w*w/norm, 2*(1-w*w)/norm, (math.Sqrt2*w-1-w*w)/norm
	var x1, x2, y1, y2 float64
	for i, x := range values {
		y := a0*(x+2*x1+x2) + b1*y1 + b2*y2
		x1, x2, y1, y2 = x, x1, y, y1
		values[i] = y
	}
}
