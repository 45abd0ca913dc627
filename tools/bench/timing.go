//go:build peers

package main

import (
	"fmt"
	"time"
)

// race runs the tasks in turn, round after round, and returns the best time of
// each. Taking turns gives all the same share of a machine's changing moods.
func race(rounds int, tasks ...func()) []time.Duration {
	timed := make([]func() time.Duration, len(tasks))
	for i, task := range tasks {
		timed[i] = func() time.Duration {
			began := time.Now()
			task()
			return time.Since(began)
		}
	}
	return bestOf(rounds, timed...)
}

// bestOf is race for tasks that time themselves.
func bestOf(rounds int, tasks ...func() time.Duration) []time.Duration {
	best := make([]time.Duration, len(tasks))
	for round := range rounds {
		for i, task := range tasks {
			if took := task(); round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return best
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.2f ms", d.Seconds()*1e3) }

func speedUp(ours, peer time.Duration) float64 { return peer.Seconds() / ours.Seconds() }

func timeRow(what string, ours, peer time.Duration, peerName string) row {
	return row{what, milliseconds(ours), fmt.Sprintf("%.2f× %s", speedUp(ours, peer), peerName)}
}
