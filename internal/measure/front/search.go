package front

import (
	"cmp"
	"math"
	"slices"
)

// A node is the end of a way to a peak.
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
	// latest has the peaks of the row before.
	latest []peak
}

func (s *search) extend(d *detector, peaks []peak, still bool) {
	const most = 6
	standing := s.latest
	s.latest = slices.Clone(peaks)
	peaks = slices.DeleteFunc(peaks, func(p peak) bool { return p.ghostly })
	peaks = peaks[:min(most, len(peaks))]
	if len(peaks) == 0 {
		return
	}
	s.recent = slices.DeleteFunc(s.recent, func(n *node) bool { return peaks[0].row-n.row > gap && n != s.best })
	earlier := s.recent
	for _, p := range peaks {
		ways := append(make([]node, 0, rivals+1), node{peak: p, anchor: p.at, merit: p.worth()})
		wasThere := p.isAmong(standing)
		for _, before := range earlier {
			// A row of stripes must not be taken for one front that hops from each to the next.
			if math.Abs(before.at-p.at) > leastMove+3*p.doubt && (wasThere || before.isAmong(s.latest)) {
				continue
			}
			if len(ways) < rivals || before.merit+p.worth() > ways[len(ways)-1].merit {
				ways = admit(ways, before.followedBy(p, d.times[p.row]-d.times[before.row], still))
			}
		}
		for _, n := range ways {
			s.recent = append(s.recent, &n)
			if s.best == nil || n.merit > s.best.merit {
				s.best = &n
			}
		}
	}
}

// gap is how many rows any way may skip. The best so far may skip more, as behind a
// post, if the front then turns up just as it should.
const gap = 6

// rivals is how many ways to one peak are kept. They arrive at different speeds, and
// only later rows show which was right.
const rivals = 3

// admit keeps the best ways in order of merit.
func admit(ways []node, n node) []node {
	if n.merit <= 0 {
		return ways
	}
	if i := slices.IndexFunc(ways, func(w node) bool { return w.before != nil && math.Abs(w.speed-n.speed) < 1 }); i >= 0 {
		if ways[i].merit >= n.merit {
			return ways
		}
		ways = slices.Delete(ways, i, i+1)
	}
	i, _ := slices.BinarySearchFunc(ways, n, func(a, b node) int { return cmp.Compare(b.merit, a.merit) })
	return slices.Insert(ways, i, n)[:min(rivals, len(ways)+1)]
}

// leastMove is the travel, in samples, that counts as moving.
const leastMove = 2

// worth grows slowly, so that one flash does not outweigh a faint front.
func (p peak) worth() float64 { return 2 * math.Log(p.strength/faintest) }

func (n *node) followedBy(p peak, elapsed float64, still bool) node {
	const resting, skipping, firstStep, wild = 1e-3, 0.4, 2, 10
	elapsed = max(elapsed, 1e-3)
	step, doubt := p.at-n.at, min(4, math.Hypot(p.doubt, n.doubt))
	next := node{peak: p, before: n, speed: step / elapsed, anchor: n.anchor}
	fading := math.Log(p.strength / n.strength)
	cost := fading*fading + skipping*math.Log2(float64(p.row-n.row))
	if p.row-n.row > 1 && math.Abs(fading) > 1.5 || p.row-n.row > gap && (n.before == nil || math.Abs(fading) > 1 || math.Abs(step-n.speed*elapsed) > 3+3*doubt+0.3*math.Abs(step)) {
		return node{}
	}
	if n.before == nil {
		cost += min(firstStep, math.Abs(step)/leastMove)
	} else {
		miss := (step - n.speed*elapsed) / (1.5 + 2*doubt + 0.2*math.Abs(n.speed)*elapsed)
		// A strong peak must not pay for a leap to another feature. But where there is
		// no other, the front itself has leapt, as an unsteady shock does.
		swerve := max(2, 0.7*p.worth()) * math.Log1p(miss*miss)
		if p.alone && n.alone && p.row == n.row+1 && math.Abs(fading) < 0.7 {
			swerve = min(swerve, p.worth()/2)
		} else if math.Abs(miss) > wild {
			return node{}
		}
		cost += swerve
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

// isAmong reports whether another row has much the same peak, given its peaks with the strongest first.
func (p peak) isAmong(others []peak) bool {
	for _, q := range others {
		if q.strength < p.strength/2 {
			break
		}
		if math.Abs(q.at-p.at) < 1 {
			return true
		}
	}
	return false
}
