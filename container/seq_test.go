package container_test

import (
	"fmt"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestJPEGFramesOfASeqAreFoundWhateverFollowsThem(t *testing.T) {
	r := scene(8, frame.Grey)
	for _, file := range []Seq{{Format: 102}, {Format: 102, Spare: 8}, {Format: 100}, {Format: 102, Version: 3}} {
		file.Recording, file.JPEG = r, true
		data := Bytes(file)
		src := openBytes(t, data)
		wantSimilar(t, read(t, src, 4).Pix, r.Picture(4).Pix)
		near(t, "last time", seconds(src.Info(), 4), 0.004, 0)
		wantWarning(t, openBytes(t, data[:len(data)-30]).Info(), "4 of its 5")
	}
}

func TestSeqWithACountOfZeroIsCountedByItsSize(t *testing.T) {
	r := scene(8, frame.Grey)
	wantFrames(t, openBytes(t, patched(Seq{Recording: r, Spare: 50}, map[int]int{572: 0})), r)
}

func TestSeqFramesAreFoundAndOrderedWhateverTheVersion(t *testing.T) {
	r := sized(scene(8, frame.Grey), 36, 14, 12)
	r.Rate = 700
	// Frames 512 bytes apart lie at both of the places where they may begin.
	for _, spare := range []int{0, 50} {
		for name, file := range map[string]Seq{
			"version 5":              {},
			"version 5 from 1024":    {Early: true},
			"version 4":              {Version: 4},
			"version 4, finer":       {Version: 4, Microseconds: true},
			"ring":                   {Oldest: 5},
			"ring from 1024":         {Oldest: 1, Early: true},
			"ring of an old version": {Oldest: 11, Version: 3},
		} {
			t.Run(fmt.Sprint(name, spare), func(t *testing.T) {
				file.Recording, file.Spare = r, spare
				data := Bytes(file)
				src := openBytes(t, data)
				wantFrames(t, src, r)
				wantNoWarning(t, src.Info())
				equal(t, "rate", src.Info().Rate, 700)
				for i := range r.Frames {
					near(t, "time", seconds(src.Info(), i), float64(i)/700, 1e-6)
				}
				if file.Oldest == 0 {
					wantFrames(t, openBytes(t, data[:len(data)-100]), sized(r, 36, 14, 11))
				}
			})
		}
	}
}

func TestRingOfJPEGFramesBeginsAtItsOldest(t *testing.T) {
	r := scene(8, frame.Grey)
	src := open(t, save(t, Seq{Recording: r, JPEG: true, Format: 102, Oldest: 2}))
	wantSimilar(t, read(t, src, 0).Pix, r.Picture(0).Pix)
	near(t, "last time", seconds(src.Info(), 4), 0.004, 0)
}

func TestSeqWhoseStampsRiseIsNoRing(t *testing.T) {
	r := scene(8, frame.Grey)
	wantFrames(t, openBytes(t, patched(Seq{Recording: r}, map[int]int{656: 2})), r)
}

func TestMillisecondStampsThatTheRateDoesNotExplainAreToldOf(t *testing.T) {
	r := sized(scene(8, frame.Grey), 8, 4, 30)
	r.Rate, r.Stamp = 30, func(i int) float64 { return float64(i) / 700 }
	wantWarning(t, open(t, save(t, Seq{Recording: r, Version: 3})).Info(), "rounded to 1 ms")
}
