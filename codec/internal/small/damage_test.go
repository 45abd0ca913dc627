package small

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestCutOrLengthenedBlockIsDamaged(t *testing.T) {
	l := grey(40, 30, 12)
	c, key := New(l, cpu.Active()), hills(2).in(l)
	b, pix := blockOf(t, c, hills(1).in(l), key), make([]byte, l.Size())
	wrong := [][]byte{append(bytes.Clone(b), 0), {byte(modeKeyed + 1)}, {byte(modeStored), 1}}
	for length := 0; length < len(b); length += 1 + min(length, len(b)-length)/8 {
		wrong = append(wrong, b[:length])
	}
	for _, w := range wrong {
		if err := decodeInto(t.Context(), c, pix, w, key); !errors.Is(err, frame.ErrDamaged) {
			t.Errorf("%d bytes of %d gave error %v", len(w), len(b), err)
		}
	}
	if err := decodeInto(t.Context(), c, pix, b, nil); !errors.Is(err, frame.ErrDamaged) {
		t.Errorf("a missing key gave error %v", err)
	}
}

var damageLayouts = []frame.Layout{
	grey(37, 9, 8), grey(7, 100, 16),
	{Width: 13, Height: 11, Bits: 10, Pixel: frame.BayerBGGR}, {Width: 9, Height: 8, Bits: 8, Pixel: frame.RGB},
	grey(70, 3, 16), {Width: 68, Height: 4, Bits: 8, Pixel: frame.BayerRGGB}, {Width: 74, Height: 4, Bits: 12, Pixel: frame.BayerRGGB},
}

// A bench decodes any bytes at two levels, with its frames and buffers beside guard pages.
type bench struct {
	key      []byte
	pix      [2][]byte
	decoders [2]*decoder
}

func newBench(tb testing.TB, l frame.Layout) *bench {
	b := &bench{key: fixture.Guarded(tb, l.Size(), true)}
	copy(b.key, rough(2).in(l))
	for i, level := range []cpu.Level{cpu.Generic, cpu.Active()} {
		b.pix[i], b.decoders[i] = fixture.Guarded(tb, l.Size(), true), newDecoder(l, level)
		buffers := frame.Frame{Pix: fixture.Guarded(tb, 2*len(b.decoders[i].numbers), l.Bits > 8)}
		b.decoders[i].numbers = buffers.Pix16()
	}
	return b
}

func (b *bench) check(t *testing.T, data []byte) {
	var errs [2]error
	for i, d := range b.decoders {
		errs[i] = d.decode(t.Context(), &block.Job{Block: data, Key: b.key, Pix: b.pix[i]})
		if errs[i] != nil && !errors.Is(errs[i], frame.ErrDamaged) {
			t.Fatal(errs[i])
		}
	}
	if (errs[0] == nil) != (errs[1] == nil) || !bytes.Equal(b.pix[0], b.pix[1]) {
		t.Fatalf("the levels disagree on % x: errors %v", data, errs)
	}
}

func TestLevelsAgreeOnDamagedBlocks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, l := range damageLayouts {
		b := newBench(t, l)
		good := blockOf(t, New(l, cpu.Active()), hills(1).in(l), b.key)
		for range 40 {
			bad := bytes.Clone(good)
			bad[random.IntN(len(bad))] ^= 1 << random.IntN(8)
			b.check(t, bad)
		}
	}
}

func FuzzDecode(f *testing.F) {
	var benches []*bench
	for i, l := range damageLayouts {
		benches = append(benches, newBench(f, l))
		c := New(l, cpu.Active())
		f.Add(uint8(i), blockOf(f, c, hills(1).in(l), benches[i].key))
		f.Add(uint8(i), blockOf(f, c, rough(1).in(l), nil))
	}
	f.Fuzz(func(t *testing.T, layout uint8, data []byte) { benches[int(layout)%len(benches)].check(t, data) })
}

func FuzzRoundTrip(f *testing.F) {
	f.Add(uint8(0), []byte("a short pattern"))
	f.Add(uint8(2), []byte{0, 0, 0, 0, 0, 0, 64, 0, 0, 0, 255, 255})
	var codecs []*block.Keyed
	for _, l := range damageLayouts {
		codecs = append(codecs, New(l, cpu.Active()))
	}
	f.Fuzz(func(t *testing.T, layout uint8, pattern []byte) {
		c, size := codecs[int(layout)%len(codecs)], damageLayouts[int(layout)%len(codecs)].Size()
		frames := bytes.Repeat(append(bytes.Clone(pattern), layout), 2*size/(len(pattern)+1)+1)
		blockOf(t, c, frames[:size], frames[size:][:size])
	})
}
