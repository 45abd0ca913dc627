//go:build !race

package main

import "testing"

func TestMergedCodesAreWithinThePublishedFigure(t *testing.T) {
	if worst, at := worstFrom(bestCodes(), 40); worst <= 0 || worst > 0.004 {
		t.Errorf("the inefficiency is %.3f%% at step %d, want at most 0.4%%", 100*worst, at)
	}
}
