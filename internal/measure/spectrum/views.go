package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"image/png"
	"io"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/workspace/marks"
)

// NoVibration is said in place of a list of peaks.
const NoVibration = "No vibration stands out from the noise."

// View is the spectrum of a track. Its answer is the strongest frequency.
var View = analysis.View{Name: "Spectrum", Timeless: true, Reported: true, Compute: computeSpectrum}

// MapView is the dominant frequency of each part of the picture.
var MapView = analysis.View{Name: "Frequencies", Reads: analysis.AllFrames, Compute: computeMap}

// OfTrack returns the spectrum of an input's track, in the unit of its scale.
func OfTrack(in analysis.Input) (*Spectrum, error) {
	m, err := motion.Of(in.Info, in.Track, in.Scale)
	if err := cmp.Or(err, in.CheckRate()); err != nil {
		return nil, err
	}
	return Of(m)
}

func computeSpectrum(_ context.Context, in analysis.Input) (analysis.Result, error) {
	const described = 4
	s, err := OfTrack(in)
	if err != nil {
		return analysis.Result{}, err
	}
	r := analysis.Result{Plot: analysis.Later(s.Chart), Table: analysis.Later(s.Table), Details: NoVibration + "\n"}
	for i, peak := range s.Peaks {
		hz := gauge.Quantity{Value: peak.Hz, Unit: gauge.Hertz}
		r.Numbers = append(r.Numbers,
			analysis.Number{Name: fmt.Sprint("frequency ", i+1), Quantity: hz},
			analysis.Number{Name: fmt.Sprint("amplitude ", i+1), Quantity: gauge.Quantity{Value: peak.Amplitude, Unit: s.Scale.Unit()}})
		r.Vibrations = append(r.Vibrations, analysis.Vibration{Hz: peak.Hz, Pixels: peak.Amplitude / in.Scale.Pixel(), Resolution: s.Resolution})
		switch text := peak.Describe(s.Resolution, s.Scale); {
		case i == 0:
			r.Answer, r.Headline, r.Details = &hz, text, ""
		case i < described:
			r.Details += text + "\n"
		}
	}
	r.Numbers = append(r.Numbers, analysis.Number{Name: "resolution", Quantity: gauge.Quantity{Value: s.Resolution, Unit: gauge.Hertz}})
	r.Details += fmt.Sprintf("%d frames resolve %s Hz.", s.frames, units.Significant(s.Resolution, 3))
	return r, nil
}

func computeMap(ctx context.Context, in analysis.Input) (analysis.Result, error) {
	if err := in.CheckRate(); err != nil {
		return analysis.Result{}, err
	}
	m, err := NewMap(ctx, in.Stream, in.Range, in.Progress)
	if err != nil {
		return analysis.Result{}, err
	}
	r := analysis.Result{
		Map: &analysis.Map{Title: "Frequencies"}, Table: analysis.Later(m.Table),
		Image:   func(_ context.Context, _ analysis.Input, w io.Writer) error { return png.Encode(w, m.Picture()) },
		Doubt:   m.Doubt(),
		Details: "Coloured parts vibrate. Click a frequency for its spectrum.",
	}
	if len(m.Bands) == 0 {
		r.Details = NoVibration
	}
	for i, band := range m.Bands {
		for _, cell := range band.Cells {
			r.Map.Cells = append(r.Map.Cells, analysis.Cell{Area: m.Cell(cell), Colour: m.Colour(i, cell)})
		}
	}
	for i, band := range m.Named() {
		text, at := m.Label(i)
		r.Map.Legend = append(r.Map.Legend, analysis.Key{
			Name: text, Value: "about " + units.Significant(band.Amplitude, 2) + " " + string(gauge.Pixels),
			Colour: chart.Colour(i + 1), At: marks.Point{X: float64(at.X), Y: float64(at.Y)},
		})
	}
	return r, nil
}
