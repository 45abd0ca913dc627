package container_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
	. "example.org/jlx/internal/testkit/camerafile"
)

func imageJStack(r Recording, more string) TIFF {
	return TIFF{Recording: r, OneDirectory: true, Description: func(int) string {
		return fmt.Sprintf("ImageJ=1.54\nimages=%d\n%s", r.Frames, more)
	}}
}

func TestStacksFromLibtiffGiveTheirSamples(t *testing.T) {
	for _, r := range []Recording{scene(8, frame.Grey), scene(16, frame.Grey), scene(8, frame.RGB), scene(16, frame.RGB)} {
		r.Height = 21
		plain := save(t, TIFF{Recording: r})
		for _, options := range []string{
			"-B -r 4", "-8", "-8 -B -c lzw", "-c lzw:2 -r 5", "-B -c zip:2", "-c packbits", "-t -w 16 -l 16", "-t -w 32 -l 16 -c zip:2",
			"-p separate -r 8", "-p separate -t -w 16 -l 16 -c lzw:2",
		} {
			// tiffcp separates planes of 8 bits only.
			if r.Bits > 8 && strings.Contains(options, "separate") {
				continue
			}
			t.Run(fmt.Sprint(r.Layout, " ", options), func(t *testing.T) {
				path := temp(t, "stack")
				run(t, nil, "tiffcp", append(strings.Fields(options), plain, path)...)
				wantFrames(t, open(t, path), r)
			})
		}
	}
}

func TestImageJStackWithOneDirectoryGivesAllItsImages(t *testing.T) {
	r := scene(16, frame.Grey)
	for more, rate := range map[string]frame.Rate{"": 0, "fps=7\n": 7, "finterval=0.25\n": 4, "finterval=2\ntunit=min\n": 1.0 / 120, "channels=5\nfinterval=1\n": 0} {
		src := open(t, save(t, imageJStack(r, more)))
		wantFrames(t, src, r)
		equal(t, "rate with "+more, src.Info().Rate, rate)
	}
}

func TestStaleImageJDescriptionDoesNotMisplacePages(t *testing.T) {
	file := imageJStack(scene(8, frame.Grey), "")
	file.OneDirectory = false
	wantFrames(t, open(t, save(t, file)), file.Recording)
}

func TestWhiteIsZeroAndPalettesGiveWhatIsShown(t *testing.T) {
	ramp := make([]int, 3*256)
	for i := range ramp {
		ramp[i] = (255 - i%256) * 257
	}
	for _, c := range []struct {
		bits int
		tags map[int][]int
	}{{8, map[int][]int{262: {0}}}, {12, map[int][]int{262: {0}}}, {16, map[int][]int{262: {0}}}, {8, map[int][]int{262: {3}, 320: ramp}}} {
		r := scene(c.bits, frame.Grey)
		f := read(t, open(t, save(t, TIFF{Recording: r, Tags: func(int) map[int][]int { return c.tags }})), 2)
		equal(t, "layout", f.Layout, r.Layout)
		equal(t, "sample", f.Sample(7, 3, 0), r.Max()-r.Picture(2).Sample(7, 3, 0))
	}
}

func TestThumbnailsAndOtherSizesAreNoFrames(t *testing.T) {
	r := scene(8, frame.Grey)
	src := open(t, save(t, TIFF{Recording: r, Tags: func(i int) map[int][]int {
		return map[int]map[int][]int{0: {254: {1}}, 2: {254: {1}}, 3: {257: {2}}}[i]
	}}))
	equal(t, "samples", string(allSamples(t, src)), string(r.Picture(1).Pix)+string(r.Picture(4).Pix))
	wantWarning(t, src.Info(), "passed over")
}

func TestLoopOfPagesEnds(t *testing.T) {
	file := TIFF{Recording: scene(8, frame.Grey)}
	data := Bytes(file)
	page := (len(data) - 8) / 5
	for target := range 5 {
		src := openBytes(t, patched(file, map[int]int{len(data) - file.Size() - 4: 8 + target*page}))
		wantFrames(t, src, file.Recording)
		wantWarning(t, src.Info(), "loop")
	}
}

// exportTag is the tag of a made-up export that has a frame missing.
func exportTag(index int) string {
	number := frame.Number([]int{-12, -10, -8, -4, -2}[index])
	return frametag.Tag{
		Number: number, Time: frame.Time(number) * frame.Millisecond, Timed: true, Exposure: frame.Microsecond,
		Rate: 500, Triggered: true, Bits: 12, Pixel: frame.BayerGRBG,
	}.String()
}

func wantExport(t *testing.T, src frame.Source, stored Recording) {
	t.Helper()
	info := src.Info()
	equal(t, "layout", info.Layout, frame.Layout{Width: stored.Width, Height: stored.Height, Bits: 12, Pixel: frame.BayerGRBG})
	equal(t, "fourth frame", info.Number(3), -4)
	near(t, "its time", seconds(info, 3), -0.004, 0)
	equal(t, "its samples", bytes.Equal(read(t, src, 3).Pix, stored.Picture(3).Pix), true)
	equal(t, "exposure", info.Timeline.Exposure(3), frame.Microsecond)
	equal(t, "triggered", info.Triggered, true)
}

func TestExportedStackKeepsItsNumbersTimesAndMosaic(t *testing.T) {
	r := scene(16, frame.Grey)
	wantExport(t, open(t, save(t, TIFF{Recording: r, Description: exportTag})), r)
}
