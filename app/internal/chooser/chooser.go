//go:build !nogui

// Package chooser asks for a file or folder in the operating system's own dialog.
package chooser

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// A Kind is what is asked for.
type Kind int

// The kinds of dialog. Save does not itself ask before replacing a file, where
// the system leaves the choice.
const (
	Open Kind = iota
	OpenMany
	Folder
	Save
)

// Wanted says what the files are to hold. A dialog may leave out those that are named as something else.
type Wanted int

// What may be wanted.
const (
	AnyFiles Wanted = iota
	Recordings
	SensorFiles
)

// A Request describes a dialog.
type Request struct {
	Kind  Kind
	Title string
	// Folder is where the dialog starts, and Name what Save proposes.
	Folder, Name string
	Wanted       Wanted
}

// ErrNone says that the system has no dialog, or that the user set
// JLX_DIALOGS=builtin.
var ErrNone = errors.New("the system has no file dialog")

// Ask waits for the user's choice. It returns no paths if the user cancels.
func Ask(ctx context.Context, r Request) ([]string, error) {
	if os.Getenv("JLX_DIALOGS") == "builtin" {
		return nil, ErrNone
	}
	if folder, err := filepath.Abs(r.Folder); err == nil {
		r.Folder = folder
	}
	for _, args := range commands(runtime.GOOS, os.Getenv("XDG_CURRENT_DESKTOP"), r) {
		if path, err := exec.LookPath(args[0]); err == nil {
			return run(exec.CommandContext(ctx, path, args[1:]...), r)
		}
	}
	return nil, ErrNone
}

func run(cmd *exec.Cmd, r Request) ([]string, error) {
	// Scripts read these, so that no name is ever taken for code.
	cmd.Env = append(os.Environ(), "JLX_TITLE="+r.Title, "JLX_FOLDER="+r.Folder, "JLX_NAME="+r.Name)
	hideConsole(cmd)
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmd.Path, err)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' || r == '\r' }), nil
}

// commands lists the programs that can show r, the most fitting first.
func commands(system, desktop string, r Request) [][]string {
	switch {
	case system == "darwin":
		return [][]string{osascript(r)}
	case system == "windows":
		return [][]string{powershell(r)}
	case strings.Contains(desktop, "KDE"):
		return [][]string{kdialog(r), zenity(r)}
	}
	return [][]string{zenity(r), kdialog(r)}
}

func zenity(r Request) []string {
	args := []string{"zenity", "--file-selection", "--title=" + r.Title, "--filename=" + r.Folder + "/" + r.Name}
	return append(args, map[Kind][]string{OpenMany: {"--multiple", "--separator=\n"}, Folder: {"--directory"}, Save: {"--save"}}[r.Kind]...)
}

func kdialog(r Request) []string {
	mode := map[Kind][]string{
		Open:     {"--getopenfilename"},
		OpenMany: {"--multiple", "--separate-output", "--getopenfilename"},
		Folder:   {"--getexistingdirectory"},
		Save:     {"--getsavefilename"},
	}[r.Kind]
	return append(append([]string{"kdialog", "--title", r.Title}, mode...), filepath.Join(r.Folder, r.Name))
}

func osascript(r Request) []string {
	choose := map[Kind]string{
		Open:     "choose file",
		OpenMany: "choose file multiple selections allowed true",
		Folder:   "choose folder",
		Save:     "choose file name default name (item 3 of argv)",
	}[r.Kind]
	script := `on run argv
set start to (POSIX file (item 1 of argv)) as alias
set paths to ""
repeat with chosen in ((` + choose + ` with prompt (item 2 of argv) default location start) as list)
set paths to paths & POSIX path of chosen & linefeed
end repeat
return paths
end run`
	return []string{"osascript", "-e", script, r.Folder, r.Title, r.Name}
}

func powershell(r Request) []string {
	const start = `$d.Title = $env:JLX_TITLE; $d.InitialDirectory = $env:JLX_FOLDER; $d.FileName = $env:JLX_NAME; `
	const files = `if ($d.ShowDialog() -eq 'OK') { $d.FileNames }`
	script := map[Kind]string{
		Open:     `OpenFileDialog; ` + start + files,
		OpenMany: `OpenFileDialog; $d.Multiselect = $true; ` + start + files,
		Save:     `SaveFileDialog; $d.OverwritePrompt = $false; ` + start + files,
		Folder:   `FolderBrowserDialog; $d.Description = $env:JLX_TITLE; $d.SelectedPath = $env:JLX_FOLDER; if ($d.ShowDialog() -eq 'OK') { $d.SelectedPath }`,
	}[r.Kind]
	return []string{"powershell", "-NoProfile", "-STA", "-Command",
		`[Console]::OutputEncoding = New-Object Text.UTF8Encoding $false; Add-Type -AssemblyName System.Windows.Forms; $d = New-Object Windows.Forms.` + script}
}
