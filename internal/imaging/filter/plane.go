package filter

import (
	"image"
	"math"

	"example.org/jlx/frame"
)

// A plane is the brightness of a part of a picture.
type plane struct {
	width, height int
	values        []float32
}

func (p *plane) resize(width, height int) {
	p.width, p.height, p.values = width, height, sized(p.values, width*height)
}

func (p plane) row(y int) []float32 { return p.values[y*p.width:][:p.width] }

// load takes the brightness of an area, which may reach beyond f. In a mosaic
// it is the sum of 2×2 samples, which hold the same colours wherever they lie.
func (p *plane) load(f *frame.Frame, area image.Rectangle, buffer *[]byte) {
	p.resize(area.Dx(), area.Dy())
	clear(p.values)
	side := period(f.Layout)
	*buffer = sized(*buffer, (p.width+side)*f.Channels()*f.SampleBytes())
	for y := range p.height {
		for below := range side {
			extendRow(*buffer, f, area.Min.X, area.Min.Y+y+below)
			if f.Bits > 8 {
				addBrightness(p.row(y), as[uint16](*buffer), f.Channels(), side*f.Channels())
			} else {
				addBrightness(p.row(y), *buffer, f.Channels(), side*f.Channels())
			}
		}
	}
}

func addBrightness[T sample](out []float32, row []T, channels, count int) {
	for i := range count {
		for x := range out {
			out[x] += float32(row[x*channels+i])
		}
	}
}

// halve makes p the means of the 2×2 blocks of full.
func (p *plane) halve(full plane) {
	p.resize(full.width/2, full.height/2)
	for y := range p.height {
		out, upper, lower := p.row(y), full.row(2*y), full.row(2*y+1)
		for x := range out {
			out[x] = (upper[2*x] + upper[2*x+1] + lower[2*x] + lower[2*x+1]) / 4
		}
	}
}

func (p plane) subtractMean() {
	sum := 0.0
	for _, v := range p.values {
		sum += float64(v)
	}
	for i := range p.values {
		p.values[i] -= float32(sum / float64(len(p.values)))
	}
}

// correlation says how well a pattern of zero mean matches p at a place, from
// -1 to 1, whatever the brightness and contrast there.
func (p plane) correlation(pattern plane, at image.Point) float64 {
	var sum, squares, product, energy float64
	for y := range pattern.height {
		seen := p.row(at.Y + y)[at.X:][:pattern.width]
		for x, expected := range pattern.row(y) {
			v, e := float64(seen[x]), float64(expected)
			sum, squares, product, energy = sum+v, squares+v*v, product+v*e, energy+e*e
		}
	}
	spread := (squares - sum*sum/float64(len(pattern.values))) * energy
	if spread <= 1e-12*squares*energy {
		return 0
	}
	return product / math.Sqrt(spread)
}
