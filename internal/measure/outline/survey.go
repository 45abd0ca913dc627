package outline

import (
	"context"
	"image"
	"math"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/scheduler"
)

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
