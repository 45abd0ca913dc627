package video

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/testkit/fixture"
)

func runFFmpeg(t *testing.T, arguments string) []byte {
	t.Helper()
	if _, err := ffmpeg.FFmpeg.Find(); err != nil {
		t.Skip("needs ffmpeg")
	}
	args := strings.Fields("-v error " + arguments)
	for _, word := range args {
		if strings.HasPrefix(word, "lib") && !ffmpeg.Encoders(t.Context())[word] {
			t.Skip("this ffmpeg lacks " + word)
		}
	}
	out, err := fixture.Command(t, "ffmpeg", args...).Output()
	if err != nil {
		t.Fatalf("ffmpeg %s: %v", arguments, err)
	}
	return out
}

const clipFrames = 60

func film(t *testing.T, name, options string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	runFFmpeg(t, fmt.Sprintf("-f lavfi -i testsrc2=s=96x64:r=240 -frames:v %d %s %s", clipFrames, options, path))
	return path
}

func openClip(t *testing.T, path string) *source {
	t.Helper()
	f, err := storage.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	src, err := Open(t.Context(), f, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { src.Close() })
	return src.(*source)
}

func decodedInOrder(t *testing.T, path, options string) []byte {
	return runFFmpeg(t, fmt.Sprintf("-i %s %s %s -f rawvideo -", path, strings.Join(ffmpeg.Options(t.Context()).Passthrough(), " "), options))
}

const (
	x264 = "-c:v libx264 -pix_fmt yuv420p -x264-params scenecut=0:keyint=12:"
	x265 = "-c:v libx265 -x265-params log-level=none:scenecut=0:keyint=12:min-keyint=12:"
)

func TestVideoSeeksExactlyInADecoderThatStaysRunning(t *testing.T) {
	for name, c := range map[string]struct {
		options  string
		restarts bool
	}{
		"plain.mp4":         {options: x264 + "bframes=0"},
		"pyramid.mov":       {options: x264 + "bframes=3:b-adapt=0"},
		"pyramid.mkv":       {options: x264 + "bframes=3:b-adapt=0"},
		"intra.mp4":         {options: x264 + "keyint=1"},
		"open_hevc.mp4":     {options: x265 + "bframes=4:b-adapt=0:open-gop=1 -pix_fmt yuv420p10le"},
		"closed_hevc.mkv":   {options: x265 + "bframes=3:b-adapt=0:open-gop=0:radl=2:repeat-headers=1 -pix_fmt yuv420p"},
		"layered_hevc.mp4":  {options: x265 + "bframes=3:b-adapt=0:temporal-layers=2 -pix_fmt yuv422p"},
		"open_groups.mp4":   {options: x264 + "bframes=2:b-adapt=0:open-gop=1", restarts: true},
		"transport_only.ts": {options: x264 + "bframes=2", restarts: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := film(t, name, c.options)
			s, want := openClip(t, path), decodedInOrder(t, path, "")
			check := func(ctx context.Context, index int) {
				t.Helper()
				batch := []frame.Request{{Index: index, Frame: frame.New(s.Planes())}}
				s.ReadPlanes(ctx, batch)
				if got := batch[0].Frame.Pix; batch[0].Err != nil || !bytes.Equal(got, want[index*len(got):][:len(got)]) {
					t.Fatalf("frame %d is another picture: %v", index, batch[0].Err)
				}
			}
			random, seeks := rand.New(rand.NewPCG(1, 1)), 40
			if c.restarts {
				seeks = 2
			}
			for range seeks {
				index, step := random.IntN(clipFrames), 1+random.IntN(5)
				var o outlook.Outlook
				for next := index + step; next < clipFrames && len(o.Next) < 6; next += step {
					o.Next = append(o.Next, next)
				}
				// Some of what was foreseen is asked for, and then a frame that was not.
				for asked := random.IntN(4); asked > 0 && len(o.Next) > 0; asked-- {
					check(outlook.With(t.Context(), &o), index)
					index, o.Next = o.Next[0], o.Next[1:]
				}
				check(t.Context(), min(index+1, clipFrames-1))
				cancelled, cancel := context.WithCancel(t.Context())
				go cancel()
				s.ReadPlanes(cancelled, []frame.Request{{Index: random.IntN(clipFrames), Frame: frame.New(s.Planes())}})
			}
			for index := range clipFrames {
				check(t.Context(), index)
			}
			if !c.restarts && (s.seeker.decoder != nil || len(s.feeders.free) != 1) {
				t.Errorf("%d decoders are being fed, and another reads the file: %v", len(s.feeders.free), s.seeker.decoder != nil)
			}
			if complaint := s.Concealed(); complaint != "" {
				t.Errorf("a sound video drew the complaint %q", complaint)
			}
		})
	}
}

