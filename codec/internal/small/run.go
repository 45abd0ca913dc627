package small

// A run is a batch of neighbouring samples in one tile, to be decoded.
type run struct {
	// samples and errors begin two columns to the left of the run, and above one.
	samples, errors, above []uint16
	predictions, spreads   []int32
	factors                [sumCount][4]int32 // of the serial inputs
	top                    int32
	chances                *chances
}

func (d *decoder) decodeRun(r *run) {
	for x, total := range r.predictions {
		samples, errors, above := (*[3]uint16)(r.samples[x:]), (*[3]uint16)(r.errors[x:]), (*[3]uint16)(r.above[x:])
		left, farLeft := int32(samples[1]), int32(samples[0])
		f := &r.factors
		predicted := predict(total+f[prediction][0]*left+f[prediction][1]*farLeft, r.top)
		contrast := saturate(distance(left, predicted) + distance(int32(above[1]), predicted))
		class := classify(r.spreads[x] + f[spread][0]*(predicted>>3) + f[spread][1]*contrast +
			f[spread][2]*int32(errors[1]) + f[spread][3]*int32(errors[0]))
		rank := left
		if same := &r.chances.same[class]; !isFlat(left, farLeft, above) {
			rank = d.decodeRank(r.chances, class, predicted, r.top)
		} else if same.level() < trusted {
			rank = d.decodeRank(r.chances, class, predicted, r.top)
			same.learn(isZero(rank - left))
		} else if d.decide(same) == 0 {
			rank = d.decodeRank(r.chances, class, predicted, r.top)
		}
		samples[2], errors[2] = uint16(rank), uint16(saturate(distance(rank, predicted)))
	}
}

func isZero(v int32) uint32 {
	if v == 0 {
		return 1
	}
	return 0
}

func (d *decoder) decide(c *chance) uint32 {
	decision := d.bins.Take(c.level())
	c.learn(decision)
	return decision
}

// orient returns the nearest rank on one side of a prediction, the direction
// away from it (0 upwards, −1 downwards), and how many ranks lie beyond.
func orient(below, top int32, up uint32) (nearest, down, room int32) {
	nearest, down = below+int32(up), int32(up)-1
	return nearest, down, nearest&down | (top-nearest)&^down
}

func (d *decoder) decodeRank(all *chances, class int, predicted, top int32) int32 {
	c, k := &all.cells[class][slotOf(class, predicted, top)], stepBits(class)&15
	up := d.decide(&c.up)
	nearest, down, room := orient(min(predicted>>3, top-1), top, up)
	s, last, steps := &c.sides[up&1], room>>k, int32(0)
	for steps < min(last, maxSteps) && d.decide(&s.more[steps%maxSteps]) == 1 {
		steps++
	}
	if steps == maxSteps {
		steps = min(steps+int32(d.plain.Unsigned(escapeOrder)), last)
	}
	away := steps
	switch {
	case k == 0:
	case steps == last && d.decide(&s.edge) == 1:
		away = room
	default:
		away = (steps<<1 | int32(d.decide(&s.half[min(steps, 3)]))) << (k - 1)
		away = min(away|int32(d.plain.Bits(k-1)), room)
	}
	return nearest + (away ^ down - down)
}

const escapeOrder = 3
