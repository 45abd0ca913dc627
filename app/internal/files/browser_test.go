//go:build !nogui

package files

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

func TestDoubleClickOnAFolderOpensNoFileInIt(t *testing.T) {
	folder := t.TempDir()
	take := filepath.Join(folder, "day", "take.cine")
	if err := errors.Join(os.Mkdir(filepath.Dir(take), 0o777), os.WriteFile(take, nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	for gap, want := range map[time.Duration]string{ui.DoubleClickInterval / 2: "", ui.DoubleClickInterval: take} {
		c, ws := test.NewApp().NewWindow("").Canvas(), workspace.New(workspace.Config{})
		chosen, first := "", time.Now()
		b := NewChooser(ws, action.NewTable(ws, c), dialog.NewStack(c)).browse(chooser.Request{Folder: folder}, func(paths []string) { chosen = paths[0] })
		for i, name := range []string{"day", "take.cine"} {
			if err := ws.RunUntil(ctx, func() bool { return len(b.entries) == 1 && b.entries[0].name == name }); err != nil {
				t.Fatalf("%s is not listed: %v", name, err)
			}
			b.pick(0, first.Add(time.Duration(i)*gap))
		}
		ws.Close()
		if chosen != want {
			t.Errorf("two clicks %v apart chose %q, want %q", gap, chosen, want)
		}
	}
}

func TestFolderIsListedInNaturalOrder(t *testing.T) {
	folder, want := t.TempDir(), []folderEntry{{"take 9", true}, {"take 10", true}, {"shot2.cine", false}, {"Shot3.cine", false}, {"shot10.cine", false}}
	for _, e := range want {
		var err error
		if path := filepath.Join(folder, e.name); e.isFolder {
			err = os.Mkdir(path, 0o777)
		} else {
			err = os.WriteFile(path, nil, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if got := listFolder(folder, chooser.AnyFiles); !slices.Equal(got, want) {
		t.Errorf("the list is %v", got)
	}
}

func TestListLeavesOutWhatIsNamedAsSomethingElse(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"a.cine", "a.cine.recipe.json", "b.dat", "load.CSV", "scope.txt"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for wanted, want := range map[chooser.Wanted]string{chooser.Recordings: "a.cine b.dat ", chooser.SensorFiles: "b.dat load.CSV scope.txt "} {
		got := ""
		for _, e := range listFolder(folder, wanted) {
			got += e.name + " "
		}
		if got != want {
			t.Errorf("listed are %q, want %q", got, want)
		}
	}
	if iconOf("a.cine") != look.Film || iconOf("load.CSV") != curveIcon || iconOf("a.pdf") != pageIcon {
		t.Error("the icons do not tell the kinds apart")
	}
}
