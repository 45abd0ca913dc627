package export

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"image/png"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

var (
	grey8   = frame.Layout{Width: 33, Height: 21, Bits: 8, Pixel: frame.Grey}
	grey12  = frame.Layout{Width: 33, Height: 21, Bits: 12, Pixel: frame.Grey}
	bayer12 = frame.Layout{Width: 34, Height: 22, Bits: 12, Pixel: frame.BayerGBRG}
	rgb16   = frame.Layout{Width: 9, Height: 7, Bits: 16, Pixel: frame.RGB}
)

// unevenClock is a camera whose stamps wobble, and whose trigger is at index 12.
type unevenClock struct{}

func (unevenClock) Number(index int) frame.Number { return frame.Number(index - 12) }
func (unevenClock) Exposure(index int) frame.Time { return frame.Time(20+index%2) * frame.Microsecond }
func (unevenClock) Time(index int) (frame.Time, bool) {
	return frame.Time(index-12)*100*frame.Microsecond + frame.Time(index%3)*7, true
}

// camera returns a recording of noise.
func camera(l frame.Layout, frames int) *fixture.Source {
	src := fixture.NewSource(l, frames, 10000, func(index int, f *frame.Frame) error {
		_, _ = rand.NewChaCha8([32]byte{byte(index)}).Read(f.Pix)
		if f.Bits > 8 {
			for i := range f.Pix16() {
				f.Pix16()[i] &= f.Max()
			}
		}
		return nil
	})
	src.Facts.Timeline, src.Facts.Stamped, src.Facts.Triggered = unevenClock{}, true, true
	return src
}

// counter returns a recording whose frames are flat, at the value of their index.
func counter(l frame.Layout, frames int, rate frame.Rate) *fixture.Source {
	return fixture.NewSource(l, frames, rate, func(index int, f *frame.Frame) error {
		copy(f.Pix, bytes.Repeat([]byte{byte(index)}, len(f.Pix)))
		return nil
	})
}

