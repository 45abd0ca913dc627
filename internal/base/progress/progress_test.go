package progress

import (
	"fmt"
	"testing"
	"time"
)

func TestSeriesHasOneBarAndOneTimeLeft(t *testing.T) {
	var estimator Estimator
	now, got := time.Unix(1, 0), ""
	show := Func(func(r Report) {
		left, _ := estimator.Left(r, now)
		got += fmt.Sprintf("%s %.0f%% %v; ", r.Doing, 100*r.Fraction(), left)
		now = now.Add(time.Second)
	})
	for job := range 2 {
		report := show.Of(job, 2)
		report(Report{Doing: "Converting", Done: 9, Total: 9, Share: 0.5})
		report(Report{Doing: "Checking", Done: 4, Total: 4})
	}
	if want := "Converting 1 of 2 25% 0s; Checking 1 of 2 50% 2s; Converting 2 of 2 75% 1s; Checking 2 of 2 100% 0s; "; got != want {
		t.Errorf("shown is %q, want %q", got, want)
	}
}

func TestEachPhaseOfOneJobIsEstimatedAfresh(t *testing.T) {
	var estimator Estimator
	start := time.Unix(1, 0)
	estimator.Left(Report{Doing: "Converting", Total: 10}, start)
	estimator.Left(Report{Doing: "Checking", Total: 10}, start.Add(time.Minute))
	if left, _ := estimator.Left(Report{Doing: "Checking", Done: 2, Total: 10}, start.Add(61*time.Second)); left != 4*time.Second {
		t.Errorf("%v are left, want 4s", left)
	}
}
