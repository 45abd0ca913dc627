package render

// kernels are the loops over a row. Their vector versions give the same bits:
// the conversions to float32 below keep a compiler from fusing operations.
type kernels struct {
	add8    func(sum []float32, row []uint8, weight, saturated float32)
	add16   func(sum []float32, row []uint16, weight, saturated float32)
	split8  func(even, odd []float32, row []uint8, weight, saturated float32)
	split16 func(even, odd []float32, row []uint16, weight, saturated float32)
	gather  func(out, row []float32, starts []int32, weights []float32)
	lookUp  func(out []pixel, means []float32, table []pixel, steps float32)
	colour  func(out []pixel, red, green, blue []float32, reds, greens, blues []pixel, steps float32, warning pixel)
	planeKernels
}

var plainKernels = kernels{addRow[uint8], addRow[uint16], splitRow[uint8], splitRow[uint16], gather, lookUp, colour, plainPlaneKernels}

// glare replaces a saturated sample, so that it outweighs any mean that it is
// part of and the warning survives reduction.
const glare = 1e30

// addRow adds a weighted row of samples to sum.
func addRow[T uint8 | uint16](sum []float32, row []T, weight, saturated float32) {
	sum = sum[:len(row)]
	for i, sample := range row {
		sum[i] += weighed(float32(sample), weight, saturated)
	}
}

// splitRow is addRow with separate sums for the even and the odd samples.
func splitRow[T uint8 | uint16](even, odd []float32, row []T, weight, saturated float32) {
	for i := range len(row) / 2 {
		even[i] += weighed(float32(row[2*i]), weight, saturated)
		odd[i] += weighed(float32(row[2*i+1]), weight, saturated)
	}
	if last := len(row) - 1; last%2 == 0 {
		even[last/2] += weighed(float32(row[last]), weight, saturated)
	}
}

func weighed(sample, weight, saturated float32) float32 {
	if sample >= saturated {
		sample = glare
	}
	return float32(sample * weight)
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

// colour is lookUp for three channels.
func colour(out []pixel, red, green, blue []float32, reds, greens, blues []pixel, steps float32, warning pixel) {
	red, green, blue = red[:len(out)], green[:len(out)], blue[:len(out)]
	for i := range out {
		out[i] = joined(entry(reds, red[i], steps)|entry(greens, green[i], steps)|entry(blues, blue[i], steps), warning)
	}
}

// joined makes a pixel of three channels' entries, or gives warning if one has alpha.
func joined(entries, warning pixel) pixel {
	if entries>>31 != 0 {
		entries = warning
	}
	return entries | opaque
}
