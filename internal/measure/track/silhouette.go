package track

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A silhouette is a blob that is brighter or darker than all round it. Its place is the
// centroid of its area, whatever its shape; if it is long, its angle is that of its axis.
type silhouette struct {
	// latest is how it last looked, and axis the direction of its first look.
	latest  region
	axis    float64
	long    bool
	picture *template
	// change is how much the logarithm of its area differs from area, its recent mean.
	change habit
	area   float64
}

// A region is what lies inside the contour halfway between a blob's level and the ground's.
type region struct {
	centroid marks.Point
	// contrast is negative if it is dark. reach is the distance to its furthest pixel.
	area, contrast, reach float64
	// axis is the direction of its length, and elongation 0 if it is round and 1 for a line.
	axis, elongation float64
	// quality is the correlation of the picture with it.
	quality float64
}

type label uint8

const (
	unvisited label = iota
	inside
	outside
)

// findSilhouette returns the blob that lies under a point, or nil. Its pixels are left in the labels.
func (o opening) findSilhouette(at marks.Point, noise float64) *silhouette {
	for reach := 8.0; reach < 200; reach *= 1.5 {
		s := o.load(o.first, around(at, reach))
		ground := rimMedian(s)
		contrast := s.Row(s.Rect.Dy() / 2)[s.Rect.Dx()/2] - ground
		if contrast*contrast < 16*noise {
			continue
		}
		r, closed := o.segment(o.first, o.pose(at), ground, contrast, 0)
		// A click on its slope tells too little of its contrast, so it is taken again.
		if closed && r.reach < reach {
			r, closed = o.outline(o.first, o.pose(r.centroid), r)
		}
		if closed && r.quality > 0.7 && r.reach < reach && r.reach < marks.MaxPatch/2 {
			return &silhouette{latest: r, axis: r.axis, long: r.elongation > 0.25, area: r.area, change: habit{mean: 0.08}}
		}
	}
	return nil
}

// rimMedian is the level of the ground at the border of a surface.
func rimMedian(s *surface) float64 {
	rim := slices.Concat(s.Row(0), s.Row(s.Rect.Dy()-1))
	for y := range s.Rect.Dy() {
		rim = append(rim, s.Row(y)[0], s.Row(y)[s.Rect.Dx()-1])
	}
	slices.Sort(rim)
	return rim[len(rim)/2]
}

// outline finds a region like another near a guess.
func (b *workbench) outline(f *frame.Frame, guess pose, like region) (r region, closed bool) {
	s := b.load(f, around(guess.at, 1.3*like.reach+3))
	return b.segment(f, guess, rimMedian(s), like.contrast, like.reach)
}

// segment labels the region of the loaded surface that is nearest to a guess, and no further than
// within. It is not closed if it meets the border of the surface or of the picture.
func (b *workbench) segment(f *frame.Frame, guess pose, ground, contrast, within float64) (r region, closed bool) {
	s := &b.surface
	values, width := s.Values(), s.Rect.Dx()
	share := func(i int) float64 { return (values[i] - ground) / contrast }
	place := func(i int) image.Point { return s.Rect.Min.Add(image.Pt(i%width, i/width)) }
	centre := guess.at.Nearest().Sub(s.Rect.Min)
	start := centre.Y*width + centre.X
	if share(start) <= 0.5 {
		start = -1
		for i := range values {
			if share(i) > 0.5 {
				if d := distance(pointOf(place(i)), guess.at); d < within {
					start, within = i, d
				}
			}
		}
	}
	if start < 0 {
		return r, false
	}
	b.labels = resized(b.labels, len(values))
	clear(b.labels)
	room := s.Rect.Inset(2).Intersect(image.Rect(0, 0, f.Width, f.Height).Inset(1))
	var level float64
	b.queue, b.labels[start] = append(b.queue[:0], start), inside
	for k := 0; k < len(b.queue); k++ {
		i := b.queue[k]
		if !place(i).In(room) {
			return r, false
		}
		level += share(i)
		for _, j := range [4]int{i - 1, i + 1, i - width, i + width} {
			if b.labels[j] == unvisited && share(j) > 0.5 {
				b.queue, b.labels[j] = append(b.queue, j), inside
			}
		}
	}
	r.contrast = contrast * level / float64(len(b.queue))
	b.fillHoles(width)
	b.describe(&r, guess, share)
	return r, true
}

// fillHoles labels as inside whatever the ground does not reach, such as a highlight.
func (b *workbench) fillHoles(width int) {
	b.queue = b.queue[:0]
	for start := 0; start < len(b.labels); start += width {
		row := b.labels[start:][:width]
		left, right := 0, width-1
		for ; left < width && row[left] == unvisited; left++ {
			row[left] = outside
		}
		for ; right > left && row[right] == unvisited; right-- {
			row[right] = outside
		}
	}
	for i, l := range b.labels {
		if l == unvisited && (b.labels[i-width] == outside || b.labels[i+width] == outside) {
			b.queue, b.labels[i] = append(b.queue, i), outside
		}
	}
	for k := 0; k < len(b.queue); k++ {
		i := b.queue[k]
		for _, j := range [4]int{i - 1, i + 1, i - width, i + width} {
			if b.labels[j] == unvisited {
				b.queue, b.labels[j] = append(b.queue, j), outside
			}
		}
	}
	for i, l := range b.labels {
		if l == unvisited {
			b.labels[i] = inside
		}
	}
}

