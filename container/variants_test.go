package container_test

import (
	"bytes"
	"context"
	"maps"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

// A variant is a made-up file, and the pixel format in which ffmpeg confirms
// its samples, if it can.
type variant struct {
	file   File
	ffmpeg string
}

func variants() map[string]variant {
	grey8, grey12, grey16 := scene(8, frame.Grey), scene(12, frame.Grey), scene(16, frame.Grey)
	rgb8, rgb16, odd := scene(8, frame.RGB), scene(16, frame.RGB), sized(grey8, 35, 9, 5)
	all := map[string]variant{
		"cine 8":               {Cine{Recording: grey8}, "gray"},
		"cine 16":              {Cine{Recording: grey16}, "gray16le"},
		"cine packed 12":       {Cine{Recording: grey12, Packed: 12}, ""},
		"cine RGB 24":          {Cine{Recording: rgb8}, "rgb24"},
		"cine RGB 48":          {Cine{Recording: rgb16}, "rgb48le"},
		"cine RGGB":            {Cine{Recording: scene(8, frame.BayerRGGB)}, "bayer_rggb8"},
		"cine padded rows":     {Cine{Recording: odd, RowPadding: 1}, ""},
		"cine old header":      {Cine{Recording: grey12, SetupLength: 900}, ""},
		"cine without stamps":  {Cine{Recording: grey12, Unstamped: true}, ""},
		"SER 8":                {SER{Recording: grey8}, "gray"},
		"SER 12":               {SER{Recording: grey12}, ""},
		"SER big-endian":       {SER{Recording: grey16, BigEndian: true, Flag: true}, ""},
		"SER GRBG":             {SER{Recording: scene(8, frame.BayerGRBG)}, "bayer_grbg8"},
		"SER RGB":              {SER{Recording: rgb8}, "rgb24"},
		"SER BGR":              {SER{Recording: rgb8, BGR: true}, "rgb24"},
		"SER BGR 48":           {SER{Recording: rgb16, BGR: true}, ""},
		"seq 8":                {Seq{Recording: grey8, Spare: 100}, ""},
		"seq 12":               {Seq{Recording: grey12}, ""},
		"seq version 3":        {Seq{Recording: grey8, Version: 3}, ""},
		"seq BGR":              {Seq{Recording: rgb8}, ""},
		"seq RGB":              {Seq{Recording: rgb8, Format: 400}, ""},
		"seq BGRx":             {Seq{Recording: rgb8, Format: 500}, ""},
		"AVI padded rows":      {AVI{Recording: odd}, "grey palette"},
		"AVI top first":        {AVI{Recording: rgb8, TopFirst: true}, "rgb24"},
		"AVI 24":               {AVI{Recording: sized(rgb8, 35, 9, 5)}, "rgb24"},
		"AVI 32":               {AVI{Recording: rgb8, Filler: true}, "rgb24"},
		"AVI Y800":             {AVI{Recording: odd, Coding: "Y800"}, "gray"},
		"AVI Y16":              {AVI{Recording: grey16, Coding: "Y16 "}, ""},
		"AVI OpenDML":          {AVI{Recording: grey8, PerRIFF: 2}, "grey palette"},
		"AVI without an index": {AVI{Recording: odd, PerRIFF: 2, Unindexed: true}, ""},
		"TIFF pages":           {TIFF{Recording: grey16}, ""},
		"TIFF 12":              {TIFF{Recording: sized(grey12, 35, 9, 5)}, ""},
		"TIFF 14":              {TIFF{Recording: scene(14, frame.Grey)}, ""},
		"TIFF RGB 48":          {TIFF{Recording: rgb16}, ""},
		"TIFF of ImageJ":       {imageJStack(grey16, "finterval=1\ntunit=ms\n"), ""},
	}
	maps.Copy(all, laboratoryVariants())
	return all
}

func TestEveryVariantGivesItsSamplesAndTimes(t *testing.T) {
	for name, v := range variants() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			src := open(t, save(t, v.file))
			wantFrames(t, src, v.file.Content())
			wantNoWarning(t, src.Info())
			if plain, ok := v.file.(TIFF); !ok || plain.OneDirectory {
				near(t, "rate", float64(src.Info().Rate), 1000, 1e-3)
				near(t, "last time", seconds(src.Info(), 4), 0.004, 1e-9)
			}
			if v.ffmpeg != "" {
				wantAsFFmpeg(t, src, v.ffmpeg)
			}
		})
	}
}

