package reference

// fastKept is what "A sample" of fast.md keeps for later samples.
type fastKept struct{ value, level int }

// fastSource is where a neighbour is: written as (dx,dy), p(dx,dy), k(dx,dy) or kp(dx,dy).
type fastSource int

const (
	own fastSource = iota
	prev
	inKey
	keyPrev
)

type fastNeighbour struct {
	source fastSource
	dx, dy int
}

// fastKind is a kind of sample.
type fastKind int

const (
	plain fastKind = iota
	later
	green
	redBlue
)

// fastTaps is the table of "Predict", by kind, column and mode.
var fastTaps = [4][2][2][8]fastNeighbour{
	plain: {
		even: {
			{{own, 0, -1}, {own, -1, -1}, {own, 1, -1}, {own, 0, -2}, {own, -1, -2}, {own, 1, -2}, {own, -2, -1}, {own, 2, -1}},
			{{own, 0, -1}, {own, -1, -1}, {own, 1, -1}, {own, 0, -2}, {inKey, 0, 0}, {inKey, 0, -1}, {inKey, -1, -1}, {inKey, 1, -1}},
		},
		odd: {
			{{own, -1, 0}, {own, 1, 0}, {own, 0, -1}, {own, -1, -1}, {own, 1, -1}, {own, 0, -2}, {own, -2, -1}, {own, 2, -1}},
			{{own, -1, 0}, {own, 1, 0}, {own, 0, -1}, {own, -1, -1}, {inKey, 0, 0}, {inKey, -1, 0}, {inKey, 1, 0}, {inKey, 0, -1}},
		},
	},
	later: {
		even: {
			{{own, 0, -1}, {prev, 0, -1}, {prev, 0, 0}, {own, -1, -1}, {prev, -1, -1}, {own, 1, -1}, {prev, 1, -1}, {own, 0, -2}},
			{{own, 0, -1}, {prev, 0, -1}, {prev, 0, 0}, {own, -1, -1}, {own, 1, -1}, {inKey, 0, 0}, {keyPrev, 0, 0}, {inKey, 0, -1}},
		},
		odd: {
			{{own, -1, 0}, {prev, -1, 0}, {prev, 0, 0}, {own, 1, 0}, {prev, 1, 0}, {own, 0, -1}, {prev, 0, -1}, {own, -1, -1}},
			{{own, -1, 0}, {prev, -1, 0}, {prev, 0, 0}, {own, 1, 0}, {prev, 1, 0}, {own, 0, -1}, {inKey, 0, 0}, {keyPrev, 0, 0}},
		},
	},
	green: {
		even: {
			{{own, 0, -2}, {own, -1, -1}, {own, 1, -1}, {own, 0, -1}, {own, 0, -3}, {own, -2, -2}, {own, 2, -2}, {own, -2, -1}},
			{{own, 0, -2}, {own, -1, -1}, {own, 1, -1}, {own, -2, -2}, {inKey, 0, 0}, {inKey, 0, -2}, {inKey, -1, -1}, {inKey, 1, -1}},
		},
		odd: {
			{{own, 0, -2}, {own, -1, -1}, {own, 1, -1}, {own, -1, 0}, {own, 1, 0}, {own, -1, -2}, {own, 1, -2}, {own, 1, -3}},
			{{own, 0, -2}, {own, -1, -1}, {own, 1, -1}, {own, -1, 0}, {inKey, 0, 0}, {inKey, -1, 0}, {inKey, -1, -1}, {inKey, 1, -1}},
		},
	},
	redBlue: {
		even: {
			{{own, 0, -2}, {own, -2, -2}, {own, 2, -2}, {own, 0, -1}, {own, 0, -3}, {own, -1, -2}, {own, 1, -2}, {own, -2, -1}},
			{{own, 0, -2}, {own, -2, -2}, {own, 2, -2}, {own, 0, -1}, {own, 0, -3}, {inKey, 0, 0}, {inKey, 0, -2}, {inKey, 0, -1}},
		},
		odd: {
			{{own, 0, -2}, {own, -1, 0}, {own, 1, 0}, {own, -1, -2}, {own, 1, -2}, {own, -2, -2}, {own, 2, -2}, {own, 2, -1}},
			{{own, 0, -2}, {own, -1, 0}, {own, 1, 0}, {own, -1, -2}, {own, 1, -2}, {inKey, 0, 0}, {inKey, 0, -2}, {inKey, -1, 0}},
		},
	},
}

