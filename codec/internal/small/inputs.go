package small

// A tap is a number near the sample being coded: dx columns to the right and dy
// rows down, in a buffer of a plane. One that moves follows its tile's motion.
type tap struct {
	buffer buffer
	plane  int
	dx, dy int
	moves  bool
}

// An input is the taps that share a weight.
type input []tap

type offsets [][2]int

var (
	// These have the offsets for even columns, and those for odd ones.
	ownOffsets = [2]offsets{
		{{0, -1}, {-1, -1}, {1, -1}, {0, -2}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}, {-2, -2}, {2, -2}, {-3, -1}, {3, -1}},
		{{-1, 0}, {1, 0}, {0, -1}, {-1, -1}, {1, -1}, {0, -2}, {-3, 0}, {3, 0}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}},
	}
	errorOffsets = [2][]offsets{
		{{{0, -1}}, {{-1, -1}, {1, -1}}, {{0, -2}}, {{-2, -1}, {2, -1}, {-2, -2}, {2, -2}}, {{-1, -2}, {1, -2}, {-3, -1}, {3, -1}}},
		{{{0, -1}}, {{-1, 0}, {1, 0}}, {{-1, -1}, {1, -1}}, {{0, -2}, {-2, -1}, {2, -1}}, {{-3, 0}, {3, 0}}},
	}
	otherOffsets   = offsets{{0, -1}, {-1, -1}, {1, -1}}
	earlierOffsets = offsets{{0, 0}, {-1, 0}, {1, 0}}
	keyOffsets     = offsets{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}, {-2, 0}, {2, 0}, {0, -2}, {0, 2}}
	centre         = offsets{{0, 0}}
)

func (o offsets) together(s buffer, plane int) (taps input) {
	for _, d := range o {
		taps = append(taps, tap{buffer: s, plane: plane, dx: d[0], dy: d[1], moves: s == keyBuffer})
	}
	return taps
}

func (o offsets) apart(s buffer, plane int) (inputs []input) {
	for _, t := range o.together(s, plane) {
		inputs = append(inputs, input{t})
	}
	return inputs
}

// predictionOf returns the sum that predicts the samples of a half.
func predictionOf(s *shape, plane, parity int) sum {
	p := sum{inputs: ownOffsets[parity].apart(sampleBuffer, plane), target: sampleBuffer}
	copy(p.opening.factors[:], [][]int32{{one}, {one / 2, one / 2}}[parity])
	for other := range s.planeCount {
		if other == plane-1 && s.step == 1 {
			// A channel starts out with the same errors as the one before.
			copy(p.opening.factors[len(p.inputs):], [][]int32{{one, 0, 0, -one}, {one, -one / 2, -one / 2}}[parity])
		}
		if other < plane {
			p.inputs = append(p.inputs, earlierOffsets.apart(sampleBuffer, other)...)
		}
		if other != plane {
			p.inputs = append(p.inputs, otherOffsets.apart(sampleBuffer, other)...)
		}
	}
	p.alone = len(p.inputs)
	p.inputs = append(p.inputs, keyOffsets.apart(keyBuffer, plane)...)
	for earlier := range plane {
		p.inputs = append(p.inputs, centre.apart(keyBuffer, earlier)...)
	}
	// The sensor's own pattern stays where it is.
	p.inputs = append(p.inputs, input{{buffer: keyBuffer, plane: plane}})
	return p
}

// spreadOf returns the sum that predicts the errors of a half.
func spreadOf(plane, parity int) sum {
	inputs := []input{centre.together(wholeBuffer, plane), centre.together(contrastBuffer, plane)}
	for _, group := range errorOffsets[parity] {
		inputs = append(inputs, group.together(errorBuffer, plane))
	}
	for earlier := range plane {
		inputs = append(inputs, centre.together(errorBuffer, earlier))
	}
	opening := weights{bias: 64, factors: [maxInputs]int32{2: 64, 3: 64}}
	return sum{inputs: inputs, alone: len(inputs), target: errorBuffer, opening: opening}
}
