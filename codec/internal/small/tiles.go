package small

import "context"

// chooseTiles finds the motions and weights of a band, and leaves its buffers
// filled. A fit needs to know how noisy each sample is, so it starts from the
// weights of the band above; the first band is fitted twice instead.
func (e *encoder) chooseTiles(ctx context.Context, b band) (err error) {
	if e.keyed {
		err = eachUpTo(ctx, len(e.motions), func(tile int) { e.motions[tile] = e.findMotion(b, tile) })
	}
	e.eachSum(e.compile)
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
	return e.eachRow(ctx, b, func(h *half, y int) {
		e.predictRow(h, b, y)
		e.compareRow(h, y)
	})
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
	for i := range e.halves {
		h := &e.halves[i]
		if err := eachUpTo(ctx, len(e.motions), func(tile int) { e.fitter.fit(h, &h.sums[which], b, tile) }); err != nil {
			return err
		}
		e.compile(h, &h.sums[which])
	}
	return nil
}

// findMotion returns where the first half's slopes best match the key frame's:
// near no motion at all, or near that of the tile above or to the left.
func (w *window) findMotion(b band, tile int) (best motion) {
	const rowGap, wide, narrow = 13, 12, 3
	u, width := w.columns(tile)
	if width < lanes {
		return motion{}
	}
	h, rows := &w.halves[0], ceilDiv(b.rows, rowGap)
	mismatch := func(m motion) uint32 {
		own, key := w.numbers[w.offset(h, sampleBuffer, 0, -2, 0)+u:], w.numbers[w.offset(h, keyBuffer, 0, m.dx-2, m.dy)+u:]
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
