package units

import (
	"bytes"
	"strconv"

	"example.org/jlx/frame"
)

// Append is [Clock.Format] into a buffer, for text that changes with every frame.
func (c Clock) Append(text []byte, t frame.Time) []byte {
	start := len(text)
	text = strconv.AppendFloat(text, float64(t)/float64(c.Unit), 'f', c.Decimals, 64)
	if number := text[start:]; number[0] == '-' && len(bytes.Trim(number, "-0.")) == 0 {
		text = append(text[:start], number[1:]...)
	}
	return append(append(text, ' '), c.Symbol...)
}

// AppendRounded writes a positive figure that is read at a glance: with no
// decimals from 100 up, one from 1 up, and else two.
func AppendRounded(text []byte, v float64) []byte {
	decimals := 2
	if v >= 99.95 {
		decimals = 0
	} else if v >= 0.995 {
		decimals = 1
	}
	return strconv.AppendFloat(text, v, 'f', decimals, 64)
}
