package pngdecoder

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestWavefrontAgreesWithPlainGoBetweenGuardPages(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		if level == cpu.Generic {
			return
		}
		random := rand.New(rand.NewPCG(1, 2))
		for n := range 40 {
			l := layoutOf(n, 1+random.IntN(70), 1+random.IntN(bandRows))
			b := band{scanlines(random, l, 256, everyFilter), scanlines(random, l, 256, everyFilter)[1:][:l.Stride()], make([]byte, l.Size()), l.Stride() / l.Width}
			unfilterRows(b)
			want := bytes.Clone(b.dst)
			clear(b.dst)
			w := wavefrontFor(b)
			scratch := fixture.Guarded(t, w.scratchSize(), n%8 < 4)
			for i := range scratch {
				scratch[i] = byte(random.Uint32())
			}
			w.unfilter(scratch)
			if !bytes.Equal(b.dst, want) {
				t.Fatalf("%v: the kernels differ", l)
			}
		}
	})
}