func TestCutFileOpensWithTheFramesItHasAndSaysSo(t *testing.T) {
	for name, v := range variants() {
		t.Run(name, func(t *testing.T) {
			data, want := Bytes(v.file), v.file.Content()
			for _, lost := range []int{want.Size() * 3 / 4, want.Size() * 2} {
				src := openBytes(t, data[:len(data)-lost])
				want.Frames = src.Info().Frames
				if want.Frames < 2 || want.Frames > 4 {
					t.Errorf("%d frames are left", want.Frames)
				}
				wantFrames(t, src, want)
				wantWarning(t, src.Info(), "cut short")
			}
		})
	}
}

func TestBlockAndFrameGiveTheSameSamplesWithoutAllocating(t *testing.T) {
	tried := 0
	for name, v := range variants() {
		src, ok := open(t, save(t, v.file)).(frame.BlockSource)
		if !ok {
			continue
		}
		tried++
		batch := []frame.Request{{Index: 3, Frame: frame.New(src.Info().Layout)}}
		allocations := testing.AllocsPerRun(100, func() {
			batch[0].Block, _ = src.ReadBlock(3, batch[0].Block)
			src.Read(context.Background(), batch)
		})
		if allocations > 0 || batch[0].Err != nil || !bytes.Equal(batch[0].Frame.Pix, v.file.Content().Picture(3).Pix) {
			t.Errorf("%s: %v allocations, error %v", name, allocations, batch[0].Err)
		}
	}
	if tried == 0 {
		t.Error("no variant has blocks")
	}
}

func TestUnsupportedVariantIsNamed(t *testing.T) {
	r := scene(8, frame.Grey)
	tiff := func(tags map[int][]int) []byte {
		return Bytes(TIFF{Recording: r, Tags: func(int) map[int][]int { return maps.Clone(tags) }})
	}
	for words, data := range map[string][]byte{
		"JPEG-compressed":      patched(Cine{Recording: r}, map[int]int{4: 1 | 1<<16}),
		"packing 512":          patched(Cine{Recording: r}, map[int]int{60: 512}),
		"version 7":            patched(Cine{Recording: r}, map[int]int{4: 7 << 16}),
		"filter pattern 1":     patched(Cine{Recording: scene(8, frame.BayerGBRG)}, map[int]int{CineSetup + 808: 1}),
		"cyan":                 patched(SER{Recording: r}, map[int]int{18: 17}),
		"32 bits":              patched(SER{Recording: r}, map[int]int{34: 32}),
		"limit of 512 MiB":     patched(SER{Recording: r}, map[int]int{26: 60000, 30: 60000}),
		"image format 600":     Bytes(Seq{Recording: r, Format: 600}),
		"compression 5":        patched(Seq{Recording: r}, map[int]int{620: 5}),
		"signed samples of 12": tiff(map[int][]int{339: {2}, 258: {12}}),
		"complex":              tiff(map[int][]int{339: {6}, 258: {64}}),
		"old-style JPEG":       tiff(map[int][]int{259: {6}}),
		"interpretation 5":     tiff(map[int][]int{262: {5}}),
		"JPEG XL":              []byte("\xff\x0a\xfa\x1f"),
		"unrelated to JLX":     []byte("\x00\x00\x00\x0cJXL \r\n\x87\n"),
		"Color Bit of 10":      bytes.Replace(Bytes(Photron{Recording: r}), []byte("Bit : 8"), []byte("Bit : 10"), 1),
		"limits of 64 levels":  append([]byte("<cih>"), bytes.Repeat([]byte("<a>"), 1e5)...),
	} {
		t.Run(words, func(t *testing.T) {
			_, err := container.Open(write(t, temp(t, "shot.dat"), data))
			wantError(t, err, frame.ErrUnsupported, "shot.dat", words)
		})
	}
}

func TestHeaderlessFramesNeedTheirSize(t *testing.T) {
	r := scene(12, frame.Grey)
	data := Bytes(SER{Recording: r, Unstamped: true})[178:]
	options := container.Options{Width: r.Width, Height: r.Height, Bits: 12}
	src := openWith(t, write(t, temp(t, "frames"), data), options)
	wantFrames(t, src, r)
	equal(t, "rate", src.Info().Rate, 0)
	wantWarning(t, openWith(t, write(t, temp(t, "frames"), data[1:]), options).Info(), "--size")
	equal(t, "format of a file with a header", openWith(t, save(t, SER{Recording: r}), options).Info().Format, "ser")
	equal(t, "format after a chance signature", openWith(t, write(t, temp(t, "frames"), append([]byte("II*\x00"), data[4:]...)), options).Info().Format, "raw")

	options.ByteOrder = container.BigEndian
	wantFrames(t, openWith(t, write(t, temp(t, "frames"), Bytes(SER{Recording: r, Unstamped: true, BigEndian: true})[178:]), options), r)
	options.Width = 4000
	_, err := container.OpenWith(context.Background(), write(t, temp(t, "frames"), data), options)
	wantError(t, err, frame.ErrDamaged, "--size")
}
