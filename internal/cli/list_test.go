package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

// enterDay makes a folder "day" as it is after a morning's work.
func enterDay(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	if err := os.Mkdir("day", 0o777); err != nil {
		t.Fatal(err)
	}
	shot := func(seed int) camerafile.Recording {
		return camerafile.Recording{Layout: frame.Layout{Width: 32, Height: 16, Bits: 16, Pixel: frame.Grey}, Frames: 10 + seed, Rate: 1000, Paint: camerafile.Shot(seed, 1)}
	}
	camerafile.Save(t, "day/shot10.cine", camerafile.Cine{Recording: shot(10)})
	camerafile.Save(t, "day/shot2.cine", camerafile.Cine{Recording: shot(2)})
	camerafile.Photron{Recording: shot(3)}.SavePair(t, "day/shot3.cih")
	writeFile(t, "day/shot2.cine.recipe.json", []byte(`{"version":4,"review":{"flag":"reject","note":"late"}}`))
	writeFile(t, "day/load.csv", []byte("t,F\n0,1\n"))
	runArchiveSteps(t, []archiveStep{
		{command: "export day/shot10.cine day/shot4/ --frames 0:4"},
		{command: "export day/shot10.cine day/logo.png --frames 0"},
		{command: "export day/shot10.cine day/snap1.tif --frames 1"},
		{command: "export day/shot10.cine day/snap2.tif --frames 2"},
		{command: "export day/shot10.cine day/snap3.tif --frames 3"},
		{command: "export day/shot10.cine day/stack.tif --frames 3:5"},
		{command: "convert day/shot10.cine day/shot10.jlx"},
	})
}

func TestListGivesEachRecordingOnceWithItsFlag(t *testing.T) {
	enterDay(t)
	writeFile(t, "day/shot5.cine", nil)
	var out bytes.Buffer
	if status, messages := runCommand(t, &out, "list", "day", "--json"); status != 0 {
		t.Fatal(messages)
	}
	var rows []struct {
		Path, Note, Error string
		Flag              json.RawMessage
		Frames            int
	}
	if err := json.Unmarshal(out.Bytes(), &rows); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, row := range rows {
		got = append(got, fmt.Sprintf("%s %s %d %s%.26s", filepath.ToSlash(row.Path), row.Flag, row.Frames, row.Note, row.Error))
	}
	const want = `day/shot2.cine "reject" 12 late|day/shot3.cih null 13 |day/shot4 null 5 |day/shot5.cine null 0 damaged: the file is empty|day/shot10.cine null 20 |day/stack.tif null 3 `
	if strings.Join(got, "|") != want {
		t.Errorf("the list is %q", got)
	}
	runArchiveSteps(t, []archiveStep{
		{command: "list day", says: "does not open: damaged"},
		{command: "list day/shot4 --json", says: `"frames":5`},
		{command: "list day/shot2.cine", status: 1, says: "give a folder"},
		{command: "list . --json", says: "[]"},
	})
}

func TestStrayImagesDoNotStandForAFolderOfRecordings(t *testing.T) {
	enterDay(t)
	runArchiveSteps(t, []archiveStep{
		{command: "info day", status: 1, says: "holds recordings, and is not itself one"},
		{command: "convert day out/", says: "Converted 5 of 5 recordings"},
		{command: "convert day again/", says: "not recordings of their own: load.csv, logo.png, snap1.tif"},
		{command: "list out", says: "shot2.jlx   reject"},
	})
}

func TestStacksOfOtherNamesAreRecordingsOfTheirOwn(t *testing.T) {
	enterDay(t)
	if err := errors.Join(os.Mkdir("stacks", 0o777), os.Mkdir("split", 0o777)); err != nil {
		t.Fatal(err)
	}
	runArchiveSteps(t, []archiveStep{
		{command: "export day/shot10.cine stacks/oil.tif --frames 0:2"},
		{command: "export day/shot2.cine stacks/water.tif --frames 0:3"},
		{command: "list stacks", says: "water.tif  -     4"},
		{command: "convert stacks out/", says: "Converted 2 of 2 recordings"},
		{command: "export day/shot10.cine split/run_1.tif --frames 0:2"},
		{command: "export day/shot10.cine split/run_2.tif --frames 3:5"},
		{command: "list split", says: "split      -     6"},
		{command: "list .", says: "own: day, out, stacks; list each"},
	})
}

func TestOneHeaderDoesNotStandForAFolderOfRecordings(t *testing.T) {
	enterDay(t)
	if err := os.Mkdir("pair", 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"shot3.cih", "shot3.mraw"} {
		writeFile(t, "pair/"+name, archiveBytes(t, "day/"+name))
	}
	runArchiveSteps(t, []archiveStep{
		{command: "convert pair pair/shot3.jlx"},
		{command: "info pair --json", says: `"frames":13`},
		{command: "convert day/shot2.cine pair/other.jlx"},
		{command: "info pair", status: 1, says: "holds recordings, and is not itself one"},
	})
}

func TestRejectedShotsAreTakenAndNamed(t *testing.T) {
	enterDay(t)
	runArchiveSteps(t, []archiveStep{
		{command: "export day o/{name}.jpg --frames 3", says: "rejected shots are taken too: shot2.cine;"},
		{command: "convert day o/", says: "rejected shots are taken too: shot2.cine;"},
		{command: "info o/shot2.jpg"},
		{command: "info o/shot2.jlx"},
	})
}