// newJob exports all of src to a name in a new folder, and in the end checks
// that no lease is left.
func newJob(t *testing.T, src frame.Source, name string) *Job {
	fixture.Watchdog(t)
	s := scheduler.New(scheduler.Config{Threads: 3})
	t.Cleanup(func() {
		if n := s.Usage().Leases; n != 0 {
			t.Errorf("%d leases are left", n)
		}
		s.Close()
	})
	if name != "-" {
		name = t.TempDir() + "/" + name
	}
	target, err := ParseTarget(name, new(bytes.Buffer))
	check(t, err)
	return &Job{Input: Input{Stream: s.Open(src)}, Range: src.Info().All(), Target: target, Rate: DefaultRate}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func read(t *testing.T, src frame.Source, index int) *frame.Frame {
	t.Helper()
	f, err := frame.Read(t.Context(), src, index)
	check(t, err)
	return f
}

// exported runs a job and opens what it wrote.
func exported(t *testing.T, j *Job) frame.Source {
	t.Helper()
	check(t, j.Run(t.Context(), nil))
	src, err := container.Open(j.Target.Path)
	check(t, err)
	t.Cleanup(func() { _ = src.Close() })
	return src
}

func TestTrimmedCopyKeepsSamplesNumbersAndTimes(t *testing.T) {
	for _, name := range []string{"dir/", "-é 5%/'f'%05d.png", "stack 100%.tif", "each/f_%03d.tif"} {
		for _, l := range []frame.Layout{grey8, bayer12, rgb16} {
			for _, r := range []frame.Range{{First: 1, Last: 23, Step: 2}, {First: 0, Last: 11}} {
				src := camera(l, 25)
				j := newJob(t, src, name)
				j.Range = r
				back := exported(t, j)
				in, out := src.Info(), back.Info()
				if out.Layout != l || out.Frames != r.Len() || !out.Triggered || len(out.Warnings) > 0 {
					t.Fatalf("%s: %v opens as %d frames of %v, %v", name, l, out.Frames, out.Layout, out.Warnings)
				}
				for k := range r.Len() {
					i := r.At(k)
					want, _ := in.Time(i)
					if got, _ := out.Time(k); got != want || out.Number(k) != in.Number(i) || out.Timeline.Exposure(k) != in.Timeline.Exposure(i) {
						t.Errorf("%s: frame %d at %d ps opens as %d at %d ps", name, in.Number(i), want, out.Number(k), got)
					}
					if !bytes.Equal(read(t, back, k).Pix, read(t, src, i).Pix) {
						t.Errorf("%s, %v: the samples of frame %d differ", name, l, in.Number(i))
					}
				}
			}
		}
	}
}

func TestFilesAreNamedByTheCamerasNumbers(t *testing.T) {
	j := newJob(t, camera(grey8, 14), "dir/")
	j.Range.First = 11
	check(t, j.Run(t.Context(), nil))
	want := []string{"frame_-0001.png", "frame_00000.png", "frame_00001.png"}
	if got := listing(t, j.Target.Path); !slices.Equal(got, want) {
		t.Errorf("the folder holds %v", got)
	}
	j.Range.First = 13
	if j.Neighbours() != 2 {
		t.Errorf("a shorter export would lie among %d others, want 2", j.Neighbours())
	}
}

func listing(t *testing.T, folder string) (names []string) {
	entries, err := os.ReadDir(folder)
	check(t, err)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func TestLevelsChangeOnlyWhatIsExportedAsDisplayed(t *testing.T) {
	src := camera(grey12, 1)
	recorded := read(t, src, 0)
	for _, name := range []string{"a.png", "a.tif", "a/"} {
		j := newJob(t, src, name)
		j.Display, j.Overlays, j.Zoom = render.Settings{Black: 1000, White: 1255, Gamma: 2}, render.Overlays{Frame: true}, 2
		if got := read(t, exported(t, j), 0); !bytes.Equal(got.Pix, recorded.Pix) {
			t.Errorf("%s does not hold the recorded values", name)
		}

		j = newJob(t, src, name)
		j.Display, j.Displayed = render.Settings{Black: 1000, White: 1255}, true
		shown := read(t, exported(t, j), 0)
		for i, v := range recorded.Pix16() {
			if want := min(max(int(v)-1000, 0), 255); shown.Layout != grey8 || int(shown.Pix[i]) != want {
				t.Fatalf("%s shows %d as %d in %v, want %d", name, v, shown.Pix[i], shown.Layout, want)
			}
		}
	}
}

func TestRawIsTheSamplesInOrder(t *testing.T) {
	src := camera(grey12, 40)
	j := newJob(t, src, "-")
	j.Range.Step = 3
	check(t, j.Run(t.Context(), nil))
	var want []byte
	for k := range j.Range.Len() {
		want = append(want, read(t, src, j.Range.At(k)).Pix...)
	}
	if !bytes.Equal(j.Target.Writer.(*bytes.Buffer).Bytes(), want) {
		t.Error("the samples differ")
	}
}

func TestScrubbingDuringAnExportChangesNothing(t *testing.T) {
	var files [2][]byte
	for scrub := range files {
		j := newJob(t, camera(grey12, 60), "a.tif")
		viewer := j.Stream.NewCursor(scheduler.Interactive)
		check(t, j.Run(t.Context(), func(r progress.Report) {
			for range 3 * scrub {
				lease, err := viewer.Get(t.Context(), rand.IntN(r.Total))
				if err != nil {
					t.Errorf("scrubbing: %v", err)
				}
				lease.Release()
			}
		}))
		files[scrub], _ = os.ReadFile(j.Target.Path)
	}
	if len(files[0]) == 0 || !bytes.Equal(files[0], files[1]) {
		t.Error("the files differ")
	}
}

func TestOutputFormSaysWhatToWrite(t *testing.T) {
	folder := t.TempDir()
	for name, want := range map[string]string{
		"-": "raw standard output", "a/": "png a/", folder: "png " + filepath.ToSlash(folder) + "/", "a.png/": "png a.png/",
		"a/b_%05d.JLS": "jls a/", "%d.png": "png ./", "5%d/a.tiff": "tif 5%d/a.tiff", "50%duty.png": "png 50%duty.png",
		"a%d.mp4": "mp4 a%d.mp4", "a.avi": "cannot tell", "": "cannot tell",
	} {
		target, err := ParseTarget(name, nil)
		got := string(target.Format) + " " + filepath.ToSlash(target.String())
		if err != nil {
			got = err.Error()[:len("cannot tell")]
		}
		if got != want {
			t.Errorf("%q is %s, want %s", name, got, want)
		}
	}
}

func TestContradictionsSayWhatToDo(t *testing.T) {
	large := newJob(t, counter(frame.Layout{Width: 400, Height: 400, Bits: 8, Pixel: frame.Grey}, 100, 0), "a.tif").Stream
	for _, c := range []struct {
		name   string
		change func(*Job)
		want   string
	}{
		{"a.png", func(*Job) {}, "choose one frame"},
		{"a.mp4", func(j *Job) { j.Blend = Mean }, "one picture"},
		{"a.png", func(j *Job) { j.Blend = "sum" }, "use min, max or mean"},
		{"a.png", func(j *Job) { j.ContactSheet = &ContactSheet{Count: 11} }, "use 1 to 10"},
		{"a.tif", func(j *Job) { j.Ramp = &Ramp{Factor: 4} }, "for clips"},
		{"a.gif", func(j *Job) { j.Ramp = &Ramp{Factor: 1} }, "use 2 to"},
		{"a.gif", func(j *Job) { j.Rate = 60 }, "up to 50"},
		{"a.mp4", func(j *Job) { j.Rate = 0 }, "use 0.01 to 1000"},
		{"a.mp4", func(j *Job) { j.Stream, j.Zoom = large, 16 }, "too large to play"},
		{"a.gif", func(j *Job) { j.Stream, j.Zoom = large, 16 }, "too large to play"},
		{"a.mp4", func(j *Job) { j.Zoom = 17 }, "use 0.01 to 16"},
		{"a.mp4", func(j *Job) { j.Overlays.ScaleBar = true }, "calibrate"},
		{"a.mp4", func(j *Job) { j.Overlays.Time = true }, "--fps"},
	} {
		j := newJob(t, counter(grey8, 10, 0), c.name)
		c.change(j)
		if _, err := j.Summary(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.name, err, c.want)
		}
	}
}

func TestFormNamesBecomeTargets(t *testing.T) {
	for _, c := range []struct {
		format      Format
		last        int
		typed, want string
	}{
		{PNG, 0, "", "fixture_frame_0_data.png"},
		{PNG, 1, "", "fixture_png_data/frame_00001.png"},
		{JPEGLS, 1, "run 1.5", "run 1.5/frame_00001.jls"},
		{PNG, 1, "shot.png", "shot_00001.png"},
		{PNG, 1, "s%02d.png", "s01.png"},
		{PNG, 0, "one/", "one/frame_00000.png"},
		{TIFF, 1, "stack", "stack.tif"},
		{GIF, 1, "", "fixture_2.gif"},
	} {
		j, folder := newJob(t, counter(grey8, 2, 0), "-"), t.TempDir()
		check(t, os.WriteFile(filepath.Join(folder, "fixture.gif"), nil, 0o666))
		j.Target, j.Range.Last = Target{Format: c.format}, c.last
		j.Aim(folder + "/" + cmp.Or(c.typed, j.SuggestName(folder)))
		check(t, j.CheckTarget())
		check(t, j.Run(t.Context(), nil))
		if _, err := os.Stat(filepath.Join(folder, c.want)); err != nil || !errors.Is(j.CheckTarget(), fs.ErrExist) {
			t.Errorf("%q wrote %v, want %s", c.typed, listing(t, folder), c.want)
		}
	}
}

func TestPreviewShowsLevelsOnlyIfTheExportHasThem(t *testing.T) {
	for displayed, want := range map[bool]uint8{false: 51, true: 255} {
		j := newJob(t, counter(grey8, 60, 0), "a.tif")
		j.Displayed, j.Display.White = displayed, 51
		file, err := j.Preview(t.Context(), 51)
		check(t, err)
		picture, err := png.Decode(bytes.NewReader(file))
		check(t, err)
		if got := picture.(*image.Gray).Pix[0]; got != want {
			t.Errorf("displayed %v: the preview shows %d, want %d", displayed, got, want)
		}
	}
}
