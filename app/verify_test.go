//go:build !nogui

package app

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// newArchiveRig converts a.cine in a folder, and returns the bytes of a.jlx.
func newArchiveRig(t *testing.T, folder string) (*rig, []byte) {
	r := newRig(t, convertibleCine(t, folder, "a.cine"))
	r.press("Ctrl+Shift+C", "Enter")
	r.settle()
	r.click("Open")
	r.settle()
	data, err := os.ReadFile(filepath.Join(folder, "a.jlx"))
	if err != nil {
		t.Fatal(err)
	}
	return r, data
}

func TestVerifyTellsDamagedFilesFromSoundOnes(t *testing.T) {
	folder := t.TempDir()
	r, data := newArchiveRig(t, folder)
	r.run("Verify this recording")
	r.settle()
	expectWords(t, r.noticeText(), "9 frames intact, all checksums right; restores a.cine")

	data[len(data)/3] ^= 1
	if err := os.WriteFile(filepath.Join(folder, "b.jlx"), data, 0o666); err != nil {
		t.Fatal(err)
	}
	clear(data[len(data)/4 : len(data)/2])
	if err := os.WriteFile(filepath.Join(folder, "c.jlx"), data, 0o666); err != nil {
		t.Fatal(err)
	}
	r.run("Verify many files…")
	r.answer(folder)
	r.wait("the verdicts", func() bool { return strings.Contains(r.screenText(), "passed") })
	expectWords(t, r.screenText(), "1 of 3 recordings passed")
	expectWords(t, r.screenText(), "b.jlx is damaged, but can be repaired in full")
	expectWords(t, r.screenText(), "c.jlx is damaged beyond repair")
	expectWords(t, r.screenText(), "damaged (")
}

func TestRestoreGivesTheCameraFileBackAndReplacesNothing(t *testing.T) {
	folder := t.TempDir()
	r, _ := newArchiveRig(t, folder)
	for _, want := range []string{"Restored", "was kept"} {
		r.run("Restore the camera's file…")
		r.press("Enter")
		r.settle()
		expectWords(t, r.noticeText(), want)
	}
	original, _ := os.ReadFile(filepath.Join(folder, "a.cine"))
	if restored, err := os.ReadFile(filepath.Join(folder, "restored", "a.cine")); err != nil || !bytes.Equal(restored, original) {
		t.Errorf("the restored file differs (%v)", err)
	}
}

func TestDamagedArchivePlaysRepairedAndSaysSo(t *testing.T) {
	folder := t.TempDir()
	_, data := newArchiveRig(t, folder)
	// The first frame is read while the file is still being opened.
	data[bytes.Index(data, []byte("\xa7F"))+30] ^= 1
	path := filepath.Join(folder, "b.jlx")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	r := newRig(t, path)
	r.settle()
	r.waitForText("b.jlx is damaged, and is repaired as it is read")
	r.press("Ctrl+Shift+C", "Enter")
	r.settle()
	expectWords(t, r.noticeText(), "restores a.cine byte for byte")
}
