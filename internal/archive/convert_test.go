package archive

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/scheduler"
)

func TestConversionKeepsFramesAndFacts(t *testing.T) {
	for _, l := range []frame.Layout{
		grey8,
		{Width: 1, Height: 1, Bits: 16, Pixel: frame.Grey},
		{Width: 13, Height: 7, Bits: 12, Pixel: frame.BayerGBRG},
		{Width: 9, Height: 5, Bits: 8, Pixel: frame.RGB},
		{Width: 9, Height: 5, Bits: 16, Pixel: frame.RGB},
	} {
		for _, name := range CodecsFor(l) {
			t.Run(l.String()+" "+string(name), func(t *testing.T) {
				src := scene(l, 2*jlx2.GroupLength+3)
				path, result := convert(t, whole(t, src), name)
				checkSame(t, open(t, path), src)
				if result.Bytes != must(os.Stat(path)).Size() || result.Unrestorable == "" || (len(result.Warnings) > 0) != (name == codec.JLX) {
					t.Errorf("got %+v", result)
				}
			})
		}
	}
}

func TestTrimmedCopyKeepsNumbersAndTimes(t *testing.T) {
	src := open(t, writeFile(t, "a.ser", serFile(grey8, 12)))
	in := whole(t, src)
	in.Frames = frame.Range{First: 2, Last: 8, Step: 3}
	path, result := convert(t, in, codec.Fast)
	got := open(t, path)
	checkFrames(t, got, src, []int{2, 5, 8})
	if got.Info().Rate != src.Info().Rate/3 || !strings.HasPrefix(result.Promise(), "cannot restore") {
		t.Errorf("the rate is %v, and the file %s", got.Info().Rate, result.Promise())
	}
}

func TestFileDependsOnNeitherThreadsNorMemory(t *testing.T) {
	src := scene(grey8, 100)
	path, _ := convert(t, whole(t, src), codec.Fast)
	for _, config := range []scheduler.Config{{Threads: 1, Memory: 1}, {Threads: 7, Memory: 4000}} {
		s := scheduler.New(config)
		defer s.Close()
		other, _ := convert(t, Input{Source: src, Stream: s.Open(src), Frames: src.Info().All()}, codec.Fast)
		if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(other))) {
			t.Errorf("%+v writes another file", config)
		}
	}
}

func TestNoiseGrowsByUnderOnePercent(t *testing.T) {
	l := frame.Layout{Width: 128, Height: 64, Bits: 8, Pixel: frame.Grey}
	noise := fixture.NewSource(l, 32, 1000, func(index int, f *frame.Frame) error {
		_, err := rand.NewChaCha8([32]byte{byte(index)}).Read(f.Pix)
		return err
	})
	if _, result := convertBare(t, whole(t, noise)); result.Ratio() < 1/1.01 {
		t.Errorf("the ratio is %.4f", result.Ratio())
	}
}

func TestGroupEndsSoonAfterTheSceneChanges(t *testing.T) {
	var g grouper
	for i := range 6 + jlx2.GroupLength + 1 {
		f := frame.New(grey8)
		for p := range f.Pix {
			f.Pix[p] = byte(min(i/5, 1)*100 + (i+p)%2)
		}
		if _, distance := g.place(f); (distance == 0) != (i == 0 || i == 6 || i == 6+jlx2.GroupLength) {
			t.Errorf("frame %d is %d from its key", i, distance)
		}
	}
}

func TestFailedConversionLeavesNothing(t *testing.T) {
	const frames = 400
	data := serFile(frame.Layout{Width: 64, Height: 32, Bits: 8, Pixel: frame.Grey}, frames)
	type run struct {
		input, folder string
		cancel        func()
	}
	for _, test := range []struct {
		name, doing string
		done        int
		fault       func(run)
		want        string
	}{
		{"cancelled while converting", "Converting", 1, func(r run) { r.cancel() }, "canceled"},
		{"cancelled while checking", "Checking", 1, func(r run) { r.cancel() }, "canceled"},
		{"input shrinks", "Converting", 1, func(r run) { check(t, os.Truncate(r.input, 9000)) }, "shorter"},
		{"input grows", "Converting", 1, func(r run) { check(t, os.Truncate(r.input, 1<<21)) }, "has changed"},
		{"disk spoils a frame", "Converting", frames, func(r run) { flip(t, must(filepath.Glob(r.folder + "/.*"))[0], 5000) }, "failed its check"},
		{"disk spoils the header", "Converting", frames, func(r run) { flip(t, must(filepath.Glob(r.folder + "/.*"))[0], 30) }, "failed its check"},
	} {
		t.Run(test.name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			r := run{writeFile(t, "a.ser", data), t.TempDir(), cancel}
			_, err := Convert(ctx, whole(t, open(t, r.input)), filepath.Join(r.folder, "a.jlx"), Options{Codec: codec.LX2, Progress: func(p progress.Report) {
				if p.Doing == test.doing && p.Done == test.done {
					test.fault(r)
				}
			}})
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want %q", err, test.want)
			}
			checkEmpty(t, r.folder)
		})
	}
}

func TestConversionKeepsExistingFilesAndItsInput(t *testing.T) {
	path, _ := convert(t, whole(t, scene(grey8, 2)), codec.Fast)
	before := must(os.ReadFile(path))
	_, exists := Convert(t.Context(), whole(t, scene(grey8, 3)), path, Options{})
	_, isInput := Convert(t.Context(), whole(t, open(t, path)), path, Options{Codec: codec.LX2, Policy: atomicfile.Policy{Force: true}})
	if !errors.Is(exists, fs.ErrExist) || isInput == nil || !bytes.Equal(before, must(os.ReadFile(path))) {
		t.Errorf("got %v and %v", exists, isInput)
	}
}

func TestArchivesInAFolderAreNamedAfterTheirInputs(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "run.1")
	check(t, os.Mkdir(folder, 0o777))
	for input, want := range map[string]string{
		"day/shot.2.cine":              "shot.2.jlx",
		folder + "/":                   "run.1.jlx",
		filepath.Join(folder, "*.png"): "run.1.jlx",
		"gen:demo,size=8x8":            "demo.jlx",
	} {
		if got := Name(input); got != want {
			t.Errorf("%s becomes %s, want %s", input, got, want)
		}
	}
	first, second := writeFile(t, "shot.ser", serFile(grey8, 1)), writeFile(t, "Shot.bin", serFile(grey8, 1))
	if _, err := TasksFor(t.Context(), []string{first, "b.cine", second}, "out", input.Options{}); err == nil {
		t.Error("two inputs share an archive")
	}
	if got := holdings.WithoutCompanions([]string{"a.cihx", "a.mraw", "b.mraw", "a.cihx.recipe.json"}); !slices.Equal(got, []string{"a.cihx", "b.mraw"}) {
		t.Errorf("the recordings are %q", got)
	}
}
