package losslessjpeg

// A predictor guesses a sample from those to its left (a), above it (b) and above to its
// left (c), as in table H.1.
type predictor int

const (
	left predictor = iota + 1
	up
	upLeft
	plane
	leftAndHalfSlope
	upAndHalfSlope
	mean
)

// reconstruct turns a row's differences into samples, and returns all their bits or'd
// together. The first row has none above it, and its first pixel is predicted by start.
func reconstruct(row, above []uint16, components int, p predictor, start uint16) (bits int32) {
	for i := range components {
		if above == nil {
			row[i] += start
			bits |= addLeft(row[i:], components)
			continue
		}
		row[i] += above[i]
		bits |= p.add(row[i:], above[i:], components)
	}
	return bits
}

// add reconstructs every step-th sample of a row after its first. Each case is a loop of
// its own once it is inlined.
func (p predictor) add(row, above []uint16, step int) (bits int32) {
	switch p {
	case up:
		return addPrediction(row, above, step, func(_, b, _ int32) int32 { return b })
	case upLeft:
		return addPrediction(row, above, step, func(_, _, c int32) int32 { return c })
	case plane:
		return addPrediction(row, above, step, func(a, b, c int32) int32 { return a + b - c })
	case leftAndHalfSlope:
		return addPrediction(row, above, step, func(a, b, c int32) int32 { return a + (b-c)>>1 })
	case upAndHalfSlope:
		return addPrediction(row, above, step, func(a, b, c int32) int32 { return b + (a-c)>>1 })
	case mean:
		return addPrediction(row, above, step, func(a, b, _ int32) int32 { return (a + b) >> 1 })
	}
	return addLeft(row, step)
}

func addLeft(row []uint16, step int) int32 {
	var a, bits uint16
	for x := uint(0); x < uint(len(row)); x += uint(step) {
		a += row[x]
		row[x] = a
		bits |= a
	}
	return int32(bits)
}

func addPrediction(row, above []uint16, step int, predict func(a, b, c int32) int32) int32 {
	a := row[0]
	bits := a
	for x := step; x < len(row); x += step {
		a = row[x] + uint16(predict(int32(a), int32(above[x]), int32(above[x-step])))
		row[x] = a
		bits |= a
	}
	return int32(bits)
}
