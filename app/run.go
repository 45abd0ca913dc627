//go:build !nogui

// Package app is the window's shell: start-up, layout, menus and quitting. What is
// open lives in the workspace, and each feature in a package under internal/panel.
// It exports nothing, and is started through internal/cli/viewer.
//
// Everything here and below belongs to the main goroutine, unless it says otherwise.
package app

import (
	"context"
	"log"
	"os"
	"os/signal"
	"reflect"
	"runtime"
	"strings"
	"syscall"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.4/glfw"
	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/finder"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/version"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/imaging/lettering"
)

const (
	programName = "JLX Player"
	programID   = "org.example.jlx"
)

func init() { viewer.Run = run }

func programIcon() fyne.Resource { return fyne.NewStaticResource("icon.png", viewer.Icon) }

func run(ctx context.Context, options viewer.Options) (viewer.Stats, error) {
	if err := checkDisplay(runtime.GOOS, os.Getenv); err != nil {
		return viewer.Stats{}, err
	}
	if os.Getenv("WAYLAND_DISPLAY") == "" && os.Getenv("DISPLAY") != "" {
		// Otherwise Wayland is tried first, and its library complains on the terminal.
		_ = os.Setenv("XDG_SESSION_TYPE", "x11")
	}
	messages := &toolkitLog{}
	log.SetFlags(0)
	log.SetOutput(messages)
	fyneapp.SetMetadata(fyne.AppMetadata{ID: programID, Name: programName, Version: version.Number, Icon: programIcon(),
		Migrations: map[string]bool{"fyneDo": true}})
	a := fyneapp.NewWithID(programID)
	a.Settings().SetTheme(look.Theme())
	dropStopHook(a)

	// In a macOS bundle GLFW would change the folder that relative paths start from.
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	opened := finder.Listen()
	go lettering.FindSystemFonts()
	w, err := startWindow(ctx, a, options, messages)
	if err != nil {
		return viewer.Stats{}, err
	}
	go w.takeFromFinder(opened)
	// Fyne listens for signals too, and would swallow the second one, which should kill.
	defer context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt, syscall.SIGTERM) })()
	a.Lifecycle().SetOnStarted(func() { mainloop.Start(w.maySleep) })
	a.Run()
	return w.finish()
}

// dropStopHook removes the hook by which Fyne saves its preferences, of which we
// have none. Fyne hands that hook to its loop while the loop is ending. If it arrives
// between the draining of the loop's queue and its closing, nothing answers it, and
// Run never returns. For the same reason, never set Lifecycle.SetOnStopped.
func dropStopHook(a fyne.App) {
	a.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }).SetOnStoppedHookExecuted(nil)
}

func (w *window) maySleep() bool {
	// An entry's cursor blinks.
	_, typing := w.canvas.Focused().(*ui.Entry)
	return !typing && !w.ws.IsShuttingDown()
}

func checkDisplay(system string, getenv func(string) string) error {
	if system == "windows" || system == "darwin" || getenv("DISPLAY") != "" || getenv("WAYLAND_DISPLAY") != "" {
		return nil
	}
	return viewer.StartError("the viewer needs a display, and DISPLAY is not set: run it on a desktop, through ssh -X or under xvfb-run; the other commands need none")
}

// cannotDraw gives the cause of a failure to make the window, and the way out.
func cannotDraw(cause string) error {
	if runtime.GOOS == "windows" {
		return viewer.StartError("the viewer needs OpenGL 2.1, which this screen does not have (" + cause + ").\n\n" +
			"Install the driver from the maker of the graphics card. Over Remote Desktop, start the viewer at the computer's own screen, and then connect. " +
			"Where neither helps, as in a virtual machine, put the files of Mesa's software OpenGL for Windows beside the program.\n\n" +
			"The commands of jlx.exe work without OpenGL.")
	}
	return viewer.StartError("the viewer cannot use the display (" + cause + "): check DISPLAY, and that OpenGL 2.1 is installed")
}

// startWindow turns Fyne's panic at a display that does not answer into an error, and
// so its silence at one without OpenGL, where it would run on with no window.
func startWindow(ctx context.Context, a fyne.App, options viewer.Options, messages *toolkitLog) (w *window, err error) {
	defer func() {
		if messages.cause == "" {
			return
		}
		if recover() != nil {
			err = cannotDraw(messages.cause)
		}
	}()
	host := a.NewWindow(programName)
	w = newWindow(ctx, a, host, options)
	hidePointerThroughGLFW(w)
	// Reading begins while the graphics driver starts.
	w.openInputs()
	// Fyne uses neither buffer, but clears them at every paint, which is slow without a graphics card.
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	host.Show()
	if messages.noOpenGL || messages.cause != "" && !isMade(host) {
		w.ws.Close()
		return nil, cannotDraw(messages.cause)
	}
	fitScreen(host)
	return w, nil
}

// isMade reports whether the system has a handle for the window. Each has its own kind.
func isMade(host fyne.Window) (made bool) {
	host.(driver.NativeWindow).RunNative(func(handle any) { made = !reflect.ValueOf(handle).IsZero() })
	return made
}

// hidePointerThroughGLFW takes GLFW's window, which Fyne keeps to itself, from the first paint.
func hidePointerThroughGLFW(w *window) {
	painted := w.picture.OnPainted
	w.picture.OnPainted = func() {
		native := glfw.GetCurrentContext()
		w.picture.OnPainted, w.layout.screen.showPointer = painted, func(show bool) {
			mode := glfw.CursorHidden
			if show {
				mode = glfw.CursorNormal
			}
			native.SetInputMode(glfw.CursorMode, mode)
		}
		painted()
	}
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
	// noOpenGL says that Fyne has given up on it.
	noOpenGL bool
}

func (t *toolkitLog) Write(line []byte) (int, error) {
	text := strings.TrimSpace(string(line))
	if strings.Contains(text, "window creation error") || strings.Contains(text, "failed to initialise OpenGL") {
		t.noOpenGL = true
	}
	if t.noOpenGL && strings.HasPrefix(text, "Cause: ") || strings.Contains(text, "PlatformError") || strings.Contains(text, "Unavailable") || strings.Contains(text, "NotInitialized") {
		t.cause = strings.TrimPrefix(text, "Cause: ")
	}
	logrus.Debug(text)
	return len(line), nil
}
