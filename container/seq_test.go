package container_test

import (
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
