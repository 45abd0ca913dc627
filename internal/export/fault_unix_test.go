//go:build unix

package export

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.org/jlx/frame"
)

// A limit on the size of files makes writes fail as a full disk does.
func TestFullDiskLeavesNothing(t *testing.T) {
	var limit syscall.Rlimit
	check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 19, Max: limit.Max}))
	defer func() { check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()

	src := camera(frame.Layout{Width: 800, Height: 700, Bits: 8, Pixel: frame.Grey}, 3)
	eachOutput(t, src, func(t *testing.T, j *Job, folder string) {
		err := j.Run(t.Context(), nil)
		if err == nil || !strings.Contains(err.Error(), "write "+j.Target.Path) || strings.Contains(err.Error(), ".partial") {
			t.Errorf("got %v", err)
		}
		wantEmpty(t, folder)
	})
}

func TestFailingFFmpegIsExplained(t *testing.T) {
	for script, want := range map[string]string{
		"":           "ffmpeg is not installed",
		"kill -9 $$": "signal: killed",
		"exit 0":     "ffmpeg failed",
		"echo \"Unknown encoder 'libx264'\" >&2; exit 1":          "Unknown encoder",
		"/bin/cat >/dev/null; echo 'No space left on device' >&2": "No space left",
	} {
		programs := t.TempDir()
		t.Setenv("PATH", programs)
		if script != "" {
			check(t, os.WriteFile(filepath.Join(programs, "ffmpeg"), []byte("#!/bin/sh\n"+script), 0o777))
		}
		j := newJob(t, camera(grey8, 200), "a.mp4")
		if err := j.Run(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
		wantEmpty(t, filepath.Dir(j.Target.Path))
	}
}
