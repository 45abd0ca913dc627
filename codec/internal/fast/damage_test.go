package fast

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// A bench decodes with every level, between pages that fault when touched.
type bench struct {
	codecs          []*block.Keyed
	block, key, pix []byte
	atEnd           bool
}

const largestBenchBlock = 1 << 16

func newBench(tb testing.TB, g golden, atEnd bool) *bench {
	b := &bench{block: fixture.Guarded(tb, largestBenchBlock, atEnd), pix: fixture.Guarded(tb, len(g.pix), atEnd), atEnd: atEnd}
	if g.key != nil {
		b.key = append(fixture.Guarded(tb, len(g.key), atEnd)[:0], g.key...)
	}
	for _, level := range cpu.Supported() {
		b.codecs = append(b.codecs, New(g.layout, level))
	}
	return b
}

// agree checks that all levels refuse the block, or give the same picture. It
// reports whether they took it.
func (b *bench) agree(t *testing.T, block []byte, spare int) bool {
	room := b.block[: len(block)+spare : len(block)+spare]
	if b.atEnd {
		room = b.block[len(b.block)-len(room):]
	}
	block = append(room[:0], block...)
	var want []byte
	for i, c := range b.codecs {
		var got []byte
		if err := decode(t, c, block, b.key, b.pix); err == nil {
			got = b.pix
		} else if !errors.Is(err, frame.ErrDamaged) {
			t.Fatalf("the error %q is not ErrDamaged", err)
		}
		if i == 0 {
			want = slices.Clone(got)
		} else if !bytes.Equal(got, want) {
			t.Fatalf("%s disagrees with plain Go on %x", cpu.Supported()[i], block)
		}
	}
	return want != nil
}

func TestLevelsAgreeOnDamagedBlocks(t *testing.T) {
	random, taken, refused := rand.New(rand.NewPCG(1, 2)), 0, 0
	for _, g := range goldens(t) {
		for _, atEnd := range []bool{false, true} {
			b := newBench(t, g, atEnd)
			for range 40 {
				block := slices.Clone(g.block)
				block[random.IntN(len(block))] ^= 1 << random.IntN(8)
				if b.agree(t, block, random.IntN(2)*random.IntN(600)) {
					taken++
				} else {
					refused++
				}
			}
		}
	}
	if taken < 50 || refused < 50 {
		t.Errorf("%d blocks were taken and %d refused: too few to tell", taken, refused)
	}
}

func TestCutOrLengthenedBlockIsRefused(t *testing.T) {
	for _, g := range goldens(t) {
		b := newBench(t, g, true)
		for _, size := range []int{0, 1, 2, 4, 5, len(g.block) / 2, len(g.block) - 1, len(g.block) + 1} {
			if b.agree(t, append(g.block, 0)[:size], 0) {
				t.Errorf("%s was taken with %d of its %d bytes", g.name, size, len(g.block))
			}
		}
	}
}

func TestRefusalNamesTheCause(t *testing.T) {
	g := example(t)
	side := codedHeaderSize + 2*int(g.block[1])
	for cause, change := range map[string]struct {
		at    int
		value byte
	}{
		"mode is unknown":      {0, 3},
		"needs a key frame":    {0, byte(modeKeyed)},
		"do not fit":           {0, byte(modeStored)},
		"cut short":            {4, 0xff},
		"header is impossible": {side, 0x80},
		"weight is out":        {side + 9, 0x40},
		"bits left over":       {side - 1, 0x01},
	} {
		block := slices.Clone(g.block)
		block[change.at] = change.value
		if err := decode(t, New(g.layout, cpu.Active()), block, nil, make([]byte, len(g.pix))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got error %v, want %q", err, cause)
		}
	}
}

func FuzzDecode(f *testing.F) {
	var benches []*bench
	for i, g := range goldens(f) {
		benches = append(benches, newBench(f, g, true))
		f.Add(uint8(i), g.block)
	}
	f.Fuzz(func(t *testing.T, which uint8, block []byte) {
		benches[int(which)%len(benches)].agree(t, block[:min(len(block), largestBenchBlock)], 0)
	})
}

func FuzzRoundTrip(f *testing.F) {
	f.Add(uint8(70), uint8(20), uint8(3), []byte{0, 0, 0, 16, 0, 255, 3})
	f.Fuzz(func(t *testing.T, width, height, kind uint8, pattern []byte) {
		all := layouts([2]int{int(width) + 1, int(height)%40 + 1})
		l := all[int(kind)%len(all)]
		frames := bytes.Repeat(append(pattern, 0), 2*l.Size()/(len(pattern)+1)+1)
		pix, key := frames[:l.Size()], frames[l.Size():][:l.Size()]
		if kind >= 128 {
			key = nil
		}
		checkLevelsWriteAlike(t, l, pix, key)
	})
}
