package jlx

import "math/bits"

// The constants of the format.
const (
	contextCount = 365
	startA       = 256
	maxA         = 2000
	countN       = 56
	minC, maxC   = -32, 31

	maxWordBits = 16
	escapeZeros = 7
)

// A state is what one context has learnt: the size of its errors, their bias,
// and the correction of the prediction.
type state struct {
	a    int16
	b, c int8
}

// A model is the contexts of one strip.
type model [contextCount]state

func resetModels(models []model) {
	for i := range models[0] {
		models[0][i] = state{a: startA}
	}
	for s := range models[1:] {
		models[s+1] = models[0]
	}
}

// quantised maps a gradient plus 255 to its region, −4 to 4.
var quantised = func() (table [511]int8) {
	for _, threshold := range []int{1, 3, 7, 21} {
		for g := threshold; g <= 255; g++ {
			table[255+g]++
			table[255-g]--
		}
	}
	return table
}()

// context is step 1: it chooses a state by the gradients.
func (m *model) context(a, b, c, d int) (s *state, sign int) {
	q := 81*int(quantised[255+d-b]) + 9*int(quantised[255+b-c]) + int(quantised[255+c-a])
	sign = q>>31 | 1
	return &m[sign*q], sign
}

// predict is step 2.
func (s *state) predict(a, b, c, sign int) int {
	p := clamp(a+b-c, min(a, b), max(a, b))
	return clamp(p+sign*int(s.c), 0, 255)
}

// k is the least k ≥ 0 with 32<<k ≥ A, for step 4.
func (s *state) k() int { return bits.Len16(uint16(s.a-1) >> 5) }

// update is step 5.
func (s *state) update(e, m int) {
	s.a = min(maxA, s.a-s.a>>4+int16(m))
	b := int(s.b) + e
	switch {
	case b <= -countN:
		b, s.c = max(b+countN, 1-countN), max(s.c-1, minC)
	case b > 0:
		b, s.c = min(b-countN, 0), min(s.c+1, maxC)
	}
	s.b = int8(b)
}

func clamp(v, low, high int) int { return min(max(v, low), high) }
