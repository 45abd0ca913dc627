package merged

import (
	"reflect"
	"testing"
)

func TestHasteGivesTheCodesOfThePaper(t *testing.T) {
	for percent := LowestPercent; percent <= 50; percent += 6 {
		for w := MinW; w <= 9; w++ {
			if !reflect.DeepEqual(Build(percent, w), build(percent, w, func(int) int { return 1 })) {
				t.Errorf("the codes for %d%% and W = %d differ", percent, w)
			}
		}
	}
}

func TestCodesAreCompleteAndWithinTheirLimits(t *testing.T) {
	for _, test := range []struct{ percent, w int }{{4, 7}, {4, 15}, {20, 11}, {50, 15}} {
		codes := Build(test.percent, test.w)
		if len(codes) == 0 {
			t.Errorf("%+v has no code", test)
		}
		for _, code := range codes {
			strings, words := 0, 0
			for i, s := range code.Strings {
				// A shift panics if a limit is broken.
				strings += 1 << (code.W - s.Len())
				words += 1 << (code.C - int(code.Lengths[i]))
			}
			if strings != 1<<code.W || words != 1<<code.C {
				t.Errorf("the (%d, %d) code for %d%% covers %d strings and %d words", code.W, code.C, code.Percent, strings, words)
			}
		}
	}
}
