package cli

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// rightValues are those that other readers found in a real file.
type rightValues struct {
	Frames, Width, Height, Bits int
	Pixel                       frame.Pixel
	FirstFrame                  frame.Number `json:"first_frame"`
	FPS                         *float64
	HeaderFPS                   *float64 `json:"header_fps"`
	FirstTime                   *float64 `json:"first_time_s"`
	Exposure                    *float64 `json:"exposure_s"`
	SHA256                      string
	SecondRegion                string `json:"sha256_region_2"`
}

func hashOfExport(t *testing.T, args ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256(mustRun(t, append([]string{"export"}, args...)...)))
}

func (want rightValues) check(t *testing.T, path string) {
	t.Helper()
	// Times are whole picoseconds, which shows in the rate of a few very short intervals.
	const roundingShare = 1e-7
	got := decodeJSON[rightValues](t, mustRun(t, "info", path, "--json"))
	if got.Frames != want.Frames || got.Width != want.Width || got.Height != want.Height || got.Bits != want.Bits || got.Pixel != want.Pixel || got.FirstFrame != want.FirstFrame {
		t.Errorf("%s: got %+v, want %+v", path, got, want)
	}
	if want.FPS == nil && got.FPS != nil {
		t.Errorf("%s: an unknown rate became %v", path, *got.FPS)
	}
	for name, c := range map[string]struct {
		got, want *float64
		tolerance float64
	}{
		"rate": {got.FPS, want.FPS, 0.0005}, "header's rate": {got.HeaderFPS, want.HeaderFPS, 0.0005},
		"first time": {got.FirstTime, want.FirstTime, 0.51e-9}, "exposure": {got.Exposure, want.Exposure, 1e-9},
	} {
		if c.want != nil && c.got == nil {
			t.Errorf("%s: the %s is unknown, want %v", path, name, *c.want)
		} else if c.want != nil && math.Abs(*c.got-*c.want) > max(c.tolerance, roundingShare*math.Abs(*c.want)) {
			t.Errorf("%s: the %s is %v, want %v", path, name, *c.got, *c.want)
		}
	}
	if hashOfExport(t, path, "-") != want.SHA256 {
		t.Errorf("%s: the samples differ", path)
	}
}

// expectRestored restores an archive, and compares each file with its namesake in dir.
func expectRestored(t *testing.T, archive, dir string, files int) {
	t.Helper()
	out := t.TempDir()
	mustRun(t, "restore", archive, out)
	pairs := make(map[string]string)
	err := filepath.WalkDir(out, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			pairs[path] = filepath.Join(dir, entry.Name())
		}
		return err
	})
	if err != nil || len(pairs) < files {
		t.Errorf("%d of %d files were restored: %v", len(pairs), files, err)
	}
	expectSameFiles(t, pairs)
}

func TestMoreRealCameraFilesGiveTheirValuesAndSurviveConvert(t *testing.T) {
	fixture.SkipUnderRace(t)
	root := fixture.Shared(t, "more-formats")
	all := decodeJSON[map[string]rightValues](t, archiveBytes(t, filepath.Join(root, "expected.json")))
	if len(all) == 0 {
		t.Fatal("there are no entries")
	}
	compressed := []string{"dng/blackmagic_ljpeg.dng", "lavision/spectrum.im7"}
	for name, want := range all {
		t.Run(name, func(t *testing.T) {
			path, archive := filepath.Join(root, name), filepath.Join(t.TempDir(), "archive.jlx")
			want.check(t, path)
			mustRun(t, "convert", path, archive)
			want.check(t, archive)
			if want.SecondRegion != "" && hashOfExport(t, path, "-", "--series", "1") != want.SecondRegion {
				t.Error("the samples of the second region differ")
			}
			if files, err := os.ReadDir(path); err == nil {
				expectRestored(t, archive, path, len(files))
			} else if !slices.Contains(compressed, name) {
				expectRestored(t, archive, filepath.Dir(path), 1)
			}
		})
	}
}

func TestMadeUpLaboratoryFilesAreRestored(t *testing.T) {
	r := camerafile.Recording{Layout: frame.Layout{Width: 36, Height: 10, Bits: 16, Pixel: frame.Grey}, Frames: 3, Rate: 1000, Paint: camerafile.Scene}
	twelve := r
	twelve.Bits = 12
	restores := func(t *testing.T, path, dir string, files int, flags ...string) {
		archive := filepath.Join(t.TempDir(), "archive.jlx")
		mustRun(t, append([]string{"convert", path, archive}, flags...)...)
		expectRestored(t, archive, dir, files)
	}
	for name, f := range map[string]camerafile.File{
		"hpv.dat": camerafile.HPV{Recording: r}, "7.dcimg": camerafile.DCIMG{Recording: r, MarkedRow: 2, RowPadding: 4},
		"marked.dcimg": camerafile.DCIMG{Recording: r, Trailer: 32, MarkedRow: 9}, "twelve.im7": camerafile.IM7{Recording: twelve, PackType: 3, Pictures: 2},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			restores(t, camerafile.Save(t, filepath.Join(dir, name), f), dir, 1)
		})
	}
	t.Run("spool", func(t *testing.T) {
		dir := camerafile.Spool{Recording: twelve, Encoding: "Mono12Packed", PerFile: 2}.Save(t, t.TempDir())
		restores(t, dir, dir, 4)
	})
	t.Run("folders", func(t *testing.T) {
		pco, lavision := t.TempDir(), t.TempDir()
		for i := range r.Frames {
			camerafile.Save(t, filepath.Join(pco, fmt.Sprint(i, ".b16")), camerafile.B16{Recording: r, Index: i, Stamped: true})
			camerafile.Save(t, filepath.Join(lavision, fmt.Sprint(i, ".im7")), camerafile.IM7{Recording: r, Index: i, Pictures: 2})
		}
		restores(t, pco, pco, r.Frames)
		restores(t, lavision, lavision, r.Frames, "--series", "1")
	})
}
