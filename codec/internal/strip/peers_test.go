//go:build peers

package strip_test

import (
	"flag"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/peers"
)

var segments = flag.Int("segments", 8, "the strips of the frames in BenchmarkAgainstCharLS")

// BenchmarkAgainstCharLS reports each kernel's best time, and its ratio to
// CharLS's, on the real scenes of a megapixel or more.
func BenchmarkAgainstCharLS(b *testing.B) {
	for _, scene := range []string{
		"piv_grid_1720x2304", "dic_speckle_1920x1200", "dic_stereo_1280x800", "dic_tensile_871x2050",
		"piv_cavity_1008x1012", "ptv_cavity_1280x1024", "sphere_tank_1024x1024",
	} {
		b.Run(scene, func(b *testing.B) {
			source := must(container.Open(fixture.Shared(b, "footage", scene)))
			defer source.Close()
			first := must(frame.Read(b.Context(), source, 0))
			var coded []byte
			encoding := best(5, func() { coded = must(peers.EncodeCharLS(coded, first)) })
			decoding := best(5, func() { must(0, peers.DecodeCharLS(first, coded)) })
			for _, f := range formats {
				for _, level := range cpu.Supported() {
					b.Run(fmt.Sprint(f.name, "/", level), func(b *testing.B) {
						benchmarkCodec(b, f, level, first, encoding, decoding)
					})
				}
			}
		})
	}
}

func benchmarkCodec(b *testing.B, f format, level cpu.Level, first *frame.Frame, encoding, decoding time.Duration) {
	c := f.new(must(strip.NewGrid(first.Width, first.Height, *segments)), level)
	jobs := make([]block.Job, c.BatchSize())
	for i := range jobs {
		// Frames that differ keep caches and branch prediction honest.
		cut := len(first.Pix)/len(jobs)*i + 37*i
		pix := slices.Concat(first.Pix[cut:], first.Pix[:cut])
		jobs[i] = block.Job{Block: must(c.Encode(b.Context(), nil, pix, nil)), Pix: pix}
	}
	report := func(name string, peer time.Duration, frames int, work func()) {
		b.Run(name, func(b *testing.B) {
			each := float64(best(b.N, work)) / float64(frames)
			for _, job := range jobs {
				must(0, job.Err)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(each/float64(len(first.Pix)), "ns/pixel")
			b.ReportMetric(float64(peer)/each, "×CharLS")
		})
	}
	report("playback", decoding, len(jobs), func() { c.Decode(b.Context(), jobs) })
	report("alone", decoding, 1, func() { c.Decode(b.Context(), jobs[:1]) })
	report("encode", encoding, 1, func() { must(c.Encode(b.Context(), jobs[0].Block[:0], first.Pix, nil)) })
}

// best counts the thread's own processor time, which a busy machine disturbs
// less than the time on the clock.
func best(runs int, work func()) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	times := make([]time.Duration, runs)
	for i := range times {
		start := threadTime()
		work()
		times[i] = threadTime() - start
	}
	return slices.Min(times)
}

func threadTime() time.Duration {
	var t unix.Timespec
	must(0, unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t))
	return time.Duration(t.Nano())
}
