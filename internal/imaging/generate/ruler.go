package generate

import (
	"image"
	"math"
	"strconv"

	"example.org/jlx/internal/imaging/lettering"
)

// The ruler is glass, and stands in the pool in the plane of the fall.
const (
	rulerWidth  = 6.0
	rulerLength = 100
	tickWidth   = 0.16
	digitSize   = 1.9
	inkLevel    = 22
)

func (b *backdrop) paintRuler(c camera) {
	l := b.light.Layout
	edge := c.x - min(c.x/c.scale-rulerWidth-1.5, 23)*c.scale
	left := edge - rulerWidth*c.scale
	area := image.Rect(int(left)-1, int(c.y-(rulerLength+3)*c.scale), int(edge)+2, int(c.y)+1).Intersect(image.Rect(0, 0, l.Width, l.Height))
	digits := rulerDigits(c, area, left+0.6*c.scale)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		_, up := c.plane(0, y)
		mark := math.Round(up)
		onTick := overlap(float64(y), c.y-(mark+tickWidth/2)*c.scale, c.y-(mark-tickWidth/2)*c.scale)
		length := tickLength(int(mark)) * c.scale
		for x := area.Min.X; x < area.Max.X; x++ {
			at := float64(x)
			glass := overlap(at, left, edge)
			bevels := overlap(at, left, left+0.14*c.scale) + overlap(at, edge-0.1*c.scale, edge)
			ink := max(onTick*overlap(at, edge-length, edge), float64(digits.AlphaAt(x, y).A)/255, 0.7*unit(bevels))
			level := float64(b.light.Pix[y*l.Width+x])
			b.light.Pix[y*l.Width+x] = grey(mix(mix(level, 0.72*level+84, glass), inkLevel, ink))
			if y >= b.shore && glass > 0 {
				b.waterRow(y)[x] = waterPixel{}
			}
		}
	}
	b.reflect(c, area)
}

// reflect mirrors an area that stands on the pool.
func (b *backdrop) reflect(c camera, area image.Rectangle) {
	for y := area.Max.Y; y < min(b.light.Height, area.Max.Y+area.Dy()); y++ {
		_, up := c.plane(0, y)
		row, above := b.light.Row(y), b.light.Row(2*area.Max.Y-1-y)
		for x := area.Min.X; x < area.Max.X; x++ {
			row[x] = grey(mix(float64(row[x]), 0.72*float64(above[x]), 0.6*bell(up, 6)))
		}
	}
}

func tickLength(mark int) float64 {
	switch {
	case mark > rulerLength:
		return 0
	case mark%10 == 0:
		return 2.7
	case mark%5 == 0:
		return 2.1
	}
	return 1.3
}

// overlap returns the part of the pixel centred at pixel that lies between from and to.
func overlap(pixel, from, to float64) float64 { return unit(min(pixel+0.5, to) - max(pixel-0.5, from)) }

// rulerDigits returns the ruler's lettering, which begins at left.
func rulerDigits(c camera, area image.Rectangle, left float64) *image.Alpha {
	mask := image.NewAlpha(area)
	face := lettering.GoMedium.NewFace(digitSize * c.scale)
	write := func(text string, height float64) {
		baseline := c.y + 0.5 - (height-0.36*digitSize)*c.scale
		face.DrawMask(mask, left, baseline, text)
	}
	write("mm", 2.6)
	for mark := 10; mark < rulerLength; mark += 10 {
		write(strconv.Itoa(mark), float64(mark))
	}
	return mask
}
