package export

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/testkit/fixture"
)

func probed(t *testing.T, path, entries string) string {
	t.Helper()
	facts, err := fixture.Command(t, "ffprobe", "-v", "error", "-of", "csv=p=0", "-show_entries", "stream="+entries, ffmpeg.File(path)).Output()
	check(t, err)
	return strings.TrimSpace(string(facts))
}

// hideEncoders puts an ffmpeg on the PATH that does not list some encoders.
func hideEncoders(t *testing.T, hidden []mp4Codec) {
	real, err := ffmpeg.FFmpeg.Find()
	check(t, err)
	filter := "cat"
	for _, codec := range hidden {
		filter += " | grep -v ' " + codec.encoder + " '"
	}
	programs := t.TempDir()
	script := fmt.Sprintf("#!/bin/sh\nif [ \"$2\" = -encoders ]; then '%s' \"$@\" | %s; else exec '%[1]s' \"$@\"; fi\n", real, filter)
	check(t, os.WriteFile(filepath.Join(programs, "ffmpeg"), []byte(script), 0o777))
	t.Setenv("PATH", programs+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestMP4HasItsColoursWithEveryEncoder(t *testing.T) {
	needFFmpeg(t)
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	bars := [][3]uint16{{220, 30, 30}, {30, 200, 60}, {40, 50, 230}, {0, 0, 0}, {128, 128, 128}, {255, 255, 255}}
	const barWidth, frames = 16, 8
	src := fixture.NewSource(frame.Layout{Width: barWidth * len(bars), Height: 32, Bits: 8, Pixel: frame.RGB}, frames, 1000, func(index int, f *frame.Frame) error {
		for i := range f.Width * f.Height * 3 {
			f.Pix[i] = uint8(bars[(i/3%f.Width/barWidth+index)%len(bars)][i%3])
		}
		return nil
	})
	for i, codec := range mp4Codecs {
		t.Run(codec.encoder, func(t *testing.T) {
			if !ffmpeg.Encoders(t.Context())[codec.encoder] {
				t.Skip("this ffmpeg was built without it")
			}
			hideEncoders(t, mp4Codecs[:i])
			j := newJob(t, src, "a.mp4")
			j.Rate = 120
			clip := exported(t, j)
			if got := probed(t, j.Target.Path, "pix_fmt,color_range,color_space,color_transfer,color_primaries"); got != "yuv420p,tv,bt709,iec61966-2-1,bt709" {
				t.Errorf("the colour tags are %s", got)
			}
			if got := strings.Join(j.Omissions(), ""); (got == "") != (i == 0) || !strings.Contains(got, codec.drawback) {
				t.Errorf("the caveat is %q", got)
			}
			if info := clip.Info(); info.Frames != frames || info.Rate != 120 || !info.PlaybackRate || len(info.Warnings) > 0 {
				t.Fatalf("it opens as %+v", info)
			}
			for index := range frames {
				picture := read(t, clip, index)
				for k := range 3 * len(bars) {
					got, want := picture.Sample(k/3*barWidth+barWidth/2, 16, k%3), bars[(k/3+index)%len(bars)][k%3]
					if math.Abs(float64(got)-float64(want)) > 5 {
						t.Fatalf("frame %d, bar %d, channel %d is %d, want %d", index, k/3, k%3, got, want)
					}
				}
			}
		})
	}
}

func TestMP4EncoderIsTheBestThatTakesTheSize(t *testing.T) {
	lgpl := ffmpeg.Names{"libopenh264": true, "libvpx-vp9": true, "mpeg4": true}
	for _, c := range []struct {
		installed     ffmpeg.Names
		width, height int
		want          string
	}{
		{lgpl, 16, 16, "libopenh264"},
		{lgpl, 256, 8, "libvpx-vp9"},
		{lgpl, 5120, 2880, "libvpx-vp9"},
		{ffmpeg.Names{"mpeg4": true}, 64, 64, "mpeg4"},
		{nil, 64, 64, "libx264"},
	} {
		if got := chooseMP4Codec(c.installed, frame.Layout{Width: c.width, Height: c.height}).encoder; got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestMP4ShowsWidePixelsInTheirTrueShape(t *testing.T) {
	needFFmpeg(t)
	for _, aspect := range []float64{1.5, 0.5} {
		src := counter(frame.Layout{Width: 64, Height: 64, Bits: 8, Pixel: frame.Grey}, 2, 1000)
		src.Facts.PixelAspect = aspect
		info := exported(t, newJob(t, src, "a.mp4")).Info()
		if got := float64(info.Width) * info.Aspect() / float64(info.Height); got != aspect {
			t.Errorf("a square of pixels %v wide is shown %v wide", aspect, got)
		}
	}
}
