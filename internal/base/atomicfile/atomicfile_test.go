package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestOutputAppearsWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	for _, commit := range []bool{false, true} {
		f, err := Create(path, Policy{})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := f.Write([]byte("data")); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Stat(path); err == nil {
			t.Error("the output has its name before it is finished")
		}
		if commit {
			if err := f.Commit(); err != nil {
				t.Fatal(err)
			}
		}
		f.Abort()
		left, _ := os.ReadDir(dir)
		if data, _ := os.ReadFile(path); commit != (string(data) == "data") || commit != (len(left) == 1) {
			t.Errorf("committed %v: the folder holds %v", commit, left)
		}
	}
}

func TestExistingFilesNeedForceAndInputsAreNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "old"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o666), os.Link(path, link)); err != nil {
		t.Fatal(err)
	}
	if err := WriteFile(path, nil, Policy{}); !errors.Is(err, fs.ErrExist) {
		t.Errorf("without force: %v", err)
	}
	if WriteFile(path, nil, Policy{Force: true, Inputs: []string{link}}) == nil || WriteFile(dir, nil, Policy{Force: true}) == nil {
		t.Error("an input or a folder was replaced")
	}
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Errorf("the file now holds %q", data)
	}
	err := WriteFile(path, []byte("new"), Policy{Force: true})
	if data, _ := os.ReadFile(path); string(data) != "new" {
		t.Errorf("with force it holds %q: %v", data, err)
	}
}
