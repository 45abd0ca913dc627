//go:build window

package windows

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/windowtest"
)

const (
	viewerTitle = "JLX Player$"
	dialogTitle = "^Open a recording$"
	alertTitle  = "^JLX Player cannot start$"

	openCommand  = `HKCU\Software\Classes\JLXPlayer.Recording\shell\open\command`
	uninstallKey = `HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\org.example.jlx`

	// The real recording, its first frame, and the SHA-256 of all its samples by other readers.
	cineName   = "cine_781.cine"
	firstFrame = -5417
	cineHash   = "d8077181e3a608899bcdcee6a7ea47bbb6d580c29877af4566a74024c048feee"
)

// An installation has the paths on Windows of the program's files, and of a copy of the recording.
type installation struct{ folder, viewer, commands, shortcut, settings, documents, cine string }

func TestInstalledProgram(t *testing.T) {
	installer := os.Getenv("JLX_TEST_INSTALLER")
	if installer == "" {
		t.Skip("needs make test-windows")
	}
	cine, err := os.ReadFile(fixture.Shared(t, "formats", "cine", cineName))
	if err != nil {
		t.Fatal(err)
	}
	w := startWine(t)
	user := w.mustRun("cmd", "/c", "echo %USERPROFILE%")
	in := installation{folder: user + `\AppData\Local\Programs\JLX Player`, documents: user + `\Documents`,
		settings: user + `\AppData\Roaming\jlx\settings.json`,
		shortcut: user + `\AppData\Roaming\Microsoft\Windows\Start Menu\Programs\JLX Player.lnk`}
	in.viewer, in.commands, in.cine = in.folder+`\JLX Player.exe`, in.folder+`\jlx.exe`, in.documents+`\`+cineName
	if err := os.WriteFile(onLinux(in.cine), cine, 0o666); err != nil {
		t.Fatal(err)
	}
	w.mustRun(installer, "/S")

	t.Run("from the Start menu to a PNG", func(t *testing.T) { in.openStepAndExport(w.with(t)) })
	t.Run("open with", func(t *testing.T) { in.openWith(w.with(t)) })
	t.Run("a failing dialog", func(t *testing.T) {
		in.fallBack(w.with(t, "WINEDLLOVERRIDES="+os.Getenv("WINEDLLOVERRIDES")+";comdlg32="))
	})
	t.Run("in a terminal", func(t *testing.T) { in.useCommands(w.with(t)) })
	t.Run("no console", func(t *testing.T) { in.doubleClickCommands(w.with(t)) })
	t.Run("no OpenGL", func(t *testing.T) { in.explainOpenGL(w.with(t, windowtest.NoOpenGL)) })
	t.Run("uninstall", func(t *testing.T) { in.uninstall(w.with(t)) })
}

// openStepAndExport types no folder: from the Start menu, the dialog begins in Documents.
func (in installation) openStepAndExport(w wine) {
	const steps = 3
	window := w.doubleClick(viewerTitle, in.shortcut)
	awaitStartScreen(window)
	window.Keys("ctrl+o")
	window.Focus(dialogTitle)
	window.Type(cineName)
	window.Keys("Return")
	window.WaitFrame(firstFrame)
	window.Focus(viewerTitle)
	window.Keys(slices.Repeat([]string{"Right"}, steps)...)
	window.WaitFrame(firstFrame + steps)

	// From the name, eight Tabs lead to the pixels, which are to be the recorded ones.
	window.Keys(slices.Concat([]string{"ctrl+e"}, slices.Repeat([]string{"Tab"}, 8), []string{"Up", "Return"})...)
	exported := fmt.Sprintf(`%s\cine_781_frame_%d_data.png`, in.documents, firstFrame+steps)
	window.Wait(exported, func() bool { return exists(exported) })
	// The file comes before the end of its job, until which quitting would ask first.
	window.Settle()
	window.Quit()

	recorded := framesOf(w.t, in.cine)
	if hash := fmt.Sprintf("%x", sha256.Sum256(bytes.Join(recorded, nil))); hash != cineHash {
		w.t.Fatalf("the recording has the hash %s", hash)
	}
	if got, want := sha256.Sum256(framesOf(w.t, exported)[0]), sha256.Sum256(recorded[steps]); got != want {
		w.t.Errorf("the PNG file's samples have the hash %x, want %x", got, want)
	}
}

// framesOf reads the samples on Linux.
func framesOf(t *testing.T, path string) (frames [][]byte) {
	t.Helper()
	src, err := container.Open(onLinux(path))
	if err != nil {
		t.Fatal(err)
	}
	defer src.Close()
	for i := range src.Info().Frames {
		f, err := frame.Read(t.Context(), src, i)
		if err != nil {
			t.Fatal(err)
		}
		frames = append(frames, f.Pix)
	}
	return frames
}

// openWith runs the registered command itself, since Wine's shell ignores a user's own file types.
func (in installation) openWith(w wine) {
	if command := w.mustRun("reg", "query", openCommand); !strings.Contains(command, `"`+in.viewer+`" "%1"`) {
		w.t.Errorf("the command is %s", command)
	}
	w.mustRun("reg", "query", `HKCU\Software\Classes\.cine\OpenWithProgids`, "/v", "JLXPlayer.Recording")
	path := in.documents + `\Schuß 1 高速.cine`
	if err := os.Link(onLinux(in.cine), onLinux(path)); err != nil {
		w.t.Fatal(err)
	}
	defer os.Remove(onLinux(path))
	window := w.doubleClick(viewerTitle, in.viewer, `"`+path+`"`)
	window.WaitTitle(fmt.Sprintf("Schuß 1 高速.cine · frame %d · JLX Player", firstFrame))
	window.Quit()
}

func (in installation) fallBack(w wine) {
	window := w.doubleClick(viewerTitle, in.viewer)
	blue := awaitStartScreen(window)
	window.Keys("ctrl+o")
	// Our dialog is no window of its own, but dims or covers the rest.
	window.Wait("our own dialog", func() bool { return !isBlue(window.Screenshot(), blue) })
	window.Type(in.cine)
	window.Keys("Return")
	window.WaitFrame(firstFrame)
	window.Quit()
}

func (in installation) useCommands(w wine) {
	w.mustRun(in.commands, "convert", in.documents+`\*.CINE`, in.documents+`\out\`)
	samples, err := w.Command("wine", in.commands, "export", in.documents+`\out\*.jlx`, "-").Output()
	if hash := fmt.Sprintf("%x", sha256.Sum256(samples)); err != nil || hash != cineHash {
		w.t.Errorf("the archive has the hash %s (%v)", hash, err)
	}
	if printed, status := w.run(in.commands, "export", in.cine, in.documents+`\clip.mp4`); status != 1 || !strings.Contains(printed, "winget install ffmpeg") {
		w.t.Errorf("without ffmpeg, the status is %d: %s", status, printed)
	}
}

// doubleClickCommands starts the program that is made for a terminal, and so gets a console.
func (in installation) doubleClickCommands(w wine) {
	window := w.doubleClick(viewerTitle, in.commands)
	awaitStartScreen(window)
	window.Wait("the console to close", func() bool { return window.Count() == 1 })
	window.Focus(viewerTitle)
	window.Quit()
}

func (in installation) explainOpenGL(w wine) {
	if printed, status := w.run(in.commands); status != 1 || !strings.Contains(printed, "OpenGL 2.1") || !strings.Contains(printed, "Remote Desktop") {
		w.t.Errorf("in a terminal, the status is %d: %s", status, printed)
	}
	for _, program := range []string{in.viewer, in.commands} {
		alert := w.doubleClick(alertTitle, program)
		alert.Keys("Return")
		if status := alert.Exit().ExitCode(); status != 1 {
			w.t.Errorf("%s ended with status %d", program, status)
		}
	}
}

func (in installation) uninstall(w wine) {
	own := in.folder + `\shot.cine`
	if err := os.Link(onLinux(in.cine), onLinux(own)); err != nil {
		w.t.Fatal(err)
	}
	// The uninstaller runs on as a copy of itself, and removes its entry last.
	w.mustRun(in.folder+`\uninstall.exe`, "/S")
	isRegistered := func(key string) bool {
		_, status := w.run("reg", "query", key)
		return status == 0
	}
	for deadline := time.Now().Add(fixture.Timeout); isRegistered(uninstallKey) && time.Now().Before(deadline); {
		time.Sleep(100 * time.Millisecond)
	}
	if left, _ := os.ReadDir(onLinux(in.folder)); len(left) != 1 || !exists(own) {
		w.t.Errorf("the program's folder holds %v, want only the user's file", left)
	}
	if exists(in.shortcut) || isRegistered(openCommand) || isRegistered(uninstallKey) {
		w.t.Error("the Start menu or the registry still has the program")
	}
	if !exists(in.cine) || !exists(in.settings) {
		w.t.Error("the recording or the settings are gone")
	}
}
