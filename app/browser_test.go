//go:build !nogui

package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/app/internal/chooser"
)

// browserRig shows the built-in dialog in a folder with day/take.cine, one.cine and other.cine.
func browserRig(t *testing.T, kind chooser.Kind) (r *rig, folder string, chosen *string) {
	r, folder, chosen = newRig(t), t.TempDir(), new("")
	if err := os.Mkdir(filepath.Join(folder, "day"), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"day/take.cine", "one.cine", "other.cine"} {
		convertibleCine(t, folder, name)
	}
	r.files.Choose(chooser.Request{Kind: kind, Folder: folder}, func(paths []string) { *chosen, _ = filepath.Rel(folder, paths[0]) })
	r.wait("the list", func() bool { return strings.Contains(r.screenText(), "other.cine") })
	return r, folder, chosen
}

func TestBrowserCompletesTheOnlyMatchAndKeepsAMistypedName(t *testing.T) {
	for _, c := range []struct {
		kind        chooser.Kind
		typed, want string
	}{
		{chooser.Open, "ot", "other.cine"},
		{chooser.Open, "o", ""},
		{chooser.Open, "none.cine", ""},
		{chooser.Open, "*.cine", "*.cine"},
		{chooser.Folder, "d", "day"},
		{chooser.Save, "ot", "ot"},
	} {
		t.Run(c.typed, func(t *testing.T) {
			r, _, chosen := browserRig(t, c.kind)
			r.answer(c.typed)
			if *chosen != c.want || (r.dialogs.Top() != nil) != (c.want == "") {
				t.Errorf("chose %q, want %q", *chosen, c.want)
			}
		})
	}
}

func TestNextFileDialogStartsWhereTheLastOneEnded(t *testing.T) {
	r, folder, _ := browserRig(t, chooser.Open)
	r.answer("day/take.cine")
	if r.files.UsualFolder() != filepath.Join(folder, "day") {
		t.Errorf("it starts in %s", r.files.UsualFolder())
	}
}
