package packing

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func samplesOf(f *frame.Frame) (samples []uint16) {
	if f.Bits > 8 {
		return f.Pix16()
	}
	for _, v := range f.Pix {
		samples = append(samples, uint16(v))
	}
	return samples
}

func TestStoredBytesGiveTheirSamples(t *testing.T) {
	grey := func(w, h, bits int) frame.Layout {
		return frame.Layout{Width: w, Height: h, Bits: bits, Pixel: frame.Grey}
	}
	rgb := frame.Layout{Width: 2, Height: 1, Bits: 8, Pixel: frame.RGB}
	six := "\x01\x02\x03\x04\x05\x06"
	for name, c := range map[string]struct {
		p      Packing
		l      frame.Layout
		stored string
		want   []uint16
	}{
		"packed 12":          {Packing{Depth: 12}, grey(2, 1, 12), "\xab\xcd\xef", []uint16{0xabc, 0xdef}},
		"Mono12p":            {Mono12p.Packing(), grey(2, 1, 12), "\xab\xcd\xef", []uint16{0xdab, 0xefc}},
		"Mono12Packed":       {Mono12Packed.Packing(), grey(2, 1, 12), "\xab\xcd\xef", []uint16{0xabd, 0xefc}},
		"Chronos":            {Chronos12.Packing(), grey(2, 1, 12), "\xab\xcd\xef", []uint16{0xcab, 0xefd}},
		"half a pair":        {Chronos12.Packing(), grey(1, 3, 12), "\xab\xcd\xef\x12\x30", []uint16{0xcab, 0xefd, 0x312}},
		"Mono10Packed":       {Mono10Packed.Packing(), grey(2, 1, 10), "\x80\x21\x01", []uint16{0x201, 0x006}},
		"Mono10p":            {Mono10p.Packing(), grey(4, 1, 10), "\x01\x0a\x38\xe0\xff", []uint16{0x201, 0x202, 0x203, 0x3ff}},
		"Mono10p, upright":   {Mono10p.Packing(), grey(1, 4, 10), "\x01\x0a\x38\xe0\xff", []uint16{0x201, 0x202, 0x203, 0x3ff}},
		"five shifted":       {Packing{Depth: 16, Shift: 4}, grey(5, 1, 12), "\x10\xf0\x20\xf0\x30\xf0\x40\xf0\x50\xf0", []uint16{0xf01, 0xf02, 0xf03, 0xf04, 0xf05}},
		"rows within a byte": {Packing{Depth: 12}, grey(1, 2, 12), "\xab\xcd\xef", []uint16{0xabc, 0xdef}},
		"companded 10":       {Packing{Depth: 10, Companded: true}, grey(4, 1, 12), "\x35\x89\x53\x70\x9b", []uint16{223, 144, 232, 150}},
		"plain 10":           {Packing{Depth: 10}, grey(4, 1, 10), "\x35\x89\x53\x70\x9b", []uint16{214, 149, 220, 155}},
		"four bits":          {Packing{Depth: 4, Stride: 1}, grey(1, 2, 4), "\xa0\xb0", []uint16{10, 11}},
		"big-endian":         {Packing{Depth: 16, BigEndian: true}, grey(1, 1, 16), "\x12\x34", []uint16{0x1234}},
		"beyond the depth":   {Packing{Depth: 16}, grey(1, 1, 12), "\x34\xf2", []uint16{0xf234}},
		"shifted":            {Packing{Depth: 16, Shift: 4}, grey(1, 1, 12), "\xc0\xab", []uint16{0xabc}},
		"padded, bottom up":  {Packing{Depth: 8, Stride: 3, FlipV: true}, grey(2, 2, 8), "\x01\x02\x00\x03\x04\x00", []uint16{3, 4, 1, 2}},
		"clockwise":          {Packing{Depth: 8}.Rotate(1), grey(2, 3, 8), six, []uint16{4, 1, 5, 2, 6, 3}},
		"half a turn":        {Packing{Depth: 8}.Rotate(2), grey(3, 2, 8), six, []uint16{6, 5, 4, 3, 2, 1}},
		"anticlockwise":      {Packing{Depth: 8}.Rotate(-1), grey(2, 3, 8), six, []uint16{3, 6, 2, 5, 1, 4}},
		"blue first":         {Packing{Depth: 8, BGR: true}, rgb, six, []uint16{3, 2, 1, 6, 5, 4}},
		"mirrored colour":    {Packing{Depth: 8, FlipH: true}, rgb, six, []uint16{4, 5, 6, 1, 2, 3}},
		"filler":             {Packing{Depth: 8, Filler: true}, rgb, "\x01\x02\x03\x00\x04\x05\x06\x00", []uint16{1, 2, 3, 4, 5, 6}},
	} {
		if err := c.p.Validate(c.l); err != nil || c.p.Size(c.l) != len(c.stored) {
			t.Fatalf("%s: %d bytes, %v", name, c.p.Size(c.l), err)
		}
		f, packed := frame.New(c.l), make([]byte, len(c.stored))
		c.p.Decode(f, []byte(c.stored))
		if !slices.Equal(samplesOf(f), c.want) {
			t.Errorf("%s: got %v, want %v", name, samplesOf(f), c.want)
		}
		c.p.Unpack(f, []byte(c.stored))
		c.p.Pack(packed, f)
		if string(packed) != c.stored {
			t.Errorf("%s: packed as %x", name, packed)
		}
	}
}

