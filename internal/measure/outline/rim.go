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

// An oval is a centre, a radius, and the cosine and sine terms of the second and third
// harmonics of that radius: the first modes in which a drop oscillates. All are in pixels.
type oval [7]float64

func (o oval) centre() marks.Point { return marks.Point{X: o[0], Y: o[1]} }
func (o oval) radius() float64     { return o[2] }

func (o oval) moved(by marks.Point) oval {
	o[0], o[1] = o[0]+by.X, o[1]+by.Y
	return o
}

// harmonics has the cosine and sine of once, twice and three times each of some angles.
var harmonics = func() (table [72][6]float64) {
	for i := range table {
		for k := range 3 {
			table[i][2*k+1], table[i][2*k] = math.Sincos(2 * math.Pi * float64((k+1)*i) / float64(len(table)))
		}
	}
	return table
}()

// at returns a point of the oval and its normal there.
func (o oval) at(h *[6]float64) (p, normal marks.Point) {
	r := o[2] + o[3]*h[2] + o[4]*h[3] + o[5]*h[4] + o[6]*h[5]
	slope := 2*(o[4]*h[2]-o[3]*h[3]) + 3*(o[6]*h[4]-o[5]*h[5])
	normal = marks.Point{X: r*h[0] + slope*h[1], Y: r*h[1] - slope*h[0]}
	return marks.Point{X: o[0] + r*h[0], Y: o[1] + r*h[1]}, normal.Scale(1 / math.Sqrt(r*r+slope*slope))
}

func (o oval) polygon() (outline polygon) {
	for i := range harmonics {
		p, _ := o.at(&harmonics[i])
		outline = append(outline, p)
	}
	return outline
}

// A rimFinder fits an oval to the rim of a clear drop that is lit from the front. Such
// a drop is here darker and there brighter than what is behind it, so no threshold
// gives it. Its rim is where edges of either sign line up.
type rimFinder struct {
	plane     luma.Plane
	raw, soft grid
	// dx and dy are the gradient, and usual is its size where there is no edge.
	dx, dy grid
	usual  float64
}

func (r *rimFinder) read(f *frame.Frame, within image.Rectangle) {
	r.raw.load(f, within, &r.plane)
	r.prepare()
}

func (r *rimFinder) prepare() {
	within := r.raw.rect
	r.soft.smooth(&r.raw)
	r.dx.reshape(within)
	r.dy.reshape(within)
	for y := within.Min.Y; y < within.Max.Y; y++ {
		above, here, below, dx, dy := r.soft.row(y-1), r.soft.row(y), r.soft.row(y+1), r.dx.row(y), r.dy.row(y)
		for x := range here {
			dx[x], dy[x] = here[min(x+1, len(here)-1)]-here[max(x-1, 0)], below[x]-above[x]
		}
	}
	var sizes []float64
	for _, i := range probes(len(r.dx.pix)) {
		sizes = append(sizes, math.Hypot(float64(r.dx.pix[i]), float64(r.dy.pix[i])))
	}
	r.usual = max(2*leastNoise, quantile(sizes, 0.5))
}

// support is 1 for an oval that runs along a strong edge all the way, and 0 by chance.
func (r *rimFinder) support(o oval) (sum float64) {
	// chance is the mean of the eighth power of a cosine.
	const chance = 35.0 / 128
	for i := range harmonics {
		p, normal := o.at(&harmonics[i])
		g := marks.Point{X: r.dx.sample(p), Y: r.dy.sample(p)}
		if square := g.Dot(g); square > 0 && p.Nearest().In(r.dx.rect) {
			aligned, size := g.Dot(normal)*g.Dot(normal)/square, math.Sqrt(square)
			aligned *= aligned
			sum += (aligned*aligned - chance) * size / (size + r.usual)
		}
	}
	return sum / (1 - chance) / float64(len(harmonics))
}

// A fit is an oval with its merit.
type fit struct {
	oval
	merit float64
}

