//go:build !race

package strip_test

import (
	"path/filepath"
	"testing"

	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestKernelsAgreeWithPlainGoOnRealScenes(t *testing.T) {
	const bands = 8
	scenes := must(filepath.Glob(fixture.Shared(t, "footage", "*_*x*")))
	if len(scenes) == 0 {
		t.Fatal("the scenes are missing")
	}
	for _, scene := range scenes {
		source := must(container.Open(scene))
		first := must(frame.Read(t.Context(), source, 0))
		must(0, source.Close())
		if first.Bits > 8 {
			continue
		}
		// Bands from all over the picture make a batch of different frames.
		g := must(strip.NewGrid(first.Width, min(first.Height/bands, 32), 8))
		frames := make([][]byte, bands)
		for i := range frames {
			frames[i] = first.Pix[first.Height/bands*i*g.Width:][:g.Size()]
		}
		t.Run(filepath.Base(scene), func(t *testing.T) {
			eachCodec(t, func(t *testing.T, f format, level cpu.Level) { checkAgreesWithPlain(t, f, level, g, frames) })
		})
	}
}

// The race detector makes pools forget, so this holds only without it.
func TestCodingAllocatesNothingOnceWarm(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		c, jobs := flatBatch(t, f, level)
		room := make([]byte, 0, c.MaxBlockSize())
		if count := testing.AllocsPerRun(20, func() {
			c.Decode(t.Context(), jobs)
			must(c.Encode(t.Context(), room, jobs[0].Pix, nil))
		}); count != 0 {
			t.Errorf("%v allocations", count)
		}
	})
}
