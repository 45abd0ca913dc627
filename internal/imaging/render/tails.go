//go:build amd64 || arm64

package render

// vectorPart returns how many of n values fill whole registers of any width.
func vectorPart(n int) int { return n &^ 15 }

// withTails leaves to the plain kernels what does not fill a register.
func withTails(vector kernels) kernels {
	return kernels{
		planeKernels: vector.planeKernels,

		add8:    addWithTail(vector.add8),
		add16:   addWithTail(vector.add16),
		split8:  splitWithTail(vector.split8),
		split16: splitWithTail(vector.split16),
		gather: func(out, row []float32, starts []int32, weights []float32) {
			n := vectorPart(len(starts))
			if n > 0 {
				vector.gather(out[:n], row, starts[:n], weights[:n*tapGroup])
			}
			gather(out[n:], row, starts[n:], weights[n*tapGroup:])
		},
		lookUp: func(out []pixel, means []float32, table []pixel, steps float32) {
			n := vectorPart(len(out))
			if n > 0 {
				vector.lookUp(out[:n], means[:n], table, steps)
			}
			lookUp(out[n:], means[n:], table, steps)
		},
		colour: func(out []pixel, red, green, blue []float32, reds, greens, blues []pixel, steps float32, warning pixel) {
			n := vectorPart(len(out))
			if n > 0 {
				vector.colour(out[:n], red[:n], green[:n], blue[:n], reds, greens, blues, steps, warning)
			}
			colour(out[n:], red[n:], green[n:], blue[n:], reds, greens, blues, steps, warning)
		},
	}
}

func addWithTail[T uint8 | uint16](vector func([]float32, []T, float32, float32)) func([]float32, []T, float32, float32) {
	return func(sum []float32, row []T, weight, saturated float32) {
		n := vectorPart(len(row))
		if n > 0 {
			vector(sum[:n], row[:n], weight, saturated)
		}
		addRow(sum[n:], row[n:], weight, saturated)
	}
}

func splitWithTail[T uint8 | uint16](vector func(_, _ []float32, _ []T, _, _ float32)) func(_, _ []float32, _ []T, _, _ float32) {
	return func(even, odd []float32, row []T, weight, saturated float32) {
		n := vectorPart(len(row) / 2)
		if n > 0 {
			vector(even[:n], odd[:n], row[:2*n], weight, saturated)
		}
		splitRow(even[n:], odd[n:], row[2*n:], weight, saturated)
	}
}
