package export

import (
	"bytes"
	"image/gif"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	film "example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

func (j *Job) setMarks(set marks.Set) {
	info := j.Stream.Info()
	j.Marks = scene.New(scene.Subject{Marks: set, Known: info, Input: analysis.Input{Stream: j.Stream, Info: info, ToFiltered: filter.Identity, Range: info.All()}}, nil)
}

// ballJob has a tracked ball, 12 pixels wide, that goes 4 pixels in a frame. Its ground is dark on the left
// and light on the right, so that neither a minimum nor a maximum would show it. Another ball is not tracked.
func ballJob(t *testing.T, name string, lost ...frame.Number) *Job {
	const frames = 41
	camera, track := film.Grey(200, 80, frames), marks.Track{Name: "Ball", Size: 15, Lost: lost}
	for n := range frame.Number(frames) {
		if !slices.Contains(lost, n) {
			track.Fixes = append(track.Fixes, marks.Fix{Spot: marks.Spot{Frame: n, Point: marks.Point{X: 20 + 4*float64(n), Y: 25}}, Quality: 1})
		}
	}
	ground := film.Light(func(x, _ float64) float64 { return 40 + 170*math.Floor(x/110) })
	j := newJob(t, camera.Film(func(i int) film.Light {
		return ground.Disc(20+4*float64(i), 25, 6, 125).Disc(20+4*float64(i), 65, 6, 125)
	}), name)
	j.setMarks(marks.Set{Tracks: []marks.Track{track}})
	return j
}

// ballsIn returns the middles of the mid-grey stretches of a row.
func ballsIn(f *frame.Frame, y int) (middles []int) {
	run := 0
	for x := range f.Width {
		if v := f.Sample(x, y, 0); v > 105 && v < 145 {
			run++
			continue
		}
		if run >= 9 {
			middles = append(middles, x-(run+1)/2)
		}
		run = 0
	}
	return middles
}

func TestStrobeCopiesOnlyTheTrackedObjectAtEvenSteps(t *testing.T) {
	for name, c := range map[string]struct {
		strobe Strobe
		frames frame.Range
		lost   []frame.Number
		want   []int
	}{
		"every tenth":            {Strobe{Every: 10}, frame.Range{Last: 40}, nil, []int{20, 60, 100, 140, 180}},
		"with a gap where lost":  {Strobe{Track: "Ball", Every: 10}, frame.Range{Last: 40}, []frame.Number{9, 10}, []int{20, 100, 140, 180}},
		"of the chosen frames":   {Strobe{Every: 5}, frame.Range{First: 5, Last: 38, Step: 2}, nil, []int{40, 80, 120, 160}},
		"just clear, by default": {Strobe{}, frame.Range{Last: 40}, nil, []int{20, 36, 52, 68, 84, 100, 116, 132, 148, 164, 180}},
	} {
		j := ballJob(t, "strobe.png", c.lost...)
		j.Strobe, j.Range = &c.strobe, c.frames
		f := read(t, exported(t, j), 0)
		if tracked, other := ballsIn(f, 25), ballsIn(f, 65); !slices.Equal(tracked, c.want) || !slices.Equal(other, c.want[len(c.want)-1:]) {
			t.Errorf("%s: the ball is at %v, want %v; the other is at %v", name, tracked, c.want, other)
		}
	}
}

func TestStrobeSaysWhatItLacks(t *testing.T) {
	for want, spoil := range map[string]func(*Job){
		"needs a track":      func(j *Job) { j.Marks = nil },
		"choose from Ball":   func(j *Job) { j.Strobe.Track = "Bat" },
		"fewer than two":     func(j *Job) { j.Strobe.Every = 41 },
		"is one picture":     func(j *Job) { j.Target.Format = GIF },
		"choose either":      func(j *Job) { j.Blend = Blends[0] },
		"set the filters as": func(j *Job) { j.Marks.Marks.Tracks[0].Stabilized = "0,0,9,9" },
	} {
		j := ballJob(t, "strobe.png")
		j.Strobe = &Strobe{}
		spoil(j)
		if _, err := j.Summary(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestExposureStatesItsSpanAndItsStep(t *testing.T) {
	j := newJob(t, counter(grey8, 50, 1000), "strobe.png")
	frames := frame.Range{First: 5, Last: 45, Step: 10}
	byFrames := j.spanLabel(frames)
	j.Overlays.Time = true
	if byTime := j.spanLabel(frames); byFrames != "frames 5 to 45, every 10" || byTime != "5.00 ms to 45.00 ms, every 10.00 ms" {
		t.Errorf("got %q and %q", byFrames, byTime)
	}
}

func TestNoStepIsStatedAcrossMissingFrames(t *testing.T) {
	info := film.Without(counter(grey8, 50, 1000), func(index int) bool { return index == 33 }).Info()
	if !isEvenlyTimed(info, frame.Range{Last: 30, Step: 10}) || isEvenlyTimed(info, frame.Range{Last: 40, Step: 10}) {
		t.Error("frame 33 is missing, so the steps are even up to 30 and not to 40")
	}
}

func TestAnnotationOfOneFrameKeepsItsColourInAGIF(t *testing.T) {
	j := ballJob(t, "clip.gif")
	j.setMarks(marks.Set{Annotations: []marks.Annotation{{Name: "A", Figure: marks.FigureLine, From: marks.Point{X: 120, Y: 50}, To: marks.Point{X: 180, Y: 50},
		Colour: "#ff0000", Size: 4, Frames: marks.Span{First: marks.BoundAt(7), Last: marks.BoundAt(7)}}}})
	j.Overlays.Marks = true
	check(t, j.Run(t.Context(), nil))
	file, err := os.ReadFile(j.Target.Path)
	check(t, err)
	clip, err := gif.DecodeAll(bytes.NewReader(file))
	check(t, err)
	for i, picture := range clip.Image {
		if r, g, _, _ := picture.At(150, 50).RGBA(); (r > 0xe000 && g < 0x2000) != (i == 7) {
			t.Errorf("in picture %d the line's place is %v", i, picture.At(150, 50))
		}
	}
}

func TestMarksGoIntoEveryPictureAsDisplayedAndNeverIntoData(t *testing.T) {
	red := marks.Annotation{Name: "A", Figure: marks.FigureLine, From: marks.Point{X: 120, Y: 50}, To: marks.Point{X: 180, Y: 50}, Colour: "#ff0000", Size: 4,
		Frames: marks.Span{First: marks.BoundAt(2)}}
	isRed := func(f *frame.Frame, x, y int) bool {
		return f.Pixel == frame.RGB && f.Sample(x, y, 0) == 0xff && f.Sample(x, y, 1) == 0
	}
	marked := func(name string, choose func(*Job)) (*Job, frame.Source) {
		j := ballJob(t, name)
		j.setMarks(marks.Set{Tracks: j.Marks.Marks.Tracks, Annotations: []marks.Annotation{red}})
		j.Range, j.Overlays.Marks = frame.Range{Last: 3}, true
		choose(j)
		return j, exported(t, j)
	}
	_, files := marked("dir/", func(j *Job) { j.Displayed = true })
	if isRed(read(t, files, 1), 150, 50) || !isRed(read(t, files, 2), 150, 50) {
		t.Error("in a sequence, the line does not begin with frame 2")
	}
	_, strip := marked("strip.png", func(j *Job) { j.ContactSheet = &ContactSheet{Count: 2} })
	if f := read(t, strip, 0); isRed(f, 150, 50) || !isRed(f, f.Width-50, 50) {
		t.Error("in a strip, the line is not on the second tile alone")
	}
	for name, choose := range map[string]func(*Job){
		"blend.png":  func(j *Job) { j.Blend, j.Displayed = Blends[0], true },
		"strobe.png": func(j *Job) { j.Strobe = &Strobe{} },
	} {
		if _, still := marked(name, choose); !isRed(read(t, still, 0), 150, 50) {
			t.Errorf("%s lacks the line", name)
		}
	}
	j, data := marked("data.tif", func(*Job) {})
	plain := ballJob(t, "plain.tif")
	plain.Marks, plain.Range = nil, j.Range
	if !bytes.Equal(read(t, data, 3).Pix, read(t, exported(t, plain), 3).Pix) {
		t.Error("the marks changed recorded values")
	}
}
