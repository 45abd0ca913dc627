package profile

import (
	"bytes"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// ramp is linear in all that it depends on, so interpolation is exact.
func ramp(bits int, pixel frame.Pixel) *fixture.Source {
	return fixture.NewSource(frame.Layout{Width: 12, Height: 12, Bits: bits, Pixel: pixel}, 9, 100, func(t int, f *frame.Frame) error {
		for i := range 144 * f.Channels() {
			x, y, channel := i%12, i/12%12, i/144
			f.SetSample(x, y, channel, uint16(5*x+10*y+t+20*channel+(bits-8)*500))
		}
		return nil
	})
}

var slant = Line{marks.Point{X: 1, Y: 2}, marks.Point{X: 4, Y: 6}}

func TestKymographHoldsTheRecordedValues(t *testing.T) {
	for _, bits := range []int{8, 12} {
		for _, pixel := range []frame.Pixel{frame.Grey, frame.RGB, frame.BayerBGGR} {
			k := Kymograph{Line: slant, Stream: scene.Open(t, ramp(bits, pixel)), Range: frame.Range{First: 1, Last: 7, Step: 3}}
			var file bytes.Buffer
			if err := k.WritePNG(t.Context(), &file); err != nil {
				t.Fatal(err)
			}
			picture, err := png.Decode(&file)
			held, _ := k.Frame(t.Context())
			if err != nil || picture.Bounds().Dx() != 6 || picture.Bounds().Dy() != 3 {
				t.Fatalf("%v, %v", picture.Bounds(), err)
			}
			for i := range 18 {
				x, y, channel := i%6, i/6, held.Channels()-1
				got := color.RGBA64Model.Convert(picture.At(x, y)).(color.RGBA64).B >> (16 - 8*held.SampleBytes())
				if want := uint16(25 + 11*x + 1 + 3*y + 20*channel + (bits-8)*500); got != want || held.Sample(x, y, channel) != want {
					t.Fatalf("%d-bit %s at %d,%d: got %d and %d, want %d", bits, pixel, x, y, got, held.Sample(x, y, channel), want)
				}
			}
		}
	}
}

func TestKymographReportsADamagedFrame(t *testing.T) {
	src := ramp(8, frame.Grey)
	src.Paint = func(i int, _ *frame.Frame) error { return map[int]error{4: frame.ErrDamaged}[i] }
	if err := (Kymograph{Line: slant, Stream: scene.Open(t, src), Range: src.Info().All()}).WritePNG(t.Context(), new(bytes.Buffer)); err == nil {
		t.Error("no error")
	}
}

func TestProfileIsInTheScalesUnit(t *testing.T) {
	f, _ := frame.Read(t.Context(), ramp(8, frame.Grey), 0)
	line, in := Line{marks.Point{X: 9, Y: 11}, marks.Point{X: 11, Y: 11}}, analysis.Input{ToFiltered: filter.Identity, Scale: gauge.Scale{MetresPerPixel: 0.5}}
	p, err := line.Profile(f, RulerOf(in, line))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := p.Table().Write(&text); err != nil || text.String() != "distance_m,value\n0,155\n0.5,160\n1,165\n" {
		t.Errorf("got %q, %v", &text, err)
	}
	for _, bad := range []Line{{}, {To: marks.Point{X: 12}}} {
		if _, err := bad.Profile(f, RulerOf(in, bad)); err == nil {
			t.Errorf("%v was read", bad)
		}
	}
}