// fastNearby is the first table of "Classify".
var fastNearby = [4][2][3]fastNeighbour{
	plain: {
		even: {{own, 0, -1}, {own, -1, -1}, {own, 1, -1}},
		odd:  {{own, 0, -1}, {own, -1, 0}, {own, 1, 0}},
	},
	later: {
		even: {{own, 0, -1}, {own, -1, -1}, {own, 1, -1}},
		odd:  {{own, 0, -1}, {own, -1, 0}, {own, 1, 0}},
	},
	green: {
		even: {{own, 0, -2}, {own, -1, -1}, {own, 1, -1}},
		odd:  {{own, 0, -2}, {own, -1, -1}, {own, 1, -1}},
	},
	redBlue: {
		even: {{own, 0, -2}, {own, -2, -2}, {own, 2, -2}},
		odd:  {{own, 0, -2}, {own, -2, -2}, {own, 2, -2}},
	},
}

// fastStarts has the start of each class from 1 on.
var fastStarts = [15]int{0, 2, 3, 4, 6, 8, 10, 13, 16, 24, 32, 40, 56, 80, 120}

func (d *fastDecoder) kind(x, y, channel int) fastKind {
	switch {
	case channel > 0:
		return later
	case !d.bayer():
		return plain
	case d.green(x, y):
		return green
	}
	return redBlue
}

// neighbour follows "Neighbours".
func (d *fastDecoder) neighbour(n fastNeighbour, x, y, channel int) fastKept {
	x, y = x+n.dx, y+n.dy
	if n.source == prev || n.source == keyPrev {
		channel--
	}
	if x < 0 {
		x += 2
	} else if x >= d.evenWidth {
		x -= 2
	}
	switch {
	case y < 0:
		return fastKept{value: d.plane(x, y, channel).fill, level: 24 << d.scale}
	case n.source == inKey || n.source == keyPrev:
		x = min(x, d.Width-1) // the added column is a copy of the last
		return fastKept{value: int(d.key[(y*d.Width+x)*d.channels()+channel]) >> d.shift}
	}
	return d.kept[(y*d.evenWidth+x)*d.channels()+channel]
}

func mean(a, b int) int { return (a + b + 1) >> 1 }

// readSample follows "A sample".
func (d *fastDecoder) readSample(x, y, channel int) {
	i, plane, kind := x/2, d.plane(x, y, channel), d.kind(x, y, channel)

	// 1. Predict.
	sum := 128
	for t, weight := range plane.tiles[(i>>6)/d.tileSpans] {
		sum += weight * d.neighbour(fastTaps[kind][x%2][d.mode-fastAlone][t], x, y, channel).value
	}
	prediction := clamp(sum>>8, 0, d.ceiling)

	// 2. Classify.
	level := func(n int) int { return d.neighbour(fastNearby[kind][x%2][n], x, y, channel).level }
	activity := mean(level(0), mean(level(1), level(2)))
	class := len(fastStarts)
	for fastStarts[class-1] > activity>>d.scale {
		class--
	}

	// 3. Read the residual.
	residual := 0
	if !plane.skipped[i>>3] {
		residual = d.readResidual(&d.lanes[i%fastLanes], plane.codes[class])
	}

	// 4. Finish.
	value := (prediction + unfold(residual)) & 0xFFFF
	d.kept[(y*d.evenWidth+x)*d.channels()+channel] = fastKept{value, mean(activity, 16*min(residual, 4095))}
	if x < d.Width {
		d.picture[(y*d.Width+x)*d.channels()+channel] = uint16(value << d.shift & (1<<d.sampleBits() - 1))
	}
}

func (d *fastDecoder) readResidual(lane *fastLane, code fastCode) int {
	var w codeWord
	symbol, found := code.symbols[w]
	for !found {
		w = codeWord{2*w.word + lane.take(1), w.length + 1}
		symbol, found = code.symbols[w]
	}
	residual := symbol<<code.raw + lane.take(code.raw)
	if residual == len(code.symbols)<<code.raw-1 {
		require(len(d.escapes) > 0, "the escapes must not run out")
		residual = (residual + d.escapes[0]) & 0xFFFF
		d.escapes = d.escapes[1:]
	}
	if lane.count < 16 {
		word := d.words.u8() + d.words.u8()<<8
		*lane = fastLane{bits: lane.bits<<16 + word, count: lane.count + 16}
	}
	return residual
}
