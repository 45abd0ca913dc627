package container_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// A turn takes the stored point (x, y) to (a·x + c·y, b·x + d·y).
type turn struct{ a, b, c, d int }

func (m turn) apply(stored *frame.Frame) *frame.Frame {
	l := stored.Layout
	if m.a == 0 {
		l.Width, l.Height = l.Height, l.Width
	}
	shown := frame.New(l)
	for y := range stored.Height {
		for x := range stored.Width {
			shown.SetSample(m.a*x+m.c*y-min(m.a+m.c, 0)*(l.Width-1), m.b*x+m.d*y-min(m.b+m.d, 0)*(l.Height-1), 0, stored.Sample(x, y, 0))
		}
	}
	return shown
}

func wantTurned(t *testing.T, src frame.Source, index int, r Recording, m turn) {
	t.Helper()
	if got, want := read(t, src, index), m.apply(r.Picture(index)); got.Layout != want.Layout || !bytes.Equal(got.Pix, want.Pix) {
		t.Errorf("frame %d, of %v, is not turned by %v", index, got.Layout, m)
	}
}

// withMatrix sets the display matrix of a movie's first track, in units of 1/65536.
func withMatrix(movie []byte, a, b, c, d int) []byte {
	const afterName = 44
	movie = slices.Clone(movie)
	copy(movie[bytes.LastIndex(movie, []byte("tkhd"))+afterName:], words(a, b, 0, c, d))
	return movie
}

func TestVideoIsUprightUnderEveryDisplayMatrix(t *testing.T) {
	fixture.SkipUnderRace(t)
	t.Parallel()
	r := numbered(2)
	movie := contents(t, encode(t, r, "shot.mov", "-c:v", "png", "-vf", "setsar=2"))
	for _, m := range []turn{{1, 0, 0, 1}, {-1, 0, 0, 1}, {1, 0, 0, -1}, {-1, 0, 0, -1}, {0, 1, -1, 0}, {0, -1, 1, 0}, {0, 1, 1, 0}, {0, -1, -1, 0}} {
		t.Run(fmt.Sprint(m), func(t *testing.T) {
			t.Parallel()
			src := openBytes(t, withMatrix(movie, m.a<<16, m.b<<16, m.c<<16, m.d<<16))
			wantTurned(t, src, 1, r, m)
			wantNoWarning(t, src.Info())
			equal(t, "pixel aspect", src.Info().PixelAspect, map[bool]float64{false: 2, true: 0.5}[m.a == 0])
		})
	}
	t.Run("30 degrees", func(t *testing.T) {
		t.Parallel()
		src := openBytes(t, withMatrix(movie, 56756, 32768, -32768, 56756))
		wantFrames(t, src, r)
		wantWarning(t, src.Info(), "turned by 30° clockwise")
	})
}

func TestVideoFollowsH264sOwnOrientation(t *testing.T) {
	fixture.SkipUnderRace(t)
	t.Parallel()
	r := numbered(40)
	stream := contents(t, encode(t, r, "shot.h264", "-c:v", "libx264", "-qp", "0"))
	for m, message := range map[turn]struct{ flips, quarters int }{{0, -1, 1, 0}: {0, 1}, {0, 1, 1, 0}: {2, 1}, {1, 0, 0, -1}: {1, 0}} {
		t.Run(fmt.Sprint(m), func(t *testing.T) {
			t.Parallel()
			const lasting = 0b01001
			sei := slices.Concat([]byte{0, 0, 1, 6, 47, 3}, words(message.flips<<21 | message.quarters<<19 | lasting)[1:], []byte{0x80})
			src := openBytes(t, slices.Insert(slices.Clone(stream), bytes.Index(stream, []byte{0, 0, 1, 0x65}), sei...))
			wantTurned(t, src, 35, r, m)
			wantNoWarning(t, src.Info())
		})
	}
}

func TestVideoKeepsThePixelsOutsideItsCleanAperture(t *testing.T) {
	t.Parallel()
	r := numbered(2)
	movie := contents(t, encode(t, r, "shot.mov", "-c:v", "png", "-vf", "setsar=1"))
	movie = replaceBox(movie, box("clap", words(24, 1, 8, 1, 0, 1, 0, 1)), "moov", "trak", "mdia", "minf", "stbl", "stsd", "png ", "pasp")
	const trackSize = 80
	copy(movie[bytes.LastIndex(movie, []byte("tkhd"))+trackSize:], words(24<<16, 8<<16))
	src := openBytes(t, movie)
	wantFrames(t, src, r)
	equal(t, "pixel aspect", src.Info().Aspect(), 1)
	equal(t, "it is listed", strings.HasPrefix(field(src.Info(), "Clean aperture"), "24×8"), true)
}

func TestVideoOfAMosaicKeepsItsSamples(t *testing.T) {
	t.Parallel()
	r, path := sized(scene(8, frame.BayerGRBG), 32, 16, 2), temp(t, "shot.nut")
	run(t, append(r.Picture(0).Pix, r.Picture(1).Pix...), "ffmpeg", "-f", "rawvideo", "-pix_fmt", "bayer_grbg8", "-s", "32x16", "-i", "-", "-c", "copy", path)
	wantFrames(t, open(t, path), r)
}

func TestVideoThatChangesOnTheWayIsNeverRescaled(t *testing.T) {
	t.Parallel()
	r := numbered(3)
	plain := contents(t, encode(t, r, "plain.png", "-f", "image2pipe", "-c:v", "png"))
	for want, filter := range map[string]string{"size from 32×16 to 64×32": "scale=64:32", "pixels from gray to gray16be": "format=gray16be"} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			other, path := contents(t, encode(t, r, "other.png", "-f", "image2pipe", "-c:v", "png", "-vf", filter)), temp(t, "shot.mov")
			run(t, slices.Concat(plain, other, plain), "ffmpeg", "-f", "png_pipe", "-i", "-", "-c", "copy", path)
			src := open(t, path)
			for _, i := range []int{0, 2, 3, 4, 6, 8, 5, 7} {
				if i/3 == 1 {
					wantError(t, readError(src, i), frame.ErrUnsupported, want, "--frames")
				} else {
					equal(t, fmt.Sprint("frame ", i), bytes.Equal(read(t, src, i).Pix, r.Picture(i%3).Pix), true)
				}
			}
		})
	}
}

func TestVideoTagsAreNotTakenForFFmpegsOwnWords(t *testing.T) {
	t.Parallel()
	const title = "a|pix_fmt=x n: 0 pts: 40 pts_time:0 fmt:gray sar:0/1 s:8x8 i:T"
	src := open(t, encode(t, numbered(2), "shot.mkv", "-c:v", "ffv1", "-metadata", "title="+title, "-metadata:s:v", "history="+strings.Repeat("x", 70000)))
	wantFrames(t, src, numbered(2))
	equal(t, "title", field(src.Info(), "Title"), title)
}

func TestVideoOfFloatsIsNotCalledExact(t *testing.T) {
	t.Parallel()
	info := open(t, encode(t, clip(2), "shot.mov", "-c:v", "exr", "-pix_fmt", "gbrpf32le")).Info()
	equal(t, "bits", info.Bits, 16)
	wantWarning(t, info, "floating-point")
	equal(t, "it is exact", info.Inexact == "", false)
}
