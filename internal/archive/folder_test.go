package archive

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/testkit/camerafile"
)

// A tree is the files of a folder, by their paths in it.
type tree map[string][]byte

func (files tree) write(tb testing.TB, folder string) string {
	for name, data := range files {
		path := filepath.Join(folder, name)
		check(tb, os.MkdirAll(filepath.Dir(path), 0o777))
		check(tb, os.WriteFile(path, data, 0o666))
	}
	return folder
}

func treeOf(tb testing.TB, folder string) tree {
	files := tree{}
	check(tb, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[filepath.ToSlash(must(filepath.Rel(folder, path)))] = must(os.ReadFile(path))
		}
		return err
	}))
	return files
}

func checkTree(tb testing.TB, folder string, want tree) {
	tb.Helper()
	if got := treeOf(tb, folder); !maps.EqualFunc(got, want, bytes.Equal) {
		tb.Errorf("the files differ: got %.200q, want %.200q", fmt.Sprint(slices.Sorted(maps.Keys(got))), fmt.Sprint(slices.Sorted(maps.Keys(want))))
	}
}

func checkRestoresTree(tb testing.TB, archive string, want tree) {
	tb.Helper()
	out := filepath.Join(tb.TempDir(), "out")
	_, err := Restore(tb.Context(), newScheduler(tb, 2), open(tb, archive), out+"/", Options{})
	check(tb, err)
	checkTree(tb, out, want)
}

// numbered returns files of the frames of a grey scene.
func numbered(l frame.Layout, frames int, pattern string, file func(index int, f *frame.Frame) []byte) tree {
	files, r := tree{}, recorded(l, frames)
	for i := range frames {
		files[fmt.Sprintf(pattern, i)] = file(i, r.Picture(i))
	}
	return files
}

// bmpFile stores grey as three equal channels, from the bottom up, with padding of one value.
func bmpFile(f *frame.Frame, padding byte) []byte {
	var rows []byte
	for y := f.Height - 1; y >= 0; y-- {
		for _, v := range f.Row(y) {
			rows = append(rows, v, v, v)
		}
		for len(rows)%4 != 0 {
			rows = append(rows, padding)
		}
	}
	file := []byte("BM")
	for _, v := range []int{54 + len(rows), 0, 54, 40, f.Width, f.Height, 1 | 24<<16, 0, len(rows), 0, 0, 0, 0} {
		file = binary.LittleEndian.AppendUint32(file, uint32(v))
	}
	return append(file, rows...)
}

// stripsFile is an 8-bit TIFF with a strip for each row. They lie in reverse order, with junk between them.
func stripsFile(f *frame.Frame, inverted bool) []byte {
	const start, junk = 1024, "junk"
	offsets, photometric := make([]int, f.Height), 1
	var strips []byte
	for y := f.Height - 1; y >= 0; y-- {
		offsets[y] = start + len(strips)
		strips = append(append(strips, f.Row(y)...), junk...)
		for x := 0; inverted && x < f.Width; x++ {
			strips[offsets[y]-start+x] ^= 0xFF
			photometric = 0
		}
	}
	head := camerafile.Bytes(camerafile.TIFF{Recording: camerafile.Recording{Layout: f.Layout, Frames: 1}, Tags: func(int) map[int][]int {
		return map[int][]int{262: {photometric}, 273: offsets, 278: {1}, 279: slices.Repeat([]int{f.Width}, f.Height)}
	}})
	return append(append(head, make([]byte, start)...)[:start], strips...)
}

func tiffFile(index int, f *frame.Frame) []byte {
	paint := func(_ int, to *frame.Frame) { copy(to.Pix, f.Pix) }
	return camerafile.Bytes(camerafile.TIFF{
		Recording:   camerafile.Recording{Layout: f.Layout, Frames: 1, Paint: paint},
		Description: func(int) string { return fmt.Sprint("picture ", index) },
	})
}

