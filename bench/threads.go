//go:build peers

package main

import (
	"fmt"
	"runtime"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/internal/speed"
	"example.org/jlx/scheduler"
)

func measureThreads() (rows []row) {
	s := loadScene(headlineScene)
	peer := s.charLSDecoding()
	for _, name := range []codec.Name{codec.JLX, codec.Fast} {
		bare := newWorkload(s, name, 8, group)
		src := must(container.Open(s.lengthen(group).convert(string(name))))
		var kernel, charLS float64
		rates := map[int]float64{}
		for range 6 {
			// The same measure as the scheduler's: the mean over half a second.
			frames, began := 0, time.Now()
			for ; time.Since(began) < time.Second/2; frames += group {
				bare.play()
			}
			kernel = max(kernel, float64(frames)/time.Since(began).Seconds())
			charLS = max(charLS, 1/race(1, peer)[0].Seconds())
			for threads := 1; threads <= runtime.NumCPU(); threads *= 2 {
				pool := scheduler.New(scheduler.Config{Threads: threads})
				rates[threads] = max(rates[threads], must(speed.Playback(ctx, pool, src, time.Second/2)))
				pool.Close()
			}
		}
		check(src.Close())
		rows = append(rows, row{fmt.Sprintf("%s, 1 thread", name), frameRate(rates[1]), fmt.Sprintf("%.2f of the bare kernel, %.1f× CharLS", rates[1]/kernel, rates[1]/charLS)})
		for threads := 2; threads <= runtime.NumCPU(); threads *= 2 {
			gain := rates[threads] / rates[1]
			rows = append(rows, row{fmt.Sprintf("%s, %d threads", name, threads), frameRate(rates[threads]),
				fmt.Sprintf("%.2f× one thread, efficiency %.0f%%", gain, 100*gain/float64(threads))})
		}
	}
	return rows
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
		{"64 cores, forwards", speed.Machine{Cores: 64, Batch: batch}, 1},
		{"64 cores, 2 ms a read, every third frame backwards", speed.Machine{Cores: 64, Batch: batch, Latency: 2 * time.Millisecond}, -3},
		{"64 cores, storage of 1,000 frames a second", speed.Machine{Cores: 64, Batch: batch, Latency: 2 * time.Millisecond, Transfer: time.Millisecond}, 1},
		{"2 cores, storage no faster than they are", speed.Machine{Cores: 2, Batch: batch, Latency: time.Millisecond, Transfer: 2 * time.Millisecond}, 1},
	} {
		rate := must(c.Simulate(ctx, max(192*c.Cores, int(4*c.Limit())), c.stride))
		rows = append(rows, row{c.what, frameRate(rate), fmt.Sprintf("%.2f of what the machine allows", rate/c.Limit())})
	}
	return rows
}
