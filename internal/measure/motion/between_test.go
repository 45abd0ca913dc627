package motion

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// columns computes a view, and returns its result with its table by column. Empty cells are NaN.
func columns(t *testing.T, view analysis.View, in analysis.Input) (analysis.Result, map[string][]float64) {
	t.Helper()
	r, err := view.Compute(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	table, _ := r.Table(t.Context(), in)
	var text strings.Builder
	if err := table.Write(&text); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			v, err := strconv.ParseFloat(row[i], 64)
			if err != nil {
				v = math.NaN()
			}
			byName[name] = append(byName[name], v)
		}
	}
	return r, byName
}

func hide(track marks.Track, first, last frame.Number) marks.Track {
	track = track.Replace(first, last)
	for n := first; n <= last; n++ {
		track.Lost = append(track.Lost, n)
	}
	return track
}

func expectAll(t *testing.T, name string, got []float64, tolerance float64, want func(frame int) float64) {
	t.Helper()
	if len(got) == 0 {
		t.Errorf("there is no column %s", name)
	}
	for i, v := range got {
		if w := want(i); math.IsNaN(v) != math.IsNaN(w) || math.Abs(v-w) > tolerance {
			t.Errorf("%s is %g in frame %d, want %g", name, v, i, w)
			return
		}
	}
}

// A rod's end goes round its hub by 12° a frame, and moves out by a tenth of a pixel. It is
// hidden in frames 40 to 59, which is two thirds of a turn.
func TestQuantitiesBetweenTracksFollowATurningRod(t *testing.T) {
	info := steady(100)
	hub := scene.Traced(info, 0, func(t float64) (x, y float64) { return 200 + 500*t, 100 })
	level := scene.Traced(info, 0, func(t float64) (x, y float64) { return 300 + 500*t, 100 })
	end := hide(scene.Traced(info, 0, func(t float64) (x, y float64) {
		sin, cos := math.Sincos((30 + 12000*t) * math.Pi / 180)
		return 200 + 500*t + (50+100*t)*cos, 100 + (50+100*t)*sin
	}), 40, 59)
	line := func(start, step float64) func(int) float64 {
		return func(n int) float64 {
			if n >= 40 && n < 60 {
				return math.NaN()
			}
			return start + step*float64(n)
		}
	}
	for name, c := range map[string]struct {
		view   analysis.View
		tracks []marks.Track
		want   map[string]func(int) float64
		fitted float64
	}{
		"separation": {SeparationViews[0], []marks.Track{hub, end}, map[string]func(int) float64{"distance": line(0.05, 1e-4), "strain": line(0, 0.002), "separation_speed": line(0.1, 0)}, 0.1},
		"direction":  {DirectionViews[0], []marks.Track{hub, end}, map[string]func(int) float64{"angle_deg": line(30, 12), "angular_rate_deg_s": line(12000, 0)}, 12000},
		"joint":      {CornerViews[0], []marks.Track{end, hub, level}, map[string]func(int) float64{"angle_deg": line(30, 12)}, 12000},
		"relative":   {Views[0], []marks.Track{hide(level, 40, 59), hub}, map[string]func(int) float64{"x": line(0.1, 0), "speed": line(0, 0)}, 0},
	} {
		in := analysis.Input{Info: info, Scale: gauge.Scale{MetresPerPixel: 1e-3}, Sources: c.tracks}
		in.Measurement.Fit = marks.Fit{Of: marks.FitSpeed, Last: 99}
		r, got := columns(t, c.view, in)
		for column, want := range c.want {
			expectAll(t, name+" "+column, got[column], 1e-6, want)
		}
		if math.Abs(r.Answer.Value-c.fitted) > 1e-6 || got["lost"][39]+got["lost"][60] != 0 || got["lost"][40] != 1 || r.Reading(50) != "" {
			t.Errorf("%s: fitted %v, lost %v", name, r.Answer, got["lost"])
		}
	}
	r, _ := columns(t, SeparationViews[0], analysis.Input{Info: info, Scale: gauge.Scale{MetresPerPixel: 1e-3}, Sources: []marks.Track{hub, end}})
	if got := r.Reading(10); got != "51.00 mm  (2.00 %)" {
		t.Errorf("the picture says %q", got)
	}
	apart := analysis.Input{Info: info, Sources: []marks.Track{hub.Replace(50, 99), level.Replace(0, 49)}}
	if _, err := SeparationViews[0].Compute(t.Context(), apart); err == nil || !strings.Contains(err.Error(), "no frame in common") {
		t.Errorf("got %v", err)
	}
}

