package front

import (
	"context"
	"slices"

	"example.org/jlx/internal/base/progress"
)

func (l Look) isRidge() bool { return l == Bright || l == Dark }

func (l Look) sign() float32 {
	if l == Falling || l == Dark {
		return -1
	}
	return 1
}

// A trail is a front's way through a kymograph, as one detector sees it.
type trail struct {
	*detector
	look  Look
	path  []peak
	merit float64
	still bool
}

// convincing is the merit that noise alone does not reach.
const convincing = 9

// trail returns the clearest of a look, or of any.
func (k *kymograph) trail(ctx context.Context, asked Look, report progress.Func) (trail, error) {
	for _, still := range []bool{false, true} {
		bests := k.bests(ctx, still, report)
		if err := ctx.Err(); err != nil {
			return trail{}, err
		}
		best := bests[asked]
		if asked == Auto {
			best = likeliest(bests)
		}
		if best.merit >= convincing*min(1, float64(len(k.rows))/4) {
			return best.completed(ctx), nil
		}
	}
	return trail{}, ErrNoFront
}

// bests returns the best trail of each look, at any scale.
func (k *kymograph) bests(ctx context.Context, still bool, report progress.Func) map[Look]trail {
	bests := map[Look]trail{}
	for i, scale := range scales {
		report.Report(progress.Report{Doing: "Finding the front", Done: i, Total: len(scales)})
		for _, looks := range [][]Look{{Rising, Falling}, {Bright, Dark}} {
			d := k.detector(looks[0].isRidge(), scale)
			if still {
				d.forget()
			}
			for _, t := range d.trails(ctx, looks, still) {
				if t.merit > bests[t.look].merit {
					bests[t.look] = t
				}
			}
		}
	}
	return bests
}

// likeliest chooses among the looks, whose merits differ little for the same feature. A
// ridge must have two flanks: with one it is an edge that has a tail. Of the two edges
// of a body, the front is the one that leads.
func likeliest(bests map[Look]trail) trail {
	const lopsided, even, alike = 2.5, 1.6, 0.8
	better := func(a, b Look) (trail, trail) {
		if bests[b].merit > bests[a].merit {
			a, b = b, a
		}
		return bests[a], bests[b]
	}
	ridge, _ := better(Bright, Dark)
	edge, other := better(Rising, Falling)
	if ridge.merit > alike*edge.merit {
		rising, falling := ridge.flanks()
		steep, balance := bests[Rising], rising/falling
		if falling > rising {
			steep, balance = bests[Falling], falling/rising
		}
		switch {
		case balance < even || ridge.merit > edge.merit && (balance < lopsided || steep.merit < ridge.merit/3):
			return ridge
		case ridge.merit > edge.merit:
			return steep
		}
	}
	if other.merit > alike*edge.merit && other.leads(edge) {
		return other
	}
	return edge
}

// flanks returns the usual steepness of a ridge's two sides, with or without what is
// fixed: whichever differ more. A fixed pattern lends a second flank in one case, and
// an edge that lingers does in the other.
func (t trail) flanks() (rising, falling float32) {
	d := t.kymograph.detector(false, 1)
	d.forget()
	rising, falling = t.flanksBy(d)
	d.exclude(t)
	if r, f := t.flanksBy(d); max(r/f, f/r) > max(rising/falling, falling/rising) {
		return r, f
	}
	return rising, falling
}

func (t trail) flanksBy(d *detector) (rising, falling float32) {
	reach := int(2*t.scale) + 3
	var rises, falls []float32
	for _, k := range spread(0, len(t.path)-1) {
		responses := d.respond(nil, t.path[k].row)
		var rise, fall float32
		for i := max(0, int(t.path[k].at)-reach); i < min(len(responses), int(t.path[k].at)+reach+2); i++ {
			rise, fall = max(rise, responses[i]-d.fixed[i]), max(fall, d.fixed[i]-responses[i])
		}
		rises, falls = append(rises, rise), append(falls, fall)
	}
	return median(rises), median(falls)
}

// leads reports whether a trail passes the middle of another's way before it, in the same direction.
func (t trail) leads(other trail) bool {
	travel := func(t trail) float64 { return t.path[len(t.path)-1].at - t.path[0].at }
	middle := other.path[0].at + travel(other)/2
	arrival := func(t trail) int {
		i := slices.IndexFunc(t.path, func(p peak) bool { return (p.at-middle)*travel(other) >= 0 })
		return t.path[max(0, i)].row
	}
	ahead := t.path[len(t.path)-1].at - middle
	return travel(t)*travel(other) > 0 && ahead*travel(other) > 0 && arrival(t) < arrival(other)
}

// completed follows a trail again, once what is fixed is better known.
func (t trail) completed(ctx context.Context) trail {
	for pass := 0; pass < 2 && !t.still; pass++ {
		t.exclude(t)
		if again := t.trails(ctx, []Look{t.look}, false)[0]; again.merit >= t.merit/2 {
			t = again
		}
	}
	before := t.resting(t.path[0], -1)
	slices.Reverse(before)
	t.path = slices.Concat(before, t.filled(), t.resting(t.path[len(t.path)-1], 1))
	return t
}

// filled returns the path with the rows that it skipped, where the front is on its straight way.
func (t trail) filled() (path []peak) {
	for i, to := range t.path {
		from := t.path[max(0, i-1)]
		for row := from.row + 1; row < to.row; row++ {
			share := (t.times[row] - t.times[from.row]) / (t.times[to.row] - t.times[from.row])
			expected := peak{row: row, at: from.at + share*(to.at-from.at)}
			if p, found := t.nearest([]peak{expected}, t.look.sign(), leastMove+t.scale); found > 0 && p[0].strength > min(from.strength, to.strength)/3 {
				path = append(path, p[0])
			}
		}
		path = append(path, to)
	}
	return path
}

// resting returns the peaks beyond one end of a trail, for as long as the front stays about
// there. They gain it nothing, so the search may have left them off.
func (t trail) resting(end peak, direction int) (peaks []peak) {
	for row := end.row + direction; row >= 0 && row < len(t.rows); row += direction {
		end.row = row
		next, found := t.nearest([]peak{end}, t.look.sign(), leastMove+1)
		if found == 0 || next[0].strength < end.strength/2 {
			break
		}
		end.at, peaks = next[0].at, append(peaks, next[0])
	}
	return peaks
}

// trails returns the best of each look.
func (d *detector) trails(ctx context.Context, looks []Look, still bool) []trail {
	searches := make([]search, len(looks))
	var responses []float32
	for row := 0; row < len(d.rows) && len(looks) > 0 && ctx.Err() == nil; row++ {
		responses = d.respond(responses, row)
		for i, look := range looks {
			searches[i].extend(d, d.peaks(responses, row, look.sign()), still)
		}
	}
	trails := make([]trail, len(looks))
	for i, s := range searches {
		t := trail{detector: d, look: looks[i], still: still}
		for n := s.best; n != nil; n = n.before {
			t.path, t.merit = append(t.path, n.peak), s.best.merit
		}
		slices.Reverse(t.path)
		trails[i] = t
	}
	return trails
}
