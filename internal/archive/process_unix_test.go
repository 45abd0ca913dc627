//go:build unix

package archive

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/fixture"
)

// child returns a process that does one job of TestChildProcess.
func child(t *testing.T, job, path string, name codec.Name) *exec.Cmd {
	cmd := fixture.Command(t, os.Args[0], "-test.run=^TestChildProcess$")
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0", "ARCHIVE_JOB="+job, "ARCHIVE_PATH="+path, "ARCHIVE_CODEC="+string(name))
	return cmd
}

// TestChildProcess is the other half of the tests that need a real process.
func TestChildProcess(t *testing.T) {
	job, path, o := os.Getenv("ARCHIVE_JOB"), os.Getenv("ARCHIVE_PATH"), Options{Codec: codec.Name(os.Getenv("ARCHIVE_CODEC"))}
	job, full := strings.CutSuffix(job, " on a full disk")
	if full {
		check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 3000, Max: 3000}))
	}
	var err error
	switch job {
	case "record":
		o.Progress = func(r progress.Report) { fmt.Println(r.Done) }
		_, err = Record(t.Context(), newScheduler(t, 2), Feed{Reader: os.Stdin, Layout: grey8, Rate: live(0).Facts.Rate}, path, o)
	case "convert":
		_, err = Convert(t.Context(), whole(t, live(100)), path, o)
	case "restore":
		_, err = Restore(t.Context(), newScheduler(t, 2), open(t, path), filepath.Dir(path), o)
	}
	check(t, err)
}

func TestKilledRecordingOpensWithEveryFrameWritten(t *testing.T) {
	const frames = 1500
	src := live(frames)
	raw := rawSamples(t, src)
	for _, test := range []struct {
		codec        codec.Name
		sent, killAt int
	}{
		{codec.Fast, 1, 1}, {codec.Fast, 21, 21}, {codec.Fast, frames, 5}, {codec.LX2, frames, 1020}, {codec.JLX, 9, 9}, {codec.JLX, frames, 40},
	} {
		path := filepath.Join(t.TempDir(), "a.jlx")
		cmd := child(t, "record", path, test.codec)
		stdin, reports := must(cmd.StdinPipe()), bufio.NewScanner(must(cmd.StdoutPipe()))
		check(t, cmd.Start())
		// The write fails if the process is killed first.
		go func() { _, _ = stdin.Write(raw[:test.sent*grey8.Size()]) }()
		written := 0
		for reports.Scan() {
			written++
			if written == test.killAt {
				check(t, cmd.Process.Kill())
			}
		}
		if err := cmd.Wait(); err == nil || written < test.killAt {
			t.Fatalf("%+v: the process ended, or hung, after %d frames: %v", test, written, err)
		}
		got := open(t, path)
		checkFrames(t, got, src, upTo(got.Info().Frames))
		if got.Info().Frames < written || len(got.Info().Warnings) == 0 {
			t.Errorf("%+v: %d frames of %d; warnings: %q", test, got.Info().Frames, written, got.Info().Warnings)
		}
	}
}

func TestFullDiskGivesAnErrorAndNoHalfFile(t *testing.T) {
	run := func(job, path string, name codec.Name) {
		cmd := child(t, job+" on a full disk", path, name)
		cmd.Stdin = bytes.NewReader(rawSamples(t, live(100)))
		if out, err := cmd.CombinedOutput(); err == nil || !bytes.Contains(out, []byte("cannot write")) {
			t.Errorf("%s with %s: %v\n%s", job, name, err, out)
		}
	}
	for _, name := range []codec.Name{codec.JLX, codec.Fast} {
		path := filepath.Join(t.TempDir(), "a.jlx")
		run("convert", path, name)
		checkEmpty(t, filepath.Dir(path))
		run("record", path, name)
		got := open(t, path)
		checkFrames(t, got, live(100), upTo(got.Info().Frames))
	}
	path, _ := convert(t, whole(t, open(t, writeFile(t, "a.ser", serFile(grey8, 30)))), codec.Fast)
	run("restore", path, codec.Fast)
	check(t, os.Remove(path))
	checkEmpty(t, filepath.Dir(path))
}
