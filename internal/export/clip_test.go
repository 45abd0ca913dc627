package export

import (
	"bytes"
	"image/gif"
	"os"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/fixture"
)

func TestMP4HoldsExactlyTheChosenFrames(t *testing.T) {
	needFFmpeg(t)
	j := newJob(t, counter(frame.Layout{Width: 333, Height: 201, Bits: 8, Pixel: frame.Grey}, 256, 1000), "-é: 5%d 'x'.mp4")
	j.Range, j.Rate = frame.Range{First: 0, Last: 255, Step: 15}, 12.5
	check(t, j.Run(t.Context(), nil))

	path := ffmpeg.File(j.Target.Path)
	facts, err := fixture.Command(t, "ffprobe", "-v", "error", "-count_frames", "-of", "csv=p=0",
		"-show_entries", "stream=codec_name,width,height,pix_fmt,avg_frame_rate,nb_read_frames", path).Output()
	if got := strings.TrimSpace(string(facts)); err != nil || got != "h264,334,202,yuv420p,25/2,18" {
		t.Errorf("ffprobe finds %s, %v", got, err)
	}
	if file, _ := os.ReadFile(j.Target.Path); bytes.Index(file, []byte("moov")) > bytes.Index(file, []byte("mdat")) {
		t.Error("the index comes last, so a browser has to fetch the whole file")
	}
	pixels, err := fixture.Command(t, "ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", "gray", "-").Output()
	check(t, err)
	for k := range 18 {
		if corner := int(pixels[(k+1)*334*202-1]); corner < 15*k-3 || corner > 15*k+3 {
			t.Errorf("frame %d ends in %d, want %d", k, corner, 15*k)
		}
	}
}

// shades returns one pixel of each picture of the GIF that j writes.
func shades(t *testing.T, j *Job, x, y int) (values []int) {
	check(t, j.Run(t.Context(), nil))
	file, err := os.ReadFile(j.Target.Path)
	check(t, err)
	clip, err := gif.DecodeAll(bytes.NewReader(file))
	check(t, err)
	for _, picture := range clip.Image {
		r, _, _, _ := picture.At(x, y).RGBA()
		values = append(values, int(r>>8))
	}
	return values
}

func TestRampIsFastUpToTheEventAndSlowThroughIt(t *testing.T) {
	j := newJob(t, counter(grey8, 250, 1000), "a.gif")
	j.Ramp = &Ramp{Slow: frame.Range{First: 200, Last: 209}, Factor: 8}
	shown := shades(t, j, 0, 0)
	event := slices.Index(shown, 200)
	if event < 0 || shown[0] != 0 || shown[event+9] != 209 || shown[len(shown)-1] != 249 || shown[2]-shown[1] != 8 {
		t.Fatalf("the clip shows %v", shown)
	}
	for k := 2; k < event+9; k++ {
		if before, after := shown[k]-shown[k-1], shown[k+1]-shown[k]; after > before || after < before-2 {
			t.Errorf("the step goes from %d to %d", before, after)
		}
	}
	f := pickFrames(j.Stream, shown)
	if fast, slow := j.shownRate(f, 1), j.shownRate(f, event); fast != 8*DefaultRate || slow != DefaultRate {
		t.Errorf("the overlay is told of %v and %v frames a second", fast, slow)
	}
}

