package scene

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/workspace/marks"
)

// Reserve keeps labels off some of the caller's pixels.
func (p *Painter) Reserve(pixels image.Rectangle) { p.taken = append(p.taken, pixels.Sub(p.corner)) }

// spare keeps the labels of measurements and tracks off the square that reaches so far from a pixel.
func (p *Painter) spare(pixel marks.Point, reach float64) {
	// In a crowd no label would find a place.
	const most = 64
	if len(p.spared) < most && pixel.Length() < math.MaxInt32 {
		p.spared = append(p.spared, image.Rectangle{Min: pixel.Nearest(), Max: pixel.Nearest()}.Inset(-int(reach)))
	}
}

// Claim reserves and returns the clear place nearest to some of the caller's pixels, or those themselves if there is none.
func (p *Painter) Claim(pixels image.Rectangle) image.Rectangle {
	place, _ := p.clearPlace(pixels.Sub(p.corner), p.pane.Rect)
	p.taken = append(p.taken, place)
	return place.Add(p.corner)
}

// clearPlace looks beside each plate that is in the way, and then beside those that are in the way there.
func (p *Painter) clearPlace(wanted, room image.Rectangle) (place image.Rectangle, found bool) {
	const gap, crowd = 2, 256
	var store [96]image.Rectangle
	wanted = ink.KeptIn(wanted, room)
	if len(p.taken) > crowd {
		return wanted, !slices.ContainsFunc(p.taken, wanted.Overlaps)
	}
	distance := func(r image.Rectangle) int {
		d := r.Min.Sub(wanted.Min)
		return d.X*d.X + d.Y*d.Y
	}
	// Those before next have been tried.
	places := append(store[:0], wanted)
	for next := 0; next < len(places); next++ {
		for i := next + 1; i < len(places); i++ {
			if distance(places[i]) < distance(places[next]) {
				places[i], places[next] = places[next], places[i]
			}
		}
		r := places[next]
		i := slices.IndexFunc(p.taken, r.Overlaps)
		if i < 0 {
			return r, true
		}
		t := p.taken[i].Inset(-gap)
		for _, step := range [4]image.Point{{Y: t.Max.Y - r.Min.Y}, {Y: t.Min.Y - r.Max.Y}, {X: t.Max.X - r.Min.X}, {X: t.Min.X - r.Max.X}} {
			if moved := ink.KeptIn(r.Add(step), room); len(places) < len(store) && !slices.Contains(places, moved) {
				places = append(places, moved)
			}
		}
	}
	return wanted, false
}

// Finish writes the labels, clear of each other and of what is reserved. Annotations choose
// first. Any other label that finds no room is left out.
func (p *Painter) Finish() {
	for turn := standing; turn <= measured; turn++ {
		if turn == measured {
			p.taken = append(p.taken, p.spared...)
		}
		for i := range p.labels {
			if l := &p.labels[i]; l.rank == turn {
				p.place(l)
			}
		}
	}
	for _, l := range p.labels {
		p.write(l)
	}
}

// place also joins a label to its subject, if it had to go far.
func (p *Painter) place(l *label) {
	place, found := p.clearPlace(l.plate, l.room)
	if !found && l.annotation == "" {
		l.plate = image.Rectangle{}
		if p.crowded != nil {
			p.crowded.Store(true)
		}
		return
	}
	l.plate, p.taken = place, append(p.taken, place)
	nearest := ink.KeptIn(image.Rectangle{Min: l.subject, Max: l.subject}, place).Min
	if s := p.surfaceOf(*l); l.annotation == "" && !l.subject.In(place.Inset(-2*l.em)) {
		at := func(pixel image.Point) ink.Position {
			return positionOn(s, marks.Point{X: float64(pixel.X), Y: float64(pixel.Y)})
		}
		s.Line(at(l.subject), at(nearest), 1, faded(l.colour, 0xb0))
	}
}
