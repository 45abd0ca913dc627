//go:build !nogui && !windows

package chooser

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// ask runs the first program that is installed.
func ask(ctx context.Context, r Request) ([]string, error) {
	for _, args := range commands(runtime.GOOS, os.Getenv("XDG_CURRENT_DESKTOP"), r) {
		if path, err := exec.LookPath(args[0]); err == nil {
			return run(exec.CommandContext(ctx, path, args[1:]...))
		}
	}
	return nil, ErrNone
}

func run(cmd *exec.Cmd) ([]string, error) {
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		if exit.ExitCode() == 1 && isCancel(filepath.Base(cmd.Path), string(exit.Stderr)) {
			return nil, nil
		}
		err = fmt.Errorf("%w: %s", err, bytes.TrimSpace(exit.Stderr))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmd.Path, err)
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' || r == '\r' }), nil
}

// isCancel tells a Cancel from the failures that have the same exit status.
func isCancel(program, messages string) bool {
	if program == "osascript" {
		// The words are in the user's language, but the number is not.
		return strings.Contains(messages, "(-128)")
	}
	return !strings.Contains(messages, "open display")
}

// commands lists the programs that can show r, the most fitting first.
func commands(system, desktop string, r Request) [][]string {
	switch {
	case system == "darwin":
		return [][]string{osascript(r)}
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
activate
set start to (POSIX file (item 1 of argv)) as alias
set paths to ""
repeat with chosen in ((` + choose + ` with prompt (item 2 of argv) default location start) as list)
set paths to paths & POSIX path of chosen & linefeed
end repeat
return paths
end run`
	return []string{"osascript", "-e", script, r.Folder, r.Title, r.Name}
}
