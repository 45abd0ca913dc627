package fast

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// escapedBlock codes the 16-bit values of a grey picture as one band, with the given
// weights, and every residual as an escape. So it makes blocks that no encoder would.
func escapedBlock(l frame.Layout, h header, w weights, values, key []byte) []byte {
	l.Bits, h.bandRows, h.tileSpans = 16, ceilDiv(l.Height, minBandRows)*minBandRows, 256
	s := shapeOf(l)
	window, planes, line := newWindow(s, &plainKernels, encoding), newPlanes(s), s.newBand(1)[0]
	side := expgolomb.NewWriter(nil)
	h.write(&side, s)
	window.start(&h)
	for i := range planes {
		planes[i].start(&h)
		planes[i].latest = w
		planes[i].spread(0, s.spans)
		w.write(&side, &firstWeights)
	}
	for range len(planes)*(classCount-1) + lanes {
		side.Flag(false)
	}
	side.Unsigned(uint32(l.Height*s.lines*s.length), 0)
	side.Bits(0, orderBits)
	for y := range l.Height {
		window.split(&window.key, key, y, 0)
		window.split(&window.samples, values, y, 0)
		for n, at := range window.sites(y, h.mode) {
			plainKernels.analyse(&planes[n], &at, &line)
			at.extend(s.length)
			for _, residual := range line.residuals[:s.length] {
				side.Unsigned(uint32(residual), 0)
			}
		}
	}
	for range l.Height * s.lines {
		side.Flag(false)
	}
	return append([]byte{byte(h.mode), 0, 0, 0, 0}, side.Bytes()...)
}

func TestBytePicturesComeBackWhateverTheirWeightsAndValues(t *testing.T) {
	fixture.SkipUnderRace(t)
	random, inBytes := rand.New(rand.NewPCG(3, 4)), map[bool]int{}
	pick := func(values ...int) int { return values[random.IntN(len(values))] }
	for seed := range 600 {
		l := frame.Layout{Width: pick(1, 2, 3, 63, 65, 128, 131, 257), Height: pick(1, 2, 7), Bits: 8, Pixel: frame.Grey}
		wide := l
		wide.Bits = 16
		h := header{mode: modeAlone + mode(seed&1), scale: 2, ceiling: uint16(pick(255, 255, 255, 255, 200, 256))}
		h.fills[0], h.fills[1] = uint16(pick(0, 255, 90)), uint16(pick(0, 255, 7, 7, 7, 256))
		w, limit := firstWeights, pick(20, 300, 600, 900, maxWeight)
		for i := 1; i < tapCount; i++ {
			w[i] = int16(random.IntN(2*limit+1) - limit)
			w[0] -= w[i]
		}
		contrasts := func(time int) painter {
			return func(x, y, _ int) int { return [...]int{0, 255, noise(time, x, y, 256)}[noise(time+1, x, y, 3)] }
		}
		strayX, stray := random.IntN(l.Width), pick(0, 0, 0, 0, 256, 0x4000, 0x7ff0, 0x8001, 0x8080, 0xffff)
		picture := func(x, y, c int) int {
			if x == strayX && y == l.Height/2 {
				return stray
			}
			return contrasts(seed)(x, y, c)
		}
		b, want := escapedBlock(l, h, w, paint(wide, picture), paint(wide, contrasts(-seed))), paint(l, picture)
		key := append(fixture.Guarded(t, l.Size(), seed&2 == 0)[:0], paint(l, contrasts(-seed))...)
		for _, level := range cpu.Supported() {
			d, job := newDecoder(shapeOf(l), kernelsFor(level)), block.Job{Block: b, Key: key, Pix: fixture.Guarded(t, l.Size(), seed&2 == 0)}
			if err := d.decode(t.Context(), &job); err != nil || !bytes.Equal(job.Pix, want) {
				t.Fatalf("%s: %v with %+v, weights %v and a value of %d did not come back: error %v", level, l, h, w, stray, err)
			}
			if d.bytes != nil {
				inBytes[d.inBytes]++
			}
		}
	}
	if slices.Contains(cpu.Supported(), cpu.AVX2) && min(inBytes[true], inBytes[false]) < 60 {
		t.Errorf("%d pictures were decoded in bytes and %d were not: too few to tell", inBytes[true], inBytes[false])
	}
}
