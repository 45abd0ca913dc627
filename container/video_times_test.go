package container_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// numbered is a grey recording whose frames all differ, and code in few bytes.
func numbered(frames int) Recording { return sized(scene(8, frame.Grey), 32, 16, frames) }

// retimed has ffmpeg write a recording with frame N at the second that an
// expression gives, leaving out those for which drop is not 0.
func retimed(t *testing.T, r Recording, name, when, drop, options string) string {
	t.Helper()
	filter := fmt.Sprintf("settb=1/90000000,setpts='(%s)/TB',select='not(%s)'", when, drop)
	return encode(t, r, name, append([]string{"-vf", filter, passthrough(t), "passthrough", "-enc_time_base", "1/90000"}, strings.Fields(options)...)...)
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func wantNoConcealment(t *testing.T, src frame.Source) {
	t.Helper()
	equal(t, "ffmpeg's complaint", src.(interface{ Concealed() string }).Concealed(), "")
}

func TestVideoWithRoundedStampsHasItsTrueTimesAndFrames(t *testing.T) {
	fixture.SkipUnderRace(t)
	const (
		intra = "-c:v ffv1 -g 1"
		h264  = "-c:v libx264 -crf 10 -pix_fmt yuv420p -x264-params keyint=12:bframes=3:b-adapt=0:scenecut=0:open-gop=1"
	)
	for name, c := range map[string]struct {
		rate    frame.Rate
		options string
		dropped []int
	}{
		"ntsc.webm":     {30000.0 / 1001, "-c:v libvpx -g 12", nil},
		"960.flv":       {960, "-c:v flv -g 12", nil},
		"5000.mkv":      {5000, intra, nil},
		"5000 b.mkv":    {5000, h264, nil},
		"20000.mkv":     {20000, "-c:v ffv1 -g 7", nil},
		"240.mov":       {240, "-c:v mpeg4 -g 12 -bf 2 -enc_time_base 1/600 -video_track_timescale 600", nil},
		"239.76.ts":     {240000.0 / 1001, h264, nil},
		"480 drops.mkv": {480, h264, []int{20, 21, 50}},
		"drops.avi":     {25, "-c:v mpeg4 -bf 2 -enc_time_base 1/25", []int{30}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const frames = 100
			drop := "0"
			for _, n := range c.dropped {
				drop += fmt.Sprintf("+eq(n,%d)", n)
			}
			path := retimed(t, numbered(frames), name, fmt.Sprint("N/", c.rate), drop, c.options)
			src, want := open(t, path), inAccurateColours(t, path)
			info := src.Info()
			equal(t, "frames", info.Frames, frames-len(c.dropped))
			near(t, "rate", float64(info.Rate), float64(c.rate), 1e-9)
			equal(t, "warnings", len(info.Warnings), min(len(c.dropped), 1))
			equal(t, "playback rate", info.PlaybackRate, c.rate <= 60)
			for i, n := 0, 0; n < frames; n++ {
				if !slices.Contains(c.dropped, n) {
					near(t, fmt.Sprint("time of frame ", n), seconds(info, i), float64(n)/float64(c.rate), 1e-11)
					i++
				}
			}
			order := []int{86, 61, 47}
			for i := range info.Frames {
				order = append(order, i)
			}
			for _, i := range order {
				got := read(t, src, i)
				if rgb := want[i*3*32*16:][:3*32*16]; got.Pixel == frame.Grey && got.Pix[200] != rgb[600] || got.Pixel == frame.RGB && !withinALevel(got.Pix, rgb) {
					t.Fatalf("frame %d is another picture", i)
				}
			}
			wantNoConcealment(t, src)
		})
	}
}

func TestVideoWhoseStampsWereForcedApartKeepsItsFrames(t *testing.T) {
	t.Parallel()
	src := open(t, retimed(t, clip(40), "shot.mov", "N/700", "0", "-c:v mpeg4 -bf 2 -enc_time_base 1/700 -video_track_timescale 600"))
	equal(t, "frames", src.Info().Frames, 40)
	equal(t, "as ffmpeg has it", withinALevel(allSamples(t, src), inAccurateColours(t, src.Info().Files[0])), true)
}

func TestJoinedVideosAreNotWovenTogether(t *testing.T) {
	t.Parallel()
	first := contents(t, encode(t, clip(6), "a.ts", "-c:v", "mpeg2video"))
	second := contents(t, encode(t, clip(6), "b.ts", "-c:v", "mpeg2video", "-vf", "vflip", "-output_ts_offset", "0.02"))
	src := open(t, write(t, temp(t, "joined.ts"), append(first, second...)))
	wantWarning(t, src.Info(), "stamps go back")
	wantWarning(t, src.Info(), "corrupt packets")
	before, after := open(t, write(t, temp(t, "a.ts"), first)), open(t, write(t, temp(t, "b.ts"), second))
	equal(t, "frame 1", bytes.Equal(read(t, src, 1).Pix, read(t, before, 1).Pix), true)
	equal(t, "the last frame", bytes.Equal(read(t, src, src.Info().Frames-1).Pix, read(t, after, 5).Pix), true)
}

