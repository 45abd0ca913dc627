package packing

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// eachRandomFrame gives frames of many widths, and a guarded buffer of junk to pack each into.
func eachRandomFrame(t *testing.T, p Packing, l frame.Layout, test func(f *frame.Frame, stored []byte)) {
	random := rand.NewChaCha8([32]byte{})
	for l.Width = 1; l.Width < 70; l.Width++ {
		f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), l.Width%3 > 0)}
		stored := fixture.Guarded(t, p.Size(l), l.Width%3 > 0)
		random.Read(f.Pix)
		random.Read(stored)
		test(f, stored)
	}
}

func TestPackingKernelsAgreeWithPlainGo(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		for form := range movesOf() {
			for _, stride := range []int{0, 107} {
				p := Packing{Depth: form.depth, Scheme: form.scheme, Stride: stride}
				eachRandomFrame(t, p, frame.Layout{Height: 5, Bits: 12, Pixel: frame.Grey}, func(f *frame.Frame, got []byte) {
					want := make([]byte, len(got))
					for y := range f.Height {
						bit := y * p.pitch(f.Layout)
						form.writePlain(want[bit/8:], Words(f.Row(y)), bit%8)
					}
					p.pack(moversFor(level), got, f)
					if !bytes.Equal(got, want) {
						t.Fatalf("%+v differs at width %d", p, f.Width)
					}
				})
			}
		}
	})
}

func TestColourKernelAgreesWithPlainGo(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		for _, bits := range []int{8, 16} {
			p := Packing{Depth: bits, BGR: true}
			eachRandomFrame(t, p, frame.Layout{Height: 1, Bits: bits, Pixel: frame.RGB}, func(f *frame.Frame, got []byte) {
				p.pack(moversFor(level), got, f)
				p.reorder(f.Pix, f.Layout)
				if !bytes.Equal(got, f.Pix) {
					t.Fatalf("%v differs", f.Layout)
				}
			})
		}
	})
}
