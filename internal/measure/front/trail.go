package front

import (
	"context"
	"math"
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
				clear(d.fixed)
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

// likeliest chooses among the looks. A ridge with one steep flank is an edge with a
// tail, and of the two edges of a body the front is the one that leads.
func likeliest(bests map[Look]trail) (best trail) {
	const lopsided, alike = 2.5, 0.75
	for _, look := range Looks {
		if bests[look].merit > best.merit {
			best = bests[look]
		}
	}
	other := trail{}
	switch {
	case best.look.isRidge():
		if rising, falling := best.flanks(); rising > lopsided*falling {
			other = bests[Rising]
		} else if falling > lopsided*rising {
			other = bests[Falling]
		}
		if other.merit > best.merit/3 {
			return other
		}
	case best.look == Rising:
		other = bests[Falling]
	case best.look == Falling:
		other = bests[Rising]
	}
	if other.merit > alike*best.merit && other.leads(best) {
		return other
	}
	return best
}

// flanks returns the usual steepness of a ridge's two sides.
func (t trail) flanks() (rising, falling float32) {
	d, reach := t.kymograph.detector(false, 1), int(2*t.scale)+3
	clear(d.fixed)
	if !t.still {
		d.exclude(t.path)
	}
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
		t.exclude(t.path)
		if again := t.trails(ctx, []Look{t.look}, false)[0]; again.merit >= t.merit/2 {
			t = again
		}
	}
	before := t.resting(t.path[0], -1)
	slices.Reverse(before)
	t.path = slices.Concat(before, t.path, t.resting(t.path[len(t.path)-1], 1))
	return t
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

// A node is the end of the best way to a peak.
type node struct {
	peak
	before *node
	merit  float64
	// speed is in samples for each interval. Anchor is where the way last gained by moving.
	speed, anchor float64
}

// A search finds the best way through the peaks of successive rows, by dynamic
// programming. Strong peaks count for it, and changes of speed against it. A way gains
// only as it moves, so that no fixed mark outweighs a front that passes in a few frames.
type search struct {
	// recent has the nodes that a way may still go on from.
	recent []*node
	best   *node
}

func (s *search) extend(d *detector, peaks []peak, still bool) {
	// A way may skip this many rows, as behind a post. The best so far may skip any number.
	const gap = 6
	if len(peaks) == 0 {
		return
	}
	s.recent = slices.DeleteFunc(s.recent, func(n *node) bool { return peaks[0].row-n.row > gap && n != s.best })
	earlier := s.recent
	for _, p := range peaks {
		n := node{peak: p, anchor: p.at, merit: p.worth()}
		for _, before := range earlier {
			if next := before.followedBy(p, d.times[p.row]-d.times[before.row], still); next.merit > n.merit {
				n = next
			}
		}
		s.recent = append(s.recent, &n)
		if s.best == nil || n.merit > s.best.merit {
			s.best = &n
		}
	}
}

// leastMove is the travel, in samples, that counts as moving.
const leastMove = 2

// worth grows slowly, so that one flash does not outweigh a faint front.
func (p peak) worth() float64 { return 2 * math.Log(p.strength/faintest) }

func (n *node) followedBy(p peak, elapsed float64, still bool) node {
	const resting, skipping, firstStep = 1e-3, 0.4, 2
	elapsed = max(elapsed, 1e-3)
	step, doubt := p.at-n.at, min(4, math.Hypot(p.doubt, n.doubt))
	next := node{peak: p, before: n, speed: step / elapsed, anchor: n.anchor}
	fading := math.Log(p.strength / n.strength)
	cost := fading*fading + skipping*math.Log2(float64(p.row-n.row))
	if n.before == nil {
		cost += min(firstStep, math.Abs(step)/leastMove)
	} else {
		miss := (step - n.speed*elapsed) / (1.5 + 2*doubt + 0.2*math.Abs(n.speed)*elapsed)
		cost += 2 * math.Log1p(miss*miss)
		// A step that is mostly noise says little about the speed.
		next.speed = n.speed + (next.speed-n.speed)*max(0.3, step*step/(step*step+9*doubt*doubt))
	}
	gain := p.worth() - cost
	if math.Abs(p.at-n.anchor) > leastMove+3*doubt {
		next.anchor = p.at
	} else if !still {
		gain = min(gain, resting)
	}
	next.merit = n.merit + gain
	return next
}

// sharpen places a trail's peaks at the finest scale that the noise allows. A coarse
// one is drawn aside by what lies near the front, such as the tail behind a shock.
func (k *kymograph) sharpen(t trail) []peak {
	const precise = 0.03
	best, finest := t.path, t.path
	for i := slices.Index(scales, t.scale) - 1; i >= 0; i-- {
		d := k.detector(t.ridges, scales[i])
		clear(d.fixed)
		if !t.still {
			d.exclude(t.path)
		}
		finer, found := d.nearest(finest, t.look.sign(), 2*d.scale+1)
		if found < len(finer)*3/4 {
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
