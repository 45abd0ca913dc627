package track

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A sketch is a template as it would appear in a pose, in bins of whole pixels and less its mean.
type sketch struct {
	luma.Plane
	bin int
	// spans holds the columns of each row that belong to the feature.
	spans        [][2]int
	count, power float64
}

func (t *template) sketch(p pose, bin int) *sketch {
	s := &sketch{bin: bin}
	radius := int(t.extent(p)) / bin
	s.Reshape(square(radius))
	s.spans = make([][2]int, 2*radius+1)
	back, toSource := p.toPixels().inverse(), t.taken.toPixels()
	// Some places in each bin stand for all of its pixels.
	places := min(bin, 3)
	for y := range s.spans {
		row, span := s.Row(y), &s.spans[y]
		for x := range row {
			centre := pointOf(image.Pt(x-radius, y-radius).Mul(bin))
			var sum, count float64
			for i := range places * places {
				within := pointOf(image.Pt(2*(i%places)+1-places, 2*(i/places)+1-places)).Scale(float64(bin) / float64(2*places))
				if at := t.taken.at.Add(toSource.apply(back.apply(centre.Add(within)))); t.source.has(at) {
					sum, count = sum+t.source.at(at), count+1
				}
			}
			row[x] = sum / max(1, count)
			if count > 0 && t.covers(back.apply(centre)) {
				if span[1] == 0 {
					span[0] = x
				}
				span[1] = x + 1
			}
		}
	}
	var sum float64
	for y, span := range s.spans {
		sum += floats.Sum(s.Row(y)[span[0]:span[1]])
		s.count += float64(span[1] - span[0])
	}
	for y, span := range s.spans {
		row := s.Row(y)[span[0]:span[1]]
		floats.AddConst(-sum/s.count, row)
		s.power += floats.Dot(row, row)
	}
	return s
}

// A peak is a place where a sketch correlates better than next to it.
type peak struct {
	at    marks.Point
	score float64
}

// search returns at most so many places within radius of a guess that look like t, the best first.
// It looks in bins as large as the template's detail allows, and then closely round each find.
func (t *template) search(b *workbench, f *frame.Frame, guess pose, radius float64, most int) (places []marks.Point) {
	detail := math.Sqrt(t.energy() / (t.strong + t.weak))
	bin := max(1, int(min(1.2*detail+radius/150, t.extent(guess)/3.5, radius/3)))
	peaks := t.sketch(guess, bin).peaks(b, f, guess.at, radius)
	var fine *sketch
	for _, p := range peaks[:min(most, len(peaks))] {
		if p.score < 0.6*peaks[0].score {
			break
		}
		if bin > 2 {
			if fine == nil {
				fine = t.sketch(guess, bin/3+1)
			}
			if closer := fine.peaks(b, f, p.at, float64(bin)); len(closer) > 0 {
				p = closer[0]
			}
		}
		places = append(places, p.at)
	}
	return places
}

func (s *sketch) peaks(b *workbench, f *frame.Frame, centre marks.Point, radius float64) (peaks []peak) {
	// Bins of an even size have their centres between pixels.
	corner := centre.Sub(marks.Point{X: 1, Y: 1}.Scale(float64(s.bin-1) / 2)).Nearest()
	middle := pointOf(corner).Add(marks.Point{X: 1, Y: 1}.Scale(float64(s.bin-1) / 2))
	picture := image.Rect(0, 0, f.Width, f.Height).Sub(middle.Nearest())
	offsets := square(int(radius)/s.bin + 1).Intersect(image.Rectangle{picture.Min.Div(s.bin), picture.Max.Div(s.bin)})
	if offsets.Empty() || !(s.power > 0) {
		return nil
	}
	area := offsets.Inset(s.Rect.Min.X)
	b.loadBins(f, image.Rectangle{area.Min.Mul(s.bin), area.Max.Mul(s.bin)}.Add(corner), s.bin)
	s.correlate(b, offsets)
	score := func(x, y int) float64 {
		return b.scores.Row(max(0, min(offsets.Dy()-1, y)))[max(0, min(offsets.Dx()-1, x))]
	}
	for y := range offsets.Dy() {
		for x, v := range b.scores.Row(y) {
			highest := v > 0.3
			for i := 0; i < 9 && highest; i++ {
				highest = score(x+i%3-1, y+i/3-1) <= v
			}
			if highest {
				between := marks.Point{X: vertex(score(x-1, y), v, score(x+1, y)), Y: vertex(score(x, y-1), v, score(x, y+1))}
				peaks = append(peaks, peak{middle.Add(pointOf(offsets.Min.Add(image.Pt(x, y))).Add(between).Scale(float64(s.bin))), v})
			}
		}
	}
	// Among equals the nearest goes first.
	rank := func(p peak) float64 { return p.score - 0.05*distance(p.at, centre)/radius }
	slices.SortFunc(peaks, func(p, q peak) int { return cmp.Compare(rank(q), rank(p)) })
	return peaks
}

// vertex returns where the parabola through three evenly spaced values peaks, from the middle one.
func vertex(before, here, after float64) float64 {
	return (after - before) / (2 * max(1e-9, 2*here-before-after))
}

// loadBins fills coarse with the means of bins, and sums and squares with their running totals along each row.
func (b *workbench) loadBins(f *frame.Frame, r image.Rectangle, bin int) {
	width, height := r.Dx()/bin, r.Dy()/bin
	b.coarse.Reshape(image.Rect(0, 0, width, height))
	b.sums.Reshape(image.Rect(0, 0, width+1, height))
	b.squares.Reshape(b.sums.Rect)
	for y := range height {
		b.raw.Load(f, image.Rect(r.Min.X, r.Min.Y+y*bin, r.Max.X, r.Min.Y+(y+1)*bin))
		line := b.raw.Row(0)
		for k := 1; k < bin; k++ {
			floats.Add(line, b.raw.Row(k))
		}
		row, sums, squares := b.coarse.Row(y), b.sums.Row(y), b.squares.Row(y)
		sums[0], squares[0] = 0, 0
		for x := range row {
			var v float64
			for _, column := range line[x*bin:][:bin] {
				v += column
			}
			v /= float64(bin * bin)
			row[x], sums[x+1], squares[x+1] = v, sums[x]+v, squares[x]+v*v
		}
	}
}

// correlate fills scores from the loaded bins.
func (s *sketch) correlate(b *workbench, offsets image.Rectangle) {
	n := offsets.Dx()
	b.scores.Reshape(offsets)
	b.values, b.errors = resized(b.values, n), resized(b.errors, n)
	sums, squares := b.values, b.errors
	for y := range offsets.Dy() {
		scores := b.scores.Row(y)
		clear(scores)
		clear(sums)
		clear(squares)
		for row, span := range s.spans {
			line, weights := b.coarse.Row(y+row), s.Row(row)
			for x := span[0]; x < span[1]; x++ {
				floats.AddScaled(scores, weights[x], line[x:][:n])
			}
			floats.Add(sums, b.sums.Row(y + row)[span[1]:][:n])
			floats.Sub(sums, b.sums.Row(y + row)[span[0]:][:n])
			floats.Add(squares, b.squares.Row(y + row)[span[1]:][:n])
			floats.Sub(squares, b.squares.Row(y + row)[span[0]:][:n])
		}
		for x := range scores {
			// Ground with far less contrast than the feature scores less, however like it.
			scores[x] /= math.Sqrt(s.power * max(squares[x]-sums[x]*sums[x]/s.count, s.power/16))
		}
	}
}
