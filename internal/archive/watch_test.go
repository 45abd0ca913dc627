package archive

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/camerafile"
)

// A change puts other data of the same size at a path.
type change func(t *testing.T, path string, data []byte)

func overwrite(t *testing.T, path string, data []byte) {
	f := must(os.OpenFile(path, os.O_WRONLY, 0))
	_, err := f.Write(data)
	check(t, errors.Join(err, f.Close()))
}

func replace(t *testing.T, path string, data []byte) {
	check(t, atomicfile.WriteFile(path, data, atomicfile.Policy{Force: true, Archive: true}))
}

// unseen keeps the time of change, as a write through a memory map may.
func unseen(c change) change {
	return func(t *testing.T, path string, data []byte) {
		before := must(os.Stat(path)).ModTime()
		c(t, path, data)
		check(t, os.Chtimes(path, before, before))
	}
}

func checkRefused(t *testing.T, in Input, o Options) {
	t.Helper()
	folder := t.TempDir()
	if _, err := Convert(t.Context(), in, filepath.Join(folder, "a.jlx"), o); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("got %v", err)
	}
	checkEmpty(t, folder)
}

func TestAnotherTakeSavedOverAnOpenRecordingIsRefused(t *testing.T) {
	first := recorded(grey8, 6)
	second, retimed := first, first
	second.Paint, retimed.Rate = camerafile.Scene, 2000
	cine := func(r camerafile.Recording) []byte { return camerafile.Bytes(camerafile.Cine{Recording: r}) }
	jpegs := func(r camerafile.Recording) []byte {
		return append(camerafile.Bytes(camerafile.Seq{Recording: r, JPEG: true}), make([]byte, 20000)...)[:20000]
	}
	for name, test := range map[string]struct {
		before, after []byte
		change        change
		codec         codec.Name
	}{
		"replaced":                     {cine(first), cine(second), unseen(replace), codec.Fast},
		"replaced, and unrestorable":   {cine(first), cine(second), unseen(replace), codec.JLX},
		"replaced, with JPEG frames":   {jpegs(first), jpegs(second), unseen(replace), codec.Fast},
		"overwritten":                  {cine(first), cine(second), overwrite, codec.Fast},
		"overwritten with other times": {cine(first), cine(retimed), unseen(overwrite), codec.Fast},
	} {
		t.Run(name, func(t *testing.T) {
			path := writeFile(t, "take", test.before)
			// The clock of a file system may be too coarse to tell two quick writes apart.
			check(t, os.Chtimes(path, time.Unix(1e9, 0), time.Unix(1e9, 0)))
			in := opened(t, path)
			test.change(t, path, test.after)
			checkRefused(t, in, Options{Codec: test.codec})
		})
	}
}

func TestWriteThatLeavesSizeAndTimeAloneIsFoundByContent(t *testing.T) {
	images := numbered(grey8, 9, "a%d.tif", tiffFile)
	for name, test := range map[string]struct {
		files         tree
		open, changed string
		codec         codec.Name
	}{
		"a camera file":              {tree{"a.ser": serFile(grey8, 9)}, "a.ser", "a.ser", codec.Fast},
		"a file that is not rebuilt": {tree{"a.ser": serFile(grey8, 9)}, "a.ser", "a.ser", codec.JLX},
		"a companion":                {tree{"a.ser": serFile(grey8, 9), "a.xml": []byte("<take>1</take>")}, "a.ser", "a.xml", codec.Fast},
		"one image of a folder":      {images, "", "a2.tif", codec.Fast},
		"one that is not rebuilt":    {images, "", "a2.tif", codec.JLX},
	} {
		t.Run(name, func(t *testing.T) {
			folder, data := test.files.write(t, t.TempDir()), slices.Clone(test.files[test.changed])
			data[len(data)*2/3] ^= 1
			checkRefused(t, opened(t, filepath.Join(folder, test.open)), Options{Codec: test.codec, Progress: func(r progress.Report) {
				if r.Doing == "Checking" && r.Done == 1 {
					unseen(overwrite)(t, filepath.Join(folder, test.changed), data)
				}
			}})
		})
	}
}

func TestRecipeMayBeSavedDuringAConversion(t *testing.T) {
	files := tree{"a.ser": serFile(grey8, 3), "a.ser.recipe.json": []byte("{}")}
	folder, path := files.write(t, t.TempDir()), filepath.Join(t.TempDir(), "a.jlx")
	must(Convert(t.Context(), opened(t, filepath.Join(folder, "a.ser")), path, Options{Progress: func(progress.Report) {
		replace(t, filepath.Join(folder, "a.ser.recipe.json"), []byte(`{"version":2}`))
	}}))
	checkRestoresTree(t, path, files)
}

// The released program made these archives, each of one take's frames and another's file.
func TestVerifyFindsThatFramesAndRestoredFileDisagree(t *testing.T) {
	for _, name := range []string{"cine-v1.jlx", "seq-v1.jlx"} {
		in := whole(t, open(t, filepath.Join("testdata", "swapped", name)))
		report := must(Verify(t.Context(), in.Stream.Scheduler(), in.Source, nil, nil))
		if report.Sound() || report.Repairable || report.Disagreeing != 3 || !strings.Contains(report.Verdict(), "two different recordings") {
			t.Errorf("%s: got %+v", name, report)
		}
		// Each take can still be had.
		must(Restore(t.Context(), in.Stream.Scheduler(), in.Source, t.TempDir(), Options{}))
		saved := must(Recover(t.Context(), in, filepath.Join(t.TempDir(), "saved.jlx"), Options{}, func(frame.Number, error) {}))
		if saved.Frames != 3 || len(saved.Originals) > 0 {
			t.Errorf("%s: recovered %+v", name, saved)
		}
	}
}

func TestVerifyComparesFramesThatAreStoredApartFromTheirFile(t *testing.T) {
	original := writeFile(t, "a.seq", camerafile.Bytes(camerafile.Seq{Recording: recorded(grey8, 4), JPEG: true}))
	path, _ := convert(t, opened(t, original), codec.Fast)
	scratch := t.TempDir()
	for folder, want := range map[string]string{scratch: "the frames agree", filepath.Join(scratch, "missing"): "4 frames could not be compared"} {
		t.Setenv("TMPDIR", folder)
		t.Setenv("TMP", folder)
		if report := must(Verify(t.Context(), newScheduler(t, 1), open(t, path), nil, nil)); !report.Sound() || !strings.Contains(report.Assurance(), want) {
			t.Errorf("got %q, want %q", report.Assurance(), want)
		}
	}
	checkEmpty(t, scratch)
}