// A feature jumps and changes speed while it is hidden. Nothing of that may reach the frames beside the gap.
func TestNoDerivativeOrFilterReachesAcrossLostFrames(t *testing.T) {
	info := steady(60)
	track := scene.Traced(info, 0, func(t float64) (x, y float64) {
		if t < 0.0295 {
			return 1000 * t, 0
		}
		return 0.02 + 1001*t, 0
	})
	for i := range track.Fixes {
		track.Fixes[i].HasAngle, track.Fixes[i].Degrees = true, track.Fixes[i].X
	}
	want := func(n int) float64 { return []float64{1000, math.NaN(), 1001}[max(0, min(2, n-29))] }
	for _, in := range []analysis.Input{{}, {CFC: 60}} {
		in.Info, in.Track = info, hide(track, 30, 30)
		r, got := columns(t, Views[0], in)
		for _, name := range []string{"vx", "speed", "angular_rate_deg_s"} {
			expectAll(t, name, got[name], 1e-6, want)
		}
		if strings.Contains(r.Doubt, "2 stretches") != (in.CFC != 0) {
			t.Errorf("with %v the doubt is %q", in.CFC, r.Doubt)
		}
	}
}

func TestFixesByHandOrInStepsHaveASpeed(t *testing.T) {
	track := scene.Traced(steady(40), 0, func(t float64) (x, y float64) { return 300 * t, 400 * t })
	stepped, clicked := track.Clone(), track.Clone()
	stepped.Fixes = slices.DeleteFunc(stepped.Fixes, func(f marks.Fix) bool { return f.Frame%4 != 0 })
	clicked.Fixes = nil
	for _, n := range []int{0, 1, 2, 9, 30} {
		clicked = clicked.Correct(track.Fixes[n].Spot)
	}
	for _, track := range []marks.Track{stepped, clicked} {
		_, got := columns(t, Views[0], analysis.Input{Info: steady(40), Track: track})
		expectAll(t, "speed", got["speed"], 1e-6, func(int) float64 { return 500 })
	}
}

func TestCFCKeepsSlowMotionAndTakesOutFast(t *testing.T) {
	info := steady(301)
	wave := func(hz, t float64) float64 { return math.Sin(2 * math.Pi * hz * t) }
	in := analysis.Input{Info: info, CFC: 60, Track: scene.Traced(info, 0, func(t float64) (x, y float64) { return 10*wave(10, t) + wave(400, t), 0 })}
	r, got := columns(t, Views[0], in)
	expectAll(t, "x", got["x"], 0.002, func(n int) float64 { return 10 * wave(10, float64(n)/1000) })
	expectAll(t, "vx", got["vx"], 3, func(n int) float64 { return 200 * math.Pi * wave(10, float64(n)/1000+0.025) })
	if c, _ := r.Plot(t.Context(), in); c.YLabel != "Position, CFC 60 (px)" {
		t.Errorf("the axis says %q", c.YLabel)
	}

	in.CFC = 600
	if _, err := Views[0].Compute(t.Context(), in); err == nil || !strings.Contains(err.Error(), "choose a lower class") {
		t.Errorf("got %v", err)
	}
	in.CFC, in.Info = 60, scene.Without(scene.Grey(1, 1, 301).Film(nil), func(i int) bool { return i%4 == 3 }).Info()
	if _, err := Views[0].Compute(t.Context(), in); err == nil || !strings.Contains(err.Error(), "evenly spaced") {
		t.Errorf("got %v", err)
	}
}

