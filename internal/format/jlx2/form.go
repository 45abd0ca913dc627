package jlx2

import (
	"math"

	"example.org/jlx/internal/format/packing"
)

// depthBits is the room for a packing's depth, in a number that has its scheme above.
const depthBits = 5

func packingFlags(p *packing.Packing) []*bool {
	return []*bool{&p.BigEndian, &p.BGR, &p.Filler, &p.FlipV, &p.FlipH, &p.Transpose}
}

func appendPacking(b *builder, p packing.Packing) {
	b.count(p.Depth|int(p.Scheme)<<depthBits, p.Shift, p.Stride)
	b.flags(packingFlags(&p)...)
}

func parsePacking(c *cursor) packing.Packing {
	both := c.count(math.MaxInt32)
	p := packing.Packing{Depth: both % (1 << depthBits), Scheme: packing.Scheme(both >> depthBits)}
	p.Shift, p.Stride = c.count(math.MaxInt32), c.count(math.MaxInt32)
	c.flags(packingFlags(&p)...)
	return p
}

// appendForm writes how one frame is stored: all of its place but the pieces.
func appendForm(b *builder, form packing.Place) {
	appendPacking(b, form.Packing)
	b.flags(&form.GreyAsRGB, &form.Inverted)
}

func parseForm(c *cursor) packing.Place {
	form := packing.Place{Packing: parsePacking(c)}
	c.flags(&form.GreyAsRGB, &form.Inverted)
	return form
}
