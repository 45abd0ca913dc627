//go:build window

// Package windows tests the installed Windows program under Wine. Run it by make test-windows,
// which prepares the Wine prefix.
package windows

import (
	"errors"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/windowtest"
)

// A wine is a running Wine prefix on a screen of its own.
type wine struct {
	*windowtest.Screen
	t *testing.T
}

func startWine(t *testing.T) wine {
	w := wine{windowtest.NewScreen(t), t}
	w.Env = append(w.Env, "JLX_DIALOGS=")
	t.Cleanup(func() {
		_ = exec.Command("wineserver", "--kill").Run()
		_ = exec.Command("wineserver", "--wait").Run()
	})
	// The services outlive the command that starts them, so it must have no pipes.
	if err := errors.Join(w.Command("wineserver", "--persistent").Run(), w.Command("wine", "cmd", "/c", "exit").Run()); err != nil {
		t.Fatal(err)
	}
	return w
}

// with returns a wine for a subtest, with more in its environment.
func (w wine) with(t *testing.T, env ...string) wine {
	return wine{w.For(t, env...), t}
}

// run returns what a program prints, and its status.
func (w wine) run(args ...string) (printed string, status int) {
	w.t.Helper()
	cmd := w.Command("wine", args...)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		w.t.Fatal(err)
	}
	return strings.TrimSpace(string(output)), cmd.ProcessState.ExitCode()
}

func (w wine) mustRun(args ...string) string {
	w.t.Helper()
	printed, status := w.run(args...)
	if status != 0 {
		w.t.Fatalf("%q ended with status %d: %s", args, status, printed)
	}
	return printed
}

// doubleClick opens a file as Explorer would, and waits for a window whose title matches.
func (w wine) doubleClick(title string, fileAndArguments ...string) *windowtest.Window {
	w.t.Helper()
	return w.StartOther(title, "wine", slices.Concat([]string{`C:\test\explorer.exe`}, fileAndArguments)...)
}

// awaitStartScreen waits for the first paint, and returns a point of it that is blue.
func awaitStartScreen(window *windowtest.Window) (blue image.Point) {
	window.Wait("the start screen", func() bool {
		screen := window.Screenshot()
		for y := 0; y < screen.Bounds().Dy(); y += 16 {
			for x := 0; x < screen.Bounds().Dx(); x += 16 {
				blue = image.Pt(x, y)
				if isBlue(screen, blue) {
					return true
				}
			}
		}
		return false
	})
	return blue
}

func isBlue(screen image.Image, at image.Point) bool {
	r, _, b, _ := screen.At(at.X, at.Y).RGBA()
	return r < 0x7000 && b > 0xd000
}

// onLinux returns the path of a file on the drive C.
func onLinux(path string) string {
	return filepath.Join(os.Getenv("WINEPREFIX"), "drive_c", strings.ReplaceAll(strings.TrimPrefix(path, "C:"), `\`, "/"))
}

func exists(path string) bool {
	_, err := os.Stat(onLinux(path))
	return err == nil
}
