//go:build !nogui

// Package app is the window: it draws the player's state, and turns keys and
// the pointer into the player's commands.
//
// Everything here belongs to the main goroutine, unless it says otherwise.
// Features are listed in feature.go.
package app

import (
	"context"
	"errors"
	"log"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"github.com/go-gl/glfw/v3.4/glfw"
	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/assets"
	"example.org/jlx/internal/filter"
	"example.org/jlx/internal/input"
	"example.org/jlx/internal/recipe"
	"example.org/jlx/internal/selection"
	"example.org/jlx/scheduler"
)

const (
	programName = "JLX Player"
	programID   = "org.example.jlx"
)

var programIcon = fyne.NewStaticResource("icon.png", assets.Icon)

// Options say what the window opens, and how it begins.
type Options struct {
	// Inputs are none for the start screen, one recording, or two to compare.
	Inputs    []string
	Input     input.Options
	Scheduler *scheduler.Scheduler

	// Recipe replaces the one remembered for the first input. Frames replaces
	// its range, and Filters its filters, unless they are empty.
	Recipe  *recipe.Recipe
	Frames  selection.Frames
	Filters filter.Specs

	Play, Reverse, Loop, EveryFrame bool
	// Rate is in recorded frames a second; 0 means 30.
	Rate float64
	// ExitAfter closes the window so long after its first picture; 0 means never.
	ExitAfter time.Duration

	// Started is when the process did.
	Started time.Time
	Version string
}

// Stats are the figures of playback, over all the recordings that were open.
type Stats struct {
	// Shown counts the different frames that were really painted.
	Shown int `json:"shown"`
	// Skipped frames were passed over because the rate exceeds the screen's.
	Skipped int `json:"skipped"`
	// Dropped frames were due, but not ready.
	Dropped      int     `json:"dropped"`
	FirstFrameMS float64 `json:"first_frame_ms"`
	// Seconds is the time spent playing.
	Seconds float64 `json:"seconds"`
}

// Run shows the window until the user closes it or ctx ends. Call it once, from
// the main goroutine. SIGINT and SIGTERM close the window too.
//
// An input that does not open is reported in the window, and returned as an
// error at the end unless something else was opened. With Play or ExitAfter it
// ends the run at once.
func Run(ctx context.Context, options Options) (Stats, error) {
	if err := checkDisplay(runtime.GOOS, os.Getenv); err != nil {
		return Stats{}, err
	}
	if os.Getenv("WAYLAND_DISPLAY") == "" && os.Getenv("DISPLAY") != "" {
		// Otherwise Wayland is tried first, and its library complains on the terminal.
		_ = os.Setenv("XDG_SESSION_TYPE", "x11")
	}
	messages := &toolkitLog{}
	log.SetFlags(0)
	log.SetOutput(messages)
	fyneapp.SetMetadata(fyne.AppMetadata{ID: programID, Name: programName, Version: options.Version, Icon: programIcon,
		Migrations: map[string]bool{"fyneDo": true}})
	a := fyneapp.NewWithID(programID)
	a.Settings().SetTheme(look.Theme())

	w, err := startWindow(ctx, a, options, messages)
	if err != nil {
		return Stats{}, err
	}
	// Fyne listens for signals too, and would swallow the second one, which should kill.
	defer context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt, syscall.SIGTERM) })()
	a.Lifecycle().SetOnStarted(func() { mainloop.Start(w.maySleep) })
	a.Run()
	return w.finish()
}

func (w *window) maySleep() bool {
	// An entry's cursor blinks.
	_, typing := w.canvas.Focused().(*ui.Entry)
	return !typing && !w.quitting
}

func checkDisplay(system string, getenv func(string) string) error {
	if system == "windows" || system == "darwin" || getenv("DISPLAY") != "" || getenv("WAYLAND_DISPLAY") != "" {
		return nil
	}
	return errors.New("the viewer needs a display, and DISPLAY is not set: run it on a desktop, through ssh -X or under xvfb-run; the other commands need none")
}

// startWindow turns Fyne's panic at a display that does not answer into an error.
func startWindow(ctx context.Context, a fyne.App, options Options, messages *toolkitLog) (w *window, err error) {
	defer func() {
		if messages.cause == "" {
			return
		}
		if recover() != nil {
			err = errors.New("the viewer cannot use the display (" + messages.cause + "): check DISPLAY, and that OpenGL 2.1 is installed")
		}
	}()
	host := a.NewWindow(programName)
	w = newWindow(ctx, a, host, options)
	// Reading begins while the graphics driver starts.
	w.openInputs()
	host.Show()
	fitScreen(host)
	return w, nil
}

// fitScreen shrinks a window that is larger than the screen, as it may be at double scale.
func fitScreen(host fyne.Window) {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	size, scale := host.Canvas().Size(), host.Canvas().Scale()
	if room := fyne.NewSize(float32(width)/scale, float32(height)/scale).Max(leastSize); size.Min(room) != size {
		host.Resize(size.Min(room))
	}
}

// toolkitLog passes what Fyne logs on to logrus.
type toolkitLog struct {
	// cause is that of a failure to reach the display.
	cause string
}

func (t *toolkitLog) Write(line []byte) (int, error) {
	text := strings.TrimSpace(string(line))
	if strings.Contains(text, "PlatformError") || strings.Contains(text, "Unavailable") || strings.Contains(text, "NotInitialized") {
		t.cause = strings.TrimPrefix(text, "Cause: ")
	}
	logrus.Debug(text)
	return len(line), nil
}
