package small

import (
	"context"

	"example.org/jlx/internal/pace"
)

// eachUpTo visits the numbers below n, and yields between them.
func eachUpTo(ctx context.Context, n int, visit func(i int)) error {
	for i := range n {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		visit(i)
	}
	return nil
}

// chooseTiles finds the motions and weights of a band, and leaves its sheets
// filled. A fit needs to know how noisy each sample is, so it starts from the
// weights of the band above; the first band is fitted twice instead.
func (e *encoder) chooseTiles(ctx context.Context, b band) (err error) {
	if e.keyed {
		err = eachUpTo(ctx, len(e.motions), func(tile int) { e.motions[tile] = e.findMotion(b, tile) })
	}
	e.eachSum(func(s *sum) { e.compile(s, 0) })
	if err == nil {
		err = e.predictBand(ctx, b)
	}
	if err == nil && b.top == 0 {
		err = e.refit(ctx, b)
	}
	if err != nil {
		return err
	}
	return e.refit(ctx, b)
}

func (e *encoder) predictBand(ctx context.Context, b band) error {
	return e.eachRow(ctx, b, func(p *plane, y int) { e.predictRow(p, b, y) })
}

func (e *encoder) refit(ctx context.Context, b band) error {
	if err := e.fitBand(ctx, b, prediction); err != nil {
		return err
	}
	if err := e.predictBand(ctx, b); err != nil {
		return err
	}
	return e.fitBand(ctx, b, spread)
}

func (e *encoder) fitBand(ctx context.Context, b band, which int) error {
	for i := range e.planes {
		p := &e.planes[i]
		if err := eachUpTo(ctx, len(e.motions), func(tile int) { e.fitter.fit(p, &p.sums[which], b, tile) }); err != nil {
			return err
		}
		e.compile(&p.sums[which], 0)
	}
	return nil
}

// findMotion returns where the first plane's slopes best match the key frame's:
// near no motion at all, or near that of the tile above or to the left.
func (w *window) findMotion(b band, tile int) (best motion) {
	const rowGap, wide, narrow = 13, 12, 3
	x, width := w.columns(tile)
	if width < lanes {
		return motion{}
	}
	p, rows := &w.planes[0], ceilDiv(b.rows, rowGap)
	mismatch := func(m motion) uint32 {
		own, key := w.numbers[p.origins[sampleSheet]+x-1:], w.numbers[p.origins[keySheet]+m.dy*w.stride+m.dx+x-1:]
		return w.kernels.mismatch(own, key, width/lanes*lanes, rows, rowGap*w.stride)
	}
	// Among hundreds of tries, one matches a little better by chance.
	least := mismatch(best) / 16 * 15
	search := func(around motion, radius int) {
		for dy := -radius; dy <= radius && least > 0; dy++ {
			for dx := -radius; dx <= radius; dx++ {
				if m := (motion{around.dx + dx, around.dy + dy}); m.allowed() {
					if sum := mismatch(m); sum < least {
						best, least = m, sum
					}
				}
			}
		}
	}
	search(motion{}, wide)
	for _, near := range [...]motion{w.motions[tile], w.motions[max(tile-1, 0)], best} {
		if max(near.dx, -near.dx, near.dy, -near.dy) > wide-narrow {
			search(near, narrow)
		}
	}
	return best
}
