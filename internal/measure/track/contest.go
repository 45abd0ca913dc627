package track

import (
	"math"
	"slices"

	"example.org/jlx/internal/workspace/marks"
)

// A contest follows one feature in several ways at once, since one frame cannot tell a dot
// on a wheel from a particle among others. The contestants are in falling order of
// precision: the feature with its surroundings, the feature alone, and its centroid.
// The first that stays in gives the whole track.
type contest []*contestant

type contestant struct {
	follower
	// wide says that it takes in the surroundings, which are given if it is known where they begin.
	wide         bool
	surroundings *template
	// origin is its centre in the first frame.
	origin marks.Point
	// wavered says that at some time its first look has failed it, or may have misled it in a leap.
	wavered, leapt bool
	// relayable says that nobody asked for this very look.
	relayable bool
	// outdone counts the latest frames in which it was lost or changed, while a witness was not.
	outdone int
}

// early is the frames within which a particle shows itself to be one.
const early = 12

func (c contest) ended() bool {
	return !slices.ContainsFunc(c, func(w *contestant) bool { return !w.ended })
}

// advance takes every contestant through a step, and returns those that stay in.
func (c contest) advance(b *workbench, s step) contest {
	var leader *contestant
	if i := slices.IndexFunc(c, (*contestant).seen); i >= 0 {
		leader = c[i]
	}
	for i := len(c) - 1; i >= 0; i-- {
		w, witness := c[i], c[i+1:].witness()
		var hint *marks.Point
		if witness != nil && witness.last.misfit() < 1 {
			place := w.last.at.Add(witness.stride())
			hint = &place
		}
		// A particle's neighbours soon move away, and there is no use in learning how they look then.
		if p, isPatch := w.look.(*patch); isPatch {
			p.frozen = witness != nil && witness.isParticle() && len(w.fixes) < early
		}
		if !w.ended {
			w.advance(b, s, hint)
			w.leapt = w.leapt || w.leaps()
			w.wavered = w.wavered || w.last.changed || w.leapt
		}
		w.ended = w.ended || w.strays() && w.leapt
		if i > 0 && w.strays() || witness != nil && w.yieldsTo(b, s, witness) {
			c = slices.Delete(c, i, i+1)
			continue
		}
		rest := slices.DeleteFunc(c[i+1:], w.outlasts)
		c = c[:i+1+len(rest)]
	}
	if leader != nil && leader.relayable && !leader.left && !c[0].wasSteady() && !slices.ContainsFunc(c, (*contestant).seen) {
		if next := leader.relay(b, s); next != nil {
			c = append(c, next)
		}
	}
	return c
}

// witness returns the first contestant that has seen the feature in every frame by its first
// look, and sees it now as well as usual.
func (c contest) witness() *contestant {
	for _, w := range c {
		if len(w.lost) == 0 && !w.wavered && (w.last.grade == sure && w.usual.admits(w.last.state()) || w.isParticle() && w.usual.misfit > 0.05) {
			return w
		}
	}
	return nil
}

// stride is the step between its last two places.
func (w *contestant) stride() marks.Point {
	return w.last.at.Sub(w.course[max(0, len(w.course)-2)].at)
}

// strays reports whether w is a faint spot that has been lost, and so cannot be told from others.
func (w *contestant) strays() bool {
	s, isSpot := w.look.(*spot)
	return isSpot && s.misfit.mean > faint && w.missed > 1
}

// isParticle reports whether w is a small spot that moves little from frame to frame.
func (w *contestant) isParticle() bool {
	_, isSpot := w.look.(*spot)
	return isSpot && w.size < 15 && w.usual.misfit < faint && w.stride().Length() < 2.5
}

// leaps reports whether w is a spot that has gone far in one step, and is not clear enough to be unmistakable.
func (w *contestant) leaps() bool {
	_, isSpot := w.look.(*spot)
	return isSpot && w.usual.misfit > 0.25 && w.stride().Length() > w.size/3
}

// apart is how far two contestants disagree about the place of the other's centre.
func (w *contestant) apart(other *contestant) float64 {
	return distance(w.last.place(other.origin.Sub(w.origin).Stretch(w.last.aspect)), other.last.at)
}

// outlasts reports whether a plainer contestant has failed where w has not.
func (w *contestant) outlasts(other *contestant) bool {
	if !w.seen() || w.last.covered || w.last.adrift {
		return false
	}
	return other.missed > 3 || other.seen() && !w.wavered && w.apart(other) > other.size/3 && w.last.misfit() < other.last.misfit()
}

// yieldsTo reports whether w has failed where a witness has not.
func (w *contestant) yieldsTo(b *workbench, s step, witness *contestant) bool {
	w.outdone++
	if w.seen() && !w.last.changed || w.last.covered {
		w.outdone = 0
	}
	if !w.seen() {
		return witness.usual.misfit < 1 && (w.wide || w.outdone > 3)
	}
	own, other := w.last.misfit(), witness.last.misfit()
	p, isPatch := w.look.(*patch)
	_, toSpot := witness.look.(*spot)
	switch {
	case witness.usual.misfit > 1 || w.wide && witness.last.gain < 0.7 && len(w.fixes) >= early:
		return false
	case !isPatch:
		return w.apart(witness) > 1.2 && witness.last.quality > 0.75
	// A patch has nothing over the centroid of a slow spot that keeps changing.
	case !w.wide && toSpot && witness.stride().Length() < 1 && (w.usual.changed || w.usual.misfit > p.noise+0.02):
		return true
	case !w.wide:
		return w.outdone > 3 && (w.last.adrift || !w.last.hasAngle)
	case w.apart(witness) > 1+witness.size/8 && other < 2*own+0.02:
		return true
	case toSpot && w.usual.changed && w.last.adrift && witness.stride().Length() < 1:
		return true
	case toSpot && len(w.fixes) < early && witness.usual.misfit < faint && own > 0.1 && w.apart(witness) > 0.7+5*p.noise:
		return true
	case w.surroundings == nil || own < 0.05 && !w.last.changed:
		return false
	}
	// Particles part company with their neighbours at once.
	kept := 0.35
	if witness.isParticle() && w.usual.changed {
		kept = 0.7
	}
	if len(w.fixes) < early && witness.isParticle() {
		kept = 0.9
		if w.last.changed || w.apart(witness) > 0.5+5*p.noise {
			return other < 1.5
		}
	}
	q := w.surroundings.compare(b, s.now, w.last.pose).quality
	return q*math.Sqrt(1+2*p.noise) < kept && other < 1.5
}

// winner is the first contestant, unless it lost a feature that was never steady, and another kept it.
func (c contest) winner() *contestant {
	best := c[0]
	for _, w := range c[1:] {
		if !best.seen() && !best.wasSteady() && len(w.fixes) > len(best.fixes)+max(5, len(w.lost)-w.missed) {
			best = w
		}
	}
	return best
}

// wasSteady reports whether w kept its first look as it moved. If it is lost, it is then truly hidden.
func (w *contestant) wasSteady() bool {
	_, isOutline := w.look.(*silhouette)
	return !isOutline && !w.usual.changed && w.usual.misfit < 0.1 && distance(w.origin, w.course.last().at) > w.size/2
}
