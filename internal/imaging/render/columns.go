package render

import "slices"

// tapGroup is the number of neighbouring samples that a kernel weighs at once.
const tapGroup = 4

// columns takes one colour of a row of samples to the screen's columns.
type columns struct {
	// starts holds the first sample of each column.
	starts []int32
	// weights is ordered [group][column][tapGroup].
	weights []float32
	groups  int
	// direct says that column i is just sample i.
	direct bool
	taps   []tap
}

// A rowShape is that of a row with the samples of one lattice, from a pixel of the picture on.
type rowShape struct {
	lattice
	firstPixel int
}

// plan prepares the screen columns from left up to right. Each weight is
// multiplied by share.
func (c *columns) plan(a axis, left, right int, shape rowShape, share float32) {
	width := right - left
	c.starts, c.weights, c.groups = c.starts[:0], c.weights[:0], 0
	c.direct = share == 1 && shape.lattice == everyPixel
	for i := range width {
		c.taps = a.appendTaps(c.taps[:0], a.footprint(left+i), shape.lattice)
		first := c.taps[0].pixel
		c.starts = append(c.starts, int32((first-shape.firstPixel)/shape.period))
		c.direct = c.direct && len(c.taps) == 1 && int(c.starts[i]) == i
		for _, t := range c.taps {
			offset := (t.pixel - first) / shape.period
			for ; c.groups <= offset/tapGroup; c.groups++ {
				c.weights = append(c.weights, make([]float32, width*tapGroup)...)
			}
			c.weights[(offset/tapGroup*width+i)*tapGroup+offset%tapGroup] = t.weight * share
		}
	}
}

// add adds each column's weighted mean of row to out. The row has groups times
// tapGroup finite values to spare at its end.
func (c *columns) add(k *kernels, out, row []float32) {
	size := len(c.starts) * tapGroup
	for g := range c.groups {
		k.gather(out, row[g*tapGroup:], c.starts, c.weights[g*size:][:size])
	}
}

// resized returns n zeros, in the memory of s if it is large enough.
func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
