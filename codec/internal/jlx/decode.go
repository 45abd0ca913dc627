package jlx

import (
	"math/bits"

	"example.org/jlx/codec/internal/strip"
)

// plain is the reference coder, which every kernel must agree with.
type plain struct {
	grid   strip.Grid
	models []model
}

func newPlain(g strip.Grid) strip.Plain {
	return &plain{grid: g, models: make([]model, g.Strips)}
}

func (p *plain) Reset() { resetModels(p.models) }

func (p *plain) DecodeRow(r *strip.Reader, rows strip.Rows) bool {
	for x := range p.grid.Columns {
		for s, i := 0, x; i < p.grid.Width; s, i = s+1, i+p.grid.Columns {
			a, b, c, d := rows.Neighbours(i, x)
			context, sign := p.models[s].context(a, b, c, d)
			m, length := parseWord(r.Peek(), context.k())
			if length > maxWordBits || m > 255 {
				return false
			}
			r.Position += length
			e := strip.Unfold(m)
			rows.This[i] = byte(context.predict(a, b, c, sign) + sign*e)
			context.update(e, m)
		}
	}
	return true
}

// parseWord reads the code word of step 4 from the top of window.
func parseWord(window uint32, k int) (m, length int) {
	q := bits.LeadingZeros32(window | 1)
	rest := uint64(window << (q & 31) << 1)
	if q == escapeZeros {
		return int(rest>>24) + 1, maxWordBits
	}
	length = q + 1 + k
	if q > escapeZeros {
		q-- // the long form
	}
	return q<<(k&7) | int(rest<<(k&7)>>32), length
}
