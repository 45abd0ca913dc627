//go:build peers

package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/internal/base/machine"
	"example.org/jlx/internal/cli/speed"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/scheduler"
)

// fileGroups is more than the JLX2 reader keeps key frames of, so that it has
// to decode each one again, as in a long recording.
const fileGroups = 16

// A pace is a measure of frames a second. Paces take turns, and each keeps its best.
type pace struct {
	measure func() float64
	best    float64
}

const paceTime = time.Second / 2

func measureThreads() (rows []row) {
	s := loadScene(headlineScene)
	for _, name := range []codec.Name{codec.JLX, codec.Fast} {
		rows = append(rows, threadRows(s, name)...)
	}
	return rows
}

func threadRows(s scene, name codec.Name) (rows []row) {
	long := s.lengthen(group)
	if name == codec.Fast {
		long = s.reshoot(fileGroups * group)
	}
	src := must(container.Open(long.convert(string(name))))
	defer src.Close()
	peer := s.charLSDecoding()
	charLS := &pace{measure: func() float64 { return 1 / race(1, peer)[0].Seconds() }}
	all, bare, whole := []*pace{charLS}, map[int]*pace{}, map[int]*pace{}
	var workloads []*workload
	for threads := 1; threads <= runtime.NumCPU(); threads *= 2 {
		for len(workloads) < threads {
			workloads = append(workloads, newWorkload(long, name, 8, group))
		}
		bare[threads] = &pace{measure: func() float64 { return playTogether(workloads[:threads]) }}
		whole[threads] = &pace{measure: func() float64 {
			pool := scheduler.New(scheduler.Config{Threads: threads})
			defer pool.Close()
			return must(speed.Playback(ctx, pool, src, paceTime))
		}}
		all = append(all, bare[threads], whole[threads])
	}
	debug.FreeOSMemory()
	for range 8 {
		for _, p := range all {
			p.best = max(p.best, p.measure())
		}
	}
	one := whole[1].best
	rows = append(rows, row{fmt.Sprintf("%s, 1 thread", name), frameRate(one), fmt.Sprintf("%.2f of the bare kernel, %.1f× CharLS", one/bare[1].best, one/charLS.best)})
	for threads := 2; threads <= runtime.NumCPU(); threads *= 2 {
		gain := whole[threads].best / one
		rows = append(rows, row{fmt.Sprintf("%s, %d threads", name, threads), frameRate(whole[threads].best),
			fmt.Sprintf("%.2f× one thread, efficiency %.0f%%; bare kernels %.2f×", gain, 100*gain/float64(threads), bare[threads].best/bare[1].best)})
	}
	return rows
}

// playTogether gives each workload a thread, and returns the sum of their rates.
// Nothing is shared but the machine, so this is the most that threads can gain.
func playTogether(workloads []*workload) (sum float64) {
	rates := make(chan float64)
	for _, w := range workloads {
		go func() {
			frames, began := 0, time.Now()
			for ; time.Since(began) < paceTime; frames += group {
				w.play()
			}
			rates <- float64(frames) / time.Since(began).Seconds()
		}()
	}
	for range workloads {
		sum += <-rates
	}
	return sum
}

func frameRate(rate float64) string { return fmt.Sprintf("%.0f frames/s", rate) }

func measureSimulation() (rows []row) {
	// A batch takes as long as sixteen of the camera's frames do.
	const batch = 64 * time.Millisecond
	for _, c := range []struct {
		what string
		speed.Machine
		stride int
	}{
		{"32 cores, this machine's default budget", speed.Machine{Cores: 32, Memory: workspace.FrameBudget(machine.Memory()), Batch: batch}, 1},
		{"32 cores, a budget of 1 GiB", speed.Machine{Cores: 32, Memory: 1 << 30, Batch: batch}, 1},
		{"64 cores, forwards", speed.Machine{Cores: 64, Memory: workspace.FrameBudget(64 << 30), Miniature: true, Batch: batch}, 1},
		{"64 cores, 2 ms a read, every third frame backwards", speed.Machine{Cores: 64, Memory: workspace.FrameBudget(64 << 30), Miniature: true, Batch: batch, Latency: 2 * time.Millisecond}, -3},
		{"64 cores, storage of 1,000 frames a second", speed.Machine{Cores: 64, Memory: workspace.FrameBudget(64 << 30), Miniature: true, Batch: batch, Latency: 2 * time.Millisecond, Transfer: time.Millisecond}, 1},
		{"2 cores, storage no faster than they are", speed.Machine{Cores: 2, Batch: batch, Latency: time.Millisecond, Transfer: 2 * time.Millisecond}, 1},
	} {
		got := must(c.Simulate(ctx, max(192*c.Cores, int(4*c.Limit())), c.stride))
		rate := float64(got.Rate)
		rows = append(rows, row{c.what, frameRate(rate), fmt.Sprintf("%.2f of what the machine allows, %.1f of 16 lanes", rate/c.Limit(), got.Lanes)})
		debug.FreeOSMemory()
	}
	return rows
}