func TestKernelsAgreeWithTheBitStream(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		k, random := kernelsFor(level), rand.NewChaCha8([32]byte{})
		for _, p := range []Packing{{Depth: 10}, {Depth: 10, Companded: true}, {Depth: 12}} {
			for width := 1; width < 140; width++ {
				l := frame.Layout{Width: width, Height: 4, Bits: 12, Pixel: frame.Grey}
				stored := fixture.Guarded(t, p.Size(l), width%3 > 0)
				random.Read(stored)
				got, want := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), width%3 > 0)}, frame.New(l)
				p.unpack(k, got, stored, p.Companded)
				readBits(want.Pix16(), stored, 0, p.Depth)
				if p.Companded {
					lookUp(want.Pix16(), linear)
				}
				if !bytes.Equal(got.Pix, want.Pix) {
					t.Fatalf("%+v differs at width %d", p, width)
				}
			}
		}
	})
}

func TestSchemeKernelsAgreeWithPlainGo(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		k, random := kernelsFor(level), rand.NewChaCha8([32]byte{})
		for s := BitStream + 1; s < schemeCount; s++ {
			for width := 1; width < 70; width++ {
				p, l := s.Packing(), frame.Layout{Width: width, Height: 5, Bits: 12, Pixel: frame.Grey}
				stored := fixture.Guarded(t, p.Size(l), width%3 > 0)
				random.Read(stored)
				got := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), width%3 > 0)}
				p.unpack(k, got, stored, false)
				want := make([]uint16, width*l.Height+largestGroup)
				groups[s].unpack(want, slices.Concat(stored, make([]byte, largestGroup)))
				if !slices.Equal(got.Pix16(), want[:width*l.Height]) {
					t.Fatalf("scheme %d differs at width %d", s, width)
				}
				p.Pack(stored, got)
				if !(Place{Packing: p}).Holds(stored, got) {
					t.Fatalf("scheme %d packs other samples at width %d", s, width)
				}
			}
		}
	})
}

func TestShiftKernelAgreesWithPlainGo(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.NewChaCha8([32]byte{})
		for count := 1; count < 70; count++ {
			row := fixture.Guarded(t, 2*count, count%2 > 0)
			random.Read(row)
			want := slices.Clone(Words(row))
			shiftDown(want, count%16)
			kernelsFor(level).alignRight(Words(row), count%16)
			if !slices.Equal(Words(row), want) {
				t.Fatalf("%d samples differ", count)
			}
		}
	})
}

