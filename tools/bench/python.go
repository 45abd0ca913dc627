//go:build peers

package main

import (
	"cmp"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const smallCine = "../shared/formats/cine/cine_legacy.cine"

func measurePython() []row { return append(measureRandomFrames(), measureReadingInOrder()...) }

func measureRandomFrames() []row {
	const rounds = 5
	archive := filepath.Join(scratch, "small-frames.jlx")
	output(exec.Command(program, "convert", smallCine, archive))
	tasks := []func() time.Duration{timeOurPython("random", smallCine), timeOurPython("random", archive)}
	pims := pythonWithPims()
	if pims != "" {
		tasks = append(tasks, timePython(pims, "pims", "random", smallCine))
	}
	took := bestOf(rounds, tasks...)
	rows := []row{
		{"a random 128×128 frame of a real cine", fmt.Sprintf("%.3f ms", took[0].Seconds()*1e3), "pims is not installed"},
		{"the same of a fast archive", fmt.Sprintf("%.3f ms", took[1].Seconds()*1e3), ""},
	}
	if pims != "" {
		rows[0].Ratio = fmt.Sprintf("%.2f× pims", speedUp(took[0], took[2]))
	}
	return rows
}

// measureReadingInOrder times all from the start of the program to its end.
func measureReadingInOrder() []row {
	const frames, rounds = 256, 5
	s := loadScene(headlineScene).reshoot(frames)
	path := s.convert("fast")
	took := bestOf(rounds, func() time.Duration { return timeExportIntoPipe(path) }, timeOurPython("loop", path), timeOurPython("index", path))
	inOrder := func(what string, ours time.Duration) row {
		return row{what, fmt.Sprintf("%.0f frames/s", frames/ours.Seconds()), fmt.Sprintf("%.0f%% of export into a pipe", 100*speedUp(ours, took[0]))}
	}
	return []row{
		inOrder(fmt.Sprintf("a loop over a fast archive of %d×%d", s.Width, s.Height), took[1]),
		inOrder("the same, asking for each index", took[2]),
	}
}

func timeExportIntoPipe(path string) time.Duration {
	c := exec.Command(program, "export", path, "-")
	pipe, buffer := must(c.StdoutPipe()), make([]byte, 1<<20)
	began := time.Now()
	check(c.Start())
	must(io.CopyBuffer(struct{ io.Writer }{io.Discard}, struct{ io.Reader }{pipe}, buffer))
	check(c.Wait())
	return time.Since(began)
}

func timeOurPython(way, path string) func() time.Duration {
	return timePython(cmp.Or(os.Getenv("PYTHON"), "python3"), "jlx", way, path)
}

// timePython returns a task that leaves out the start of the interpreter.
func timePython(python, reader, way, path string) func() time.Duration {
	return func() time.Duration {
		c := exec.Command(python, "tools/bench/reading.py", reader, way, path)
		c.Env = append(os.Environ(), "PYTHONPATH=python/src", "JLX_PROGRAM="+program)
		return time.Duration(must(strconv.ParseFloat(strings.TrimSpace(string(output(c))), 64)) * float64(time.Second))
	}
}

// pythonWithPims returns an interpreter that has pims, or nothing. Debian lacks that
// package, so it comes from conda-forge, and is kept in the user's cache folder.
func pythonWithPims() string {
	home := filepath.Join(must(os.UserCacheDir()), "jlx-tests", "pims")
	python := filepath.Join(home, "bin", "python")
	if exec.Command(python, "-c", "import pims").Run() == nil {
		return python
	}
	if said, err := exec.Command("micromamba", "create", "-q", "-y", "-p", home, "-c", "conda-forge", "pims").CombinedOutput(); err != nil {
		log.Printf("pims is left out, since micromamba did not install it: %v\n%s", err, said)
		return ""
	}
	return python
}
