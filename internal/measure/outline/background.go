package outline

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// Polarity says how objects differ from what is behind them.
type Polarity string

// The polarities. Auto finds out.
const (
	Auto   Polarity = "auto"
	Dark   Polarity = "dark"
	Bright Polarity = "bright"
)

// Polarities lists them all.
var Polarities = []Polarity{Auto, Dark, Bright}

// sign makes a difference from the background positive in an object.
func (p Polarity) sign() float32 {
	if p == Dark {
		return -1
	}
	return 1
}

func (p Polarity) candidates() []Polarity {
	if p == Dark || p == Bright {
		return []Polarity{p}
	}
	return []Polarity{Dark, Bright}
}

// A scenery is what stays in a scene, for objects of one polarity.
type scenery struct {
	*survey
	sign float32
	// light is the bare background, smooth, and carried on behind all that hides it.
	light *grid
	// still is each pixel at its barest, and fixtures are the regions that even then look like objects.
	still    *grid
	fixtures []region
	// places are a sample of the ground.
	places []int
	// textured says that the ground has a pattern, far stronger than the noise.
	textured bool
}

func (s *survey) scenery(p Polarity) *scenery {
	// luck is how far noise takes a pixel's extreme from its true value.
	const luck, patterned, distinct, faint = 1.7, 2.5, 4, 0.03
	// surfaces is how many of the largest fixtures may be one.
	const surfaces = 4
	c := &scenery{survey: s, sign: p.sign(), still: s.median.clone()}
	ground := s.ground(c.sign)
	c.light = lightOn(s.median, ground)
	barest := s.lowest
	if p == Dark {
		barest = s.highest
	}
	excess := newGrid(s.median.rect)
	for i, usual := range s.median.pix {
		light := c.light.pix[i]
		if bare := max(0, c.sign*(barest.pix[i]-light)+luck*s.noise); bare < c.sign*(usual-light) {
			c.still.pix[i] = light + c.sign*bare
		}
		excess.pix[i] = c.sign * (c.still.pix[i] - light)
	}
	excess = smoothed(excess)
	var pattern, smoothPattern []float32
	for _, k := range probes(len(ground)) {
		i := ground[k]
		c.places, pattern, smoothPattern = append(c.places, i), append(pattern, s.median.pix[i]-c.light.pix[i]), append(smoothPattern, excess.pix[i])
	}
	c.textured = len(s.examples) > 2 && s.noise > leastNoise && deviation(pattern) > patterned*s.noise
	limit := max(distinct*deviation(smoothPattern), distinct*s.noise/2, faint*s.span)
	mask := make([]bool, len(excess.pix))
	for i, v := range excess.pix {
		mask[i] = v > limit
	}
	c.fixtures = excess.regions(mask)
	slices.SortStableFunc(c.fixtures, func(a, b region) int { return len(b.pixels) - len(a.pixels) })
	for _, r := range c.fixtures[:min(surfaces, len(c.fixtures))] {
		if c.spans(r) {
			c.levelSurface(r)
		}
	}
	return c
}

// spans reports whether a fixture runs across the picture, as a surface, a wall or a ruler's edge does.
func (c *scenery) spans(r region) bool {
	const most, much, thin = 0.85, 0.6, 0.03
	all := c.still.rect
	isLong := func(length, of int) bool {
		share := float64(length) / float64(of)
		return share > most || share > much && float64(len(r.pixels)) < thin*float64(length*length)
	}
	return reachesBorder(r.bounds, all) && (isLong(r.bounds.Dx(), all.Dx()) || isLong(r.bounds.Dy(), all.Dy()))
}

// background returns the scene with some of its fixtures. The others will be found as objects.
func (c *scenery) background(keeps func(region) bool) *background {
	const skirt = 3
	kept, dropped := make([]bool, len(c.still.pix)), make([]bool, len(c.still.pix))
	for _, r := range c.fixtures {
		mask := dropped
		if keeps(r) {
			mask = kept
		}
		for _, i := range r.pixels {
			mask[i] = true
		}
	}
	kept, dropped = c.still.dilate(kept, skirt), c.still.dilate(dropped, skirt)
	b := &background{plate: c.light.clone(), sign: c.sign, places: c.places, walls: make([]bool, len(kept)), mirror: math.Inf(1)}
	for i, v := range c.still.pix {
		b.walls[i] = kept[i] && c.sign*(v-c.light.pix[i]) > solid*c.span
		if kept[i] || c.textured && !dropped[i] {
			b.plate.pix[i] = v
		}
	}
	if !c.textured {
		b.contacts = c.contacts(b.plate, kept)
	}
	b.learnNoise(c.examples)
	return b
}

// A background is the scene without its objects.
type background struct {
	plate    *grid
	sign     float32
	places   []int
	contacts []contact
	// walls marks the pixels where an object cannot be seen.
	walls []bool
	// mirror is the y below which all is a reflection, or infinity.
	mirror float64
	// noise is the deviation of a smoothed contrast where there is no object, and
	// strongest the greatest such contrast in the examples.
	noise, strongest float32
}

func (b *background) learnNoise(examples []*grid) {
	var noises []float32
	for _, example := range examples {
		contrast := example.clone()
		b.subtract(contrast, lamp{gain: 1})
		contrast = smoothed(contrast)
		var values []float32
		for _, i := range b.places {
			values = append(values, contrast.pix[i])
		}
		noises, b.strongest = append(noises, deviation(values)), max(b.strongest, slices.Max(contrast.pix))
	}
	b.noise = max(leastNoise, quantile(noises, 0.5))
}

// solid is the share of a scene's range by which a fixture must stand out to hide an object.
const solid = 0.3

func (b *background) isWall(p marks.Point) bool {
	q := p.Nearest()
	return !q.In(b.plate.rect) || p.Y > b.mirror || b.walls[b.plate.index(q.X, q.Y)]
}

// lampIn returns how a frame is lit, compared with the plate.
func (b *background) lampIn(f *frame.Frame, through *luma.Plane) lamp {
	return lampOf(b.places, b.plate, func(i int) float32 {
		p := b.plate.point(i)
		through.Load(f, image.Rect(p.X, p.Y, p.X+1, p.Y+1))
		return float32(through.Values()[0])
	})
}

// subtract turns brightness into contrast, which is positive in objects.
func (b *background) subtract(g *grid, l lamp) {
	gain, offset := b.sign/l.gain, b.sign*l.offset/l.gain
	for y := g.rect.Min.Y; y < g.rect.Max.Y; y++ {
		row := g.row(y)
		plate := b.plate.pix[b.plate.index(g.rect.Min.X, y):][:len(row)]
		above := float32(max(0, min(1, b.mirror-float64(y)+0.5)))
		for x, v := range row {
			row[x] = above * (gain*v - offset - b.sign*plate[x])
		}
	}
	for _, c := range b.contacts {
		if c.In(g.rect) {
			c.restore(&g.pix[g.index(c.X, c.Y)])
		}
	}
}
