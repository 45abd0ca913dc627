package windowtest

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/fixture"
)

// A Window is the running program. It lies at the screen's top left corner, so
// its coordinates are the screen's.
type Window struct {
	*Screen
	*Process
	t  testing.TB
	id string
}

// Start runs the program on a new screen.
func Start(t testing.TB, args ...string) *Window {
	t.Helper()
	return NewScreen(t).Start(args...)
}

// Start runs the program, and returns when its window has the keyboard. If the
// test fails, its last screen is left in the test's artifact folder.
func (s *Screen) Start(args ...string) *Window {
	s.t.Helper()
	return s.await(s.Launch(args...))
}

// StartOther is Start for any command, and a window whose title matches a pattern.
func (s *Screen) StartOther(title, command string, args ...string) *Window {
	s.t.Helper()
	return s.awaitTitle(s.launch(exec.Command(command, args...)), title)
}

func (s *Screen) await(p *Process) *Window {
	s.t.Helper()
	return s.awaitTitle(p, "JLX Player$")
}

func (s *Screen) awaitTitle(p *Process, title string) *Window {
	s.t.Helper()
	w := &Window{Screen: s, Process: p, t: s.t}
	s.t.Cleanup(func() {
		if s.t.Failed() {
			w.Save(filepath.Join(s.t.ArtifactDir(), "screen.png"))
		}
	})
	w.id = w.find(title)
	w.xdotool("windowmove", w.id, "0", "0", "windowfocus", "--sync", w.id)
	return w
}

// find waits for a window whose title matches a pattern.
func (w *Window) find(title string) string {
	w.t.Helper()
	var ids []string
	w.Wait("the window "+title, func() bool {
		ids = w.visible(title)
		return len(ids) > 0
	})
	return ids[0]
}

func (w *Window) visible(title string) (ids []string) {
	found, _ := w.Command("xdotool", "search", "--onlyvisible", "--name", title).Output()
	return strings.Fields(string(found))
}

// Focus waits for a window whose title matches a pattern, and gives it the keyboard.
func (w *Window) Focus(title string) {
	w.t.Helper()
	w.xdotool("windowfocus", "--sync", w.find(title))
}

// Count returns how many windows with a title are on the screen.
func (w *Window) Count() int { return len(w.visible(".")) }

func (w *Window) xdotool(args ...string) string {
	w.t.Helper()
	return strings.TrimSpace(string(output(w.t, w.Command("xdotool", args...))))
}

// Wait polls until done reports true, and else fails the test.
func (w *Window) Wait(what string, done func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(fixture.Timeout); !done(); {
		select {
		case <-w.exited:
			w.t.Fatalf("the program ended (%v) while waiting for %s", w.cmd.ProcessState, what)
		case <-time.After(25 * time.Millisecond):
		}
		if time.Now().After(deadline) {
			if w.id == "" {
				w.t.Fatalf("waited in vain for %s", what)
			}
			w.t.Fatalf("waited in vain for %s; the title is %q", what, w.Title())
		}
	}
}

// Title returns the window's title.
func (w *Window) Title() string {
	w.t.Helper()
	return w.xdotool("getwindowname", w.id)
}

// WaitTitle waits for exactly this title.
func (w *Window) WaitTitle(title string) {
	w.t.Helper()
	w.Wait(strconv.Quote(title), func() bool { return w.Title() == title })
}

var pausedTitle = regexp.MustCompile(`^.+ · frame (-?\d+) · JLX Player$`)

// Frame returns the number in the title, which has one only while paused.
func (w *Window) Frame() (number int, paused bool) {
	w.t.Helper()
	match := pausedTitle.FindStringSubmatch(w.Title())
	if match == nil {
		return 0, false
	}
	number, err := strconv.Atoi(match[1])
	return number, err == nil
}

// WaitFrame waits until the window is paused at a frame.
func (w *Window) WaitFrame(number int) {
	w.t.Helper()
	w.Wait(fmt.Sprint("frame ", number), func() bool {
		n, paused := w.Frame()
		return paused && n == number
	})
}

// Settle waits until the window is paused and its title has stopped changing,
// and returns the frame that it names.
func (w *Window) Settle() (number int) {
	w.t.Helper()
	since := time.Now()
	w.Wait("a paused picture", func() bool {
		if n, paused := w.Frame(); !paused || n != number {
			number, since = n, time.Now()
		}
		return time.Since(since) > 600*time.Millisecond
	})
	return number
}

// Resize gives the window a size in pixels.
func (w *Window) Resize(size image.Point) {
	w.t.Helper()
	w.xdotool("windowsize", "--sync", w.id, strconv.Itoa(size.X), strconv.Itoa(size.Y))
}

// Keys presses keys in a burst. They have xdotool's names, such as "ctrl+Right".
func (w *Window) Keys(keys ...string) {
	w.t.Helper()
	w.xdotool(append([]string{"key", "--delay", "2"}, keys...)...)
}

// Type types a text.
func (w *Window) Type(text string) {
	w.t.Helper()
	w.xdotool("type", "--delay", "4", "--", text)
}

// moveTo pauses afterwards, since the window looks at the pointer only 60 times a second.
func moveTo(p image.Point) []string {
	return []string{"mousemove", strconv.Itoa(p.X), strconv.Itoa(p.Y), "sleep", "0.04"}
}

// Click clicks the left button.
func (w *Window) Click(at image.Point) {
	w.t.Helper()
	w.xdotool(append(moveTo(at), "click", "1")...)
}

// Drag holds the left button from the first point to the last.
func (w *Window) Drag(path ...image.Point) {
	w.t.Helper()
	args := append(moveTo(path[0]), "mousedown", "1")
	for _, p := range path[1:] {
		args = append(args, moveTo(p)...)
	}
	w.xdotool(append(args, "mouseup", "1")...)
}

// Screenshot returns the pixels of the screen.
func (w *Window) Screenshot() image.Image {
	w.t.Helper()
	return w.pixels()
}

// Save writes a screenshot as a PNG file.
func (w *Window) Save(path string) {
	w.t.Helper()
	var file bytes.Buffer
	err := png.Encode(&file, w.pixels())
	if err == nil {
		err = os.WriteFile(path, file.Bytes(), 0o666)
	}
	if err != nil {
		w.t.Error(err)
	}
}

// Quit presses Ctrl+Q, checks that the program ends well, and returns its output.
func (w *Window) Quit() []byte {
	w.t.Helper()
	w.Keys("ctrl+q")
	if state := w.Exit(); !state.Success() {
		w.t.Fatalf("the program ended with %v", state)
	}
	return w.stdout.Bytes()
}

// WaitAsleep waits until the window's loop has stopped polling for events, which
// shows in how often the system switches to its thread.
func (w *Window) WaitAsleep() {
	w.t.Helper()
	const quiet = 1200 * time.Millisecond // longer than the loop's first doze
	var switches []byte
	var since time.Time
	w.Wait("the loop to sleep", func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", w.cmd.Process.Pid))
		if err != nil {
			w.t.Skip("needs /proc")
		}
		if now := contextSwitches.Find(status); !bytes.Equal(now, switches) {
			switches, since = now, time.Now()
		}
		return time.Since(since) > quiet
	})
}

var contextSwitches = regexp.MustCompile(`\nvoluntary_ctxt_switches:.*`)
