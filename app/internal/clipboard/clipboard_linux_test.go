//go:build !nogui

package clipboard

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/windowtest"
)

func noise(size int) []byte {
	file := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(file)
	return file
}

// useScreen starts an X server, and returns what pastes from it.
func useScreen(t *testing.T) (paste func(target string) ([]byte, error)) {
	xclip, err := exec.LookPath("xclip")
	if err != nil {
		t.Skip("needs xclip")
	}
	screen := windowtest.NewScreen(t)
	t.Setenv("DISPLAY", screen.Display)
	t.Setenv("WAYLAND_DISPLAY", "")
	return func(target string) ([]byte, error) {
		return screen.Command(xclip, "-selection", "clipboard", "-out", "-target", target).Output()
	}
}

func TestX11ProgramsPasteTheLastPictureAndNoText(t *testing.T) {
	paste := useScreen(t)
	// The largest request is 16 MiB.
	for _, size := range []int{1, 17<<20 + 3, 70_001} {
		file := noise(size)
		caveat, err := CopyPNG(t.Context(), file)
		if caveat != "" || err != nil {
			t.Fatalf("%d bytes: %q, %v", size, caveat, err)
		}
		for range 2 {
			if got, err := paste(pngType); err != nil || !bytes.Equal(got, file) {
				t.Errorf("pasted %d bytes that are not the %d copied (%v)", len(got), size, err)
			}
		}
	}
	if got, err := paste("TARGETS"); string(got) != "TARGETS\nimage/png\n" {
		t.Errorf("the targets are %q (%v)", got, err)
	}
	if got, err := paste("UTF8_STRING"); err == nil {
		t.Errorf("pasted %d bytes as text", len(got))
	}
}

func TestWaylandCopyIsClaimedOnlyIfItPastes(t *testing.T) {
	const keep, give = `/bin/cat >"$PATH/held"`, `/bin/cat "$PATH/held"`
	for _, c := range []struct {
		name, copy, paste string
		hasX11            bool
		caveat, failure   string
	}{
		{name: "kept", copy: keep, paste: give},
		{name: "ignored", copy: keep, paste: "echo an older picture", failure: "did not keep it"},
		{name: "no compositor", copy: "exit 1", paste: give, failure: "could not reach"},
		{name: "not installed", failure: "install the package wl-clipboard"},
		{name: "only Xwayland", hasX11: true, caveat: "only into X11 programs"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("DISPLAY", "")
			var paste func(string) ([]byte, error)
			if c.hasX11 {
				paste = useScreen(t)
			}
			programs := t.TempDir()
			for name, script := range map[string]string{"wl-copy": c.copy, "wl-paste": c.paste} {
				if script == "" {
					continue
				}
				if err := os.WriteFile(filepath.Join(programs, name), []byte("#!/bin/sh\n"+script+"\n"), 0o755); err != nil {
					t.Fatal(err)
				}
			}
			t.Setenv("PATH", programs)
			t.Setenv("WAYLAND_DISPLAY", filepath.Join(programs, "socket"))

			file := noise(100_000)
			caveat, err := CopyPNG(t.Context(), file)
			if (caveat == "") != (c.caveat == "") || !strings.Contains(caveat, c.caveat) {
				t.Errorf("the caveat is %q, want %q", caveat, c.caveat)
			}
			if (err == nil) != (c.failure == "") || err != nil && !strings.Contains(err.Error(), c.failure) {
				t.Errorf("the error is %v, want %q", err, c.failure)
			}
			if c.hasX11 {
				if got, err := paste(pngType); !bytes.Equal(got, file) {
					t.Errorf("X11 pasted %d other bytes (%v)", len(got), err)
				}
			}
		})
	}
}
