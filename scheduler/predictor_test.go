package scheduler

import (
	"slices"
	"testing"
)

func TestPredictorPredictsThePattern(t *testing.T) {
	for _, c := range []struct {
		name           string
		requests, want []int
	}{
		{"one request", []int{5}, nil},
		{"random", []int{5, 80, 13, 61, 7}, nil},
		{"forwards", []int{5, 6, 7}, []int{8, 9, 10, 11, 12, 13}},
		{"backwards to the start", []int{5, 4, 3}, []int{2, 1, 0}},
		{"strided to the end", []int{70, 77, 84}, []int{91, 98}},
		{"a repeated request", []int{5, 6, 6, 7}, []int{8, 9, 10, 11, 12, 13}},
		{"a seek along the way", []int{5, 6, 7, 50, 51}, []int{52, 53, 54, 55, 56, 57}},
		{"a new stride", []int{5, 6, 7, 10, 13, 16}, []int{19, 22, 25, 28, 31, 34}},
		{"looping", []int{5, 6, 7, 8, 5, 6}, []int{7, 8, 5, 6, 7, 8}},
		{"looping backwards", []int{8, 6, 4, 2, 8, 6}, []int{4, 2, 8, 6, 4, 2}},
		{"leaving a loop", []int{5, 6, 7, 8, 5, 6, 7, 8, 9, 10}, []int{11, 12, 13, 14, 15, 16}},
		{"bouncing", []int{5, 6, 7, 8, 7, 6, 5, 6, 7}, []int{8, 7, 6, 5, 6, 7}},
		{"dragging", []int{10, 14, 20, 25, 29}, []int{34, 38, 43, 47, 52, 56}},
	} {
		var p predictor
		for _, index := range c.requests {
			p.observe(index)
		}
		if got, _ := p.forecast(nil, 6, 100); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v is followed by %v, want %v", c.name, c.requests, got, c.want)
		}
	}
}
