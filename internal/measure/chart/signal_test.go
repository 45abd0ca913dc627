package chart

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
)

// tenSeconds has a frame at each millisecond.
var tenSeconds = &frame.Info{Frames: 10_001, Timeline: frame.Steady{Rate: 1000}}

func trace(name, unit string, start, interval float64, values []float64) sensor.Trace {
	return sensor.Trace{Label: name, Channel: sensor.Channel{Name: name, Unit: unit, Times: sensor.Times{Start: start, Interval: interval}, Values: values}}
}

func plotOf(traces ...sensor.Trace) Plot {
	return Plot{}.With(new(Summaries).Signals(traces), tenSeconds, tenSeconds.All())
}

// spiky returns ten seconds of faint noise, with single samples that stand out up and down in turn.
func spiky(samples int) (t sensor.Trace, spikes []int) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, samples)
	for i := range values[:min(samples, 4099)] {
		values[i] = random.Float64() - 0.5
	}
	for done := 4099; done < samples; {
		done += copy(values[done:], values[:done])
	}
	const count = 24
	for k := range count {
		spikes = append(spikes, (k*4+1)*(samples/count/4)+random.IntN(samples/count/2))
	}
	spikes[0], spikes[count-1] = 0, samples-1
	for k, i := range spikes {
		values[i] = float64(1-k%2*2) * (60 + float64(k))
	}
	return trace("Force", "kN", 0, 10/float64(samples), values), spikes
}

func TestTenMillionSamplesLoseNoPeak(t *testing.T) {
	force, spikes := spiky(10_000_000)
	p := plotOf(force)
	s := p.Lanes[0].Series[0]
	expectPeak := func(picture *image.RGBA, area Area, i int) {
		t.Helper()
		x, y, lane := s.XAt(i), s.Y[i], area.Lanes[0]
		tip := picture.RGBAAt(area.pixel(x), int(lane.Row(y)))
		if !lane.Range.Has(y) || tip.R-tip.B < 50 {
			t.Errorf("over %v, sample %d is drawn as %v on an axis of %v", area.Shown, i, tip, lane.Range)
		}
		column, _ := area.Column(x)
		if peak, _ := area.PeakNear(column+3, lane.Row(y/2)); peak.X != x || peak.Y != y {
			t.Errorf("over %v, a click beside %g at %g finds %g at %g", area.Shown, y, x, peak.Y, peak.X)
		}
	}
	picture, area := drawn(p, 1200, 200, 1)
	for _, i := range spikes {
		expectPeak(picture, area, i)
	}
	for samples := 3_000_000; samples > 10; samples /= 7 {
		i := spikes[12]
		p.Zoom = Span{s.XAt(i - samples/3), s.XAt(i + samples/2)}
		picture, area = drawn(p, 1200, 200, 1)
		expectPeak(picture, area, i)
	}
}

func TestSummaryFindsWhatAScanDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, fanOut - 1, fanOut, fanOut + 1, fanOut * fanOut, 3*fanOut*fanOut + 70} {
		values := make([]float64, n)
		for i := range values {
			values[i] = math.Round(300 * random.NormFloat64())
			if i/100%7 == 3 {
				values[i] = math.NaN()
			}
		}
		s := summarize(values)
		for range 200 {
			first := random.IntN(n)
			end, want := first+random.IntN(n-first+1), noExtremes
			want.scan(values, first, end)
			if got := s.extremes(first, end); got != want {
				t.Fatalf("%d to %d of %d: got %+v, want %+v", first, end, n, got, want)
			}
		}
	}
}

func TestMovingAChannelDoesNotReadItAgain(t *testing.T) {
	var kept Summaries
	force, _ := spiky(5000)
	before := kept.Signals([]sensor.Trace{force})[0]
	force.Times.Start++
	if after := kept.Signals([]sensor.Trace{force})[0]; after.summary != before.summary || after.Times.Start != 1 {
		t.Errorf("it starts at %g, and was summarized again: %v", after.Times.Start, after.summary != before.summary)
	}
}

func TestChannelsShareTheLaneOfTheirUnit(t *testing.T) {
	speed := OverFrames("Speed", "Speed (m/s)", tenSeconds, tenSeconds.All())
	speed.Subject, speed.Unit, speed.Series = "Sled", "m/s", []Series{{X: []float64{0, 1}, Y: []float64{5, 6}, Colour: signalColours[1]}}
	values := []float64{1, 2}
	traces := []sensor.Trace{trace("Left", "m/s²", 0, 1, values), trace("Radar", "m/s", 0, 1, values), trace("Right", "m/s^2", 0, 1, values), trace("A", "", 0, 1, values), trace("B", "", 0, 1, values)}
	p := Stack(speed).With(new(Summaries).Signals(traces), tenSeconds, tenSeconds.All())
	var lanes []string
	for _, c := range p.Lanes {
		var names []string
		for _, s := range c.Series {
			names = append(names, s.Name)
		}
		lanes = append(lanes, strings.Join(names, ", "))
	}
	if want := []string{"Sled: Speed, Radar", "Left, Right", "A", "B"}; !slices.Equal(lanes, want) || LanesOf(traces) != len(want) {
		t.Errorf("got %q, and %d were expected", lanes, LanesOf(traces))
	}
	if shared := p.Lanes[0].Series; shared[0].Colour == shared[1].Colour || len(speed.Series) != 1 || speed.Series[0].Name != "" {
		t.Errorf("the lane has %+v, and the chart is left with %+v", shared, speed.Series)
	}
}

