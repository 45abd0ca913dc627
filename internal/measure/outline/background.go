package outline

import (
	"context"
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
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

// leastNoise is what rounding to whole samples leaves.
const leastNoise = 0.3

// A survey is what some frames from all over a range show.
type survey struct {
	// median is each pixel's. Lowest and highest are the extremes that are no accident:
	// those of the first frame, of the last, or of two others.
	median, lowest, highest *grid
	// examples are up to three of the frames.
	examples []*grid
	// noise is the deviation of a pixel from frame to frame, and span the range of the median's values.
	noise, span float32
	// flats are the regions of the median that have no edges.
	flats []region
}

func surveyOf(ctx context.Context, in analysis.Input, within image.Rectangle) (*survey, error) {
	const most, fewest, values = 15, 5, 24 << 20
	count := min(in.Range.Len(), max(fewest, min(most, values/(within.Dx()*within.Dy()))))
	cursor := in.Stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	var frames []*grid
	var plane luma.Plane
	for k := range count {
		lease, err := cursor.Get(ctx, in.Range.At(k*(in.Range.Len()-1)/max(1, count-1)))
		if err != nil {
			return nil, err
		}
		g := new(grid)
		g.load(lease.Frame(), within, &plane)
		lease.Release()
		frames = append(frames, g)
		in.Progress.Report(progress.Report{Doing: "Finding the background", Done: k + 1, Total: count})
	}
	s := combine(frames)
	s.findFlats()
	return s, ctx.Err()
}

func combine(frames []*grid) *survey {
	n, first := len(frames), frames[0]
	places := probes(len(first.pix))
	for _, g := range frames[1:] {
		lampOf(places, first, func(i int) float32 { return g.pix[i] }).undo(g)
	}
	s := &survey{median: newGrid(first.rect), lowest: newGrid(first.rect), highest: newGrid(first.rect)}
	s.examples = slices.Compact([]*grid{frames[n/6], frames[n/2], frames[5*n/6]})
	history, second := make([]float32, n), min(1, (n-1)/4)
	for i := range first.pix {
		for k, g := range frames {
			j := k
			for v := g.pix[i]; j > 0 && history[j-1] > v; j-- {
				history[j] = history[j-1]
			}
			history[j] = g.pix[i]
		}
		a, b := first.pix[i], frames[n-1].pix[i]
		s.median.pix[i], s.lowest.pix[i], s.highest.pix[i] = (history[(n-1)/2]+history[n/2])/2, min(a, b, history[second]), max(a, b, history[n-1-second])
	}
	var steps []float32
	for k := 1; k < n; k++ {
		for _, i := range places {
			steps = append(steps, frames[k].pix[i]-frames[k-1].pix[i])
		}
	}
	s.noise = max(leastNoise, deviation(steps)/math.Sqrt2)
	return s
}

// findFlats takes an edge to be far steeper than most of the picture, and than any lamp's falling off.
func (s *survey) findFlats() {
	const steep, gentle, margin = 3.5, 0.007, 2
	g := smoothed(smoothed(s.median))
	s.span = slices.Max(g.pix) - slices.Min(g.pix)
	squares := make([]float32, 0, len(g.pix))
	for y := g.rect.Min.Y; y < g.rect.Max.Y; y++ {
		above, here, below := g.row(y-1), g.row(y), g.row(y+1)
		for x := range here {
			dx, dy := (here[min(x+1, len(here)-1)]-here[max(x-1, 0)])/2, (below[x]-above[x])/2
			squares = append(squares, dx*dx+dy*dy)
		}
	}
	var usual []float32
	for _, i := range probes(len(squares)) {
		usual = append(usual, squares[i])
	}
	limit := max(steep*steep*quantile(usual, 0.35), gentle*gentle*s.span*s.span)
	edges := make([]bool, len(squares))
	for i, v := range squares {
		edges[i] = v > limit
	}
	flat := g.dilate(edges, margin)
	for i := range flat {
		flat[i] = !flat[i]
	}
	s.flats = g.regions(flat)
}

// ground returns the pixels where the bare background shows: the large flats that
// are unlike objects.
func (s *survey) ground(sign float32) (pixels []int) {
	const large = 0.04
	largest := 0
	for _, r := range s.flats {
		largest = max(largest, len(r.pixels))
	}
	levels, barest := map[int]float32{}, float32(math.Inf(1))
	for k, r := range s.flats {
		if len(r.pixels) >= min(largest/2, int(large*float64(len(s.median.pix)))) {
			var values []float32
			for _, j := range probes(len(r.pixels)) {
				values = append(values, sign*s.median.pix[r.pixels[j]])
			}
			levels[k] = quantile(values, 0.5)
			barest = min(barest, levels[k])
		}
	}
	for k, r := range s.flats {
		if level, isLarge := levels[k]; isLarge && (level == barest || level < barest+s.span/3 && reachesBorder(r.bounds, s.median.rect)) {
			pixels = append(pixels, r.pixels...)
		}
	}
	if pixels == nil {
		return probes(len(s.median.pix))
	}
	return pixels
}

// A lamp relates a frame's brightness to that of another.
type lamp struct{ gain, offset float32 }

// lampOf compares a frame's values with a reference at some pixels. A gain cannot be
// told from a dark background, where an offset does as well.
func lampOf(places []int, reference *grid, value func(i int) float32) lamp {
	const bright = 12
	levels, changes := make([]float32, len(places)), make([]float32, len(places))
	for k, i := range places {
		levels[k], changes[k] = reference.pix[i], value(i)-reference.pix[i]
	}
	level, change := quantile(levels, 0.5), quantile(changes, 0.5)
	if level > bright*max(leastNoise*4, deviation(changes)) && change > -level/2 {
		return lamp{gain: 1 + change/level}
	}
	return lamp{gain: 1, offset: change}
}

func (l lamp) undo(g *grid) {
	for i, v := range g.pix {
		g.pix[i] = (v - l.offset) / l.gain
	}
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
	for _, r := range c.fixtures {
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
	b := &background{plate: c.light.clone(), sign: c.sign, places: c.places, walls: make([]bool, len(kept))}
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
	q := nearest(p)
	return !q.In(b.plate.rect) || b.walls[b.plate.index(q.X, q.Y)]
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
		for x, v := range row {
			row[x] = gain*v - offset - b.sign*plate[x]
		}
	}
	for _, c := range b.contacts {
		if c.In(g.rect) {
			c.restore(&g.pix[g.index(c.X, c.Y)])
		}
	}
}
