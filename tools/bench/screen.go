//go:build peers

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

func measureScreen() []row { return append(drawingRows(), paintingRows()...) }

// threadCount ends the name of a benchmark's result.
var threadCount = regexp.MustCompile(`-\d+$`)

// drawingRows runs the window's own benchmark, since only app may reach its parts.
func drawingRows() (rows []row) {
	out := output(exec.Command("go", "test", "-tags", "migrated_fynedo", "-run", "^$", "-bench", "Screen", "-benchtime", "100x", "./app"))
	for line := range strings.Lines(string(out)) {
		var name string
		var count int
		var all, window float64
		_, err := fmt.Sscanf(line, "BenchmarkScreen/%s %d %f all-ms %f window-ms", &name, &count, &all, &window)
		if err == nil {
			name = strings.Replace(threadCount.ReplaceAllString(name, ""), "/", " into ", 1)
			rows = append(rows, row{name, fmt.Sprintf("%.2f ms on the window's goroutine", window), fmt.Sprintf("%.1f ms in all", all)})
		}
	}
	return rows
}

// paintingRows adds what Fyne and Mesa's software renderer do with the pixels.
func paintingRows() (rows []row) {
	path := cameraScene(24).convert("fast")
	env, stop := virtualScreenOf("3840x2160")
	defer stop()
	check(os.MkdirAll(filepath.Join(scratch, "jlx"), 0o700))
	remembered := filepath.Join(scratch, "jlx", "settings.json")
	defer os.Remove(remembered)
	for _, size := range [][2]int{{1280, 720}, {1920, 1080}, {3840, 2160}} {
		check(os.WriteFile(remembered, fmt.Appendf(nil, `{"version": 1, "width": %d, "height": %d}`, size[0], size[1]), 0o600))
		play := exec.Command(program, "play", path, "--rate", "485", "--loop", "--stats", "--exit-after", "10s")
		play.Env = append(env, "FYNE_SCALE=1")
		var stats struct{ Shown, Seconds float64 }
		check(json.Unmarshal(output(play), &stats))
		rows = append(rows, row{What: fmt.Sprintf("play --rate 485 in a window of %d×%d, under Xvfb", size[0], size[1]),
			Result: fmt.Sprintf("%.1f painted/s", stats.Shown/stats.Seconds)})
	}
	return rows
}
