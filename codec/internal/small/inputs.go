package small

// A tap is a number near the sample being coded: dx columns to the right and dy
// rows down, in a sheet of a plane. One that moves follows its tile's motion.
type tap struct {
	sheet  sheet
	plane  int
	dx, dy int
	moves  bool
}

// An input is the taps that share a weight.
type input []tap

type offsets [][2]int

var (
	ownOffsets     = offsets{{-1, 0}, {-2, 0}, {0, -1}, {-1, -1}, {1, -1}, {0, -2}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}, {-2, -2}, {2, -2}}
	otherOffsets   = offsets{{0, -1}, {-1, -1}, {1, -1}}
	earlierOffsets = offsets{{0, 0}, {-1, 0}, {1, 0}}
	keyOffsets     = offsets{{0, 0}, {-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}, {-2, 0}, {0, -2}, {2, 0}, {0, 2}}
	centre         = offsets{{0, 0}}
)

func (o offsets) together(s sheet, plane int) (taps input) {
	for _, d := range o {
		taps = append(taps, tap{sheet: s, plane: plane, dx: d[0], dy: d[1], moves: s == keySheet})
	}
	return taps
}

func (o offsets) apart(s sheet, plane int) (inputs []input) {
	for _, t := range o.together(s, plane) {
		inputs = append(inputs, input{t})
	}
	return inputs
}

// predictionOf returns the sum that predicts the samples of a plane.
func predictionOf(s *shape, plane int) sum {
	p := sum{inputs: ownOffsets.apart(sampleSheet, plane), serial: 2, target: sampleSheet}
	p.opening.factors[0] = one
	for other := range s.planeCount {
		if other == plane-1 && s.step == 1 {
			p.opening.factors[len(p.inputs)], p.opening.factors[len(p.inputs)+1] = one, -one
		}
		if other < plane {
			p.inputs = append(p.inputs, earlierOffsets.apart(sampleSheet, other)...)
		}
		if other != plane {
			p.inputs = append(p.inputs, otherOffsets.apart(sampleSheet, other)...)
		}
	}
	p.alone = len(p.inputs)
	p.inputs = append(p.inputs, keyOffsets.apart(keySheet, plane)...)
	for earlier := range plane {
		p.inputs = append(p.inputs, centre.apart(keySheet, earlier)...)
	}
	// The sensor's own pattern stays where it is.
	p.inputs = append(p.inputs, input{{sheet: keySheet, plane: plane}})
	return p
}

// spreadOf returns the sum that predicts the errors of a plane.
func spreadOf(plane int) sum {
	inputs := []input{centre.together(wholeSheet, plane), centre.together(contrastSheet, plane)}
	inputs = append(inputs, ownOffsets[:6].apart(errorSheet, plane)...)
	inputs = append(inputs, ownOffsets[6:10].together(errorSheet, plane))
	for earlier := range plane {
		inputs = append(inputs, centre.together(errorSheet, earlier))
	}
	opening := weights{bias: 8, factors: [maxInputs]int32{2: 96, 3: 96, 4: 64}}
	return sum{inputs: inputs, alone: len(inputs), serial: 4, target: errorSheet, opening: opening}
}
