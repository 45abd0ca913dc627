package container_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// encode has ffmpeg write a recording, at 25 frames a second.
func encode(tb testing.TB, r Recording, name string, options ...string) string {
	tb.Helper()
	for _, option := range options {
		if strings.HasPrefix(option, "lib") && !ffmpeg.Encoders(tb.Context())[option] {
			tb.Skip("needs an ffmpeg with " + option)
		}
	}
	var samples []byte
	for i := range r.Frames {
		samples = append(samples, r.Picture(i).Pix...)
	}
	format := map[string]string{"8 grey": "gray", "10 grey": "gray10le", "16 grey": "gray16le", "8 rgb": "rgb24", "16 rgb": "rgb48le"}[fmt.Sprint(r.Bits, " ", r.Pixel)]
	path := temp(tb, name)
	input := []string{"-v", "error", "-f", "rawvideo", "-pix_fmt", format, "-s", fmt.Sprint(r.Width, "x", r.Height), "-i", "-"}
	run(tb, samples, "ffmpeg", append(append(input, options...), "file:"+path)...)
	return path
}

// passthrough is this ffmpeg's name for the option that keeps the frames' own times.
func passthrough(tb testing.TB) string { return ffmpeg.Options(tb.Context()).Passthrough()[0] }

// inAccurateColours is ffmpeg's best conversion to RGB, with chroma in the middle of its pixels.
func inAccurateColours(tb testing.TB, path string) []byte {
	const scale = "scale=flags=bicubic+accurate_rnd+full_chroma_int:in_h_chr_pos=128:in_v_chr_pos=128"
	return run(tb, nil, "ffmpeg", "-v", "error", "-i", "file:"+path, passthrough(tb), "passthrough", "-vf", scale, "-pix_fmt", "rgb24", "-f", "rawvideo", "-")
}

func withinALevel(a, b []byte) bool {
	return slices.EqualFunc(a, b, func(a, b byte) bool { return max(a, b)-min(a, b) <= 1 })
}

func clip(frames int) Recording { return sized(scene(8, frame.RGB), 48, 32, frames) }

func TestSteppingBackThroughVideoShowsEveryFrameOnce(t *testing.T) {
	const h264 = "-c:v libx264 -pix_fmt yuv420p -x264-params keyint=4:bframes=2:b-adapt=0:scenecut=0:open-gop=1"
	for name, c := range map[string]struct {
		options string
		order   []int
	}{
		"shot.mp4":  {h264, []int{11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 1, 2, 9}},
		"shot.mkv":  {h264 + " -output_ts_offset 7", []int{11, 8, 7, 9}},
		"shot.ts":   {"-c:v mpeg2video -g 4 -bf 2", []int{10, 6, 5}},
		"shot.avi":  {"-c:v mpeg4 -g 4 -bf 2", []int{11, 5, 6}},
		"jpegs.avi": {"-c:v mjpeg -pix_fmt yuvj420p", []int{11, 10}},
		"shot.h264": {h264, []int{11, 4}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := encode(t, clip(12), name, strings.Fields(c.options)...)
			src, want := open(t, path), inAccurateColours(t, path)
			equal(t, "frames", src.Info().Frames, 12)
			wantNoWarning(t, src.Info())
			equal(t, "rate", src.Info().Rate, map[bool]frame.Rate{true: 0, false: 25}[name == "shot.h264"])
			for _, i := range c.order {
				if got := read(t, src, i).Pix; !withinALevel(got, want[i*len(got):][:len(got)]) {
					t.Errorf("frame %d is another picture", i)
				}
			}
		})
	}
}

func TestUnevenVideoGivesEachFrameItsOwnTime(t *testing.T) {
	t.Parallel()
	info := open(t, encode(t, clip(6), "shot.mp4", "-vf", "setpts=N*N", passthrough(t), "passthrough")).Info()
	equal(t, "frames", info.Frames, 6)
	for i := range info.Frames {
		near(t, "time", seconds(info, i), float64(i*i)/25, 1e-12)
	}
	near(t, "rate", float64(info.Rate), 5, 1e-9)
}

func TestGreyAndDeepVideoStaysSo(t *testing.T) {
	fixture.SkipUnderRace(t)
	for name, c := range map[string]struct {
		Recording
		options string
	}{
		"grey.mkv":   {scene(8, frame.Grey), "-c:v ffv1"},
		"deep.mkv":   {scene(16, frame.Grey), "-c:v ffv1"},
		"colour.mkv": {scene(16, frame.RGB), "-c:v ffv1 -pix_fmt rgb48le"},
		"ten.mp4":    {scene(10, frame.Grey), "-c:v libx264 -qp 0"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wantFrames(t, open(t, encode(t, c.Recording, name, strings.Fields(c.options)...)), c.Recording)
		})
	}
	t.Run("ten-bit colour", func(t *testing.T) {
		t.Parallel()
		path := encode(t, clip(1), "shot.mkv", "-c:v", "ffv1", "-pix_fmt", "gbrp10le")
		f := read(t, open(t, path), 0)
		equal(t, "bits", f.Bits, 10)
		for c := range 3 {
			near(t, "sample", float64(f.Sample(9, 9, c)), 4*float64(clip(1).Picture(0).Sample(9, 9, c)), 3)
		}
	})
}

