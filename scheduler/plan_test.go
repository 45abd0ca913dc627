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
	playing := func(frames []int) workload {
		return workload{priority: Interactive, demand: noFrame, frames: frames, more: true}
	}
	exporting := workload{priority: Background, demand: 500, frames: run(501, 540), more: true}
	searching := workload{priority: Idle, demand: 700, frames: run(701, 740), more: true}
	for _, c := range []struct {
		name           string
		workloads      []workload
		ready          []int
		budget, unused int
		want           []int
	}{
		{"a full batch of what is missing", []workload{playing(run(0, 40))}, []int{0, 2}, 100, 1, []int{1, 3, 4, 5}},
		{"nothing without a thread", []workload{playing(run(0, 40))}, nil, 100, 0, nil},
		{"a far tail waits for a full batch", []workload{playing(run(0, 40))}, run(0, 37), 100, 1, nil},
		{"a near gap does not wait", []workload{playing(run(0, 40))}, run(2, 40), 100, 1, []int{0, 1}},
		{"the end of a list is shared by the threads", []workload{{demand: 0, frames: run(1, 3)}}, nil, 100, 2, []int{0, 1}},
		{"nothing past the budget", []workload{playing(run(0, 40))}, run(0, 6), 8, 1, nil},
		{"smaller batches under a small budget", []workload{playing(run(0, 40))}, nil, 8, 1, []int{0, 1}},
		{"an awaited frame alone, even with no thread", []workload{exporting, {priority: Interactive, demand: 9, urgent: true, frames: run(10, 40)}}, nil, 100, 0, []int{9}},
		{"playback before an export", []workload{exporting, playing(run(0, 60))}, nil, 200, 1, run(0, 3)},
		{"an export once playback is ahead", []workload{exporting, playing(run(0, 60))}, run(0, 40), 200, 1, run(500, 503)},
		{"idle work last", []workload{searching, exporting}, nil, 200, 1, run(500, 503)},
	} {
		src := fixture.NewSource(large, 1000, 0, stamp)
		src.Batch = 4
		st := sourceStream(src)
		for _, index := range c.ready {
			st.entries[index] = &entry{stream: st, index: index}
		}
		var workloads []*workload
		for _, o := range c.workloads {
			o.stream = st
			workloads = append(workloads, &o)
		}
		var p plan
		p.make(workloads, int64(c.budget)*bufferCost(large.Size()))
		var got []int
		for _, task := range p.choose(nil, capacity{threads: 2, free: c.unused, idle: 1, urgent: 2}) {
			got = append(got, task.index)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}
