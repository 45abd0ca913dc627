package small

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
	"example.org/jlx/internal/fixture"
)

// A picture gives the value of each sample.
type picture func(x, y, channel int) int

func (p picture) in(l frame.Layout) []byte {
	f := frame.New(l)
	for i := range l.Width * l.Height * l.Channels() {
		pixel, channel := i/l.Channels(), i%l.Channels()
		x, y := pixel%l.Width, pixel/l.Width
		f.SetSample(x, y, channel, uint16(p(x, y, channel)))
	}
	return f.Pix
}

// grain is a repeatable random number below n.
func grain(seed, x, y, n int) int {
	return int(rand.NewPCG(uint64(seed+1)*0x2545f4914f6cdd1d, uint64(x)<<32^uint64(y)).Uint64() >> 8 % uint64(n))
}

// hills stays within 8 bits, and has a texture that lasts and noise that does not.
func hills(time int) picture {
	return func(x, y, _ int) int {
		dx, dy := x%120-60, y%90-45
		return (dx*dx+dy*dy)/30 + grain(0, x, y, 16) + grain(time, x, y, 3) + grain(-time, x, y, 3)
	}
}

// rough moves, and has flat areas, spikes and samples of every size.
func rough(time int) picture {
	return func(x, y, channel int) int {
		switch {
		case grain(time, x+channel, y, 200) == 0:
			return grain(time+9, x, y, 1<<16)
		case (x/23+y/7)%5 == 0:
			return -(y / 7 % 2)
		}
		return hills(time)(x+3*time+channel, y+2*time, 0) << (y / 11 % 9)
	}
}

func grey(width, height, bits int) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: bits, Pixel: frame.Grey}
}

func decodeInto(ctx context.Context, c *Codec, pix, b, key []byte) error {
	jobs := [1]block.Job{{Block: b, Key: key, Pix: pix}}
	c.Decode(ctx, jobs[:])
	return jobs[0].Err
}

// blockOf returns the block of pix, which it has seen decoded.
func blockOf(tb testing.TB, c *Codec, pix, key []byte) []byte {
	tb.Helper()
	out, err := c.Encode(tb.Context(), []byte{42}, pix, key)
	if err != nil || out[0] != 42 || len(out)-1 > c.MaxBlockSize() {
		tb.Fatalf("encoding gave %d bytes and error %v", len(out), err)
	}
	back := make([]byte, len(pix))
	if err := decodeInto(tb.Context(), c, back, out[1:], key); err != nil || !bytes.Equal(back, pix) {
		tb.Fatalf("a block of mode %d did not come back: error %v", out[1], err)
	}
	return out[1:]
}

func TestEveryLayoutComesBackFromTheSameBytesAtEveryLevel(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 2}, {1, 200}, {3, 197}, {2100, 1}, {1100, 5}, {35, 33}, {261, 99}} {
		for i, pixel := range []frame.Pixel{frame.Grey, frame.Grey, frame.BayerGBRG, frame.RGB} {
			l := frame.Layout{Width: size[0], Height: size[1], Bits: 8 + (i+size[1])%2*4, Pixel: pixel}
			t.Run(l.String(), func(t *testing.T) {
				pix, plain, best := rough(1).in(l), New(l, cpu.Generic), New(l, cpu.Active())
				for _, key := range [][]byte{rough(2).in(l), nil} {
					if !bytes.Equal(blockOf(t, plain, pix, key), blockOf(t, best, pix, key)) {
						t.Error("the blocks differ")
					}
				}
			})
		}
	}
}

func TestBlockDoesNotDependOnEarlierFrames(t *testing.T) {
	l := frame.Layout{Width: 75, Height: 101, Bits: 16, Pixel: frame.RGB}
	k, pix, key := kernelsFor(cpu.Active()), hills(1).in(l), hills(2).in(l)
	used := newEncoder(l, k)
	_, err := used.encode(t.Context(), nil, rough(1).in(l), rough(3).in(l))
	second, err2 := used.encode(t.Context(), nil, pix, key)
	if err != nil || err2 != nil || !bytes.Equal(second, blockOf(t, New(l, cpu.Active()), pix, key)) {
		t.Errorf("a used encoder wrote another block; errors %v and %v", err, err2)
	}
}

