package scheduler

import (
	"slices"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

func run(from, to int) (frames []int) {
	for i := from; i <= to; i++ {
		frames = append(frames, i)
	}
	return frames
}

func TestNextJob(t *testing.T) {
	playing := func(frames []int) outlook {
		return outlook{priority: Interactive, demand: noFrame, frames: frames, more: true}
	}
	exporting := outlook{priority: Background, demand: 500, frames: run(501, 540), more: true}
	searching := outlook{priority: Idle, demand: 700, frames: run(701, 740), more: true}
	for _, c := range []struct {
		name           string
		outlooks       []outlook
		ready          []int
		budget, unused int
		want           []int
	}{
		{"a full batch of what is missing", []outlook{playing(run(0, 40))}, []int{0, 2}, 100, 1, []int{1, 3, 4, 5}},
		{"nothing without a thread", []outlook{playing(run(0, 40))}, nil, 100, 0, nil},
		{"a far tail waits for a full batch", []outlook{playing(run(0, 40))}, run(0, 37), 100, 1, nil},
		{"a near gap does not wait", []outlook{playing(run(0, 40))}, run(2, 40), 100, 1, []int{0, 1}},
		{"the end of a list is shared by the threads", []outlook{{demand: 0, frames: run(1, 3)}}, nil, 100, 2, []int{0, 1}},
		{"nothing past the budget", []outlook{playing(run(0, 40))}, run(0, 6), 8, 1, nil},
		{"smaller batches under a small budget", []outlook{playing(run(0, 40))}, nil, 8, 1, []int{0, 1}},
		{"an awaited frame alone, even with no thread", []outlook{exporting, {priority: Interactive, demand: 9, urgent: true, frames: run(10, 40)}}, nil, 100, 0, []int{9}},
		{"playback before an export", []outlook{exporting, playing(run(0, 60))}, nil, 200, 1, run(0, 3)},
		{"an export once playback is ahead", []outlook{exporting, playing(run(0, 60))}, run(0, 40), 200, 1, run(500, 503)},
		{"idle work last", []outlook{searching, exporting}, nil, 200, 1, run(500, 503)},
	} {
		src := fixture.NewSource(large, 1000, 0, stamp)
		src.Batch = 4
		st := sourceStream(src)
		for _, index := range c.ready {
			st.entries[index] = &entry{stream: st, index: index}
		}
		var outlooks []*outlook
		for _, o := range c.outlooks {
			o.stream = st
			outlooks = append(outlooks, &o)
		}
		var p plan
		p.make(outlooks, int64(c.budget)*bufferCost(large.Size()))
		var got []int
		for _, task := range p.choose(nil, capacity{threads: 2, free: c.unused, idle: 1, urgent: 2}) {
			got = append(got, task.index)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}
