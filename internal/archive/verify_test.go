package archive

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
)

func TestVerifyReportsAFlipInAnyByte(t *testing.T) {
	l := frame.Layout{Width: 6, Height: 4, Bits: 8, Pixel: frame.Grey}
	path, result := convert(t, whole(t, open(t, writeFile(t, "a.ser", serFile(l, 4)))), codec.Fast)
	s := newScheduler(t, 1)
	verify := func() Report {
		src := open(t, path)
		defer src.Close()
		return must(Verify(t.Context(), s, src, nil, func(frame.Number, error) {}))
	}
	if report := verify(); !report.Sound() || !report.Checksums || !slices.Equal(report.Originals, []string{"a.ser"}) {
		t.Fatalf("a sound file: %+v", report)
	}
	for offset := range int(result.Bytes) {
		flip(t, path, offset)
		if verify().Sound() {
			t.Fatalf("a flip in byte %d passes", offset)
		}
		flip(t, path, offset)
	}
}

func TestRecoverSavesWhatVerifyFindsIntact(t *testing.T) {
	const frames = 3 * jlx2.GroupLength
	original := writeFile(t, "a.ser", serFile(grey8, frames))
	src := open(t, original)
	for _, test := range []struct {
		name     string
		damage   func(path string, size int)
		restores bool
	}{
		{"a frame", func(path string, size int) { flip(t, path, size/2) }, false},
		{"the header", func(path string, _ int) { flip(t, path, 30) }, true},
		{"the end", func(path string, _ int) { flip(t, path, -1) }, true},
		{"cut", func(path string, size int) { check(t, os.Truncate(path, int64(size/2))) }, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			path, result := convertBare(t, whole(t, src))
			test.damage(path, int(result.Bytes))
			in, folder := whole(t, open(t, path)), t.TempDir()
			intact := upTo(in.Frames.Len())
			report := must(Verify(t.Context(), in.Stream.Scheduler(), in.Source, nil, func(n frame.Number, _ error) {
				intact = slices.DeleteFunc(intact, func(i int) bool { return src.Info().Number(i) == n })
			}))
			if report.Sound() || (len(intact) == frames) != test.restores || report.Damaged > jlx2.GroupLength {
				t.Fatalf("%d frames are intact: %+v", len(intact), report)
			}
			saved := filepath.Join(folder, "saved.jlx")
			if !test.restores {
				_, restoreErr := Restore(t.Context(), in.Stream.Scheduler(), in.Source, folder, Options{})
				_, convertErr := Convert(t.Context(), in, saved, Options{})
				if !errors.Is(restoreErr, frame.ErrDamaged) || convertErr == nil || !strings.Contains(convertErr.Error(), "jlx recover") {
					t.Errorf("restore: %v; convert: %v", restoreErr, convertErr)
				}
				checkEmpty(t, folder)
			}
			lost := 0
			must(Recover(t.Context(), in, saved, Options{}, func(frame.Number, error) { lost++ }))
			checkFrames(t, open(t, saved), src, intact)
			if lost != report.Damaged {
				t.Errorf("%d frames were lost, and %d damaged", lost, report.Damaged)
			}
			if test.restores {
				checkRestores(t, saved, []string{original})
			}
		})
	}
}
