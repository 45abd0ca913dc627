//go:build peers

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

func measureArchives() []row { return slices.Concat(measureArchiving(), measureRepairData()) }

// measureRepairData times whole commands on archives with and without repair data. It
// takes processor time, which a busy host disturbs least.
func measureRepairData() []row {
	const frames, rounds, stretch = 128, 5, 1 << 20
	s := loadScene(headlineScene).reshoot(frames)
	raw := s.saveRaw()
	bare, whole, damaged := filepath.Join(scratch, "bare.jlx"), filepath.Join(scratch, "whole.jlx"), filepath.Join(scratch, "damaged.jlx")
	export := func(path string) []string { return []string{program, "export", path, "-"} }
	converting := processorTimes(rounds, s.converting(raw, bare, "--parity", "0"), s.converting(raw, whole, "--parity", "1"))
	data := must(os.ReadFile(whole))
	clear(data[len(data)/3:][:stretch])
	check(os.WriteFile(damaged, data, 0o666))
	decoding := processorTimes(rounds, export(bare), export(whole), export(damaged))
	timed := func(what string, times []time.Duration, i int) row {
		return row{what, times[i].Round(10 * time.Millisecond).String(), fmt.Sprintf("%.2f of --parity 0", float64(times[i])/float64(times[0]))}
	}
	return []row{
		{"size with repair data", fmt.Sprintf("%d MB", fileSize(whole)/1e6), fmt.Sprintf("%.4f of --parity 0", float64(fileSize(whole))/float64(fileSize(bare)))},
		timed("convert with repair data", converting, 1),
		timed("export of all frames", decoding, 1),
		timed("the same with 1 MiB zeroed", decoding, 2),
	}
}

// processorTimes runs commands in turn, and returns the median time of each.
func processorTimes(rounds int, commands ...[]string) (medians []time.Duration) {
	for _, c := range commandCosts(rounds, commands...) {
		medians = append(medians, c.processor)
	}
	return medians
}
