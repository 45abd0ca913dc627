//go:build !race

package track

import (
	"encoding/csv"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// references reads another program's tracks, from columns track, frame, x, y and perhaps angle_deg.
func references(tb testing.TB, name string) (tracks []marks.Track) {
	f, err := os.Open(fixture.Shared(tb, "motion", name))
	if err != nil {
		tb.Fatal(err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	for _, row := range rows[1:] {
		var v [5]float64
		for i, cell := range row {
			v[i], _ = strconv.ParseFloat(cell, 64)
		}
		if len(tracks) == 0 || tracks[len(tracks)-1].Name != row[0] {
			tracks = append(tracks, marks.Track{Name: row[0]})
		}
		last := &tracks[len(tracks)-1]
		last.Fixes = append(last.Fixes, marks.Fix{Spot: marks.Spot{Frame: frame.Number(v[1]), Point: marks.Point{X: v[2], Y: v[3]}}, Degrees: v[4]})
	}
	return tracks
}

func followReal(tb testing.TB, name string, first, last int, model marks.Model, points ...marks.Point) []Result {
	tb.Helper()
	src, err := container.Open(fixture.Shared(tb, "motion", name))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { src.Close() })
	job := Job{Range: frame.Range{First: first, Last: last}}
	for _, p := range points {
		job.Seeds = append(job.Seeds, Seed{At: p, Model: model})
	}
	results, err := Follow(tb.Context(), scene.Open(tb, src), job)
	if err != nil {
		tb.Fatal(err)
	}
	return results
}

func starts(tracks []marks.Track) (points []marks.Point) {
	for _, t := range tracks {
		points = append(points, t.Fixes[0].Point)
	}
	return points
}

// A comparison sums the differences of tracks from their references.
type comparison struct {
	frames, missing         int
	squares, degrees, worst float64
}

func (c *comparison) add(got, want marks.Track) {
	for _, w := range want.Fixes {
		i, found := got.Find(w.Frame)
		if !found {
			c.missing++
			continue
		}
		miss := distance(got.Fixes[i].Point, w.Point)
		c.frames, c.squares, c.worst = c.frames+1, c.squares+miss*miss, max(c.worst, miss)
		c.degrees += math.Pow(got.Fixes[i].Degrees-w.Degrees, 2)
	}
}

func (c comparison) rms() (pixels, degrees float64) {
	return math.Sqrt(c.squares / float64(c.frames)), math.Sqrt(c.degrees / float64(c.frames))
}

func TestRealPartsThatTurn(t *testing.T) {
	for _, c := range []struct {
		name            string
		pixels, degrees float64
	}{{"mechanism.csv", 0.06, 0.25}, {"gear.csv", 0.25, 1}} {
		want := references(t, c.name)
		var all comparison
		for i, got := range followReal(t, "mechanism", 0, 55, marks.ModelAuto, starts(want)...) {
			all.add(got.Track, want[i])
		}
		pixels, degrees := all.rms()
		t.Logf("%s: %.3f pixel, %.3f°", c.name, pixels, degrees)
		if all.missing > 0 || pixels > c.pixels || degrees > c.degrees {
			t.Errorf("%s: %d frames missing, %.3f pixel, %.3f°", c.name, all.missing, pixels, degrees)
		}
	}
}

func TestRealParticlesAreToldApart(t *testing.T) {
	want := references(t, "particles.csv")
	// Where two particles touch, the reference too changes from one to the other for a while.
	var rightAtEnd, wrongAtEnd, alwaysRight int
	for i, got := range followReal(t, "particles", 0, 99, marks.ModelAuto, starts(want)...) {
		var whole, end comparison
		whole.add(got.Track, want[i])
		end.add(got.Track, marks.Track{Fixes: want[i].Fixes[len(want[i].Fixes)-1:]})
		if end.worst > 3 {
			wrongAtEnd++
		} else if end.missing == 0 {
			rightAtEnd++
		}
		if whole.worst <= 3 && whole.missing == 0 {
			alwaysRight++
		}
	}
	t.Logf("at the end %d are right and %d wrong; %d are right in every frame", rightAtEnd, wrongAtEnd, alwaysRight)
	if rightAtEnd < 140 || wrongAtEnd > 2 || alwaysRight < 140 {
		t.Fail()
	}
}

func BenchmarkRealParticles(b *testing.B) {
	points := starts(references(b, "particles.csv"))
	for b.Loop() {
		followReal(b, "particles", 0, 99, marks.ModelAuto, points...)
	}
}

func TestRealBallPassesARuler(t *testing.T) {
	want := references(t, "ball_toss.csv")
	for _, model := range []marks.Model{marks.ModelAuto, marks.ModelBlob} {
		// It has left the picture in the last frame, which must not cost the one before.
		got := followReal(t, "ball_toss.mp4", 10, 31, model, starts(want)...)[0]
		var c comparison
		c.add(got.Track, want[0])
		t.Logf("%v: lost in %v, at worst %.2f pixel off", model, got.Lost, c.worst)
		if c.worst > 1.5 || c.missing > 1 || c.missing == 1 && got.Lost[0] != 17 || got.HasAngle() {
			t.Errorf("%v: lost in %v, at worst %.2f pixel off, with angles: %v", model, got.Lost, c.worst, got.HasAngle())
		}
	}
}

func TestRealClearDropIsKept(t *testing.T) {
	got := followReal(t, "drop.avi", 4, 13, marks.ModelAuto, marks.Point{X: 118, Y: 47})[0]
	// The drop's middle, model-labelled in frames 4 and 13. Its radius is 35 pixels, and it falls steadily.
	from, to := marks.Point{X: 116, Y: 51}, marks.Point{X: 111, Y: 115}
	for _, f := range got.Fixes {
		if middle := from.Add(to.Sub(from).Scale(float64(f.Frame-4) / 9)); distance(f.Point, middle) > 12 {
			t.Errorf("frame %d: %v is far from %v", f.Frame, f.Point, middle)
		}
	}
	if len(got.Fixes) != 10 {
		t.Errorf("lost in %v", got.Lost)
	}
}

func TestRealBridgeSwings(t *testing.T) {
	car, rail := marks.Point{X: 158, Y: 112}, marks.Point{X: 280, Y: 92}
	for _, got := range followReal(t, "bridge.mp4", 0, 247, marks.ModelAuto, car, rail) {
		hertz := swing(got.Fixes)
		t.Logf("%v: %d frames, %.3f Hz", got.Fixes[0].Point, len(got.Fixes), hertz)
		if len(got.Fixes) < 230 || math.Abs(hertz-0.293) > 0.02 {
			t.Fail()
		}
	}
}

// swing returns the frequency of the sine that best explains y, at 30 frames a second.
func swing(fixes []marks.Fix) (hertz float64) {
	var best, mean float64
	for _, f := range fixes {
		mean += f.Y / float64(len(fixes))
	}
	for try := 0.05; try < 2; try += 0.001 {
		var sum complex128
		for _, f := range fixes {
			sum += cmplx.Rect(f.Y-mean, 2*math.Pi*try*float64(f.Frame)/30)
		}
		if cmplx.Abs(sum) > best {
			best, hertz = cmplx.Abs(sum), try
		}
	}
	return hertz
}