func TestEveryCodeBecomesItsValue(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		codes := Words(fixture.Guarded(t, 2<<16, true))
		for i := range codes {
			codes[i] = uint16(i)
		}
		kernelsFor(level).linearise(codes)
		for code, got := range codes {
			if got != linear[min(code, maxCode)] {
				t.Fatalf("code %d became %d", code, got)
			}
		}
	})
}

func TestMosaicFollowsEveryOrientation(t *testing.T) {
	for n := range 32 {
		p := Packing{Depth: 8, FlipV: n&1 > 0, FlipH: n&2 > 0, Transpose: n&4 > 0}
		stored := frame.New(frame.Layout{Width: 4 + n>>3&1, Height: 6 + n>>4, Bits: 8, Pixel: frame.BayerGBRG})
		stored.SetSample(0, 1, 0, 'R')
		upright := frame.New(p.Upright(stored.Layout))
		p.Unpack(upright, stored.Pix)
		if at := bytes.IndexByte(upright.Pix, 'R'); frame.Bayer(at%upright.Width, at/upright.Width) != upright.Pixel {
			t.Errorf("%+v makes %v of %v", p, upright.Layout, stored.Layout)
		}
	}
}

func FuzzPackUndoesUnpack(f *testing.F) {
	for n := range 256 {
		f.Add([]byte("some stored samples"), uint8(n*7), uint8(n/3), uint8([]int{8, 16, 10, 12, 14, 1, 16}[n%7]), uint8(n%5*50), uint16(n*37))
	}
	f.Fuzz(func(t *testing.T, data []byte, width, height, depth, stride uint8, flags uint16) {
		on := func(bit int) bool { return flags>>bit&1 > 0 }
		p := Packing{Depth: int(depth), Stride: int(stride), BigEndian: on(0), BGR: on(1) && on(6), Filler: on(2) && on(6), FlipV: on(3), FlipH: on(4), Transpose: on(5)}
		l := frame.Layout{Width: int(width % 40), Height: int(height % 40), Bits: int(depth), Pixel: frame.Grey}
		if on(6) {
			l.Pixel = frame.RGB
		}
		if depth == 16 {
			p.Shift = int(flags >> 11)
		} else if on(7) {
			p.Scheme = Scheme(flags >> 8 & 7)
		}
		if p.Validate(l) != nil || len(data) == 0 {
			return
		}
		first, second, packed := frame.New(l), frame.New(l), make([]byte, p.Size(l))
		p.Unpack(first, bytes.Repeat(data, len(packed)/len(data)+1)[:len(packed)])
		p.Pack(packed, first)
		p.Unpack(second, packed)
		if !bytes.Equal(first.Pix, second.Pix) {
			t.Errorf("%+v changes a picture of %v", p, l)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	l := frame.Layout{Width: 1280, Height: 800, Bits: 12, Pixel: frame.Grey}
	for _, c := range []struct {
		name string
		p    Packing
	}{
		{"cine10", Packing{Depth: 10, Companded: true}}, {"packed12", Packing{Depth: 12}}, {"left16", Packing{Depth: 16, Shift: 4}},
		{"mono10p", Mono10p.Packing()}, {"mono10packed", Mono10Packed.Packing()},
		{"mono12p", Mono12p.Packing()}, {"mono12packed", Mono12Packed.Packing()}, {"chronos12", Chronos12.Packing()},
	} {
		p := c.p
		f, stored := frame.New(l), make([]byte, p.Size(l))
		rand.NewChaCha8([32]byte{}).Read(stored)
		for _, level := range cpu.Supported() {
			b.Run(fmt.Sprintf("%s/%s", c.name, level), func(b *testing.B) {
				k := kernelsFor(level)
				for b.Loop() {
					p.unpack(k, f, stored, p.Companded)
				}
				b.ReportMetric(float64(b.N*l.Width*l.Height)/b.Elapsed().Seconds()/1e9, "Gpixel/s")
			})
		}
	}
}
