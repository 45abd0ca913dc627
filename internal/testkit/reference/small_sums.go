package reference

import "slices"

// smallSpot is sample (x, y) of plane p. Its methods follow "What a sample sees" in small.md.
type smallSpot struct {
	d       *smallDecoder
	p, x, y int
}

// offset finds a neighbour in a plane's ranks or errors.
func (s smallSpot) offset(dx, dy int) int {
	x := s.x + dx
	return (s.y+dy)*2*s.d.halfWidth + 2*clamp(x>>1, 0, s.d.halfWidth-1) + x&1
}

// rank is S.
func (s smallSpot) rank(q, dx, dy int) int {
	if s.y+dy < 0 {
		return s.d.planes[q].first
	}
	return s.d.planes[q].ranks[s.offset(dx, dy)]
}

// miss is E.
func (s smallSpot) miss(q, dx, dy int) int {
	if s.y+dy < 0 {
		return 0
	}
	return s.d.planes[q].errors[s.offset(dx, dy)]
}

// keyRank is K.
func (s smallSpot) keyRank(q, dx, dy int) int {
	rows := s.d.planes[q].keyRanks
	row := rows[clamp(s.y+dy, 0, len(rows)-1)]
	return row[clamp(s.x+dx, 0, len(row)-1)]
}

func (s smallSpot) tile() *smallTile { return &s.d.tiles[s.x/2/s.d.tileWidth] }

// smallInput is an input of the prediction: S, K or M of plane q at an offset.
type smallInput struct {
	letter    byte
	q, dx, dy int
}

type offsets [][2]int

var (
	smallOwn = [2]offsets{
		even: {{0, -1}, {-1, -1}, {1, -1}, {0, -2}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}, {-2, -2}, {2, -2}, {-3, -1}, {3, -1}},
		odd:  {{-1, 0}, {1, 0}, {0, -1}, {-1, -1}, {1, -1}, {0, -2}, {-3, 0}, {3, 0}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2}},
	}
	smallEarlier = offsets{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {-1, -1}, {1, -1}}
	smallLater   = offsets{{0, -1}, {-1, -1}, {1, -1}}
	smallMoved   = offsets{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}, {-2, 0}, {2, 0}, {0, -2}, {0, 2}}

	// smallErrors has the errors that add up to each of the spread's inputs 2 to 6.
	smallErrors = [2][]offsets{
		even: {{{0, -1}}, {{-1, -1}, {1, -1}}, {{0, -2}}, {{-2, -1}, {2, -1}, {-2, -2}, {2, -2}}, {{-1, -2}, {1, -2}, {-3, -1}, {3, -1}}},
		odd:  {{{0, -1}}, {{-1, 0}, {1, 0}}, {{-1, -1}, {1, -1}}, {{0, -2}, {-2, -1}, {2, -1}}, {{-3, 0}, {3, 0}}},
	}
)

// predictionInputs lists "The inputs of the prediction".
func (d *smallDecoder) predictionInputs(p, half int) []smallInput {
	var inputs []smallInput
	add := func(letter byte, q int, list offsets) {
		for _, o := range list {
			inputs = append(inputs, smallInput{letter, q, o[0], o[1]})
		}
	}
	add('S', p, smallOwn[half])
	for q := range p {
		add('S', q, smallEarlier)
	}
	for q := p + 1; q < len(d.planes); q++ {
		add('S', q, smallLater)
	}
	if d.mode == smallKeyed {
		add('M', p, smallMoved)
		for q := range p {
			add('M', q, offsets{{0, 0}})
		}
		add('K', p, offsets{{0, 0}})
	}
	return inputs
}

// smallSum is the weights of a sum.
type smallSum struct {
	bias    int32
	factors []int32
}

func (w smallSum) value(input func(i int) int) int {
	total := 32*w.bias + 16
	for i, factor := range w.factors {
		total += factor * int32(input(i))
	}
	return int(total >> 5)
}

// smallSums are those of one half of one plane.
type smallSums struct {
	inputs             []smallInput
	prediction, spread smallSum
}

type smallTile struct {
	mx, my int
	sums   [4][2]smallSums // by plane and half
}

func (s smallSpot) sums() *smallSums {
	if s.y < 2 {
		return &s.d.opening.sums[s.p][s.x%2]
	}
	return &s.tile().sums[s.p][s.x%2]
}

func (s smallSpot) prediction() int {
	sums, tile := s.sums(), s.tile()
	return sums.prediction.value(func(i int) int {
		in := sums.inputs[i]
		switch in.letter {
		case 'S':
			return s.rank(in.q, in.dx, in.dy)
		case 'M':
			return s.keyRank(in.q, in.dx+tile.mx, in.dy+tile.my)
		}
		return s.keyRank(in.q, in.dx, in.dy)
	})
}

// spread follows "The inputs of the spread".
func (s smallSpot) spread(prediction, contrast int) int {
	return s.sums().spread.value(func(i int) int {
		switch {
		case i == 0:
			return prediction >> 3
		case i == 1:
			return contrast
		case i >= 7:
			return s.miss(i-7, 0, 0)
		}
		total := 0
		for _, o := range smallErrors[s.x%2][i-2] {
			total += s.miss(s.p, o[0], o[1])
		}
		return total
	})
}

// openingSums follows "The opening weights".
func (d *smallDecoder) openingSums(p, half int) smallSums {
	listed := map[smallInput]int32{}
	list := func(q int, sign int32) {
		if half == even {
			listed[smallInput{'S', q, 0, -1}] = sign * 256
		} else {
			listed[smallInput{'S', q, -1, 0}] = sign * 128
			listed[smallInput{'S', q, 1, 0}] = sign * 128
		}
	}
	list(p, 1)
	if d.Pixel == rgb && p > 0 {
		listed[smallInput{'S', p - 1, 0, 0}] = 256
		list(p-1, -1)
	}

	sums := smallSums{inputs: d.predictionInputs(p, half), spread: smallSum{bias: 64, factors: make([]int32, 7+p)}}
	for _, in := range sums.inputs {
		sums.prediction.factors = append(sums.prediction.factors, listed[in])
	}
	sums.spread.factors[2], sums.spread.factors[3] = 64, 64
	return sums
}

// readTiles follows "Motion and weights of a tile", for one band.
func (d *smallDecoder) readTiles() {
	tile := d.opening
	if d.tiles != nil {
		tile.sums = d.tiles[0].sums
	}
	d.tiles = nil
	for range ceilDiv(d.halfWidth, d.tileWidth) {
		if d.mode == smallKeyed {
			tile.mx += d.plain.se(0)
			tile.my += d.plain.se(0)
			require(max(abs(tile.mx), abs(tile.my)) <= 30, "the motion is in range")
		}
		for p := range d.planes {
			for half := range 2 {
				sums := &tile.sums[p][half]
				sums.prediction.readChange(&d.plain)
				sums.spread.readChange(&d.plain)
			}
		}
		d.tiles = append(d.tiles, tile)
	}
}

func (w *smallSum) readChange(r *bitReader) {
	if !r.flag() {
		return
	}
	w.bias += int32(r.se(6))
	w.factors = slices.Clone(w.factors) // the tile before keeps its own
	for i := range w.factors {
		w.factors[i] += int32(r.se(3))
	}
}

func abs(n int) int { return max(n, -n) }
