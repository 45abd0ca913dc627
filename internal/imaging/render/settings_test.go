package render

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func TestWrongSettingsNameTheFieldAndTheValuesAllowed(t *testing.T) {
	for want, s := range map[string]Settings{
		"black is -1: use 0 to 65534":     {Black: -1},
		"white is 5: use 10 to 65535":     {Black: 9, White: 5},
		"gamma is NaN: use 0.1 to 10":     {Gamma: math.NaN()},
		`colour_map is "jet": use one of`: {Map: "jet"},
		"blue_gain is -2: use 0.05 to 20": {BlueGain: -2},
	} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v, want %q", s, err, want)
		}
	}
}

func TestStoredSettingsKeepTheirNames(t *testing.T) {
	const stored = `{"black":1,"white":900,"gamma":2.2,"colour_map":"fire","red_gain":1.5,"blue_gain":2,"warn_saturated":true}`
	var s Settings
	if err := json.Unmarshal([]byte(stored), &s); err != nil || s != (Settings{1, 900, 2.2, Fire, 1.5, 2, true, 0, 0}) || s.Validate() != nil {
		t.Errorf("read %+v, %v", s, err)
	}
}

func TestTheCameraBalancesUnlessTheUserHas(t *testing.T) {
	if got := (Settings{RedGain: 3}).WithCamera(&frame.Info{RedGain: 1.2, BlueGain: 1.7}); got != (Settings{RedGain: 3, BlueGain: 1.7}) {
		t.Errorf("got %+v", got)
	}
}

func TestOceanAndFireGrowSteadilyLighter(t *testing.T) {
	for _, m := range []ColourMap{Ocean, Fire} {
		last := -1.0
		for i := range 33 {
			c := m.At(float64(i) / 32)
			luma := 0.2126*float64(c.R) + 0.7152*float64(c.G) + 0.0722*float64(c.B)
			if luma <= last {
				t.Errorf("%s darkens at %d/32", m, i)
			}
			last = luma
		}
	}
}
