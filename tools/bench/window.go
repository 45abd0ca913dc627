//go:build peers

package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// longRecording writes a JLX1 file of 2,000 frames, by repeating a short one's.
func longRecording() string {
	const frames, laps, header, countAt = 40, 50, 13, 8
	short := must(os.ReadFile(cameraScene(frames).convert("jlx")))
	binary.LittleEndian.PutUint32(short[countAt:], frames*laps)
	path := filepath.Join(scratch, "long.jlx")
	file := must(os.Create(path))
	must(file.Write(short[:header]))
	for range laps {
		must(file.Write(short[header:]))
	}
	check(file.Sync())
	check(file.Close())
	return path
}

// virtualScreen starts Xvfb, and returns the environment for programs on it.
func virtualScreen() (env []string, stop func()) { return virtualScreenOf("1280x800") }

func virtualScreenOf(size string) (env []string, stop func()) {
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", size+"x24")
	out := must(server.StdoutPipe())
	check(server.Start())
	var display int
	must(fmt.Fscanln(out, &display))
	env = append(os.Environ(), fmt.Sprintf("DISPLAY=:%d", display), "WAYLAND_DISPLAY=", "XDG_CONFIG_HOME="+scratch, "XDG_CACHE_HOME="+scratch)
	return env, func() {
		check(server.Process.Signal(syscall.SIGTERM))
		must(server.Process.Wait())
	}
}

func measureWindow() (rows []row) {
	path := longRecording()
	env, stop := virtualScreen()
	defer stop()
	for _, options := range []string{
		"--rate 30", "--rate 30 --reverse", "--rate 30 --memory 256MiB", "--rate 485", "--rate 485 --reverse",
		"--rate 30 --filter diff", "--rate 30 --filter mean=5",
	} {
		// The default budget differs from one machine to the next.
		if !strings.Contains(options, "--memory") {
			options += " --memory 1GiB"
		}
		rows = append(rows, playRow(env, []string{path}, options, 10*time.Second))
	}
	return append(rows, pausedLoad(path, env))
}

func playRow(env []string, paths []string, options string, length time.Duration) row {
	play := exec.Command(program, slices.Concat([]string{"play"}, paths, []string{"--loop", "--stats", "--exit-after", length.String()}, strings.Fields(options))...)
	play.Env = env
	var stats struct {
		Shown, Skipped, Dropped int
		FirstFrame              float64 `json:"first_frame_ms"`
		Seconds                 float64
	}
	printed, peak := outputAndPeak(play)
	check(json.Unmarshal(printed, &stats))
	return row{"play " + options,
		fmt.Sprintf("%.1f painted/s, %.2f%% dropped", float64(stats.Shown)/stats.Seconds, 100*float64(stats.Dropped)/float64(stats.Shown+stats.Dropped)),
		fmt.Sprintf("%d skipped, first picture at %.0f ms, moving %.1f s later, peak %d MiB", stats.Skipped, stats.FirstFrame, max(0, length.Seconds()-stats.Seconds), peak>>10)}
}

// outputAndPeak returns a command's output and its most resident memory, in KiB.
// The figure that Wait gives will not do: it starts from this process's own.
func outputAndPeak(c *exec.Cmd) (printed []byte, peak int) {
	var out bytes.Buffer
	c.Stdout = &out
	check(c.Start())
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", c.Process.Pid))
		_, rest, running := strings.Cut(string(status), "VmHWM:")
		if !running {
			check(c.Wait())
			return out.Bytes(), peak
		}
		must(fmt.Sscan(rest, &peak))
		time.Sleep(250 * time.Millisecond)
	}
}

// pausedLoad measures the processor time of a paused window whose background
// work has ended.
func pausedLoad(path string, env []string) row {
	const patience, watch = 90 * time.Second, 5 * time.Second
	view := exec.Command(program, path)
	view.Env = env
	check(view.Start())
	used := func() (sum time.Duration) {
		for _, thread := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", view.Process.Pid))) {
			var ran time.Duration
			must(fmt.Sscan(string(must(os.ReadFile(thread))), &ran))
			sum += ran
		}
		return sum
	}
	loadOver := func(d time.Duration) float64 {
		before := used()
		time.Sleep(d)
		return (used() - before).Seconds() / d.Seconds()
	}
	began := time.Now()
	for busy := true; busy && time.Since(began) < patience; {
		busy = loadOver(time.Second) > 0.05
	}
	settled, load := time.Since(began).Round(time.Second), loadOver(watch)
	check(view.Process.Signal(syscall.SIGTERM))
	must(view.Process.Wait())
	return row{"paused", fmt.Sprintf("%.2f%% of a core", 100*load), fmt.Sprintf("after %v of filling the cache and searching for events", settled)}
}
