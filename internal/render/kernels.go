package render

// kernels are the loops over a row. Their vector versions give the same bits:
// the conversions to float32 below keep a compiler from fusing operations.
type kernels struct {
	add8   func(sum []float32, row []uint8, weight, saturated float32)
	add16  func(sum []float32, row []uint16, weight, saturated float32)
	gather func(out, row []float32, starts []int32, weights []float32)
	lookUp func(out []pixel, means []float32, table []pixel, steps float32)
	colour func(out []pixel, red, green, blue []float32, reds, greens, blues []pixel, steps float32, warning pixel)
}

var plainKernels = kernels{add8: addRow[uint8], add16: addRow[uint16], gather: gather, lookUp: lookUp, colour: colour}

// glare replaces a saturated sample, so that it outweighs any mean that it is
// part of and the warning survives reduction.
const glare = 1e30

// addRow adds a weighted row of samples to sum.
func addRow[T uint8 | uint16](sum []float32, row []T, weight, saturated float32) {
	sum = sum[:len(row)]
	for i, sample := range row {
		v := float32(sample)
		if v >= saturated {
			v = glare
		}
		sum[i] += float32(v * weight)
	}
}

// gather adds to each of out a weighted group of row, from its start on.
func gather(out, row []float32, starts []int32, weights []float32) {
	out = out[:len(starts)]
	for i, start := range starts {
		v, w := (*[tapGroup]float32)(row[start:]), (*[tapGroup]float32)(weights[i*tapGroup:])
		out[i] += (float32(v[0]*w[0]) + float32(v[1]*w[1])) + (float32(v[2]*w[2]) + float32(v[3]*w[3]))
	}
}

func entry(table []pixel, mean, steps float32) pixel {
	if position := float32(mean*steps) + 0.5; position < float32(len(table)) {
		return table[int(position)]
	}
	return table[len(table)-1]
}

// lookUp turns means into pixels.
func lookUp(out []pixel, means []float32, table []pixel, steps float32) {
	for i, mean := range means[:len(out)] {
		out[i] = entry(table, mean, steps)
	}
}

// colour joins three channels' entries, or gives warning if one has alpha.
func colour(out []pixel, red, green, blue []float32, reds, greens, blues []pixel, steps float32, warning pixel) {
	red, green, blue = red[:len(out)], green[:len(out)], blue[:len(out)]
	for i := range out {
		p := entry(reds, red[i], steps) | entry(greens, green[i], steps) | entry(blues, blue[i], steps)
		if p>>31 != 0 {
			p = warning
		}
		out[i] = p | opaque
	}
}
