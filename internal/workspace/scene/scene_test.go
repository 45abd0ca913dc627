package scene

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

var (
	size   = image.Pt(320, 240)
	ground = color.NRGBA{R: 90, G: 90, B: 90, A: 0xff}
	yellow = marks.Palette[0].Colour.NRGBA()
)

func point(x, y float64) marks.Point { return marks.Point{X: x, Y: y} }

// gliding goes 10 pixels to the right in each of 25 frames.
func gliding(name string, y float64, lost ...frame.Number) marks.Track {
	t := marks.Track{Name: name, Size: 9, Lost: lost}
	for n := range frame.Number(25) {
		if !slices.Contains(lost, n) {
			t.Fixes = append(t.Fixes, marks.Fix{Spot: marks.Spot{Frame: n, Point: point(20+10*float64(n), y)}, Quality: 1})
		}
	}
	return t
}

func subjectOf(set marks.Set) Subject {
	info := fixture.NewSource(frame.Layout{Width: size.X, Height: size.Y, Bits: 8, Pixel: frame.Grey}, 25, 1000, nil).Info()
	return Subject{Marks: set, Known: info, Input: analysis.Input{Info: info, ToFiltered: filter.Identity, Range: info.All(), Scale: gauge.ScaleOf(set, info)}}
}

