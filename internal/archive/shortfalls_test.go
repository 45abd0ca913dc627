package archive

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
)

func TestLastWordsSayWhatIsLeftOutAndWhetherItIsLost(t *testing.T) {
	whole, images := serFile(grey8, 6), numbered(grey8, 3, "a%d.tif", tiffFile)
	with := func(more tree) tree {
		maps.Copy(more, images)
		return more
	}
	cameras := numbered(grey8, 4, "t_%04d_0.tif", tiffFile)
	maps.Copy(cameras, numbered(grey8, 4, "t_%04d_1.tif", tiffFile))
	omit := func(what string) func(*Input) {
		return func(in *Input) { in.Source.Info().Omitted = []string{what} }
	}
	scale := func(in *Input) { in.Source.Info().Inexact = "floats were multiplied by 9" }
	for name, test := range map[string]struct {
		files  tree
		open   string
		adjust func(*Input)
		codec  codec.Name
		ending string
	}{
		"nothing":                 {tree{"a.ser": whole}, "a.ser", nil, codec.Fast, "restores a.ser byte for byte"},
		"nothing but the file":    {tree{"a.ser": whole}, "a.ser", nil, codec.JLX, "pixels only; the frames are exact"},
		"a companion":             {tree{"a.ser": whole, "a.chd": nil}, "a.ser", nil, codec.JLX, "pixels only; left out of the archive: a.chd"},
		"a channel that is kept":  {tree{"a.ser": whole}, "a.ser", omit("1 of 2 channels"), codec.Fast, "byte for byte; left out of the frames, but kept in what is restored: 1 of 2 channels"},
		"a channel that is lost":  {tree{"a.ser": whole}, "a.ser", omit("1 of 2 channels"), codec.JLX, "pixels only; left out of the archive: 1 of 2 channels"},
		"scaled samples":          {tree{"a.ser": whole}, "a.ser", scale, codec.JLX, "pixels only; the samples are not the original's own values: floats were multiplied by 9"},
		"the end of a cut file":   {tree{"a.ser": whole[:700]}, "a.ser", nil, codec.Fast, "left out (the file is cut short: it holds 2 of its 6 frames)"},
		"a subfolder":             {with(tree{"dark/b.txt": nil}), "", nil, codec.Fast, "byte for byte; left out of the archive: the subfolder dark"},
		"a file that is too big":  {with(tree{"big.bin": make([]byte, sideBytes+1)}), "", nil, codec.Fast, "byte for byte; left out of the archive: big.bin"},
		"images around a pattern": {images, "a*.tif", omit("2 other images"), codec.Fast, "kept only as far as it lies in the restored files: 2 other images"},
		"a position beside a stack": {tree{"run_Pos0.tif": images["a0.tif"], "run_Pos1.tif": images["a1.tif"]}, "run_Pos0.tif", omit("1 of 2 positions"), codec.Fast,
			"kept only as far as it lies in the restored files: 1 of 2 positions"},
		"frames": {tree{"a.ser": whole}, "a.ser", func(in *Input) { in.Frames = frame.Range{First: 1, Last: 2} }, codec.Fast,
			"were chosen; left out of the archive: 4 of the 6 frames"},
		"a stray image":  {with(tree{"mask.tif": images["a0.tif"]}), "", nil, codec.Fast, "with mask.tif; left out of the frames, but kept in what is restored: the other image file mask.tif"},
		"another camera": {cameras, "", nil, codec.Fast, "byte for byte; left out of the archive: 1 of 2 sequences in the folder, t_0000_1.tif, t_0001_1.tif, t_0002_1.tif and t_0003_1.tif"},
	} {
		t.Run(name, func(t *testing.T) {
			in := opened(t, filepath.Join(test.files.write(t, t.TempDir()), test.open))
			if test.adjust != nil {
				in.Reopen = nil
				test.adjust(&in)
			}
			_, result := convert(t, in, test.codec)
			var tally Tally
			tally.Add("a.jlx", result)
			isWhole := strings.HasPrefix(name, "nothing")
			if !strings.HasSuffix(result.Promise(), test.ending) || !isWhole && strings.Contains(result.Promise(), "exact") ||
				strings.HasSuffix(tally.Summary(1), "left out of a.jlx.") == isWhole {
				t.Errorf("got %q and %q", result.Promise(), tally.Summary(1))
			}
		})
	}
}

func TestJLX1WarnsOfEachFactThatItCannotHold(t *testing.T) {
	src := scene(grey8, 2)
	withEveryFact(&src.Facts)
	_, result := convert(t, whole(t, src), codec.JLX)
	for _, fact := range []string{"times", "shape", "levels", "bursts", "scaled"} {
		if !strings.Contains(strings.Join(result.Warnings, "\n"), fact) {
			t.Errorf("no warning names the %s: %q", fact, result.Warnings)
		}
	}
}

func TestCopyOfAPartIsNotCalledTheWhole(t *testing.T) {
	in := opened(t, filepath.Join(tree{"a.ser": serFile(grey8, 6)}.write(t, t.TempDir()), "a.ser"))
	in.Frames = frame.Range{First: 1, Last: 2}
	part, _ := convert(t, in, codec.Fast)
	if _, result := convert(t, opened(t, part), codec.Fast); !strings.HasSuffix(result.Promise(), "exact copies of those in "+filepath.Base(part)) {
		t.Error(result.Promise())
	}
}