func TestUncertaintyIncludesTheCalibration(t *testing.T) {
	info := steady(100)
	scale := gauge.ScaleOf(marks.Set{Calibration: marks.Calibration{To: marks.Point{X: 100}, Metres: 0.1}}, info)
	in := analysis.Input{Info: info, Scale: scale, Track: scene.Traced(info, 0.01, fall)}
	in.Track.Fit = marks.Fit{Of: marks.FitAcceleration, Last: 99}
	r, _ := columns(t, Views[0], in)
	if want := 9.81 * math.Sqrt2 * 0.5 / 100; math.Abs(r.Answer.Uncertainty/want-1) > 0.01 || !strings.HasSuffix(r.Headline, "± 0.069 m/s²") {
		t.Errorf("got %s, want ± %g", r.Headline, want)
	}
}

// Errors that drift from frame to frame average out far more slowly than independent ones.
func TestUncertaintyAllowsForErrorsThatDrift(t *testing.T) {
	const trials = 100
	var squares float64
	for frames := 200; frames < 200+trials; frames++ {
		track := scene.Traced(steady(frames), 0.02, func(float64) (x, y float64) { return 0, 0 })
		for i := 1; i < frames; i++ {
			track.Fixes[i].X += 0.8 * track.Fixes[i-1].X
		}
		m, _ := Of(steady(frames), track, gauge.Scale{})
		fit, _ := m.Fit(marks.Fit{Of: marks.FitSpeed, Last: 999})
		squares += math.Pow(fit.X.Value/fit.X.Uncertainty, 2) / trials
	}
	if rms := math.Sqrt(squares); rms < 0.8 || rms > 1.4 {
		t.Errorf("errors are %.2f uncertainties", rms)
	}
}

// In perspective, a part that only slides seems to turn.
func TestOwnAngleIsThatInThePlane(t *testing.T) {
	info := steady(50)
	plane := marks.Plane{Corners: [4]marks.Point{{X: 0, Y: 0}, {X: 400, Y: 60}, {X: 400, Y: 240}, {X: 0, Y: 300}}, Width: 1, Height: 0.6}
	scale := gauge.ScaleOf(marks.Set{Plane: plane}, info)
	var track marks.Track
	for n := range frame.Number(50) {
		flat := marks.Point{X: 0.5, Y: float64(n) / 90}
		p := scale.Recorded(flat)
		// The picture's change from the first frame, as a tracker would find it.
		change := func(step marks.Point) marks.Point {
			start := scale.Recorded(marks.Point{X: 0.5})
			return scale.Recorded(flat.Add(scale.Step(start, step))).Sub(p)
		}
		x, y := change(marks.Point{X: 0.01}), change(marks.Point{Y: 0.01})
		track.Fixes = append(track.Fixes, marks.Fix{Spot: marks.Spot{Frame: n, Point: p}, HasAngle: true, Degrees: degrees(x.Y-y.X, x.X+y.Y)})
	}
	if seen := track.Fixes[49].Degrees; math.Abs(seen) < 5 {
		t.Fatalf("the view turns the part by only %g°", seen)
	}
	_, got := columns(t, Views[0], analysis.Input{Info: info, Scale: scale, Track: track})
	expectAll(t, "angle_deg", got["angle_deg"], 0.1, func(int) float64 { return 0 })
}

func TestFeatureThatWasNeverFoundHasOneLostRow(t *testing.T) {
	in := analysis.Input{Info: steady(5), Track: marks.Track{Lost: []frame.Number{2}}, CFC: 60}
	in.Track.Fit = marks.Fit{Of: marks.FitSpeed, Last: 9}
	r, got := columns(t, Views[0], in)
	if _, err := r.Plot(t.Context(), in); err != nil || !slices.Equal(got["lost"], []float64{1}) || got["frame"][0] != 2 {
		t.Errorf("got %v, %v", got, err)
	}
}

func BenchmarkTableOfManyTracks(b *testing.B) {
	info := steady(100)
	track := scene.Traced(info, 0.05, fall)
	for b.Loop() {
		var motions []*Motion
		for range 145 {
			m, _ := Of(info, track, gauge.Scale{})
			motions = append(motions, m.Smoothed(0))
		}
		Table(motions...)
	}
}
