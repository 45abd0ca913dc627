package small

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/cpu"
)

// noiseBins returns the start of a block whose bins are random bytes, with more of those after it.
func noiseBins(random *rand.Rand) []byte {
	const bins, length, lengthOrder = 25, 2000, 4
	var w expgolomb.Writer
	for range bins {
		w.Unsigned(length, lengthOrder)
	}
	data := w.Bytes()
	for range (bins + 4) * length {
		data = append(data, byte(random.Uint32()))
	}
	return data
}

// shake changes all weights by up to a limit, and the spreads' bias by up to another.
func shake(w *window, random *rand.Rand, limit, bias int32) {
	w.eachSum(func(h *half, s *sum) {
		for tile := range s.tiles {
			for i := range s.used {
				s.tiles[tile].factors[i] += random.Int32N(2*limit+1) - limit
			}
			s.tiles[tile].bias += random.Int32N(bias)
		}
		w.compile(h, s)
	})
}

// No encoder writes such weights or decisions, but a block may hold them.
func TestLevelsAgreeOnAnyWeightsAndDecisions(t *testing.T) {
	l, data := grey(1070, 5, 16), noiseBins(rand.New(rand.NewPCG(1, 1)))
	decoders := []*decoder{newDecoder(l, cpu.Generic), newDecoder(l, cpu.Active())}
	for seed, top := range []int{1, 2, 255, 1365, 1366, 4095, 4096, 32767, 32768, 65535} {
		for _, by := range [][2]int32{{0, 1}, {3, 40}, {40, 1 << 12}, {1, 1 << 22}, {1 << 15, 1}, {1 << 28, 1 << 28}} {
			for _, d := range decoders {
				rest, _ := d.bins.Start(data)
				d.plain = expgolomb.NewReader(rest)
				d.planes[0].setRange(0, top)
				d.planes[0].first = uint16(top / 2)
				d.start(false)
				shake(&d.window, rand.New(rand.NewPCG(uint64(seed), 2)), by[0], by[1])
			}
			for y := range l.Height {
				for i := range decoders[0].halves {
					var rows [2][]uint16
					for j, d := range decoders {
						h := &d.halves[i]
						d.decodeRow(h, d.bandAt(0), y)
						rows[j] = slices.Concat(d.row(h, sampleBuffer, y, 0), d.row(h, errorBuffer, y, 0))
					}
					if !slices.Equal(rows[0], rows[1]) || int(slices.Max(rows[0][:decoders[0].width])) > top {
						t.Fatalf("top %d, changes %v: row %d differs, or leaves the palette", top, by, y)
					}
				}
			}
			if decoders[0].planes[0].probabilities != decoders[1].planes[0].probabilities {
				t.Fatalf("top %d, changes %v: the probabilities differ", top, by)
			}
		}
	}
}

func TestLevelsAgreeOnFieldsOfEveryWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for least := range 16 {
		var given batch
		for i := range batchSize {
			given.fieldMasks[i], given.distances[i] = 1<<(least+random.IntN(16-least))-1, uint16(random.Uint32())
		}
		for _, level := range cpu.Supported() {
			k, written, read := kernelsFor(level), given, given
			var out [fieldBytes]byte
			length := k.putFields(&written, batchSize, &out)
			var w expgolomb.Writer
			w.Bits(0, least%8)
			w.Copy(out[:], int(length))
			end := kernelsFor(cpu.Active()).takeFields(&read, batchSize, append(w.Bytes(), out[:]...), uint(least%8))
			for i, field := range read.away {
				if field != given.distances[i]&given.fieldMasks[i] || end != length+uint(least%8) {
					t.Fatalf("level %s: field %d of at least %d bits came back wrong", level, i, least)
				}
			}
		}
	}
}

func TestProcessorsWithSlowDepositCodeTheSameBlocks(t *testing.T) {
	defer func(slow bool) { cpu.SlowDeposit = slow }(cpu.SlowDeposit)
	l := grey(300, 100, 16)
	var blocks [][]byte
	for _, cpu.SlowDeposit = range []bool{false, true} {
		blocks = append(blocks, blockOf(t, New(l, cpu.Active()), rough(1).in(l), rough(0).in(l)))
	}
	if !slices.Equal(blocks[0], blocks[1]) || len(blocks[0]) >= l.Size() {
		t.Errorf("blocks of %d and %d bytes for a frame of %d", len(blocks[0]), len(blocks[1]), l.Size())
	}
}
