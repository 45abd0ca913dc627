package front

import (
	"math"
	"slices"
)

// sharpen places a trail's peaks at the finest scale that the noise allows. A coarse
// one is drawn aside by what lies near the front, such as the tail behind a shock.
func (k *kymograph) sharpen(t trail) []peak {
	const precise, vague = 0.03, 0.15
	best, finest := t.path, t.path
	for i := slices.Index(scales, t.scale) - 1; i >= 0; i-- {
		d := k.detector(t.ridges, scales[i])
		d.forget()
		if !t.still {
			d.exclude(t)
		}
		finer, found := d.nearest(finest, t.look.sign(), 2*d.scale+1)
		if found < len(finer)*3/4 || usualDoubt(finer) > max(vague, usualDoubt(best)) || !agree(finest, finer) {
			break
		}
		finest = finer
		if usualDoubt(finer) < max(precise, usualDoubt(best)) {
			best = finer
		}
	}
	// The finest scale may be too noisy for one frame, and still show an offset that all share.
	offsets := make([]float64, len(best))
	for i := range best {
		offsets[i] = finest[i].at - best[i].at
	}
	offset := median(offsets)
	if math.Abs(offset) > 3*usualDoubt(finest)/math.Sqrt(float64(len(best))) {
		for i := range best {
			best[i].at += offset
		}
	}
	return best
}

// agree reports whether a finer path is mostly the same feature as a coarser one, and
// not now one of its parts and now another. It mends the few peaks that stray.
func agree(coarse, fine []peak) bool {
	offsets := make([]float64, len(fine))
	for i := range fine {
		offsets[i] = fine[i].at - coarse[i].at
	}
	usual, strays := median(offsets), 0
	for i := range fine {
		if math.Abs(fine[i].at-coarse[i].at-usual) > 1.5+4*math.Hypot(fine[i].doubt, coarse[i].doubt) {
			fine[i].at = coarse[i].at + usual
			strays++
		}
	}
	return strays <= len(fine)/8
}

// nearest returns a path with each peak replaced by this detector's, where it has one within reach.
func (d *detector) nearest(path []peak, sign float32, reach float64) (nearest []peak, found int) {
	var responses []float32
	for _, p := range path {
		responses = d.respond(responses, p.row)
		peaks := d.peaks(responses, p.row, sign)
		if i := slices.IndexFunc(peaks, func(q peak) bool { return math.Abs(q.at-p.at) < reach }); i >= 0 {
			p = peaks[i]
			found++
		}
		nearest = append(nearest, p)
	}
	return nearest, found
}

func usualDoubt(path []peak) float64 {
	doubts := make([]float64, len(path))
	for i, p := range path {
		doubts[i] = p.doubt
	}
	return median(doubts)
}
