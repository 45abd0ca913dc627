//go:build !nogui

package app

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

func convertibleCine(t *testing.T, folder, name string) string {
	return camerafile.Save(t, filepath.Join(folder, name), camerafile.Cine{First: -3, Recording: camerafile.Recording{
		Layout: frame.Layout{Width: 32, Height: 16, Bits: 8, Pixel: frame.Grey}, Frames: 9, Rate: 1000, Paint: camerafile.Scene,
	}})
}

func expectConverted(t *testing.T, path, codec string, first frame.Number, frames int) {
	t.Helper()
	src, err := container.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer src.Close()
	if info := src.Info(); info.Codec != codec || info.Number(0) != first || info.Frames != frames {
		t.Errorf("%s has %d frames from %d in %s", path, info.Frames, info.Number(0), info.Codec)
	}
}

func TestConvertTakesTheWholeRecordingUnlessToldOtherwise(t *testing.T) {
	folder := t.TempDir()
	r, path := newRig(t, convertibleCine(t, folder, "a.cine")), filepath.Join(folder, "a.jlx")
	r.ws.Leader.Mark(frame.Range{First: 2, Last: 5})
	r.press("Ctrl+Shift+C", "Enter")
	r.settle()
	expectWords(t, r.noticeText(), "restores a.cine byte for byte")
	expectConverted(t, path, "fast", -3, 9)

	r.press("Ctrl+Shift+C")
	findOnScreen[*ui.Check](r, nil).SetChecked(true)
	findOnScreen[*ui.Select](r, nil).Choose("lx2")
	expectWords(t, r.screenText(), "cannot be restored")
	r.click("Convert")
	r.settle()
	expectConverted(t, path, "fast", -3, 9)
	r.press("Escape")
	r.click("Convert")
	r.click("Replace")
	r.settle()
	expectConverted(t, path, "lx2", -1, 4)
	expectWords(t, r.noticeText(), "left out of the archive: 5 of the 9 frames")
}

func TestCancelledConversionLeavesNoFile(t *testing.T) {
	r, folder := newRig(t, "gen:noise,size=64x64,frames=1000000"), t.TempDir()
	r.run("Convert to JLX…")
	r.answer(filepath.Join(folder, "long"))
	r.wait("progress", func() bool { return strings.Contains(r.ws.Jobs[0].Report.Detail, "ratio") })
	r.click("Cancel")
	r.settle()
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 || r.noticeText() != "" {
		t.Errorf("left %v (%v), and said %q", left, err, r.noticeText())
	}
}

func TestConvertingManyGoesOnPastAFailure(t *testing.T) {
	r, folder := newRig(t), t.TempDir()
	convertibleCine(t, folder, "a.cine")
	convertibleCine(t, folder, "c.cine")
	if err := os.WriteFile(filepath.Join(folder, "b.cine"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	r.run("Convert a folder…")
	r.answer(folder)
	r.wait("the form", func() bool { return strings.Contains(r.screenText(), "Into folder") })
	r.press("Enter")
	r.settle()
	expectWords(t, r.noticeText(), "Converted 2 of 3 recordings")
	expectConverted(t, filepath.Join(folder, "c.jlx"), "fast", -3, 9)
	r.click("Details")
	expectWords(t, r.screenText(), "the file is empty")
}

func TestConvertingAllFilesLeavesOutThoseConvertedBefore(t *testing.T) {
	r, folder := newRig(t), t.TempDir()
	convertibleCine(t, folder, "a.cine")
	for _, name := range []string{"old.jlx", "old.jlx.recipe.json", "old.jlx.recipe.tracks"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	r.run("Convert many files…")
	r.answer(folder)
	r.waitForText("Into folder")
	r.press("Enter")
	r.settle()
	expectWords(t, r.noticeText(), "Converted 1 of 1 recording")
	if !r.notices.Shown()[0].Stays {
		t.Error("the result would be gone when the user came back")
	}
}

func TestTakeSavedOverTheOpenOneIsNotConverted(t *testing.T) {
	folder := t.TempDir()
	r := newRig(t, convertibleCine(t, folder, "a.cine"))
	data, err := os.ReadFile(convertibleCine(t, folder, "next.cine"))
	if err != nil {
		t.Fatal(err)
	}
	data[len(data)-1] ^= 1
	if err := errors.Join(os.WriteFile(filepath.Join(folder, "next.cine"), data, 0o666), os.Rename(filepath.Join(folder, "next.cine"), filepath.Join(folder, "a.cine"))); err != nil {
		t.Skip("this system replaces no open file:", err)
	}
	r.press("Ctrl+Shift+C", "Enter")
	r.settle()
	expectWords(t, r.noticeText(), "a.cine has changed since it was opened")
	if _, err := os.Stat(filepath.Join(folder, "a.jlx")); err == nil {
		t.Error("an archive was written")
	}
}
