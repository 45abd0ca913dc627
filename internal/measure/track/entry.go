package track

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// ErrNoSuchFeature marks a point at which there is nothing of the model that was asked for.
var ErrNoSuchFeature = errors.New("choose its middle, or leave the model to the tracker")

// An entry chooses the contestants for one seed, from what the first frame shows there.
type entry struct {
	opening
	Seed
	number frame.Number
	// noise is the variance round the seed.
	noise   float64
	contest contest
}

func (o opening) enter(seed Seed, number frame.Number) (contest, error) {
	e := &entry{opening: o, Seed: seed, number: number, noise: spatialNoise(o.first, around(seed.At, 10))}
	var err error
	switch {
	case seed.Model == marks.ModelQuadrant:
		if !e.addQuadrant() {
			err = fmt.Errorf("there is no quadrant marker at %.6g,%.6g: %w", seed.At.X, seed.At.Y, ErrNoSuchFeature)
		}
	case seed.Model == marks.ModelBlob:
		if found := e.findBlob(); found.look != nil {
			e.At = found.start.at
			e.add(found.look, found.size, found.start)
		} else {
			err = fmt.Errorf("there is no blob at %.6g,%.6g, brighter or darker than all round it: %w", seed.At.X, seed.At.Y, ErrNoSuchFeature)
		}
	case seed.Size != 0:
		var t texture
		if t, err = o.chooseTexture(seed, []int{seed.Size}); err == nil {
			e.addPatch(t, deforms)
		}
	case seed.Model != marks.ModelAuto || !e.addQuadrant():
		err = e.addSuited()
	}
	return e.contest, err
}

func (e *entry) add(l look, size float64, start match) *contestant {
	start.grade, start.gain, start.quality = sure, 1, cmp.Or(start.quality, 1)
	w := &contestant{origin: start.at, follower: follower{look: l, size: size, search: float64(e.Search), firstStride: e.Stride, offset: e.At.Sub(start.at).Stretch(e.aspect)}}
	_, isSpot := l.(*spot)
	w.relayable = e.Model == marks.ModelAuto && e.Size == 0 && !isSpot
	w.keep(start, e.number, 0)
	w.fixes[0].Point, w.fixes[0].Quality, w.fixes[0].Manual = e.At, 1, true
	e.contest = append(e.contest, w)
	return w
}

// addPatch lets a look take as much freedom as it needs up to most, unless the model says how much.
func (e *entry) addPatch(t texture, most freedom) *contestant {
	least, fixed := map[marks.Model]freedom{marks.ModelShift: shifts, marks.ModelRigid: turns, marks.ModelAffine: deforms}[e.Model]
	if fixed {
		most = least
	}
	if t.isEdge() {
		least, most = shifts, shifts
	}
	t.allow(e.workbench, most)
	start := match{pose: t.taken, hasAngle: t.hasAngle()}
	start.freedom = least
	return e.add(newPatch(t, most), 2*t.reach()+1, start)
}

func (e *entry) addQuadrant() bool {
	centre, radius := e.findQuadrant(e.At, e.Model == marks.ModelQuadrant, e.noise)
	if radius == 0 {
		return false
	}
	e.At = centre
	w := e.addPatch(e.texture(centre, disc(cmp.Or(e.Size, int(2*radius+1)))), deforms)
	w.look = quadrant{w.look.(*patch), radius}
	return true
}

// addSuited enters the feature with its surroundings, the feature alone, and its centroid, as far as it has them.
func (e *entry) addSuited() error {
	found, sizes := e.findBlob(), autoSizes
	if found.start.quality > 0.8 {
		sizes = slices.Concat([]int{min(sizes[0], max(25, int(2*found.size))|1)}, sizes[1:])
	}
	if found.clean || found.start.quality > 0.85 {
		sizes = sizes[:1]
	}
	wide, err := e.chooseTexture(e.Seed, sizes)
	if found.look == nil {
		if err != nil {
			return err
		}
		e.addPatch(wide, deforms).wide = true
		e.addMiddle(wide)
		e.addCore(wide)
		return nil
	}
	tight := e.texture(found.start.at, found.window)
	_, isSpot := found.look.(*spot)
	auto := e.Model == marks.ModelAuto
	if err == nil && !wide.isEdge() {
		if ring := e.surroundings(wide, tight); ring != nil {
			w := e.addPatch(wide, deforms)
			w.wide, w.surroundings = true, ring
		}
	}
	switch {
	case !tight.pinned():
	case !isSpot:
		e.addPatch(tight, deforms)
	case len(e.contest) == 0 || !auto || found.size > 15:
		e.addPatch(tight, shifts)
	}
	if auto {
		e.add(found.look, found.size, found.start)
	}
	if !found.clean && found.size > 11 && err == nil {
		e.addCore(wide)
	}
	if len(e.contest) > 0 {
		return nil
	}
	if err == nil {
		e.addPatch(wide, deforms)
	}
	return err
}

// addMiddle enters the middle of a patch, for a small thing that has no clear outline.
func (e *entry) addMiddle(wide texture) {
	if middle := e.texture(e.At, disc(19)); !wide.isEdge() && middle.pinned() && middle.scatter() < 0.05 {
		e.addPatch(middle, turns)
	}
}

// addCore enters the smallest spot, for a particle that touches others.
func (e *entry) addCore(wide texture) {
	if core, start := e.findSpot(e.At, e.noise, []float64{1.4}, 0.45); core != nil && e.Model == marks.ModelAuto {
		w := e.add(core, core.size(), start)
		if e.contest[0].surroundings == nil && e.contest[0].wide {
			e.contest[0].surroundings = e.surroundings(wide, e.texture(w.origin, disc(int(w.size))))
		}
	}
}

// surroundings returns what a patch shows outside a part of it, or nil if that is too faint to help.
func (e *entry) surroundings(whole, part texture) *template {
	ring := whole.window
	ring.weights = slices.Clone(ring.weights)
	var beyond, area, within float64
	for i, weight := range ring.weights {
		if part.covers(ring.offset(i).Add(whole.taken.at.Sub(part.taken.at).Stretch(e.aspect))) {
			within += weight * whole.sharpness[i]
			ring.weights[i] = 0
		} else {
			beyond, area = beyond+weight*whole.sharpness[i], area+weight
		}
	}
	if beyond < 3*slopeNoise*whole.noise*area+0.05*within {
		return nil
	}
	t, _ := newTemplate(e.workbench, e.first, whole.taken, ring)
	return t
}

// A blob is a spot or a silhouette as it is first seen. Its zero value is none.
type blob struct {
	look   look
	start  match
	size   float64
	window window
	// clean says that it is surely one thing.
	clean bool
}

func (e *entry) findBlob() blob {
	small, start := e.findSpot(e.At, e.noise, spotSigmas, 0.6)
	if small == nil || small.sigma > 2 || start.quality < 0.9 {
		large := e.findSilhouette(e.At, e.noise)
		// Spots that touch make one silhouette, but not a sharp one.
		if large != nil && (small == nil || large.latest.reach > 2*small.sigma && large.latest.quality > 0.98 || small.sigma > 3 && large.latest.reach > 5) {
			r := large.latest
			found := blob{large, match{pose: e.pose(r.centroid), hasAngle: large.long, region: r}, large.size(), e.window(r, e.aspect), r.reach > 16 || r.quality > 0.985 && !large.long}
			large.picture, _ = newTemplate(e.workbench, e.first, found.start.pose, found.window)
			return found
		}
	}
	if small == nil {
		return blob{}
	}
	return blob{small, start, small.size(), disc(int(small.size()) + 4), start.quality > 0.93}
}
