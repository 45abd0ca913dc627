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
	side := period(f.Layout)
	wide := (p.width + side) * f.Channels() * f.SampleBytes()
	*buffer = sized(*buffer, 2*wide)
	upper, lower := (*buffer)[:wide], (*buffer)[wide:]
	for y := range p.height {
		extendRow(upper, f, area.Min.X, area.Min.Y+y)
		if f.Pixel == frame.Grey {
			floatKernels.widen[f.SampleBytes()-1](p.row(y), upper)
			continue
		}
		if side > 1 {
			extendRow(lower, f, area.Min.X, area.Min.Y+y+1)
		}
		if f.Bits > 8 {
			addColours(p.row(y), as[uint16](upper), as[uint16](lower), f.Pixel)
		} else {
			addColours(p.row(y), upper, lower, f.Pixel)
		}
	}
}

func addColours[T sample](out []float32, upper, lower []T, pixel frame.Pixel) {
	if pixel == frame.RGB {
		for x := range out {
			rgb := upper[3*x:][:3]
			out[x] = float32(int32(rgb[0]) + int32(rgb[1]) + int32(rgb[2]))
		}
		return
	}
	left := int32(upper[0]) + int32(lower[0])
	upper, lower = upper[1:][:len(out)], lower[1:][:len(out)]
	for x := range out {
		right := int32(upper[x]) + int32(lower[x])
		out[x], left = float32(left+right), right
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
