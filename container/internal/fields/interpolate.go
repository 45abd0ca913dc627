package fields

import "example.org/jlx/frame"

// interpolate replaces every second line, from first on, by the mean of its
// neighbours. The others stay in their places, so a still scene does not jump
// from field to field.
func interpolate[S uint8 | uint16](samples []S, l frame.Layout, order Order, first int) {
	row := l.Width * l.Channels()
	if !order.inColumns() {
		interpolateLines(samples, row, first)
		return
	}
	for y := range l.Height {
		interpolateLines(samples[y*row:][:row], l.Channels(), first)
	}
}

func interpolateLines[S uint8 | uint16](samples []S, length, first int) {
	for at := first * length; at < len(samples); at += 2 * length {
		before, after := at-length, at+length
		if before < 0 {
			before = after
		} else if after == len(samples) {
			after = before
		}
		line, a, b := samples[at:][:length], samples[before:][:length], samples[after:][:length]
		for i := range line {
			line[i] = S((uint32(a[i]) + uint32(b[i]) + 1) / 2)
		}
	}
}