func TestRedundancyCostsNextToNothing(t *testing.T) {
	const width, height = 320, 192
	base, other := hills(1), hills(2)
	size := func(l frame.Layout, p, key picture) float64 {
		var keyPix []byte
		if key != nil {
			keyPix = key.in(l)
		}
		return float64(len(blockOf(t, New(l, cpu.Active()), p.in(l), keyPix)))
	}
	narrow, deep := grey(width, height, 8), grey(width, height, 16)
	rgb, mosaic := narrow, grey(width, height, 12)
	rgb.Pixel, mosaic.Pixel = frame.RGB, frame.BayerRGGB
	plain := size(narrow, base, nil)
	for _, test := range []struct {
		name   string
		layout frame.Layout
		picture
		key  picture
		most float64 // as a multiple of the plain grey picture
	}{
		{"unused high bits", deep, base, nil, 1.001},
		{"unused low bits", deep, func(x, y, c int) int { return base(x, y, c) << 6 }, nil, 1.001},
		{"low bits in a few samples", deep, func(x, y, c int) int { return base(x, y, c)<<6 | 32>>(6*grain(5, x, y, 500)) }, nil, 1.01},
		{"companded values", deep, func(x, y, c int) int { v := base(x, y, c); return v*v + v }, nil, 1.01},
		{"Bayer gains", mosaic, func(x, y, c int) int { return base(x, y, c) * (3 + 2*(x%2) + 4*(y%2)) }, nil, 1.03},
		{"equal channels", rgb, base, nil, 1.03},
		{"channels with offsets", rgb, func(x, y, c int) int { return base(x, y, c) + 9*c }, nil, 1.03},
		{"black", narrow, func(_, _, _ int) int { return 0 }, nil, 0.01},
		{"the key frame again", narrow, base, base, 0.03},
		{"a still scene", narrow, base, other, 0.65},
		{"a moving scene", narrow, func(x, y, c int) int { return base(x+9, y+5, c) }, other, 0.72},
	} {
		got := size(test.layout, test.picture, test.key) / plain
		if got > test.most {
			t.Errorf("%s takes %.4f of the plain picture's bytes, want at most %v", test.name, got, test.most)
		}
	}
}

func TestFlatAreasCostNextToNothing(t *testing.T) {
	const width, rows = 200, 96
	for _, value := range []int{0, 90, 255} {
		// The two pictures share the cost of the area's edges, and differ in its size.
		scene := picture(func(x, y, c int) int {
			if x < 150 && y < rows || y < 4 {
				return hills(1)(x, y, c)
			}
			return value
		})
		var sizes [2]int
		for i, l := range []frame.Layout{grey(width, 2*rows, 8), grey(width, 5*rows, 8)} {
			sizes[i] = len(blockOf(t, New(l, cpu.Active()), scene.in(l), nil))
		}
		if bits := float64(8*(sizes[1]-sizes[0])) / (3 * width * rows); bits > 0.01 {
			t.Errorf("each further sample of %d costs %.3f bits", value, bits)
		}
	}
}

func TestNoiseGrowsByUnderOnePercent(t *testing.T) {
	for _, bits := range []int{8, 10, 12, 16} {
		l := grey(128, 64, bits)
		noise := picture(func(x, y, _ int) int { return grain(1, x, y, 1<<bits) })
		if got, raw := len(blockOf(t, New(l, cpu.Active()), noise.in(l), hills(1).in(l))), 128*64*bits/8; got*100 >= raw*101 {
			t.Errorf("%d bytes of %d-bit noise became %d", raw, bits, got)
		}
	}
}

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
}

// A bench decodes any bytes at two levels, with its frames and sheets beside guard pages.
type bench struct {
	key      []byte
	pix      [2][]byte
	decoders [2]*decoder
}

func newBench(tb testing.TB, l frame.Layout) *bench {
	b := &bench{key: fixture.Guarded(tb, l.Size(), true)}
	copy(b.key, rough(2).in(l))
	for i, level := range []cpu.Level{cpu.Generic, cpu.Active()} {
		b.pix[i], b.decoders[i] = fixture.Guarded(tb, l.Size(), true), newDecoder(l, kernelsFor(level))
		sheets := frame.Frame{Pix: fixture.Guarded(tb, 2*len(b.decoders[i].numbers), l.Bits > 8)}
		b.decoders[i].numbers = sheets.Pix16()
	}
	return b
}

func (b *bench) check(t *testing.T, data []byte) {
	var errs [2]error
	for i, d := range b.decoders {
		if errs[i] = d.decode(t.Context(), block.Job{Block: data, Key: b.key, Pix: b.pix[i]}); errs[i] != nil && !errors.Is(errs[i], frame.ErrDamaged) {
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
		for range 100 {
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
	var codecs []*Codec
	for _, l := range damageLayouts {
		codecs = append(codecs, New(l, cpu.Active()))
	}
	f.Fuzz(func(t *testing.T, layout uint8, pattern []byte) {
		c := codecs[int(layout)%len(codecs)]
		frames := bytes.Repeat(append(bytes.Clone(pattern), layout), 2*c.size/(len(pattern)+1)+1)
		blockOf(t, c, frames[:c.size], frames[c.size:][:c.size])
	})
}

func TestCancellingStopsTheWork(t *testing.T) {
	l := grey(64, 64, 8)
	c, pix := New(l, cpu.Active()), hills(1).in(l)
	b := blockOf(t, c, pix, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := c.Encode(ctx, nil, pix, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("encoding gave error %v", err)
	}
	if err := decodeInto(ctx, c, pix, b, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("decoding gave error %v", err)
	}
}

func TestFramesAllocateNothing(t *testing.T) {
	l, k := grey(64, 100, 12), kernelsFor(cpu.Active())
	e, d, pix := newEncoder(l, k), newDecoder(l, k), rough(1).in(l)
	job := block.Job{Key: rough(2).in(l), Pix: make([]byte, l.Size())}
	allocations := testing.AllocsPerRun(3, func() {
		job.Block, job.Err = e.encode(t.Context(), job.Block[:0], pix, job.Key)
		if err := errors.Join(job.Err, d.decode(t.Context(), job)); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 0 {
		t.Errorf("a frame makes %v allocations", allocations)
	}
}
