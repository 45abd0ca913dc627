//go:build !nogui && linux

package chooser

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAskReportsWhatTheSystemsDialogSays(t *testing.T) {
	start := t.TempDir()
	request := Request{Kind: Save, Title: "Save", Folder: filepath.Join(start, "gone"), Name: `-x "é" $HOME.png`}
	for name, c := range map[string]struct {
		program, script string
		want            []string
		fails           bool
	}{
		"zenity's arguments": {program: "zenity", script: `printf '%s\n' "$@"`,
			want: []string{"--file-selection", "--title=Save", "--filename=" + start + `/-x "é" $HOME.png`, "--save"}},
		"kdialog's arguments": {program: "kdialog", script: `printf '%s\n' "$@"`,
			want: []string{"--title", "Save", "--getsavefilename", start + `/-x "é" $HOME.png`}},
		"cancelled":                 {program: "zenity", script: "exit 1"},
		"cancelled, with a warning": {program: "zenity", script: "echo 'Gtk-Message: no transient parent' >&2; exit 1"},
		"no display":                {program: "zenity", script: "echo 'Gtk-WARNING: cannot open display: :9' >&2; exit 1", fails: true},
		"broken":                    {program: "zenity", script: "exit 127", fails: true},
		"none":                      {program: "other", fails: true},
	} {
		folder := t.TempDir()
		t.Setenv("PATH", folder)
		t.Setenv("JLX_DIALOGS", "")
		if err := os.WriteFile(filepath.Join(folder, c.program), []byte("#!/bin/sh\n"+c.script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
		got, err := Ask(t.Context(), request)
		if !slices.Equal(got, c.want) || (err != nil) != c.fails || errors.Is(err, ErrNone) != (name == "none") {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAppleScriptsFailureIsNoCancel(t *testing.T) {
	for messages, want := range map[string]bool{
		"0:11: execution error: Von Benutzer:in abgebrochen. (-128)":  true,
		"0:11: execution error: No user interaction allowed. (-1713)": false,
	} {
		if got := isCancel("osascript", messages); got != want {
			t.Errorf("%q is a Cancel: %v", messages, got)
		}
	}
}