// describe takes the moments of the labelled region. A pixel on its contour counts for
// the part of it that lies inside.
func (b *workbench) describe(r *region, guess pose, share func(i int) float64) {
	rect, width := b.surface.Rect, b.surface.Rect.Dx()
	var first marks.Point
	var xx, xy, yy, errors, count float64
	origin := pointOf(rect.Min).Sub(guess.at)
	for y := 1; y < rect.Dy()-1; y++ {
		for x := 1; x < width-1; x++ {
			i := y*width + x
			l := b.labels[i]
			var cover float64
			switch {
			case b.labels[i-1] != l || b.labels[i+1] != l || b.labels[i-width] != l || b.labels[i+width] != l:
				slope := math.Hypot(share(i+1)-share(i-1), share(i+width)-share(i-width)) / 2
				cover = max(0, min(1, 0.5+(share(i)-0.5)/max(slope, 1e-3)))
			case l == inside:
				cover = 1
			default:
				continue
			}
			u := origin.Add(pointOf(image.Pt(x, y))).Stretch(guess.aspect)
			r.area, first = r.area+cover, first.Add(u.Scale(cover))
			xx, xy, yy = xx+cover*u.X*u.X, xy+cover*u.X*u.Y, yy+cover*u.Y*u.Y
			errors, count = errors+(share(i)-cover)*(share(i)-cover), count+1
		}
	}
	mean := first.Scale(1 / r.area)
	xx, xy, yy = xx/r.area-mean.X*mean.X, xy/r.area-mean.X*mean.Y, yy/r.area-mean.Y*mean.Y
	r.centroid = guess.at.Add(mean.Stretch(1 / guess.aspect))
	r.axis, r.elongation = math.Atan2(2*xy, xx-yy)/2, math.Hypot(xx-yy, 2*xy)/(xx+yy)
	r.quality = 1 / math.Sqrt(1+errors/count)
	var furthest float64
	for i, l := range b.labels {
		if l == inside {
			d := pointOf(rect.Min.Add(image.Pt(i%width, i/width))).Sub(r.centroid)
			furthest = max(furthest, d.Dot(d))
		}
	}
	r.reach = math.Sqrt(furthest) + 0.5
}

// window returns the labelled region with a margin, as seen from its centroid.
func (b *workbench) window(r region, aspect float64) window {
	const margin = 3
	rect := b.surface.Rect
	return newWindow(r.reach*max(1, aspect)+margin, func(u marks.Point) float64 {
		at, weight := r.centroid.Add(u.Stretch(1/aspect)).Nearest(), 0.0
		for y := -margin; y <= margin && weight < 1; y++ {
			for x := -margin; x <= margin; x++ {
				p := at.Add(image.Pt(x, y))
				if p.In(rect) && b.labels[(p.Y-rect.Min.Y)*rect.Dx()+p.X-rect.Min.X] == inside {
					weight = max(weight, min(1, (margin*margin+3-float64(x*x+y*y))/8))
				}
			}
		}
		return weight
	})
}

func (s *silhouette) size() float64          { return 2*s.latest.reach + 6 }
func (s *silhouette) templates() []*template { return []*template{s.picture} }

func (s *silhouette) fit(b *workbench, f *frame.Frame, guess pose) match {
	r, closed := b.outline(f, guess, s.latest)
	// The threshold follows the light, and the window the blob.
	for k, like := 0, s.latest; closed && k < 3 && math.Abs(r.contrast/like.contrast-1) > 0.04; k++ {
		like = r
		r, closed = b.outline(f, guess.movedTo(r.centroid), like)
	}
	if !closed {
		return match{}
	}
	m := match{pose: guess.movedTo(r.centroid), quality: r.quality, gain: r.contrast / s.latest.contrast, region: r}
	if s.long && r.elongation > 0.1 {
		m.pose = m.turnedBy(math.Remainder(r.axis-s.axis-m.turn, math.Pi))
		m.hasAngle, m.radians = true, m.turn
	}
	switch change := math.Abs(math.Log(r.area / s.area)); {
	case m.gain < 0.4 || m.gain > 2.5:
	case change <= 2.5*s.change.mean+0.03:
		m.grade = sure
	case change <= 4*s.change.mean+0.25:
		m.grade = likely
	}
	return m
}

func (s *silhouette) learn(b *workbench, f *frame.Frame, m match) match {
	s.latest = m.region
	if m.grade == sure {
		s.change.add(math.Abs(math.Log(m.region.area / s.area)))
	} else {
		s.change.mean *= 1.1
	}
	s.area += (m.region.area - s.area) / 4
	if ratio := s.size() / (2 * s.picture.reach()); m.grade == sure && (ratio > 1.3 || ratio < 0.75) {
		s.picture, _ = newTemplate(b, f, m.pose, disc(int(s.size())))
	}
	return m
}

func (s *silhouette) revert(usual state) {
	s.area = usual.strength
	s.latest.reach = max(s.latest.reach, s.picture.reach()-3)
}