func TestLongChannelIsShownWhereThereAreFrames(t *testing.T) {
	all := tenSeconds.All()
	for name, c := range map[string]struct {
		start, interval float64
		marked          frame.Range
		want            Span
	}{
		"around the recording":    {-100, 100, all, Span{0, 10}},
		"around a marked range":   {-100, 100, frame.Range{First: 3000, Last: 4000}, Span{3, 4}},
		"around one marked frame": {-100, 100, frame.Range{First: 3000, Last: 3000}, Span{0, 10}},
		"within the recording":    {2, 1, all, Span{2, 4}},
		"long after it":           {50, 1, all, Span{50, 52}},
	} {
		signals := new(Summaries).Signals([]sensor.Trace{trace("Force", "N", c.start, c.interval, []float64{1, 2, 3})})
		if got := (Plot{}).With(signals, tenSeconds, c.marked).Shown(); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestCSVHasEachValueAtItsOwnTime(t *testing.T) {
	c := OverFrames("Speed", "Speed (m/s)", tenSeconds, tenSeconds.All())
	c.Subject, c.Unit, c.Series = "Sled", "m/s", []Series{{X: []float64{c.Frames.Value(1), c.Frames.Value(2)}, Y: []float64{5, 6}}}
	p := Stack(c).With(new(Summaries).Signals([]sensor.Trace{trace("Force", "N", 0.001, 0.0005, []float64{7, 8, math.NaN(), 9})}), tenSeconds, tenSeconds.All())
	var text strings.Builder
	err := p.WriteCSV(t.Context(), &text, tenSeconds, nil)
	if want := "frame,time_s,Sled: Speed (m/s),Force (N)\n1,0.001,5,7\n,0.0015,,8\n2,0.002,6,\n,0.0025,,9\n"; err != nil || text.String() != want {
		t.Errorf("got %v,\n%s", err, &text)
	}
}

func TestChannelNameStaysTextInCSVAndSVG(t *testing.T) {
	for _, name := range []string{"=1+1", "+A1", "-2+3", "@SUM(A1)", `a,"b";c`, "</text><script>x</script>", "]]>&amp;<!--", "µ°±"} {
		for _, unit := range []string{"", name} {
			p := plotOf(trace(name, unit, 0, 1, []float64{1, 2}))
			var file bytes.Buffer
			if err := p.WriteCSV(t.Context(), &file, tenSeconds, nil); err != nil {
				t.Fatal(err)
			}
			rows, err := csv.NewReader(&file).ReadAll()
			if err != nil || len(rows[0]) != 3 || !strings.Contains(rows[0][2], name) || strings.ContainsAny(rows[0][2][:1], "=+-@") {
				t.Errorf("%q: the CSV has %q, %v", name, rows, err)
			}

			var svg struct {
				Texts    []string                     `xml:"text"`
				Elements []struct{ XMLName xml.Name } `xml:",any"`
			}
			if err := p.Write(&file, "a.svg"); err != nil {
				t.Fatal(err)
			}
			if err := xml.Unmarshal(file.Bytes(), &svg); err != nil || !slices.Contains(svg.Texts, name) {
				t.Errorf("%q: the SVG has %q, %v", name, svg.Texts, err)
			}
			for _, e := range svg.Elements {
				if e.XMLName.Local != "rect" && e.XMLName.Local != "path" {
					t.Errorf("%q: the SVG has an element %s", name, e.XMLName.Local)
				}
			}
		}
	}
}

// BenchmarkTenMillionSamples times what is done once for a channel, at each zoom, and at each frame.
func BenchmarkTenMillionSamples(b *testing.B) {
	force, _ := spiky(10_000_000)
	p, pen := plotOf(force), NewPen(1)
	picture, area := drawn(p, 1280, 230, 1)
	b.Run("summarize", func(b *testing.B) {
		for b.Loop() {
			summarize(force.Values)
		}
	})
	for _, seconds := range []float64{10, 0.01} {
		b.Run(fmt.Sprint("draw ", seconds, " s"), func(b *testing.B) {
			p.Zoom = Span{0, seconds}
			for b.Loop() {
				p.Draw(picture, pen, Look{Theme: Screen, Cursor: true})
			}
		})
	}
	b.Run("cursor", func(b *testing.B) {
		for b.Loop() {
			area.DrawCursor(picture, pen, 5)
		}
	})
}