func TestTrimmedAndTurnedVideoIsAsFFmpegShowsIt(t *testing.T) {
	t.Parallel()
	whole, path := encode(t, clip(12), "whole.mp4", "-pix_fmt", "yuv420p"), temp(t, "shot.mp4")
	turn := []string{"-i", whole, "-metadata:s:v", "rotate=90"}
	if bytes.Contains(run(t, nil, "ffmpeg", "-h", "full"), []byte("-display_rotation")) {
		turn = []string{"-display_rotation", "90", "-i", whole}
	}
	run(t, nil, "ffmpeg", append(append([]string{"-ss", "0.2"}, turn...), "-c", "copy", path)...)
	src := open(t, path)
	equal(t, "width", src.Info().Width, 32)
	equal(t, "frames", src.Info().Frames, 7)
	equal(t, "as ffmpeg has it", withinALevel(allSamples(t, src), inAccurateColours(t, src.Info().Files[0])), true)
}

func TestCutVideoOpensWithItsFramesOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	cut := func(name string, options ...string) string {
		path := encode(t, clip(12), name, options...)
		data, err := os.ReadFile(path)
		must(t, err)
		return write(t, path, data[:len(data)*3/4])
	}
	for _, path := range []string{cut("shot.mkv", "-c:v", "ffv1"), cut("shot.avi", "-c:v", "ffv1"), cut("shot.mov", "-c:v", "png", "-movflags", "faststart")} {
		src := open(t, path)
		wantWarning(t, src.Info(), "cut short")
		wantFrames(t, src, clip(src.Info().Frames))
	}
	_, err := container.Open(cut("shot.mp4", "-c:v", "png"))
	wantError(t, err, frame.ErrDamaged, "cut short")
}

func TestVideoNamesAreOnlyNames(t *testing.T) {
	data, err := os.ReadFile(encode(t, clip(2), "shot.mkv", "-c:v", "ffv1"))
	must(t, err)
	t.Chdir(t.TempDir())
	for _, name := range []string{"-i é 'a' 100%d.mkv", "concat:a|b"} {
		wantFrames(t, open(t, write(t, name, data)), clip(2))
	}
}

func TestPlaylistsAreNotFollowed(t *testing.T) {
	t.Parallel()
	fixture.Watchdog(t)
	dir := filepath.Dir(encode(t, clip(2), "part.ts"))
	for name, text := range map[string]string{
		"list.mp4":  "ffconcat version 1.0\nfile part.ts\n",
		"list.m3u8": "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\npart.ts\n#EXT-X-ENDLIST\n",
		"notes.txt": strings.Repeat("no recording at all\n", 200),
	} {
		_, err := container.Open(write(t, filepath.Join(dir, name), []byte(text)))
		wantError(t, err, frame.ErrUnsupported, name, "not a recording")
	}
}

func TestWithoutFFmpegTheErrorSaysHowToGetIt(t *testing.T) {
	fixture.Watchdog(t)
	t.Setenv("PATH", t.TempDir())
	_, err := container.Open(write(t, temp(t, "shot.mp4"), []byte("\x00\x00\x00\x18ftypisom")))
	wantError(t, err, ffmpeg.ErrMissing, "shot.mp4", "install ffmpeg")
}

func TestFFmpegDyingGivesAnErrorAndTheNextReadWorks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	src := open(t, encode(t, clip(2), "shot.mkv", "-c:v", "ffv1"))
	want, path := read(t, src, 1), os.Getenv("PATH")
	sleep, err := exec.LookPath("sleep")
	must(t, err)
	standIn := func(script string) {
		fake := temp(t, "ffmpeg")
		must(t, os.WriteFile(fake, []byte("#!/bin/sh\n"+script+"\n"), 0o777))
		t.Setenv("PATH", filepath.Dir(fake))
	}
	standIn("kill -9 $$")
	wantError(t, readError(src, 0), nil, "ffmpeg stopped", "killed")
	standIn(`echo '[info] Stream mapping:' >&2; echo 'n: 0 pts: 0 pts_time:0 fmt:bgr0 sar:0/1 s:48x32 i:P' >&2; echo half; echo '[fatal] out of memory' >&2; exit 1`)
	wantError(t, readError(src, 0), nil, "out of memory")

	started := temp(t, "started")
	standIn(": >'" + started + "'; exec " + sleep + " 60")
	ctx, cancel := context.WithTimeout(t.Context(), fixture.Timeout)
	defer cancel()
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			if _, err := os.Stat(started); err == nil {
				return
			}
			time.Sleep(time.Millisecond)
		}
	}()
	_, err = frame.Read(ctx, src, 0)
	wantError(t, err, context.Canceled)

	t.Setenv("PATH", path)
	equal(t, "the frame afterwards", bytes.Equal(read(t, src, 1).Pix, want.Pix), true)
}
