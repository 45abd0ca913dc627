package container_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func TestVideoTellsWhatItLeavesOut(t *testing.T) {
	fixture.SkipUnderRace(t)
	const (
		sound = "-f lavfi -i sine=d=0.1 "
		cover = "-f lavfi -i color=s=64x64:d=0.04,format=rgb24 "
	)
	for name, c := range map[string]struct{ options, want string }{
		"plain.mov":      {"-c:v png -timecode 01:00:00:00", ""},
		"sound.mkv":      {sound + "-map 1 -map 1 -map 0 -c:a pcm_s16le -c:v ffv1", "2 sound tracks"},
		"cover.mp4":      {cover + "-map 1 -map 0 -c:v png -disposition:v:0 attached_pic", "the cover picture"},
		"poster.mkv":     {cover + "-map 1 -map 0 -c:v png", "the still picture"},
		"poster.avi":     {cover + "-map 1 -map 0 -c:v:0 mjpeg -c:v:1 rawvideo", "the still picture"},
		"thumbnails.mov": {"-f lavfi -i color=s=8x8:r=1:d=2,format=rgb24 -map 1 -map 0 -c:v png", "the thumbnail track"},
		"alpha.mov":      {"-c:v png -pix_fmt ya8", "the alpha channel"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			src := open(t, encode(t, numbered(3), name, strings.Fields(c.options)...))
			info := src.Info()
			equal(t, "left out", strings.Join(info.Omitted, ", "), c.want)
			equal(t, "warnings", len(info.Warnings), len(info.Omitted))
			equal(t, "series", info.SeriesCount, 0)
			wantFrames(t, src, numbered(3))
		})
	}
}

func TestAVIAlphaIsToldOnlyIfItVaries(t *testing.T) {
	for alpha, want := range map[string][]string{"255": nil, "X": {"the alpha channel"}} {
		t.Run(alpha, func(t *testing.T) {
			t.Parallel()
			path := encode(t, clip(2), "shot.avi", "-c:v", "rawvideo", "-vf", "format=gbrap,geq=r='r(X,Y)':a="+alpha, "-pix_fmt", "bgra")
			equal(t, "left out", slices.Equal(open(t, path).Info().Omitted, want), true)
		})
	}
}

func TestVideoStreamsAreSeries(t *testing.T) {
	for name, codecs := range map[string]string{"shot.mkv": "-c:v ffv1", "raw.avi": "-c:v rawvideo", "mixed.avi": "-c:v:0 rawvideo -c:v:1 ffv1"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := numbered(3)
			path := encode(t, r, name, strings.Fields("-filter_complex split[a][c];[c]transpose=clock[b] -map [a] -map [b] "+codecs)...)
			for series, m := range []turn{{1, 0, 0, 1}, {0, 1, -1, 0}} {
				src := openWith(t, path, container.Options{Series: series})
				equal(t, "series", src.Info().SeriesCount, 2)
				wantWarning(t, src.Info(), fmt.Sprint("1 of 2 video tracks; this is series ", series))
				wantTurned(t, src, 2, r, m)
			}
			_, err := container.OpenWith(t.Context(), path, container.Options{Series: 2})
			wantError(t, err, nil, name, "choose from 0 to 1")
		})
	}
}

func TestSoundWithoutVideoIsNotCalledDamaged(t *testing.T) {
	for name, options := range map[string]string{
		"song.m4a": "-f lavfi -i color=s=16x16:d=0.04 -map 0 -map 1 -c:v png -disposition:v attached_pic",
		"song.avi": "-c:a pcm_s16le",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := temp(t, name)
			run(t, nil, "ffmpeg", append(strings.Fields("-f lavfi -i sine=d=0.1 "+options), path)...)
			_, err := container.Open(path)
			wantError(t, err, frame.ErrUnsupported, name, "sound, and no video")
		})
	}
}