func TestVideoDamageIsNoticedWhileItIsFed(t *testing.T) {
	path := film(t, "shot.mp4", x264+"bframes=0")
	sound, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	hit := openClip(t, path).packets.list[17]
	for name, offset := range map[string]int64{"a unit's length": hit.offset, "a slice": hit.offset + 5} {
		damaged := bytes.Clone(sound)
		copy(damaged[offset:], bytes.Repeat([]byte{0x0f}, int(hit.size)/2))
		if err := os.WriteFile(path, damaged, 0o666); err != nil {
			t.Fatal(err)
		}
		s, failed := openClip(t, path), 0
		for index := range clipFrames {
			if _, err := frame.Read(t.Context(), s, index); err != nil {
				failed++
			}
		}
		if s.Concealed() == "" && failed == 0 || failed > 12 {
			t.Errorf("%s: %d frames failed, with the complaint %q", name, failed, s.Concealed())
		}
	}
}

func TestVideoColoursAreWithinALevelOfFFmpegsAccurateOnes(t *testing.T) {
	for name, options := range map[string]string{
		"unnamed matrix": "-pix_fmt yuv420p",
		"709":            "-pix_fmt yuv420p -colorspace bt709",
		"full range":     "-pix_fmt yuvj420p",
		"4:2:2":          "-pix_fmt yuv422p -colorspace bt709",
		"2020, 10 bits":  "-pix_fmt yuv420p10le -colorspace bt2020nc",
		"10 bits, full":  "-pix_fmt yuv422p10le -colorspace bt709 -color_range pc",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := film(t, "shot.mp4", "-frames:v 1 -c:v libx264 -chroma_sample_location center "+options)
			s := openClip(t, path)
			got, err := frame.Read(t.Context(), s, 0)
			if err != nil || s.Planes().Pixel != frame.Grey {
				t.Fatalf("delivered as %v: %v", s.Planes(), err)
			}
			want, planes := frame.New(got.Layout), frame.New(got.Layout)
			copy(planes.Pix, decodedInOrder(t, path, "-sws_flags bicubic+accurate_rnd+full_chroma_int+bitexact -pix_fmt "+s.former.format))
			s.former.convert(want, planes)
			apart := map[int]int{}
			for i := range got.Width * got.Height * 3 {
				x, y := i/3%got.Width, i/3/got.Width
				apart[int(got.Sample(x, y, i%3))-int(want.Sample(x, y, i%3))]++
			}
			if apart[-1]+apart[0]+apart[1] != got.Width*got.Height*3 {
				t.Errorf("samples by their difference: %v", apart)
			}
		})
	}
}

// Recipes name their recording by the samples that the release which wrote them read.
func TestVideoStillGivesTheColoursOfEarlierReleases(t *testing.T) {
	path := film(t, "shot.mp4", "-frames:v 3 "+x264+"bframes=0")
	got, err := openClip(t, path).ReadFormerly(t.Context(), 2)
	if want := decodedInOrder(t, path, "-pix_fmt rgb24"); err != nil || !bytes.HasSuffix(want, got.Pix) {
		t.Errorf("other samples: %v", err)
	}
}