func completed(t testing.TB, subject Subject) *Scene {
	t.Helper()
	s := New(subject, nil)
	if err := s.Complete(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	return s
}

func pictureAt(number frame.Number, zoom float64) Picture {
	return Picture{View: render.View{Scale: zoom}, Size: size, ToFiltered: filter.Identity, Index: int(number), Number: number}
}

func blank(area image.Rectangle) *image.RGBA {
	pixels := image.NewRGBA(area)
	ink.Surface{Pixels: pixels}.Clear(ground)
	return pixels
}

// paint draws a scene on all of a picture.
func paint(s *Scene, picture Picture) (*image.RGBA, *Painter) {
	pixels, p := blank(picture.View.Bounds(size)), new(Painter)
	p.Begin(pixels, nil, picture)
	p.Draw(s, Draft{})
	p.Finish()
	return pixels, p
}

func isInked(pixels *image.RGBA, x, y int) bool { return pixels.RGBAAt(x, y) != color.RGBA(ground) }

func (p *Painter) written() (texts []string) {
	for _, l := range p.labels {
		if !l.plate.Empty() {
			texts = append(texts, strings.Join(p.lines[l.first:l.end], " "))
		}
	}
	return texts
}

func TestEachFigureLiesWhereItWasPlacedAtEveryZoom(t *testing.T) {
	from, to := point(100, 100), point(160, 180)
	for figure, c := range map[marks.Figure]struct{ on, off []marks.Point }{
		marks.FigureArrow:  {[]marks.Point{from, point(130, 140), point(157, 176)}, []marks.Point{point(166, 188), point(160, 100)}},
		marks.FigureLine:   {[]marks.Point{from, point(130, 140), to}, []marks.Point{point(160, 100)}},
		marks.FigureBox:    {[]marks.Point{from, point(160, 100), to, point(100, 140)}, []marks.Point{point(130, 140)}},
		marks.FigureCircle: {[]marks.Point{to, point(200, 100), point(100, 200)}, []marks.Point{from, point(190, 100)}},
	} {
		s := completed(t, subjectOf(marks.Set{Annotations: []marks.Annotation{{Name: "A", Figure: figure, From: from, To: to, Size: 2}}}))
		for _, zoom := range []float64{1, 2.3, 4} {
			picture := pictureAt(0, zoom)
			pixels, _ := paint(s, picture)
			for i, place := range slices.Concat(c.on, c.off) {
				at, want := picture.onScreen(place), color.RGBA(yellow)
				if i >= len(c.on) {
					want = color.RGBA(ground)
				}
				if got := pixels.RGBAAt(int(at.X), int(at.Y)); got != want {
					t.Errorf("%s at zoom %v: %v is %v, want %v", figure, zoom, place, got, want)
				}
			}
		}
	}
}

func TestEnlargedTextIsDrawnAfreshAndNotStretched(t *testing.T) {
	s := completed(t, subjectOf(marks.Set{Annotations: []marks.Annotation{{Name: "A", Figure: marks.FigureText, From: point(160, 120), Text: "H", Size: 4}}}))
	for _, zoom := range []float64{2, 6} {
		pixels, p := paint(s, pictureAt(0, zoom))
		plate := p.labels[0].plate
		solid, blurred, y := 0, 0, plate.Min.Y+plate.Dy()*7/20
		for x := plate.Min.X; x < plate.Max.X; x++ {
			switch pixels.RGBAAt(x, y) {
			case color.RGBA(yellow):
				solid++
			case pixels.RGBAAt(plate.Min.X, y):
			default:
				blurred++
			}
		}
		if blurred > 4 || float64(solid) < 5*zoom {
			t.Errorf("zoom %v: the two stems have %d solid pixels, and %d at their four edges", zoom, solid, blurred)
		}
	}
}

func TestAnnotationShowsInItsFramesAndGoesWithItsTrack(t *testing.T) {
	line := marks.Annotation{Name: "A", Figure: marks.FigureLine, From: point(20, 100), To: point(20, 140), Track: "T", Anchor: point(20, 30),
		Frames: marks.Span{First: marks.BoundAt(3), Last: marks.BoundAt(8)}}
	s := completed(t, subjectOf(marks.Set{Tracks: []marks.Track{gliding("T", 30, 6)}, Annotations: []marks.Annotation{line}}))
	for _, c := range []struct {
		number, before frame.Number
		x              int
	}{{2, 0, -1}, {3, 0, 50}, {5, 0, 70}, {6, 0, -1}, {8, 0, 100}, {9, 0, -1}, {20, 11, -1}, {20, 12, 100}} {
		picture := pictureAt(c.number, 1)
		picture.Before = c.before
		pixels, _ := paint(s, picture)
		got := -1
		for x := range size.X {
			if pixels.RGBAAt(x, 120) == color.RGBA(yellow) {
				got = x
			}
		}
		if got != c.x {
			t.Errorf("in frame %d and the %d before it, the line is at %d, want %d", c.number, c.before, got, c.x)
		}
	}
}

func TestTrailReachesAsFarAsItsStyleSays(t *testing.T) {
	for name, c := range map[string]struct {
		style  marks.Style
		before frame.Number
		// want has a letter for the step after each frame.
		want string
	}{
		"usual, open where lost": {marks.Style{}, 0, "xxx..xxxxxxxxxxxxxxxxxxx"},
		"short":                  {marks.Style{TrailFrames: 3}, 0, ".........xxxxxx........."},
		"behind":                 {marks.Style{Trail: marks.TrailBehind, TrailFrames: 5}, 0, ".......xxxxx............"},
		"over an exposure":       {marks.Style{Trail: marks.TrailBehind, TrailFrames: 2}, 6, "......xxxxxx............"},
		"none":                   {marks.Style{Trail: marks.TrailNone}, 0, "........................"},
	} {
		c.style.NoNames, c.style.NoPatches = true, true
		picture := pictureAt(12, 1)
		picture.Before = c.before
		pixels, _ := paint(completed(t, subjectOf(marks.Set{Tracks: []marks.Track{gliding("T", 30, 4)}, Style: c.style})), picture)
		got := []byte(strings.Repeat(".", 24))
		for i := range got {
			if isInked(pixels, 25+10*i, 30) {
				got[i] = 'x'
			}
		}
		if string(got) != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// measuredSet has 2 mm to a pixel.
func measuredSet() marks.Set {
	return marks.Set{
		Calibration: marks.Calibration{From: point(10, 220), To: point(110, 220), Metres: 0.2},
		Tracks:      []marks.Track{gliding("Upper", 60), gliding("Lower", 110, 20)},
		Measurements: []marks.Measurement{
			{Kind: "distance", Name: "Width", Points: []marks.Spot{{Point: point(200, 200)}, {Point: point(230, 160)}}},
			{Kind: "separation", Name: "Gap", Derived: marks.Derived{Tracks: []string{"Upper", "Lower"}}}},
	}
}

func TestLabelsStateTheValuesOfThisFrame(t *testing.T) {
	subject := subjectOf(measuredSet())
	subject.Plot = plotted.Choice{Curves: []plotted.Curve{{Result: "Upper", View: "Speed"}}}
	s := completed(t, subject)
	for number, want := range map[frame.Number][]string{
		10: {"200", "100", "Upper  20", "Lower", "100"},
		20: {"200", "100", "Upper  20", "Lower is lost"},
	} {
		_, p := paint(s, pictureAt(number, 2))
		if got := p.written(); !slices.EqualFunc(got, want, strings.HasPrefix) {
			t.Errorf("frame %d has the labels %q, want %q", number, got, want)
		}
	}
}

func TestSceneKeepsWhatAnEditLeavesAlone(t *testing.T) {
	set := measuredSet()
	before := completed(t, subjectOf(set))
	set.Annotate(marks.Annotation{Figure: marks.FigureLine})
	if undone := New(subjectOf(set), before).Undone(); len(undone) != 0 {
		t.Errorf("an annotation makes %s stale", undone[0].Name())
	}
	set.Calibration.Metres *= 2
	after := New(subjectOf(set), before)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := after.Complete(cancelled, nil); err == nil || len(after.Undone()) != 1 {
		t.Errorf("after a new calibration and a cancelled try, %d tasks are left: %v", len(after.Undone()), err)
	}
}

func TestOmissionsNameWhatIsNotDrawn(t *testing.T) {
	set := measuredSet()
	if got := completed(t, subjectOf(set)).Omissions(); len(got) > 0 {
		t.Errorf("got %q", got)
	}
	set.Measurements, set.Tracks[0].Stabilized = nil, "0,0,50,50"
	// No font has a character that Unicode will never assign.
	set.Annotate(marks.Annotation{Figure: marks.FigureText, From: point(200, 200), Text: "a\ufdd0"})
	s := completed(t, subjectOf(set))
	if got := s.Omissions(); len(got) != 2 || !strings.HasPrefix(got[0], "Upper is left out") || !strings.Contains(got[1], `\ufdd0`) {
		t.Errorf("got %q", got)
	}
	if pixels, _ := paint(s, pictureAt(3, 1)); isInked(pixels, 35, 60) || !isInked(pixels, 35, 110) {
		t.Error("the wrong tracks are drawn")
	}
}

func TestExportHearsOfLabelsThatHadNoRoomOnItsOwnPictures(t *testing.T) {
	s := completed(t, subjectOf(measuredSet()))
	small, large := s.ForExport(), s.ForExport()
	paint(s, pictureAt(9, 0.25))
	paint(small, pictureAt(9, 0.25))
	paint(large, pictureAt(9, 1))
	if got := small.Omissions(); len(got) != 1 || !strings.Contains(got[0], "no room") || len(large.Omissions()) > 0 {
		t.Errorf("the small one lacks %q, and the large one %q", got, large.Omissions())
	}
}

func crowd(random *rand.Rand, tracks, annotations int) (set marks.Set) {
	place := func() marks.Point { return point(random.Float64()*360-20, random.Float64()*280-20) }
	for i := range tracks {
		set.Tracks = append(set.Tracks, gliding(fmt.Sprint("Track ", i), place().Y))
	}
	for i := range annotations {
		set.Annotations = append(set.Annotations, marks.Annotation{Name: fmt.Sprint(i), Figure: marks.Figures[i%len(marks.Figures)],
			From: place(), To: place(), Text: fmt.Sprint("Note ", i), Degrees: random.Float64() * 90})
	}
	return set
}

func TestLabelsCoverNeitherEachOtherNorWhatIsReserved(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		picture, hint := pictureAt(frame.Number(random.IntN(25)), 2), image.Rect(100, 10, 540, 34)
		var p Painter
		p.Begin(blank(picture.View.Bounds(size)), nil, picture)
		p.Draw(completed(t, subjectOf(crowd(random, 8, 5))), Draft{})
		p.Reserve(hint)
		plates := []image.Rectangle{hint, p.Claim(hint)}
		p.Finish()
		for _, l := range p.labels {
			plates = append(plates, l.plate)
		}
		for i, plate := range plates {
			if plate.Empty() || !plate.In(p.area) || slices.ContainsFunc(plates[:i], plate.Overlaps) {
				t.Fatalf("plate %d of %v is missing, outside the picture, or over another", i, plates)
			}
		}
	}
}

func TestNameKeepsOffItsPatchAndAnArrowsHead(t *testing.T) {
	set := marks.Set{Tracks: []marks.Track{gliding("Track 1", 100)}}
	_, alone := paint(completed(t, subjectOf(set)), pictureAt(10, 1))
	usual := alone.labels[0].plate
	tip := usual.Min.Add(usual.Size().Div(2))
	set.Annotate(marks.Annotation{Figure: marks.FigureArrow, From: point(300, 10), To: point(float64(tip.X), float64(tip.Y))})
	_, p := paint(completed(t, subjectOf(set)), pictureAt(10, 1))
	if got := p.labels[0].plate; got.Empty() || tip.Add(image.Pt(3, -1)).In(got) || got.Overlaps(image.Rect(116, 96, 125, 105)) {
		t.Errorf("the name is at %v, and the arrow points at %v", got, tip)
	}
}

func TestStandingTextIsNotPushedByOneThatPasses(t *testing.T) {
	s := completed(t, subjectOf(marks.Set{Tracks: []marks.Track{gliding("T", 100)}, Annotations: []marks.Annotation{
		{Name: "passing", Figure: marks.FigureText, From: point(20, 130), Text: "passing", Track: "T", Anchor: point(20, 100)},
		{Name: "standing", Figure: marks.FigureText, From: point(160, 130), Text: "standing"}}}))
	places := map[image.Rectangle]bool{}
	for number := range frame.Number(25) {
		_, p := paint(s, pictureAt(number, 1))
		for name, plate := range p.Plates {
			if name == "standing" {
				places[plate] = true
			}
		}
	}
	if len(places) != 1 {
		t.Errorf("it stands at %v", places)
	}
}

func TestTextStaysWhileAnyOfItsFigureIsInThePicture(t *testing.T) {
	for to, want := range map[marks.Point]int{point(300, 230): 1, point(330, 250): 0} {
		arrow := marks.Annotation{Name: "A", Figure: marks.FigureArrow, From: point(400, 330), To: to, Text: "here"}
		if _, p := paint(completed(t, subjectOf(marks.Set{Annotations: []marks.Annotation{arrow}})), pictureAt(0, 1)); len(p.written()) != want {
			t.Errorf("an arrow to %v has the labels %q", to, p.written())
		}
	}
}

// The window shows a part of the picture, somewhere among its pixels, and has only those ready that were touched.
func TestAnyViewIsAPartOfTheWholePicture(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 12 {
		set := measuredSet()
		set.Annotations = crowd(random, 0, 5).Annotations
		s, picture := completed(t, subjectOf(set)), pictureAt(7, []float64{0.5, 1, 1.75, 4}[random.IntN(4)])
		whole, _ := paint(s, picture)

		corner := image.Pt(100-random.IntN(whole.Rect.Dx()), 80-random.IntN(whole.Rect.Dy()))
		picture.View = picture.View.Pan(float64(corner.X), float64(corner.Y))
		screen := blank(image.Rect(20, 10, 420, 310))
		touched := image.NewAlpha(screen.Rect)
		var p Painter
		p.Begin(screen, func(r image.Rectangle) {
			for y := r.Min.Y; y < r.Max.Y; y++ {
				copy(touched.Pix[touched.PixOffset(r.Min.X, y):], bytes.Repeat([]byte{1}, r.Dx()))
			}
		}, picture)
		p.Draw(s, Draft{})
		p.Finish()
		for i := range screen.Rect.Dx() * screen.Rect.Dy() {
			at, want := image.Pt(i%screen.Rect.Dx(), i/screen.Rect.Dx()).Add(screen.Rect.Min), color.RGBA(ground)
			if in := at.Sub(corner); in.In(whole.Rect) {
				want = whole.RGBAAt(in.X, in.Y)
			}
			if got := screen.RGBAAt(at.X, at.Y); got != want || got != color.RGBA(ground) && touched.Pix[i] == 0 {
				t.Fatalf("in %+v, %v is %v and touched %d times, want %v", picture.View, at, got, touched.Pix[i], want)
			}
		}
	}
}

func TestDraggingKeepsTheOppositePoint(t *testing.T) {
	set := marks.Set{Tracks: []marks.Track{gliding("T", 30)}}
	// In frame 5 the track has carried it 50 pixels to the right.
	picture := pictureAt(5, 2)
	for _, c := range []struct {
		figure                   marks.Figure
		grab, drop, from, toward marks.Point
		snap                     bool
	}{
		{marks.FigureArrow, point(210, 180), point(250, 90), point(100, 100), point(200, 90), false},
		{marks.FigureArrow, point(180, 140), point(185, 150), point(105, 110), point(165, 190), false},
		{marks.FigureLine, point(150, 100), point(210+9, 180-40), point(160, 180-41), point(160, 180), true},
		{marks.FigureBox, point(210, 100), point(230, 80), point(100, 180), point(180, 80), false},
		{marks.FigureCircle, point(150, 100), point(140, 110), point(90, 110), point(150, 190), false},
	} {
		a := marks.Annotation{Name: "A", Figure: c.figure, From: point(100, 100), To: point(160, 180), Track: "T", Anchor: point(20, 30)}
		set.Annotations = []marks.Annotation{a}
		name, grip := picture.Pick(set, "A", picture.onScreen(c.grab), 8)
		got := picture.Dragged(set, a, grip, c.grab, c.drop, c.snap)
		if name != "A" || math.Max(got.From.Sub(c.from).Length(), got.To.Sub(c.toward).Length()) > 1e-6 {
			t.Errorf("%s taken at %v: %q goes from %v to %v", c.figure, c.grab, name, got.From, got.To)
		}
		if name, _ := picture.Pick(set, "A", picture.onScreen(point(20, 220)), 8); name != "" {
			t.Errorf("%s is taken from afar", c.figure)
		}
	}
}

func TestDrawingAgainAllocatesNothing(t *testing.T) {
	set := crowd(rand.New(rand.NewPCG(1, 2)), 4, 5)
	s, picture := completed(t, subjectOf(set)), pictureAt(9, 1)
	pixels, p := paint(s, picture)
	if n := testing.AllocsPerRun(3, func() {
		p.Begin(pixels, nil, picture)
		p.Draw(s, Draft{})
		p.Finish()
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, c := range []struct{ tracks, annotations int }{{3, 5}, {200, 0}, {0, marks.MaxAnnotations}} {
		b.Run(fmt.Sprintf("%d tracks and %d annotations", c.tracks, c.annotations), func(b *testing.B) {
			s, picture := completed(b, subjectOf(crowd(rand.New(rand.NewPCG(1, 2)), c.tracks, c.annotations))), pictureAt(9, 3)
			pixels, p := paint(s, picture)
			for b.Loop() {
				p.Begin(pixels, nil, picture)
				p.Draw(s, Draft{})
				p.Finish()
			}
		})
	}
}

func FuzzDraw(f *testing.F) {
	f.Add(uint8(0), 10.0, 10.0, 10.0, 10.0, 1.0, "")
	f.Add(uint8(1), 319.0, -0.5, 0.0, 0.0, 0.01, "\u202e\u0301\n\x00 א")
	f.Add(uint8(3), -6e4, 6e4, 6e4, -6e4, 64.0, strings.Repeat("W", marks.MaxText))
	f.Add(uint8(4), 160.0, 120.0, 6e4, 0.0, 16.0, "far")
	f.Fuzz(func(t *testing.T, figure uint8, fromX, fromY, toX, toY, zoom float64, text string) {
		a := marks.Annotation{Name: "A", Figure: marks.Figures[int(figure)%len(marks.Figures)], From: point(fromX, fromY), To: point(toX, toY), Text: text, Size: marks.MaxSize}
		if a.Validate() != nil || !(zoom >= 0.01 && zoom <= 64) {
			t.Skip()
		}
		screen, picture := blank(image.Rect(-8, -8, 64, 64)), pictureAt(0, zoom)
		var p Painter
		p.Begin(screen, nil, picture)
		p.Draw(New(subjectOf(marks.Set{Annotations: []marks.Annotation{a}}), nil), Draft{})
		p.Finish()
		for i := -8; i < 64; i++ {
			if isInked(screen, i, -1) || isInked(screen, -1, i) {
				t.Fatal("it is drawn outside the picture")
			}
		}
	})
}

func TestLabelsAreLegibleOnASlideAtAnyZoom(t *testing.T) {
	s := completed(t, subjectOf(marks.Set{Tracks: []marks.Track{gliding("Ball", 100)}}))
	for _, zoom := range []float64{1, 3, 4.5, 7} {
		_, p := paint(s, pictureAt(5, zoom))
		if points := float64(p.labels[0].em) * slideHeight / float64(p.area.Dy()); points < 12 {
			t.Errorf("zoom %v: the name is %.1f points high", zoom, points)
		}
	}
}

func TestSmallPictureHasOnlyThePlanesOutline(t *testing.T) {
	plane := marks.Plane{Corners: [4]marks.Point{point(40, 200), point(280, 200), point(280, 40), point(40, 40)}, Width: 0.3, Height: 0.2}
	s := completed(t, subjectOf(marks.Set{Plane: plane}))
	for zoom, full := range map[float64]bool{1: false, 3: true} {
		picture := pictureAt(0, zoom)
		pixels, p := paint(s, picture)
		edge, middle := picture.onScreen(point(280, 100)), picture.onScreen(point(160, 100))
		if !isInked(pixels, int(edge.X), int(edge.Y)) || isInked(pixels, int(middle.X), int(middle.Y)) != full || (len(p.written()) > 0) != full {
			t.Errorf("zoom %v: the grid is wrong, or the labels %q", zoom, p.written())
		}
	}
}
