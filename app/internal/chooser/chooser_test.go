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
	request := Request{Kind: Save, Title: "Save", Folder: "/a b", Name: `-x "é" $HOME.png`}
	for name, c := range map[string]struct {
		program, script string
		want            []string
		fails           bool
	}{
		"zenity's arguments": {program: "zenity", script: `printf '%s\n' "$@"`,
			want: []string{"--file-selection", "--title=Save", `--filename=/a b/-x "é" $HOME.png`, "--save"}},
		"kdialog's arguments": {program: "kdialog", script: `printf '%s\n' "$@"`,
			want: []string{"--title", "Save", "--getsavefilename", `/a b/-x "é" $HOME.png`}},
		"cancelled": {program: "zenity", script: "exit 1"},
		"broken":    {program: "zenity", script: "exit 127", fails: true},
		"none":      {program: "other", fails: true},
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
