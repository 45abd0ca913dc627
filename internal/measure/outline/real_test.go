//go:build !race

package outline

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strconv"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/marks"
)

func recorded(tb testing.TB, name string) analysis.Input {
	src, err := container.Open(fixture.Shared(tb, name))
	if errors.Is(err, ffmpeg.ErrMissing) {
		tb.Skip("needs ffmpeg")
	}
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { src.Close() })
	return inputOf(tb, src)
}

// The sizes are model-labelled: the outlines were drawn on the pictures, and looked at.
func TestRealObjectsAreOutlined(t *testing.T) {
	for _, c := range []struct {
		name             string
		first, last      int
		x, y             float64
		diameter, within float64
		fitted           bool
	}{
		{"motion/drop.avi", 4, 13, 118, 47, 68.7, 1.5, true},
		{"formats/cine/cine_781.cine", 0, 14, 122, 130, 77.3, 1.2, false},
		{"formats/photron/ball_12bit.cihx", 0, 14, 175, 120, 127, 0.3, false},
		{"motion/flame.avi", 36, 40, 135, 110, 64, 3, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := recorded(t, c.name)
			in.Range.First, in.Range.Last = c.first, c.last
			l := followed(t, in, c.first, c.x, c.y)
			if l.course.Seen != in.Range.Len() || l.course.Fitted != c.fitted || l.course.Mirror != nil {
				t.Errorf("seen in %d frames; fitted %v; mirror %v", l.course.Seen, l.course.Fitted, l.course.Mirror)
			}
			for i, shapes := range l.shapes {
				near(t, "the diameter", i, shapes[0].Diameter(), c.diameter, c.within)
			}
		})
	}
}

func TestRealDropIsOutlinedFromItsGlintsAndItsEdge(t *testing.T) {
	in := recorded(t, "motion/drop.avi")
	in.Range.First, in.Range.Last = 8, 13
	for _, at := range []marks.Point{{X: 100, Y: 70}, {X: 106, Y: 75}, {X: 133, Y: 102}, {X: 82, Y: 81}} {
		near(t, fmt.Sprint("the diameter from ", at), 8, followed(t, in, 8, at.X, at.Y).shapes[8][0].Diameter(), 69, 3)
	}
}

func TestCountOfRealSceneryIsDoubted(t *testing.T) {
	for name, want := range map[string]bool{"motion/drop.avi": true, "motion/particles": false, "formats/cine/cine_781.cine": false} {
		in := recorded(t, name)
		in.Range.First, in.Range.Last = 8, 13
		in.Measurement.Points = []marks.Spot{{}, {Point: marks.Point{X: 255, Y: 239}}}
		if r, err := CensusViews[0].Compute(t.Context(), in); err != nil || (r.Doubt != "") != want {
			t.Errorf("%s: %q, %v", name, r.Doubt, err)
		}
	}
}

func TestRealParticlesAreThoseOfTrackpy(t *testing.T) {
	const last = 29
	in := recorded(t, "motion/particles")
	in.Range.Last = last
	file, err := os.Open(fixture.Shared(t, "motion/particles.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	shapes := found(t, in, Search{})
	numbers := map[string][]int{}
	var misses []float64
	places := 0
	for _, row := range rows[1:] {
		index, _ := strconv.Atoi(row[1])
		x, _ := strconv.ParseFloat(row[2], 64)
		y, _ := strconv.ParseFloat(row[3], 64)
		if index > last {
			continue
		}
		places++
		for _, s := range shapes[index] {
			if miss := math.Hypot(s.Centre.X-x, s.Centre.Y-y); miss < 3 {
				misses, numbers[row[0]] = append(misses, miss), append(numbers[row[0]], s.Object)
				break
			}
		}
	}
	kept := 0
	for _, n := range numbers {
		if len(n) > last*9/10 && n[0] == n[len(n)-1] {
			kept++
		}
	}
	miss := quantile(misses, 0.5)
	t.Logf("%d of %d places found, with a median miss of %.2f px; %d of 145 keep their number", len(misses), places, miss, kept)
	if len(misses) < places*97/100 || miss > 0.25 || kept < 118 {
		t.Fail()
	}
}

func TestCensusHoldsOnlyItsResults(t *testing.T) {
	in := recorded(t, "motion/particles")
	in.Range.Last = 19
	in.Measurement.Points = []marks.Spot{{}, {Point: marks.Point{X: 639, Y: 423}}}
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	c, err := censusOf(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	count, with := 0, heap()
	for _, shapes := range c.shapes {
		count += len(shapes)
	}
	each := (with - heap()) / count
	t.Logf("%d bytes for each of %d shapes", each, count)
	if each > 200 || count < 5000 {
		t.Fail()
	}
}

func BenchmarkAllParticles(b *testing.B) {
	in := recorded(b, "motion/particles")
	for b.Loop() {
		if err := All(b.Context(), in, Search{}, func(int, []Shape) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N*in.Range.Len())/b.Elapsed().Seconds(), "frames/s")
}
