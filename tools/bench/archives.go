//go:build peers

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// measureArchives times whole commands on archives with and without repair data. It
// takes processor time, which a busy host disturbs least.
func measureArchives() []row {
	const frames, rounds, stretch = 128, 5, 1 << 20
	s := loadScene(headlineScene).reshoot(frames)
	raw := s.saveRaw()
	bare, whole, damaged := filepath.Join(scratch, "bare.jlx"), filepath.Join(scratch, "whole.jlx"), filepath.Join(scratch, "damaged.jlx")
	convert := func(path, parity string) []string {
		return []string{program, "convert", raw, path, "--force", "--parity", parity, "--size", fmt.Sprintf("%dx%d", s.Width, s.Height), "--bits", strconv.Itoa(s.Bits)}
	}
	export := func(path string) []string { return []string{program, "export", path, "-"} }
	converting := processorTimes(rounds, convert(bare, "0"), convert(whole, "1"))
	data := must(os.ReadFile(whole))
	clear(data[len(data)/3:][:stretch])
	check(os.WriteFile(damaged, data, 0o666))
	decoding := processorTimes(rounds, export(bare), export(whole), export(damaged))
	timed := func(what string, times []time.Duration, i int) row {
		return row{what, times[i].Round(10 * time.Millisecond).String(), fmt.Sprintf("%.2f of --parity 0", float64(times[i])/float64(times[0]))}
	}
	return []row{
		{"size", fmt.Sprintf("%d MB", fileSize(whole)/1e6), fmt.Sprintf("%.4f of --parity 0", float64(fileSize(whole))/float64(fileSize(bare)))},
		timed("convert", converting, 1),
		timed("export of all frames", decoding, 1),
		timed("the same with 1 MiB zeroed", decoding, 2),
	}
}

// processorTimes runs commands in turn, and returns the median time of each.
func processorTimes(rounds int, commands ...[]string) (medians []time.Duration) {
	times := make([][]time.Duration, len(commands))
	for range rounds {
		for i, command := range commands {
			c := exec.Command(command[0], command[1:]...)
			check(c.Run())
			times[i] = append(times[i], c.ProcessState.UserTime()+c.ProcessState.SystemTime())
		}
	}
	for _, each := range times {
		slices.Sort(each)
		medians = append(medians, each[rounds/2])
	}
	return medians
}
