package main

import "testing"

func TestPaperTestIsWithinThePublishedFigure(t *testing.T) {
	excess, err := paperTest(1.1, paperDecisions/80)
	if err != nil || excess <= 0 || excess > 0.0023 {
		t.Errorf("the inefficiency is %.3f%%, want at most 0.23%%; error %v", 100*excess, err)
	}
}
