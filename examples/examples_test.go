// Package examples_test runs the examples as a reader would.
package examples_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	c := exec.Command(name, args...)
	c.Stderr = t.Output()
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	return string(out)
}

// recording has the frames -1, 0 and 1, whose brightest samples are 1000, 1001 and 1002.
func recording(t *testing.T) string {
	return camerafile.Save(t, filepath.Join(t.TempDir(), "shot.cine"), camerafile.Cine{First: -1, Recording: camerafile.Recording{
		Layout: frame.Layout{Width: 8, Height: 4, Bits: 12, Pixel: frame.Grey}, Frames: 3, Rate: 1000,
		Paint: func(index int, f *frame.Frame) { f.SetSample(5, 2, 0, uint16(1000+index)) },
	}})
}

func TestGoExampleReadsARecording(t *testing.T) {
	if got := run(t, "go", "run", "./go", recording(t)); got != "-1 1000\n0 1001\n1 1002\n" {
		t.Errorf("printed %q", got)
	}
}

func TestPythonExampleReadsARecording(t *testing.T) {
	fixture.SkipUnderRace(t)
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import numpy").Run() != nil {
			continue
		}
		bin := t.TempDir()
		run(t, "go", "build", "-tags", "nogui", "-o", bin, "..")
		t.Setenv("PATH", fmt.Sprintf("%s%c%s", bin, os.PathListSeparator, os.Getenv("PATH")))
		if got := run(t, python, filepath.Join("python", "read_frames.py"), recording(t)); got != "1000\n1001\n1002\n" {
			t.Errorf("printed %q", got)
		}
		return
	}
	t.Skip("needs Python with numpy")
}
