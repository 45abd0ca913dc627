package container_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/container/internal/raw"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
)

func TestEachPackingGivesTheSamplesOfItsDefinition(t *testing.T) {
	for _, c := range []struct {
		packing container.Packing
		stored  string
		bits    int
		want    []uint16
	}{
		{container.Mono10p, "\x01\x0a\x38\xe0\xff", 10, []uint16{0x201, 0x202, 0x203, 0x3ff}},
		{container.Mono10Packed, "\x80\x21\x01", 10, []uint16{0x201, 0x006}},
		{container.Mono12p, "\xab\xcd\xef", 12, []uint16{0xdab, 0xefc}},
		{container.Mono12Packed, "\xab\xcd\xef", 12, []uint16{0xabd, 0xefc}},
		{container.Chronos12, "\xab\xcd\xef", 12, []uint16{0xcab, 0xefd}},
		{container.Chronos12Old, "\xab\xcd\xef", 12, []uint16{0xabc, 0xdef}},
		{container.Left16, "\xc0\xab\x10\x00", 12, []uint16{0xabc, 0x001}},
	} {
		path := write(t, temp(t, "frames"), bytes.Repeat([]byte(c.stored), 90))
		for _, pixel := range bare.Pixels {
			src := openWith(t, path, container.Options{Width: 20, Height: 1, Packing: c.packing, Pixel: pixel})
			got, info := read(t, src, src.Info().Frames-1).Pix16(), src.Info()
			if !slices.Equal(got, slices.Repeat(c.want, len(got)/len(c.want))) || info.Bits != c.bits || info.Pixel != pixel {
				t.Errorf("%s gives %x, as %v", c.packing, got, info.Layout)
			}
			equal(t, "frames", info.Frames, 90*len(c.want)/len(got))
			wantNoWarning(t, info)
		}
	}
}

func TestBitsThatAPackingPassesOverAreToldOf(t *testing.T) {
	noise := make([]byte, 6000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	for _, p := range []container.Packing{container.Left16, container.Mono10Packed} {
		info := openWith(t, write(t, temp(t, "frames"), noise), container.Options{Width: 25, Height: 10, Packing: p}).Info()
		wantWarning(t, info, "passes over")
		equal(t, "inexact", info.Inexact != "", true)
	}
}

func TestContradictoryDescriptionOfBareFramesIsRefused(t *testing.T) {
	path := write(t, temp(t, "frames"), make([]byte, 600))
	for words, o := range map[string]container.Options{
		"12 bits, not 10":      {Packing: container.Mono12p, Bits: 10},
		"9 to 16 bits":         {Packing: container.Left16, Bits: 8},
		"cannot be big-endian": {Packing: container.Chronos12, ByteOrder: container.BigEndian},
		"chronos12-old":        {Packing: "mono14p"},
		"four Bayer patterns":  {Pixel: "yuv"},
	} {
		o.Width, o.Height = 10, 10
		_, err := container.OpenWith(t.Context(), path, o)
		if err == nil || !bytes.Contains([]byte(err.Error()), []byte(words)) {
			t.Errorf("%+v gives %v, want %q", o, err, words)
		}
	}
}

func FuzzBareFrames(f *testing.F) {
	packings := append([]bare.Packing{bare.Plain}, bare.Packings...)
	for i := range packings {
		f.Add([]byte("bytes enough for some very small frames"), uint8(3), uint8(1), uint8(0), uint8(i), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, width, height, bits, packing, pixel uint8) {
		src, err := raw.Open(storage.Memory("fuzz", data), bare.Spec{
			Layout:  frame.Layout{Width: int(width), Height: int(height), Bits: int(bits), Pixel: bare.Pixels[int(pixel)%len(bare.Pixels)]},
			Packing: packings[int(packing)%len(packings)], BigEndian: packing > 127,
		})
		if err == nil {
			checkPromises(t, src)
		}
	})
}

// BenchmarkPackedBareFrames reads and unpacks a file on one core. Chronos12Old is
// also the packing of a 12-bit mraw.
func BenchmarkPackedBareFrames(b *testing.B) {
	const width, height, size = 1280, 1024, 120 << 20
	noise := make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(noise)
	path := write(b, temp(b, "frames"), noise)
	for _, p := range bare.Packings {
		b.Run(fmt.Sprint(p), func(b *testing.B) {
			src := openWith(b, path, container.Options{Width: width, Height: height, Packing: container.Packing(p)})
			batch, frames := []frame.Request{{Frame: frame.New(src.Info().Layout)}}, src.Info().Frames
			for b.Loop() {
				for batch[0].Index = range frames {
					src.Read(b.Context(), batch)
					must(b, batch[0].Err)
				}
			}
			b.ReportMetric(float64(b.N*frames*width*height)/b.Elapsed().Seconds()/1e9, "Gpixel/s")
		})
	}
}

func TestBareFramesOf100GBOpenWithoutBeingRead(t *testing.T) {
	const frames, frameSize = 51_000, 1280 * 1024 * 3 / 2
	path := write(t, temp(t, "frames"), nil)
	must(t, os.Truncate(path, frames*frameSize))
	src := openWith(t, path, container.Options{Width: 1280, Height: 1024, Packing: container.Mono10Packed})
	equal(t, "frames", src.Info().Frames, frames)
	must(t, readError(src, frames-1))
}