func box(kind string, content ...[]byte) []byte {
	body := slices.Concat(content...)
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(8+len(body))), []byte(kind), body)
}

func words(values ...int) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(v))
	}
	return data
}

// replaceBox swaps the last box of a path in a movie that has its index at the end.
func replaceBox(movie, replacement []byte, path ...string) []byte {
	size := func(at int) int { return int(binary.BigEndian.Uint32(movie[at:])) }
	starts := []int{bytes.LastIndex(movie, []byte(path[0])) - 4}
	for i, kind := range path[1:] {
		starts = append(starts, starts[i]+bytes.Index(movie[starts[i]:], []byte(kind))-4)
	}
	last := starts[len(starts)-1]
	out := slices.Concat(movie[:last], replacement, movie[last+size(last):])
	for _, at := range starts[:len(starts)-1] {
		copy(out[at:], words(size(at)+len(replacement)-size(last)))
	}
	return out
}

func TestVideoFollowsTheRateThatItsCameraStates(t *testing.T) {
	t.Parallel()
	plain := contents(t, retimed(t, numbered(12), "plain.mp4", "N*1001/30000", "0", "-c:v png"))
	sony := func(captured string) []byte {
		xml := `<NonRealTimeMeta><VideoFrame videoCodec="AVC" captureFps="` + captured + `" formatFps="29.97p"/></NonRealTimeMeta>`
		return slices.Concat(plain, box("meta", words(0), box("hdlr", words(0, 0), []byte("nrtm"), words(0, 0, 0)), box("xml ", words(0), []byte(xml))))
	}
	samsung := func(mode byte, rate int) []byte {
		smta := box("smta", words(0), box("saut", words(0), []byte{1, 4, 0, mode}), box("srfr", words(rate<<16)))
		return replaceBox(plain, box("udta", smta), "moov", "udta")
	}
	const android = "-c:v png -metadata com.android.capture.fps=240.000000"
	for name, c := range map[string]struct {
		file     []byte
		rate     float64
		playback bool
		warning  string
	}{
		"none":               {plain, 30000.0 / 1001, true, ""},
		"Sony's slow motion": {sony("959.04p"), 960000.0 / 1001, false, ""},
		"Sony's real time":   {sony("59.94i"), 30000.0 / 1001, false, ""},
		"Samsung":            {samsung(21, 480), 480, false, ""},
		"Samsung's 120":      {samsung(13, 0), 120, false, ""},
		"Samsung's parts":    {samsung(7, 30), 30000.0 / 1001, true, "only parts"},
		"Android's":          {contents(t, encode(t, numbered(12), "a.mp4", strings.Fields(android+" -movflags use_metadata_tags")...)), 240, false, ""},
		"in Matroska":        {contents(t, encode(t, numbered(12), "a.mkv", strings.Fields(android)...)), 240, false, ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			info := openBytes(t, c.file).Info()
			near(t, "rate", float64(info.Rate), c.rate, 1e-9)
			near(t, "last time", seconds(info, 11), 11/c.rate, 1e-11)
			equal(t, "playback rate", info.PlaybackRate, c.playback)
			equal(t, "warnings", len(info.Warnings), min(len(c.warning), 1))
			wantWarning(t, info, c.warning)
		})
	}
}

func TestVideoEditListsLoseNoFrameUntold(t *testing.T) {
	t.Parallel()
	const normal, tick = 1 << 16, 512
	r := numbered(12)
	movie := contents(t, encode(t, r, "whole.mov", "-c:v", "png"))
	for name, c := range map[string]struct {
		edits   []int
		first   int
		warning string
	}{
		"delayed":                 {[]int{1000, -1, normal, 480, 0, normal}, 0, ""},
		"last frame of no length": {[]int{440, 0, normal}, 0, ""},
		"trimmed":                 {[]int{360, 3 * tick, normal}, 3, "left out: 3 frames"},
		"cut":                     {[]int{120, 0, normal, 160, 8 * tick, normal}, 0, "edit list"},
		"speed up":                {[]int{240, 0, 2 * normal}, 0, "edit list"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			src := openBytes(t, replaceBox(movie, box("elst", words(0, len(c.edits)/3), words(c.edits...)), "moov", "trak", "edts", "elst"))
			info := src.Info()
			equal(t, "frames", info.Frames, r.Frames-c.first)
			equal(t, "warnings", len(info.Warnings), min(len(c.warning), 1))
			wantWarning(t, info, c.warning)
			near(t, "rate", float64(info.Rate), 25, 0)
			equal(t, "frame 5", bytes.Equal(read(t, src, 5).Pix, r.Picture(5+c.first).Pix), true)
		})
	}
}

func TestAVIRateMayBeThatOfPlayingUpToSixty(t *testing.T) {
	for _, rate := range []float64{10, 29.97, 60, 100, 1000} {
		r := scene(8, frame.Grey)
		r.Rate = rate
		equal(t, fmt.Sprint("playback rate at ", rate), open(t, save(t, AVI{Recording: r})).Info().PlaybackRate, rate <= 60)
	}
}
