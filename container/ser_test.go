package container_test

import (
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestSERByteOrderIsRightWhateverTheFlag(t *testing.T) {
	for _, r := range []Recording{scene(16, frame.Grey), scene(12, frame.Grey), scene(10, frame.BayerRGGB), scene(16, frame.RGB)} {
		for n := range 4 {
			file := SER{Recording: r, BigEndian: n&1 > 0, Flag: n&2 > 0}
			src := open(t, save(t, file))
			wantFrames(t, src, r)
			equal(t, "warned", len(src.Info().Warnings) > 0, file.BigEndian != file.Flag)
		}
	}
	wantAsFFmpeg(t, open(t, save(t, SER{Recording: scene(16, frame.Grey), Flag: true})), "gray16le")
}

func TestSERWithEightBitsAtTheTopKeepsItsOrder(t *testing.T) {
	r := scene(16, frame.Grey)
	r.Paint = func(index int, f *frame.Frame) {
		Scene(index, f)
		for i := range f.Pix16() {
			f.Pix16()[i] &= 0xff00
		}
	}
	wantFrames(t, open(t, save(t, SER{Recording: r})), r)
}

func TestSERByteOrderCanBeOverridden(t *testing.T) {
	r := scene(16, frame.Grey)
	src := openWith(t, save(t, SER{Recording: r}), container.Options{ByteOrder: container.BigEndian})
	equal(t, "low byte", read(t, src, 1).Pix[0], r.Picture(1).Pix[1])
}

func TestSERWithACountOfZeroGivesTheFramesThatAreThere(t *testing.T) {
	r := scene(8, frame.Grey)
	src := open(t, save(t, SER{Recording: r, Unfinished: true}))
	wantFrames(t, src, r)
	wantWarning(t, src.Info(), "5 were found")
	equal(t, "rate", src.Info().Rate, 0)
}

func TestSERNeedsNoSignatureAndKeepsSamplesBeyondItsDepth(t *testing.T) {
	r := scene(16, frame.Grey)
	data := patched(SER{Recording: r}, map[int]int{34: 12})
	copy(data, "OTHER-PROGRAM\x00")
	equal(t, "samples", string(read(t, openBytes(t, data), 4).Pix), string(r.Picture(4).Pix))
}
