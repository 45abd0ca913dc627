package cfc

import (
	"math"
	"strings"
	"testing"
)

// The values are those of SciPy's filtfilt(*butter(2, cfc * 1.25 / 0.6, fs=rate), x).
func TestStepIsFilteredAsTheStandardSays(t *testing.T) {
	step := make([]float64, 400)
	for i := 200; i < len(step); i++ {
		step[i] = 1
	}
	for _, c := range []struct {
		class Class
		rate  float64
		want  [5]float64
	}{
		{60, 1000, [5]float64{-0.0346995083, 0.36785113, 0.63214887, 1.03469951, 0.99845476}},
		{180, 10000, [5]float64{0.233197491, 0.458650393, 0.541349607, 0.766802509, 1.0162382}},
		{1000, 20000, [5]float64{-0.0110956552, 0.388653599, 0.611346401, 1.01109566, 0.998276717}},
	} {
		got, err := c.class.Filter(step, c.rate)
		for k, i := range []int{196, 199, 200, 203, 210} {
			if err != nil || math.Abs(got[i]-c.want[k]) > 1e-7 {
				t.Errorf("%v: sample %d is %g, want %g (%v)", c.class, i, got[i], c.want[k], err)
			}
		}
	}
}

func TestRampPassesToItsEndsAtAnyLengthAndRate(t *testing.T) {
	for _, rate := range []float64{300, 1e4, 1e9} {
		for _, n := range []int{0, 1, 2, 3, 10, 500} {
			ramp := make([]float64, n)
			for i := range ramp {
				ramp[i] = 1000 - 3*float64(i)
			}
			got, err := Class(60).Filter(ramp, rate)
			for i := range ramp {
				if err != nil || math.Abs(got[i]-ramp[i]) > 1e-9 {
					t.Fatalf("%d samples at %g: sample %d is %g (%v)", n, rate, i, got[i], err)
				}
			}
		}
	}
}

func TestWhatCannotBeFilteredIsRefused(t *testing.T) {
	for class, want := range map[Class]string{60: "at least 300 samples a second, and there are 250: do without", 1000: "at least 5000"} {
		if _, err := class.Filter(make([]float64, 9), 250); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", class, err)
		}
	}
	for _, text := range []string{"", "0", "100", "-60", "sixty"} {
		if err := new(Class).Set(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}
