package outline

import (
	"cmp"
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A blob is an object in one frame, among the stream's pixels.
type blob struct {
	outline polygon
	// peak is its greatest contrast.
	peak float32
	// cut says that it reaches the border of what was searched.
	cut bool
	// vague says that its edge does not show all round.
	vague bool
	// mark is that of its pixels among a segmenter's owners.
	mark int32
}

// A segmenter finds the objects in frames. An object is the pixels that join a peak
// of contrast at half its height, with whatever they enclose, and with no higher peak.
// So each has its own threshold, and a faint one is as true to size as a strong one.
type segmenter struct {
	*background
	plane luma.Plane
	// contrast is positive in objects, and soft is the same, smoothed.
	contrast, soft grid
	// owners has 0 for a free pixel, and else the mark of the flood that took it.
	owners []int32
	// floods are in order of mark. Pixels are those of the latest, and met the marks that it ran into.
	floods []flooded
	pixels []int
	met    []int32
	edge   edgeFinder
}

type flooded struct {
	pixels int
	peak   float32
}

// read prepares a part of a frame.
func (s *segmenter) read(f *frame.Frame, r image.Rectangle) {
	s.contrast.load(f, r, &s.plane)
	s.prepare(s.lampIn(f, &s.plane))
}

func (s *segmenter) prepare(l lamp) {
	s.subtract(&s.contrast, l)
	s.soft.smooth(&s.contrast)
}

// floor is the least peak of an object: one that noise does not reach in a megapixel,
// and that is more than a stain beside the strongest.
func (b *background) floor() float32 { return max(certain*b.noise, 0.12*b.strongest) }

// certain is the number of standard deviations that noise never reaches.
const certain = 6.5

// blobs returns the objects with a peak above a floor, strongest first. Their outlines are not yet refined.
func (s *segmenter) blobs(floor float32) []blob {
	s.owners = slices.Grow(s.owners[:0], len(s.soft.pix))[:len(s.soft.pix)]
	clear(s.owners)
	s.floods = s.floods[:0]
	// An owner's mark is its place in this list, from 1. Shoulders and what is enclosed have no outline.
	var found []blob
	for _, peak := range s.peaks(floor) {
		if s.owners[peak] != 0 || s.isTremor(peak) {
			continue
		}
		height, mark := s.soft.pix[peak], int32(len(found)+1)
		b, isAlone := s.claim(peak, height/2, mark, len(s.owners))
		if !isAlone && s.outgrows(height) {
			for _, met := range s.met {
				found[met-1].outline = nil
			}
			b = s.absorb(peak, mark)
			isAlone = true
		}
		s.floods = append(s.floods, flooded{len(s.pixels), height})
		if isAlone {
			b = s.mend(b, peak, mark)
			s.fill(b.outline, mark, found)
		}
		found = append(found, b)
	}
	return slices.DeleteFunc(found, func(b blob) bool { return b.outline == nil || s.isGhost(b.outline) })
}

// isTremor reports whether a peak is no more than an edge of the background gives when it moves by half a pixel.
func (s *segmenter) isTremor(peak int) bool {
	return float64(s.soft.pix[peak]) < 0.6*s.plate.gradient(centreOf(s.soft.point(peak))).Length()
}

// isGhost reports whether an outline's edge is in the plate, and not in the frame: something was there at other times.
func (s *segmenter) isGhost(outline polygon) bool {
	const checks, reach = 16, 1.5
	shown := 0
	for k := range checks {
		i := k * len(outline) / checks
		out := outline.normal(i).Scale(reach)
		step := func(g *grid) float64 { return g.sample(outline[i].Sub(out)) - g.sample(outline[i].Add(out)) }
		if -float64(s.sign)*step(s.plate) <= 0.6*step(&s.soft) {
			shown++
		}
	}
	return shown < checks/4
}

// peaks returns the local maxima, highest first.
func (s *segmenter) peaks(floor float32) (peaks []int) {
	g := &s.soft
	for y := g.rect.Min.Y; y < g.rect.Max.Y; y++ {
		above, here, below := g.row(y-1), g.row(y), g.row(y+1)
		for x, v := range here {
			if v > floor && v >= above[x] && v >= below[x] && v >= here[min(x+1, len(here)-1)] && (x == 0 || v > here[x-1]) {
				peaks = append(peaks, g.index(g.rect.Min.X+x, y))
			}
		}
	}
	slices.SortFunc(peaks, func(a, b int) int { return cmp.Or(cmp.Compare(g.pix[b], g.pix[a]), a-b) })
	return peaks
}

// crowd is the number of floods past which one that meets them is the haze between objects.
const crowd = 32

// claim floods from a peak down to a level. A flood that meets an earlier one is
// only its shoulder, and gets no outline. Nor does one of more than so many pixels, which stops there.
func (s *segmenter) claim(peak int, level float32, mark int32, most int) (b blob, isAlone bool) {
	s.met = s.met[:0]
	s.pixels = s.soft.flood(s.pixels[:0], peak, func(i int) bool {
		if s.soft.pix[i] <= level || s.owners[i] == mark || most < 0 {
			return false
		}
		if s.owners[i] != 0 {
			if len(s.met) < crowd && !slices.Contains(s.met, s.owners[i]) {
				s.met = append(s.met, s.owners[i])
			}
			return false
		}
		s.owners[i] = mark
		most--
		return true
	})
	if len(s.met) > 0 || most < 0 {
		return blob{}, false
	}
	return s.blob(peak, level, mark), true
}

func (s *segmenter) blob(peak int, level float32, mark int32) blob {
	cut := reachesBorder(s.soft.regionOf(s.pixels).bounds, s.soft.rect)
	return blob{outline: s.trace(slices.Min(s.pixels), level, mark), peak: s.soft.pix[peak], cut: cut, mark: mark}
}

// outgrows reports whether the latest flood is the body of an object, and what it met only the highlights.
func (s *segmenter) outgrows(height float32) bool {
	const brightest = 2.2
	var weight float32
	for _, met := range s.met {
		other := s.floods[met-1]
		if other.peak > brightest*height {
			return false
		}
		weight += float32(other.pixels) * other.peak * other.peak / (height * height)
	}
	return len(s.met) < crowd && float32(len(s.pixels)) > 1.5*weight
}

// absorb floods again, over what was met.
func (s *segmenter) absorb(peak int, mark int32) blob {
	s.release()
	level := s.soft.pix[peak] / 2
	s.pixels = s.soft.flood(s.pixels[:0], peak, func(i int) bool {
		takes := s.soft.pix[i] > level && (s.owners[i] == 0 || slices.Contains(s.met, s.owners[i]))
		if takes {
			s.owners[i] = mark
		}
		return takes
	})
	return s.blob(peak, level, mark)
}

func (s *segmenter) release() {
	for _, i := range s.pixels {
		s.owners[i] = 0
	}
}

// mend tries a lower level on an object that is far from convex. It may be a clear
// drop whose rim is faint on one side.
func (s *segmenter) mend(b blob, peak int, mark int32) blob {
	const open, closed, growth = 0.8, 0.92, 2.0
	hull := b.outline.hull().area()
	if b.outline.area() > open*hull {
		return b
	}
	own := slices.Clone(s.pixels)
	for _, share := range []float32{0.33, 0.2} {
		s.release()
		wider, isAlone := s.claim(peak, max(share*b.peak, 3*s.noise), mark, int(growth*hull))
		if !isAlone || wider.outline.area() > growth*hull {
			break
		}
		if wider.outline.solidity() > closed {
			return wider
		}
	}
	s.release()
	s.pixels = append(s.pixels[:0], own...)
	for _, i := range own {
		s.owners[i] = mark
	}
	return b
}

// trace walks round the outside of a flood from its first pixel, and returns where the
// contrast passes the level between each pixel and its neighbour outside.
func (s *segmenter) trace(first int, level float32, mark int32) (outline polygon) {
	g := &s.soft
	isInside := func(p image.Point) bool { return p.In(g.rect) && s.owners[g.index(p.X, p.Y)] == mark }
	start, up := g.point(first), image.Pt(0, -1)
	for p, out := start, up; len(outline) == 0 || p != start || out != up; {
		share := 0.5
		if q := p.Add(out); q.In(g.rect) {
			inner, outer := g.at(p.X, p.Y), g.at(q.X, q.Y)
			if outer <= level {
				share = float64((inner - level) / (inner - outer))
			}
		}
		outline = append(outline, centreOf(p).Add(centreOf(out).Scale(share)))
		switch ahead := image.Pt(-out.Y, out.X); {
		case isInside(p.Add(ahead).Add(out)):
			p, out = p.Add(ahead).Add(out), ahead.Mul(-1)
		case isInside(p.Add(ahead)):
			p = p.Add(ahead)
		default:
			out = ahead
		}
	}
	return outline
}

// fill gives an object all that it encloses, such as a drop's bright centre and what is seen through it.
func (s *segmenter) fill(outline polygon, mark int32, earlier []blob) {
	// The outline crosses a row of pixel centres only at its vertices.
	var crossings []marks.Point
	for a, b := range outline.sides() {
		if a.Y > b.Y {
			a, b = b, a
		}
		if y := math.Ceil(a.Y); y < b.Y {
			crossings = append(crossings, marks.Point{X: a.X + (y-a.Y)/(b.Y-a.Y)*(b.X-a.X), Y: y})
		}
	}
	slices.SortFunc(crossings, func(a, b marks.Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) })
	for ; len(crossings) >= 2; crossings = crossings[2:] {
		for x := int(math.Floor(crossings[0].X)) + 1; float64(x) < crossings[1].X; x++ {
			i := s.soft.index(x, int(crossings[0].Y))
			if owner := s.owners[i]; owner != 0 && owner != mark {
				earlier[owner-1].outline = nil
			}
			s.owners[i] = mark
		}
	}
}

// refine returns a blob with its outline on its true edge.
func (s *segmenter) refine(b blob) blob {
	// Smoothing widens what is small or thin, so it is used only against noise.
	const clean = 30
	if b.peak > clean*s.noise {
		b.outline = s.edge.refine(b.outline, &s.contrast, b.peak, 2)
	} else {
		b.outline = s.edge.refine(b.outline, &s.soft, b.peak, 6)
	}
	b.outline = b.outline.closedAgainst(s.isWall)
	if !b.cut {
		return b
	}
	if body, wasCut := b.outline.withoutStalk(s.plate.rect); wasCut {
		b.outline, b.cut = body, reachesBorder(body.bounds(), s.plate.rect)
	}
	return b
}
