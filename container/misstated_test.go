package container_test

import (
	"bytes"
	"fmt"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestSamplesAboveTheStatedDepthRaiseIt(t *testing.T) {
	painted := func(paint func(index int, samples []uint16)) Recording {
		r := scene(12, frame.Grey)
		r.Paint = func(index int, f *frame.Frame) {
			Scene(index, f)
			paint(index, f.Pix16())
		}
		return r
	}
	shifted := func(bits int, darker uint16) Recording {
		return painted(func(_ int, samples []uint16) {
			for i := range samples {
				samples[i] = samples[i] / darker << bits
			}
		})
	}
	for name, c := range map[string]struct {
		r    Recording
		bits int
	}{
		"left-aligned":       {shifted(4, 1), 16},
		"left-aligned, dark": {shifted(4, 6), 16},
		"14 bits":            {shifted(2, 1), 14},
		"a counter":          {painted(func(_ int, samples []uint16) { copy(samples, []uint16{0x9999, 0x9999, 0x9999}) }), 12},
		"one damaged frame": {painted(func(index int, samples []uint16) {
			for i := range samples {
				if index == 2 {
					samples[i] |= 0x8000
				}
			}
		}), 12},
	} {
		var bare []byte
		for i := range c.r.Frames {
			bare = append(bare, c.r.Picture(i).Pix...)
		}
		for format, src := range map[string]frame.Source{
			"ser":  openWith(t, save(t, SER{Recording: c.r}), container.Options{ByteOrder: container.LittleEndian}),
			"cine": open(t, save(t, Cine{Recording: c.r})),
			"seq":  open(t, save(t, Seq{Recording: c.r})),
			"mraw": open(t, Photron{Recording: c.r}.SavePair(t, temp(t, "shot.cih"))),
			"bare": openWith(t, write(t, temp(t, "bare"), bare), container.Options{Width: c.r.Width, Height: c.r.Height, Bits: 12}),
		} {
			what := fmt.Sprint(name, " in ", format)
			equal(t, what, src.Info().Bits, c.bits)
			equal(t, what+", warned", len(src.Info().Warnings) > 0, c.bits != 12)
			equal(t, what+", unchanged", bytes.Equal(allSamples(t, src), bare), true)
		}
	}
}

func TestFramesBeyondTheHeadersCountAreToldOf(t *testing.T) {
	r := scene(8, frame.Grey)
	for _, data := range [][]byte{
		patched(Seq{Recording: r}, map[int]int{572: 3}),
		patched(Seq{Recording: r, JPEG: true, Format: 102}, map[int]int{572: 3}),
		patched(SER{Recording: r}, map[int]int{38: 3}),
		patched(SER{Recording: r, Unfinished: true}, map[int]int{38: 3}),
	} {
		wantWarning(t, openBytes(t, data).Info(), "left out: up to 2 frames after the 3")
	}
	setAside := append(Bytes(Seq{Recording: r}), make([]byte, 5*r.Size())...)
	wantNoWarning(t, openBytes(t, setAside).Info())
}

func TestTimesOutOfReachAreUnknownAndNeverClamped(t *testing.T) {
	for first, known := range map[frame.Number]bool{9_000_000: true, 10_000_000: false, -10_000_000: false} {
		file := Photron{Recording: scene(8, frame.Grey), First: first}
		file.Rate = 1
		info := open(t, file.SavePair(t, temp(t, "shot.cih"))).Info()
		_, timed := info.Time(4)
		equal(t, "timed", timed, known)
		if !known {
			wantWarning(t, info, "106 days")
		}
	}
}