// polish climbs from the best few of some ovals, and returns the best that it reaches.
func polish(starts []fit, merit func(oval) float64) (best fit) {
	const few = 6
	slices.SortFunc(starts, func(a, b fit) int { return cmp.Compare(b.merit, a.merit) })
	best.merit = math.Inf(-1)
	for _, f := range starts[:min(few, len(starts))] {
		for step := f.radius() / 24; step > 0.03; {
			before := f.merit
			for k := range 2 * len(f.oval) {
				tried := f.oval
				tried[k/2] += step * float64(1-k%2*2)
				if m := merit(tried); m > f.merit && tried.radius() >= leastRim {
					f = fit{tried, m}
				}
			}
			if f.merit < before+1e-4 {
				step /= 2
			}
		}
		if f.merit > best.merit {
			best = f
		}
	}
	return best
}

// leastRim is the radius below which any speck has edges all round.
const leastRim = 5

// strain is the square of how far an oval is from a circle, in radii.
func (o oval) strain() float64 {
	return (o[3]*o[3] + o[4]*o[4] + 6*(o[5]*o[5]+o[6]*o[6])) / (o[2] * o[2])
}

// around returns the oval round a point that is least likely to be chance, seeking from a radius up.
func (r *rimFinder) around(p marks.Point, least float64) oval {
	const steps = 12
	merit := func(o oval) float64 { return (r.support(o) - 2*o.strain()) * math.Sqrt(o.radius()) }
	var starts []fit
	for radius := least; radius <= max(least, 0.45*float64(min(r.dx.rect.Dx(), r.dx.rect.Dy()))); radius *= 1.06 {
		for k := range (2*steps + 1) * (2*steps + 1) {
			offset := marks.Point{X: float64(k%(2*steps+1) - steps), Y: float64(k/(2*steps+1) - steps)}
			if offset.Length() <= steps {
				o := oval{p.X, p.Y, radius}.moved(offset.Scale(radius / steps))
				starts = append(starts, fit{o, merit(o)})
			}
		}
	}
	return polish(starts, merit).oval
}

// near returns the oval within a reach of an expected one that is most like it.
func (r *rimFinder) near(expected oval, reach float64) oval {
	merit := func(o oval) float64 {
		growth, miss := o.radius()/expected.radius()-1, o.centre().Sub(expected.centre()).Length()/reach
		return r.support(o) - 2*o.strain() - 12*growth*growth - 0.1*miss*miss
	}
	var starts []fit
	step := max(1, expected.radius()/20)
	for y := -reach; y <= reach; y += step {
		for x := -reach; x <= reach; x += step {
			o := expected.moved(marks.Point{X: x, Y: y})
			starts = append(starts, fit{o, merit(o)})
		}
	}
	return polish(starts, merit).oval
}

// A rimFollower follows a clear drop by its rim.
type rimFollower struct {
	*rimFinder
	picture image.Rectangle
	last    oval
	// usual is the support that the drop had at first.
	usual float64
}

func (r *rimFollower) findsMirror() bool { return false }

func (r *rimFollower) fork() follower { return new(*r) }

func (r *rimFollower) blob() blob {
	outline := r.last.polygon()
	return blob{outline: outline, cut: reachesBorder(outline.bounds(), r.picture)}
}

func (r *rimFollower) find(f *frame.Frame, p path, n frame.Number) (blob, bool) {
	// Unlike a blob, some oval is always found, so one that was lost is not sought for long.
	const weakest, patience = 0.5, 2
	expected, reach := r.last.moved(p.expected(n).Sub(p.at)), r.last.radius()/2
	if p.sightings == 1 {
		reach *= 3
	}
	within := expected.polygon().bounds().Inset(-int(2 * reach)).Intersect(r.picture)
	if within.Empty() || p.missed > patience {
		return blob{}, false
	}
	r.read(f, within)
	o := r.near(expected, reach)
	if r.support(o) < weakest*r.usual {
		return blob{}, false
	}
	r.last = o
	return r.blob(), true
}
