package lx2

import (
	"math/bits"

	"example.org/jlx/codec/internal/strip"
)

// The constants of the format.
const (
	startK, maxK = 1, 7
	escapeZeros  = 15
	escapeBits   = escapeZeros + 1 + 8
)

// plain is the reference coder, which every kernel must agree with.
type plain struct {
	grid strip.Grid
	k    []uint8
}

func newPlain(g strip.Grid) strip.Plain {
	return &plain{grid: g, k: make([]uint8, g.Strips)}
}

func (p *plain) Reset() {
	for s := range p.k {
		p.k[s] = startK
	}
}

func (p *plain) DecodeRow(r *strip.Reader, rows strip.Rows) bool {
	for x := range p.grid.Columns {
		for s, i := 0, x; i < p.grid.Width; s, i = s+1, i+p.grid.Columns {
			window, k := r.Peek(), int(p.k[s]&maxK)
			z := bits.LeadingZeros32(window)
			pixel, length := int(window>>8&0xff), escapeBits
			if z < escapeZeros {
				length = z + 1 + k
				m := z<<k | int(window>>((32-length)&31))&(1<<k-1)
				pixel = predict(rows.Neighbours(i, x)) - strip.Unfold(m)
			}
			if z > escapeZeros || uint(pixel) > 255 {
				return false
			}
			r.Position += length
			rows.This[i], p.k[s] = byte(pixel), adapt(k, z)
		}
	}
	return true
}

func (p *plain) EncodeRow(w *strip.Writer, rows strip.Rows) {
	for x := range p.grid.Columns {
		for s, i := 0, x; i < p.grid.Width; s, i = s+1, i+p.grid.Columns {
			pixel, k := int(rows.This[i]), int(p.k[s]&maxK)
			m := strip.Fold(predict(rows.Neighbours(i, x)) - pixel)
			z := min(m>>k, escapeZeros)
			if z < escapeZeros {
				w.Put(1<<k|m&(1<<k-1), z+1+k)
			} else {
				w.Put(1<<8|pixel, escapeBits)
			}
			p.k[s] = adapt(k, z)
		}
	}
}

// predict is step 1.
func predict(a, b, c, _ int) int { return min(max(a+b-c, 0), 255) }

// nextK is step 3, by k and z.
var nextK = func() (table [maxK + 1][escapeZeros + 1]uint8) {
	for k := range table {
		for z, change := range [...]int{-1, 0, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3} {
			table[k][z] = uint8(min(max(k+change, 0), maxK))
		}
	}
	return table
}()

func adapt(k, z int) uint8 { return nextK[k][z] }