func TestFolderOfUncompressedImagesComesBackByteForByte(t *testing.T) {
	const frames = 12
	l := frame.Layout{Width: 201, Height: 60, Bits: 8, Pixel: frame.Grey}
	deep := frame.Layout{Width: 201, Height: 60, Bits: 16, Pixel: frame.RGB}
	for name, files := range map[string]tree{
		"TIFF":            numbered(l, frames, "a%03d.tif", tiffFile),
		"deep RGB TIFF":   numbered(deep, frames, "a%03d.TIFF", tiffFile),
		"TIFF in strips":  numbered(l, frames, "a%03d.tif", func(i int, f *frame.Frame) []byte { return stripsFile(f, i%2 == 0) }),
		"BMP":             numbered(l, frames, "é %d.bmp", func(_ int, f *frame.Frame) []byte { return bmpFile(f, 0) }),
		"BMP, junk in it": numbered(l, frames, "%d.bmp", func(i int, f *frame.Frame) []byte { return append(bmpFile(f, byte(i)), "tail"...) }),
	} {
		t.Run(name, func(t *testing.T) {
			files["notes.txt"], files["empty"] = []byte("lens at f/8"), nil
			in := opened(t, files.write(t, t.TempDir()))
			path, result := convertBare(t, in)
			checkSame(t, open(t, path), in.Source)
			checkRestoresTree(t, path, files)
			if want := "byte for byte, with empty and notes.txt"; !strings.HasSuffix(result.Promise(), want) || len(result.Originals) != frames {
				t.Errorf("the last words are %q", result.Promise())
			}
			if report := must(Verify(t.Context(), newScheduler(t, 1), open(t, path), nil, nil)); !report.Sound() || report.Uncompared > 0 {
				t.Errorf("got %+v", report)
			}
			in.Frames.Last--
			_, framesAlone := convertBare(t, in)
			if perFile := result.Bytes/frames - framesAlone.Bytes/(frames-1); perFile > 200 {
				t.Errorf("each file costs %d bytes more than its frame", perFile)
			}
		})
	}
}

func TestPhotronHeaderComesBackWithItsImages(t *testing.T) {
	for _, pattern := range []string{"shot%06d.tif", "shot/shot%06d.tif"} {
		folder := numbered(grey8, 5, pattern, tiffFile).write(t, t.TempDir())
		header := camerafile.Save(t, filepath.Join(folder, "shot.cihx"), camerafile.Photron{Recording: recorded(grey8, 5), XML: true, FileFormat: "TIFF"})
		path, _ := convert(t, opened(t, header), codec.Fast)
		checkRestoresTree(t, path, treeOf(t, folder))
		if got := FormerNames(open(t, path)); !slices.Equal(got, []string{"shot.cihx"}) {
			t.Errorf("its former names are %q", got)
		}
	}
}

func TestManyFilesAreRestoredWholeOrNotAtAll(t *testing.T) {
	files := numbered(grey8, 40, "a%02d.tif", tiffFile)
	path, result := convertBare(t, opened(t, files.write(t, t.TempDir())))
	restore := func(out string, force bool) error {
		_, err := Restore(t.Context(), newScheduler(t, 1), open(t, path), out, Options{Policy: atomicfile.Policy{Force: force}})
		return err
	}
	older := tree{"a20.tif": []byte("older"), "a30.tif": []byte("older"), "other": []byte("other")}
	out := older.write(t, t.TempDir())
	if err := restore(out, false); err == nil || !strings.Contains(err.Error(), "it and 1 other file") {
		t.Errorf("got %v", err)
	}
	flip(t, path, int(result.Bytes*3/4))
	parent := t.TempDir()
	if restore(out, true) == nil || restore(filepath.Join(parent, "new", "folder"), false) == nil {
		t.Error("a damaged archive is restored")
	}
	checkTree(t, out, older)
	checkEmpty(t, parent)

	flip(t, path, int(result.Bytes*3/4))
	check(t, restore(out, true))
	files["other"] = older["other"]
	checkTree(t, out, files)
}

func TestStoredSubfolderIsNotFollowedThroughALink(t *testing.T) {
	out, elsewhere := t.TempDir(), t.TempDir()
	// Wine reports success, and makes none.
	if err := os.Symlink(elsewhere, filepath.Join(out, "sub")); err != nil || !NamesFolder(filepath.Join(out, "sub")) {
		t.Skip("needs symbolic links")
	}
	if _, err := Restore(t.Context(), newScheduler(t, 1), archiveNaming(t, "a", "sub/deeper/b", "c"), out, Options{}); err == nil || len(must(os.ReadDir(out))) != 1 {
		t.Errorf("got %v", err)
	}
	checkEmpty(t, elsewhere)
}
