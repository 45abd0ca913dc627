package strip

import (
	"context"

	"example.org/jlx/internal/base/pace"
)

// An encoder runs a kernel over the rows of one frame.
type encoder struct {
	*lanes
	// coded takes one row's code words, after the byte that the last row began.
	coded []byte
}

func newEncoder(g Grid, k *Kernel, maxWordBits int) *encoder {
	return &encoder{lanes: newLanes(g, k), coded: allocate(g.Width*maxWordBits/8 + readAhead)}
}

func (e *encoder) encode(ctx context.Context, dst, pix []byte) ([]byte, error) {
	e.reset()
	position := &e.positions[0]
	*position = 0
	for y := range e.grid.Height {
		if err := pace.Yield(ctx); err != nil {
			return nil, err
		}
		e.nextRow()
		e.insert(pix, y)
		e.sweep(e.coded, 0, e.grid.Columns)
		dst = append(dst, e.coded[:*position/8]...)
		e.coded[0] = e.coded[*position/8]
		*position %= 8
	}
	return append(dst, e.coded[:(*position+7)/8]...), nil
}
