//go:build !nogui

package display

import "testing"

func TestLoneSpikeDoesNotFlattenTheHistogram(t *testing.T) {
	for want, bins := range map[float64][]float64{1: {0, 0}, 7: {0, 7, 0}, 30: {10, 30, 20}, 40: {10, 20, 9000}, 60: {9000, 30, 20}} {
		if got := fullHeight(bins); got != want {
			t.Errorf("%v reach the top at %v, want %v", bins, got, want)
		}
	}
}