func TestTwoCamerasExportLockedByTime(t *testing.T) {
	l := frame.Layout{Width: 160, Height: 120, Bits: 8, Pixel: frame.Grey}
	for _, c := range []struct {
		offset frame.Time
		layout compare.Layout
		x      int
		want   []int
	}{
		{0, compare.DefaultLayout, 159, []int{120, 125, 130}},
		{0, compare.DefaultLayout, 319, []int{48, 50, 52}},
		{-frame.Millisecond, compare.DefaultLayout, 319, []int{44, 46, 48}},
		{2 * frame.Millisecond, compare.DefaultLayout, 319, []int{56, 58, 0}},
		{0, compare.Layout{Mode: compare.Wipe, Split: 0.25}, 39, []int{120, 125, 130}},
		{0, compare.Layout{Mode: compare.Wipe, Split: 0.25}, 41, []int{48, 50, 52}},
		{0, compare.Layout{Mode: compare.Blend, Mix: 0.25}, 80, []int{102, 106, 111}},
		{0, compare.Layout{Mode: compare.Difference, Gain: 2}, 80, []int{144, 150, 156}},
		// Past the second camera's end, the first is shown alone.
		{2 * frame.Millisecond, compare.Layout{Mode: compare.Difference, Gain: 1}, 80, []int{64, 67, 130}},
	} {
		j := newJob(t, counter(l, 200, 10000), "a.gif")
		second := Camera{Lock: pairing.Lock{Offset: c.offset}}
		second.Stream = j.Stream.Scheduler().Open(counter(frame.Layout{Width: 80, Height: 60, Bits: 8, Pixel: frame.Grey}, 60, 4000))
		j.Comparison, j.Range = &Comparison{Cameras: []Camera{{}, second}, Layout: c.layout}, frame.Range{First: 120, Last: 130, Step: 5}
		if got := shades(t, j, c.x, 110); !slices.Equal(got, c.want) {
			t.Errorf("%+v at %v: column %d shows frames %v, want %v", c.layout, c.offset, c.x, got, c.want)
		}
	}
}

func TestOverlaysAppearOnlyWhenAskedFor(t *testing.T) {
	for _, overlays := range []render.Overlays{{}, {Time: true}, {Frame: true}, {Speed: true}, {ScaleBar: true}, {Caption: "Run 7"}} {
		j := newJob(t, counter(frame.Layout{Width: 200, Height: 120, Bits: 8, Pixel: frame.Grey}, 1, 1000), "a.png")
		j.Displayed, j.Overlays, j.MetresPerPixel = true, overlays, 1e-4
		if drawn := slices.Max(read(t, exported(t, j), 0).Pix) > 0; drawn != (overlays != render.Overlays{}) {
			t.Errorf("%+v: drawn is %v", overlays, drawn)
		}
	}
}

func TestSheetShowsTheChosenFramesWithLabels(t *testing.T) {
	const width, height, gap = 160, 120, 2
	for _, c := range []struct {
		sheet ContactSheet
		rows  [][]uint16
	}{
		{ContactSheet{Count: 6}, [][]uint16{{0, 20, 40, 60, 80, 100}}},
		{ContactSheet{Frames: []int{7, 90, 3}, Columns: 2}, [][]uint16{{7, 90}, {3, 255}}},
	} {
		j := newJob(t, counter(frame.Layout{Width: width, Height: height, Bits: 8, Pixel: frame.Grey}, 101, 1000), "a.png")
		j.ContactSheet = &c.sheet
		f := read(t, exported(t, j), 0)
		if f.Width != len(c.rows[0])*(width+gap)-gap || f.Height != len(c.rows)*(height+gap)-gap {
			t.Fatalf("the sheet is %v", f.Layout)
		}
		for y, row := range c.rows {
			for x, want := range row {
				if got := f.Sample(x*(width+gap)+width/2, y*(height+gap)+height/2, 0); got != want {
					t.Errorf("tile %d,%d shows frame %d, want %d", x, y, got, want)
				}
			}
		}
		var brightest byte
		for y := range height {
			brightest = max(brightest, slices.Max(f.Row(y)[:width]))
		}
		if brightest < 200 {
			t.Error("the first tile has no label")
		}
	}
}

func TestMultipleExposureIsExact(t *testing.T) {
	for how, want := range map[Blend]func(a, b uint16) uint16{
		Minimum: func(a, b uint16) uint16 { return min(a, b) },
		Maximum: func(a, b uint16) uint16 { return max(a, b) },
		Mean:    func(a, b uint16) uint16 { return uint16((int(a) + int(b) + 1) / 2) },
	} {
		for _, l := range []frame.Layout{grey8, rgb16} {
			src := camera(l, 9)
			j := newJob(t, src, "a.tif")
			j.Blend, j.Range = how, frame.Range{First: 2, Last: 6, Step: 4}
			got, a, b := read(t, exported(t, j), 0), read(t, src, 2), read(t, src, 6)
			for i := range l.Width * l.Height {
				x, y := i%l.Width, i/l.Width
				if v, w := got.Sample(x, y, 0), want(a.Sample(x, y, 0), b.Sample(x, y, 0)); v != w {
					t.Fatalf("%s of %v is %d, want %d", how, l, v, w)
				}
			}
		}
	}
}
