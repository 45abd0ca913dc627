package cli

import (
	"bytes"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

// saveShot writes a cine whose frames are numbered from -2.
func saveShot(t *testing.T, path string, frames int) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	l := frame.Layout{Width: 48, Height: 32, Bits: 12, Pixel: frame.Grey}
	camerafile.Save(t, path, camerafile.Cine{Recording: camerafile.Recording{Layout: l, Frames: frames, Rate: 1000, Paint: camerafile.Scene}, First: -2})
}

func expectExport(t *testing.T, want int, args ...string) string {
	t.Helper()
	status, messages := exportTo(t, io.Discard, args...)
	if status != want {
		t.Fatalf("%v: status %d, want %d: %s", args, status, want, messages)
	}
	return messages
}

func expectFiles(t *testing.T, pattern string, want ...string) {
	t.Helper()
	got, _ := filepath.Glob(pattern)
	for i := range got {
		got[i] = filepath.ToSlash(got[i])
	}
	if !slices.Equal(got, want) {
		t.Errorf("the files are %v, want %v", got, want)
	}
}

func TestSeveralRecordingsAreExportedUnderTheirNames(t *testing.T) {
	t.Chdir(t.TempDir())
	saveShot(t, "day/a.cine", 3)
	saveShot(t, "day/50%d.cine", 4)
	expectExport(t, statusDone, "day/a.cine", "day/50%d.cine", "stacks/{name}.tif")
	expectExport(t, statusDone, "day", "folders/{name}/")
	for _, name := range []string{"a", "50%d"} {
		want := exportRaw(t, "day/"+name+".cine")
		if !bytes.Equal(exportRaw(t, "stacks/"+name+".tif"), want) || !bytes.Equal(exportRaw(t, "folders/"+name), want) {
			t.Errorf("the exports of %s hold other samples", name)
		}
	}
}

func TestOneFailedExportIsNamedAndStopsNoOther(t *testing.T) {
	t.Chdir(t.TempDir())
	saveShot(t, "short.cine", 3)
	saveShot(t, "long.cine", 9)
	messages := expectExport(t, statusFailed, "short.cine", "gone.cine", "long.cine", "out/{name}.png", "--frames", "5:5")
	for _, want := range []string{"short.cine has no frames", "gone.cine", "2 of 3 recordings"} {
		if !strings.Contains(messages, want) {
			t.Errorf("no %q in %s", want, messages)
		}
	}
	expectFiles(t, "out/*", "out/long.png")
	if messages := expectExport(t, statusFailed, "short.cine", "long.cine", "out/{name}.png"); !strings.Contains(messages, "short.cine: ") {
		t.Errorf("the recording is not named in %s", messages)
	}
}

func TestExportOfSeveralLosesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	saveShot(t, "left/shot.cine", 3)
	saveShot(t, "right/Shot.cine", 3)
	expectExport(t, statusUsage, "left/shot.cine", "right/Shot.cine", "out/{name}.tif")
	expectExport(t, statusUsage, "left/shot.cine", "right/Shot.cine", "out/one.tif")
	expectExport(t, statusUsage, "left/shot.cine", "out/{name}.png")
	expectFiles(t, "out*")

	expectExport(t, statusDone, "left/shot.cine", "a.tif")
	expectExport(t, statusDone, "left/shot.cine", "a_cut.tif", "--frames", "0:0")
	before, _ := os.ReadFile("a_cut.tif")
	expectExport(t, statusFailed, "a.tif", "a_cut.tif", "{name}_cut.tif", "--force")
	if after, _ := os.ReadFile("a_cut.tif"); !bytes.Equal(after, before) {
		t.Error("one recording's export replaced another recording")
	}
}

func TestRenumberedFilesSortByTimeAndKeepTheCamerasNumbers(t *testing.T) {
	t.Chdir(t.TempDir())
	saveShot(t, "shot.cine", 5)
	expectExport(t, statusDone, "shot.cine", "plain/", "--frames", "-2:0:2")
	expectFiles(t, "plain/*", "plain/frame_-0002.png", "plain/frame_00000.png")
	for folder, pattern := range map[string]string{"png": "png/f%02d.png", "jpg": "jpg/f%02d.jpg"} {
		expectExport(t, statusDone, "shot.cine", pattern, "--frames", "-2:2:2", "--renumber")
		expectFiles(t, folder+"/*", folder+"/f00."+folder, folder+"/f01."+folder, folder+"/f02."+folder)
		for name, want := range map[string]frame.Number{folder: -2, folder + "/f02." + folder: 2} {
			src, err := container.Open(name)
			if err != nil {
				t.Fatal(err)
			}
			if got := src.Info().Number(0); got != want {
				t.Errorf("%s begins with frame %d, want %d", name, got, want)
			}
			_ = src.Close()
		}
	}
}

func TestJPEGShowsThePictureAsDisplayed(t *testing.T) {
	t.Chdir(t.TempDir())
	saveShot(t, "shot.cine", 3)
	flags := []string{"--frames", "0:0", "--gamma", "1.5"}
	expectExport(t, statusDone, append([]string{"shot.cine", "still.jpg"}, flags...)...)
	want := exportRaw(t, "shot.cine", append(flags, "--display")...)
	file, _ := os.ReadFile("still.jpg")
	picture, err := jpeg.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	for i, grey := range want {
		got, _, _, _ := picture.At(i%48, i/48).RGBA()
		if off := int(got>>8) - int(grey); max(off, -off) > 8 {
			t.Fatalf("pixel %d is %d, want about %d", i, got>>8, grey)
		}
	}
}
