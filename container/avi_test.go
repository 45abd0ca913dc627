package container_test

import (
	"bytes"
	"fmt"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestDroppedAVIFramesKeepTheirTime(t *testing.T) {
	r := scene(8, frame.Grey)
	for _, file := range []AVI{{}, {Unindexed: true}, {PerRIFF: 2}} {
		file.Recording, file.Dropped = r, []int{1, 2}
		src := open(t, save(t, file))
		equal(t, "frames", src.Info().Frames, 3)
		equal(t, "second frame", src.Info().Number(1), 3)
		near(t, "its time", seconds(src.Info(), 1), 0.003, 0)
		equal(t, "its samples", bytes.Equal(read(t, src, 1).Pix, r.Picture(3).Pix), true)
		wantWarning(t, src.Info(), "2 frames were dropped")
	}
}

func TestAVIPaletteGivesGreyOrColour(t *testing.T) {
	for format, palette := range map[string]func(int) [3]uint8{
		"grey palette": func(i int) [3]uint8 { return [3]uint8{^uint8(i), ^uint8(i), ^uint8(i)} },
		"rgb24":        func(i int) [3]uint8 { return [3]uint8{uint8(i), 7, ^uint8(i)} },
	} {
		wantAsFFmpeg(t, open(t, save(t, AVI{Recording: scene(8, frame.Grey), Palette: palette})), format)
	}
}

func TestAVIWithAWrongIndexIsWalked(t *testing.T) {
	r := scene(8, frame.Grey)
	data := Bytes(AVI{Recording: r})
	table := bytes.Index(data, []byte("idx1")) + 8
	for _, values := range []map[int]int{{table + 8: 77}, {table + 2*16 + 8: 1 << 30}, {table + 2*16 + 8: 4}} {
		wantFrames(t, openBytes(t, patched(AVI{Recording: r}, values)), r)
	}
}

func TestUncompressedAVIFromFFmpegNeedsNoFFmpeg(t *testing.T) {
	for format, r := range map[string]Recording{"gray": scene(8, frame.Grey), "bgr24": scene(8, frame.RGB)} {
		r.Width = 35
		src := open(t, encode(t, r, "shot.avi", "-f", "lavfi", "-i", "sine=d=0.2", "-c:a", "pcm_s16le", "-c:v", "rawvideo", "-pix_fmt", format))
		_, serial := src.(frame.SerialSource)
		equal(t, "read through ffmpeg", serial, false)
		wantFrames(t, src, r)
		equal(t, "warnings", fmt.Sprint(src.Info().Warnings), "[left out: the sound track]")
	}
}
