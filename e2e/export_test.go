//go:build window

package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/windowtest"
)

func TestDarkDataExportsAsRecordedAndAsDisplayed(t *testing.T) {
	folder := t.TempDir()
	in := filepath.Join(folder, "dark.cine")
	l := frame.Layout{Width: 96, Height: 64, Bits: 12, Pixel: frame.Grey}
	camerafile.Save(t, in, camerafile.Cine{Recording: camerafile.Recording{Layout: l, Frames: 5, Rate: 1000, Paint: func(index int, f *frame.Frame) {
		for i := range f.Pix16() {
			f.Pix16()[i] = uint16(60 + index + i%l.Width)
		}
	}}})
	w := windowtest.Start(t, in)
	w.Settle()
	waitFor := func(pattern string, files int) {
		w.Wait(pattern, func() bool {
			found, _ := filepath.Glob(filepath.Join(folder, pattern))
			return len(found) == files
		})
	}

	// From the name, three Tabs lead to the kind of export, and five more to the pixels.
	toKind := []string{"ctrl+e", "Tab", "Tab", "Tab"}
	w.Keys(append(toKind, "Down", "Down", "Return")...)
	waitFor("dark_data.tif", 1)
	w.Keys(append(toKind, "Up", "Up", "Tab", "Tab", "Tab", "Tab", "Tab", "Down", "Return")...)
	waitFor("dark_png_displayed/*.png", 5)
	// The files come before the end of their job, until which quitting would ask first.
	w.Settle()
	w.Quit()

	stack, slides := filepath.Join(folder, "dark_data.tif"), filepath.Join(folder, "dark_png_displayed")
	if !bytes.Equal(windowtest.Run(t, "export", stack, "-"), windowtest.Run(t, "export", in, "-")) {
		t.Error("the stack does not hold the recorded values")
	}
	shown := windowtest.Run(t, "export", slides, "-")
	if len(shown) != 5*l.Width*l.Height || slices.Min(shown) > 10 || slices.Max(shown) < 245 {
		t.Errorf("the slides have %d samples, from %d to %d", len(shown), slices.Min(shown), slices.Max(shown))
	}
	entries, _ := os.ReadDir(folder)
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), ".json") {
			t.Errorf("viewing and exporting wrote %s", e.Name())
		}
	}
}
