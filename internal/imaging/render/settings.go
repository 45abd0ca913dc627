// Package render turns a frame's samples into the pixels that a person sees:
// zoom, levels, colour and overlays, the same for the window and for exports.
package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/frame"
)

// The ranges of the settings.
const (
	MaxLevel           = math.MaxUint16
	MinGamma, MaxGamma = 0.1, 10.0
	MinGain, MaxGain   = 0.05, 20.0
)

// Settings say how samples are shown. The zero value shows the whole range of
// the samples, linearly, in grey or in their own colours.
type Settings struct {
	// Black and White are the sample values shown as black and as white. A White
	// of 0 is the sensor's white level, and with it a Black of 0 its black level.
	Black int `json:"black,omitzero"`
	White int `json:"white,omitzero"`
	// Gamma above 1 brightens the middle tones; 0 means 1.
	Gamma float64 `json:"gamma,omitzero"`
	// Map of "" means Grey.
	Map ColourMap `json:"colour_map,omitzero"`
	// RedGain and BlueGain balance a colour picture against its green; 0 means 1.
	RedGain  float64 `json:"red_gain,omitzero"`
	BlueGain float64 `json:"blue_gain,omitzero"`
	// WarnSaturated marks each screen pixel that covers a saturated sample.
	WarnSaturated bool `json:"warn_saturated,omitzero"`

	// sensorBlack and sensorWhite are as in [frame.Info].
	sensorBlack, sensorWhite uint16
}

// Validate names the first field that is out of range, as JSON spells it.
func (s Settings) Validate() error {
	switch {
	case s.Black < 0 || s.Black >= MaxLevel:
		return fmt.Errorf("black is %d: use 0 to %d", s.Black, MaxLevel-1)
	case s.White != 0 && (s.White <= s.Black || s.White > MaxLevel):
		return fmt.Errorf("white is %d: use %d to %d, above black", s.White, s.Black+1, MaxLevel)
	case s.Map != "" && !slices.Contains(ColourMaps, s.Map):
		return fmt.Errorf("colour_map is %q: use one of %v", s.Map, ColourMaps)
	}
	for _, f := range []struct {
		name             string
		value, low, high float64
	}{
		{"gamma", s.Gamma, MinGamma, MaxGamma},
		{"red_gain", s.RedGain, MinGain, MaxGain},
		{"blue_gain", s.BlueGain, MinGain, MaxGain},
	} {
		if f.value != 0 && !(f.value >= f.low && f.value <= f.high) {
			return fmt.Errorf("%s is %v: use %v to %v", f.name, f.value, f.low, f.high)
		}
	}
	return nil
}

// WithCamera adds the sensor's levels, and its white balance where none is set.
func (s Settings) WithCamera(info *frame.Info) Settings {
	s.sensorBlack, s.sensorWhite = info.Black, info.White
	if s.RedGain == 0 && info.RedGain > 0 {
		s.RedGain = within(info.RedGain, MinGain, MaxGain)
	}
	if s.BlueGain == 0 && info.BlueGain > 0 {
		s.BlueGain = within(info.BlueGain, MinGain, MaxGain)
	}
	return s
}

// Resolved returns the values in force for a layout: none is left at "not set"
// or out of range.
func (s Settings) Resolved(l frame.Layout) Settings {
	if s.White == 0 {
		s.Black, s.White = cmp.Or(s.Black, int(s.sensorBlack)), int(s.saturation(l))
	}
	s.Black = max(0, min(s.Black, MaxLevel-1))
	s.White = max(s.Black+1, min(s.White, MaxLevel))
	s.Gamma = within(s.Gamma, MinGamma, MaxGamma)
	s.RedGain = within(s.RedGain, MinGain, MaxGain)
	s.BlueGain = within(s.BlueGain, MinGain, MaxGain)
	if !slices.Contains(ColourMaps, s.Map) {
		s.Map = Grey
	}
	return s
}

func (s Settings) saturation(l frame.Layout) uint16 { return cmp.Or(s.sensorWhite, l.Max()) }

// balanced applies a white balance gain to the light in a sample, and not to the
// sensor's black level beneath it.
func (s Settings) balanced(sample, gain float64) float64 {
	return float64(s.sensorBlack) + float64((sample-float64(s.sensorBlack))*gain)
}

// within bounds a factor, for which 0 means 1.
func within(factor, low, high float64) float64 {
	if factor == 0 || math.IsNaN(factor) {
		return 1
	}
	return max(low, min(factor, high))
}
