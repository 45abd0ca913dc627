package windowtest

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/fixture"
)

// A Screen is a virtual display and an empty home folder. Windows opened on it
// one after another share their settings.
type Screen struct {
	// Env is the environment of the programs that run on it, and may be added to.
	Env []string
	// Display is the value of DISPLAY in it.
	Display string

	t      testing.TB
	folder string
}

// NewScreen starts a screen, which ends with the test.
func NewScreen(t testing.TB) *Screen {
	t.Helper()
	return NewScreenOf(t, image.Pt(1280, 800))
}

// NewScreenOf is NewScreen for another size.
func NewScreenOf(t testing.TB, size image.Point) *Screen {
	t.Helper()
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("needs " + tool)
		}
	}
	s := &Screen{t: t, folder: t.TempDir()}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", fmt.Sprintf("%dx%dx24", size.X, size.Y), "-fbdir", s.folder, "-nolisten", "tcp", "-noreset", "-nocursor")
	stdout, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	kill := func() { _ = server.Process.Kill() }
	t.Cleanup(func() {
		defer time.AfterFunc(fixture.Timeout, kill).Stop()
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	defer time.AfterFunc(fixture.Timeout, kill).Stop()
	number, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb named no display: %v", err)
	}
	s.Display = ":" + strings.TrimSpace(number)
	s.Env = append(os.Environ(), "DISPLAY="+s.Display, "WAYLAND_DISPLAY=", "FYNE_SCALE=1", "LC_ALL=C.UTF-8", "JLX_DIALOGS=builtin")
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"} {
		s.Env = append(s.Env, name+"="+filepath.Join(s.folder, "home"))
	}
	return s
}

// NoOpenGL is a line for Env, by which Mesa offers only the version that Windows has without a driver.
const NoOpenGL = "MESA_GL_VERSION_OVERRIDE=1.1"

// For returns the same screen for a subtest, with more in its environment.
func (s *Screen) For(t testing.TB, env ...string) *Screen {
	return &Screen{Env: slices.Concat(s.Env, env), Display: s.Display, t: t, folder: s.folder}
}

// Command returns a command that will run on the screen, and is killed if it hangs.
func (s *Screen) Command(name string, args ...string) *exec.Cmd {
	cmd := fixture.Command(s.t, name, args...)
	cmd.Env = s.Env
	return cmd
}

// pixels reads the screen from the XWD file in which Xvfb keeps it.
func (s *Screen) pixels() *image.RGBA {
	s.t.Helper()
	const headerSize, width, height, stride, colours, colourSize = 0, 4, 5, 12, 19, 12
	file, err := os.ReadFile(filepath.Join(s.folder, "Xvfb_screen0"))
	if err != nil {
		s.t.Fatal(err)
	}
	field := func(i int) int { return int(binary.BigEndian.Uint32(file[4*i:])) }
	rows := file[field(headerSize)+colourSize*field(colours):]
	img := image.NewRGBA(image.Rect(0, 0, field(width), field(height)))
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			bgr := rows[y*field(stride)+4*x:]
			img.SetRGBA(x, y, color.RGBA{R: bgr[2], G: bgr[1], B: bgr[0], A: 0xff})
		}
	}
	return img
}
