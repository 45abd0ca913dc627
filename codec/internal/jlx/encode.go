package jlx

import "example.org/jlx/codec/internal/strip"

func (p *plain) EncodeRow(w *strip.Writer, rows strip.Rows) {
	for x := range p.grid.Columns {
		for s, i := 0, x; i < p.grid.Width; s, i = s+1, i+p.grid.Columns {
			a, b, c, d := rows.Neighbours(i, x)
			context, sign := p.models[s].context(a, b, c, d)
			e := int(int8(sign * (int(rows.This[i]) - context.predict(a, b, c, sign))))
			m := strip.Fold(e)
			w.Put(codeWord(m, context.k()))
			context.update(e, m)
		}
	}
}

// codeWord is step 4.
func codeWord(m, k int) (word, length int) {
	k &= 7
	q, tail := m>>k, 1<<k|m&(1<<k-1)
	switch {
	case q < escapeZeros:
		return tail, q + 1 + k
	case q+2+k <= maxWordBits:
		return tail, q + 2 + k
	}
	return 1<<8 | (m - 1), maxWordBits
}
