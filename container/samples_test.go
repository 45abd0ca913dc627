package container_test

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// A half is the bits of a 16-bit float.
type half uint16

// rowOf returns a page that is one row of values.
func rowOf[V int8 | int16 | int32 | uint32 | half | float32 | float64](values ...V) Page {
	format := 2
	switch any(values[0]).(type) {
	case uint32:
		format = 1
	case half, float32, float64:
		format = 3
	}
	strip, _ := binary.Append(nil, binary.LittleEndian, values)
	return Page{Tags: Tags{256: len(values), 257: 1, 258: 8 * len(strip) / len(values), 259: 1, 262: 1, 277: 1, 339: format}, Strip: strip}
}

func samplesOf(tb testing.TB, src frame.Source) (samples []uint16) {
	tb.Helper()
	for i := range src.Info().Frames {
		f := read(tb, src, i)
		for x := range f.Width * f.Channels() {
			samples = append(samples, f.Sample(x/f.Channels(), 0, x%f.Channels()))
		}
	}
	return samples
}

func TestWideValuesAreKeptExactlyOrScaledAndTold(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for name, c := range map[string]struct {
		pages   Pages
		samples string
		warning string
		inexact bool
	}{
		"signed 8":         {Pages{rowOf[int8](-128, -1, 0, 127)}, "[0 127 128 255]", "(value + 128) × 1", false},
		"signed 16":        {Pages{rowOf[int16](-32768, 0, 32767)}, "[0 32768 65535]", "(value + 32768) × 1", false},
		"signed 32, small": {Pages{rowOf[int32](-5, 7)}, "[32763 32775]", "(value + 32768) × 1", false},
		"signed 32, far":   {Pages{rowOf[int32](-100000, -34465)}, "[0 65535]", "(value + 100000) × 1", false},
		"signed 32, wide":  {Pages{rowOf[int32](-65535, 1, 65535)}, "[0 32768 65535]", "(value + 65535) × 0.5", true},
		"unsigned 32":      {Pages{rowOf[uint32](0, 65535)}, "[0 65535]", "", false},
		"unsigned, wide":   {Pages{rowOf[uint32](65537, math.MaxUint32)}, "[1 65535]", "(value − 0) × 1.52", true},
		"whole floats":     {Pages{rowOf[float32](0, 4095), rowOf[float32](3, 65535)}, "[0 4095 3 65535]", "", false},
		"whole halves":     {Pages{rowOf[half](0x3c00, 0x7bff, 0x8000)}, "[1 65504 0]", "", false},
		"tiny halves":      {Pages{rowOf[half](0x0001, 0x03ff, 0x0400)}, "[64 65471 65535]", "scaled", true},
		"later fractions":  {Pages{rowOf[float64](0, 1), rowOf[float64](0.2, 5)}, "[0 13107 2621 65535]", "(value − 0) × 13107", true},
		"close together":   {Pages{rowOf[float64](300, 300.5, 301)}, "[0 32768 65535]", "(value − 300) × 65535", true},
		"the whole range":  {Pages{rowOf[float64](-math.MaxFloat64, math.MaxFloat64)}, "[0 65535]", "scaled", true},
		"one level":        {Pages{rowOf[float32](-0.5, -0.5)}, "[0 0]", "(value + 0.5) × 1", true},
		"not finite":       {Pages{rowOf(nan, -inf, inf, 9)}, "[0 0 65535 9]", "in 3 values", true},
		"nothing finite":   {Pages{rowOf[half](0x7e00, 0x7c00)}, "[0 65535]", "in 2 values", true},
	} {
		t.Run(name, func(t *testing.T) {
			files := make(map[string][]byte)
			for i, page := range c.pages {
				files[fmt.Sprint(i, ".tif")] = tiffOf(page)
			}
			for _, src := range []frame.Source{open(t, savePages(t, c.pages...)), open(t, folderWith(t, files))} {
				equal(t, "samples", fmt.Sprint(samplesOf(t, src)), c.samples)
				equal(t, "inexact", src.Info().Inexact != "", c.inexact)
				equal(t, "placed", placedFrames(t, src), 0)
				if c.warning == "" {
					wantNoWarning(t, src.Info())
				} else {
					wantWarning(t, src.Info(), c.warning)
				}
			}
		})
	}
}

func TestNoFrameOfFloatsIsClipped(t *testing.T) {
	pages := slices.Repeat(Pages{rowOf[float32](1)}, 1000)
	pages[777] = rowOf[float32](1e6)
	path := savePages(t, pages...)
	src := open(t, path)
	scale, err := strconv.ParseFloat(field(src.Info(), "Value scale"), 64)
	must(t, err)
	near(t, "the flash", float64(read(t, src, 777).Sample(0, 0, 0))/scale, 1e6, 1e-3)

	pages[5] = rowOf[float32](2e6)
	write(t, path, tiffOf(pages...))
	wantError(t, readError(src, 5), frame.ErrDamaged, "page 6", "open it again")

	mixed := open(t, savePages(t, rowOf[float32](1), rowOf[int16](1), rowOf[float32](1)))
	wantError(t, readError(mixed, 1), frame.ErrUnsupported, "signed 16-bit integers", "32-bit floating-point")
}

func TestWideValuesFromLibtiffReadAsThePlainOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	floats, doubles, integers := make([]float32, 60), make([]float64, 60), make([]int32, 60)
	for i := range floats {
		floats[i], doubles[i], integers[i] = random.Float32(), random.NormFloat64(), random.Int32()
	}
	for _, c := range []struct {
		page    Page
		options string
	}{
		{rowOf(floats...), "-B"}, {rowOf(floats...), "-c zip:3"}, {rowOf(doubles...), "-c zstd:3"}, {rowOf(doubles...), "-B -c lzw -t -w 16 -l 16"},
		{rowOf(integers...), "-B -c zip:2"},
	} {
		for _, tags := range []Tags{{}, {256: 20, 262: 2, 277: 3}} {
			page := Page{Tags: maps.Clone(c.page.Tags), Strip: c.page.Strip}
			maps.Copy(page.Tags, tags)
			plain, path := savePages(t, page), temp(t, "coded.tif")
			run(t, nil, "tiffcp", append(strings.Fields(c.options), plain, path)...)
			equal(t, c.options, fmt.Sprint(samplesOf(t, open(t, path))), fmt.Sprint(samplesOf(t, open(t, plain))))
		}
	}
}

func TestJPEGAndZstandardStacksReadAsLibtiffReadsThem(t *testing.T) {
	for _, r := range []Recording{sized(scene(8, frame.Grey), 20, 21, 2), sized(scene(8, frame.RGB), 20, 21, 2)} {
		plain := save(t, TIFF{Recording: r})
		for _, options := range []string{"-c zstd", "-c zstd:2 -r 4", "-c jpeg -r 16", "-c jpeg:r -r 8", "-c jpeg -t -w 16 -l 16", "-c jpeg:r -p separate -r 16"} {
			t.Run(fmt.Sprint(r.Pixel, " ", options), func(t *testing.T) {
				coded, decoded := temp(t, "coded"), temp(t, "decoded")
				run(t, nil, "tiffcp", append(strings.Fields(options), plain, coded)...)
				if strings.Contains(options, "zstd") {
					wantFrames(t, open(t, coded), r)
					return
				}
				run(t, nil, "tiffcp", "-c", "none", coded, decoded)
				wantSimilar(t, allSamples(t, open(t, coded)), allSamples(t, open(t, decoded)))
			})
		}
	}
	blank, coded := Recording{Layout: frame.Layout{Width: 2000, Height: 2000, Bits: 8, Pixel: frame.Grey}, Frames: 1}, temp(t, "blank")
	run(t, nil, "tiffcp", "-c", "zstd", "-r", "2000", save(t, TIFF{Recording: blank}), coded)
	wantFrames(t, open(t, coded), blank)
}

func TestLosslessJPEGInATIFFIsRefusedOnOpening(t *testing.T) {
	page := dots(0)[0]
	page.Tags[259], page.Strip = 7, []byte("\xff\xd8\xff\xc3\x00\x0b\x08\x00\x01\x00\x01\x01\x01\x11\x00")
	_, err := container.Open(savePages(t, page))
	wantError(t, err, frame.ErrUnsupported, "lossless")
}

func oldLZWPage(f *frame.Frame) Page {
	page := PageOf(f, Tags{259: 5})
	var coded bytes.Buffer
	w := lzw.NewWriter(&coded, lzw.LSB, 8)
	w.Write(page.Strip)
	w.Close()
	page.Strip = coded.Bytes()
	return page
}

func TestOldStyleLZWReadsAsInLibtiff(t *testing.T) {
	r := sized(scene(16, frame.Grey), 90, 70, 1)
	path, plain := savePages(t, oldLZWPage(r.Picture(0))), temp(t, "plain")
	wantFrames(t, open(t, path), r)
	run(t, nil, "tiffcp", "-c", "none", path, plain)
	wantFrames(t, open(t, plain), r)
}

// dngOf returns a file with a preview, below which is the mosaic.
func dngOf(f *frame.Frame, head, raw Tags) Page {
	preview := PageOf(tiny(8, frame.RGB).Picture(0), Tags{254: 1, 50706: []byte{1, 4, 0, 0}})
	preview.Below = []Page{PageOf(f, Tags{262: 32803, 33421: []int{2, 2}, 33422: []byte{1, 0, 2, 1}})}
	maps.Copy(preview.Tags, head)
	maps.Copy(preview.Below[0].Tags, raw)
	return preview
}

func TestDNGGivesItsMosaicLevelsAndRate(t *testing.T) {
	r := scene(12, frame.BayerGRBG)
	files := make(map[string][]byte)
	for i := range r.Frames {
		page := dngOf(r.Picture(i), Tags{50728: []float64{0.5, 1, 0.8}}, Tags{50714: []float64{64, 64, 64, 64}, 50717: 4000})
		page.Exif = Tags{51044: []float64{1057}, 33434: []float64{0.0005}}
		files[fmt.Sprintf("frame_%06d.dng", i)] = tiffOf(page)
	}
	dir := folderWith(t, files)
	src := open(t, dir)
	info := src.Info()
	wantFrames(t, src, r)
	wantNoWarning(t, info)
	equal(t, "placed", placedFrames(t, src), 5)
	equal(t, "levels and gains", fmt.Sprint(info.Black, info.White, info.RedGain, info.BlueGain), "64 4000 2 1.25")
	equal(t, "rate", fmt.Sprint(info.Rate, info.PlaybackRate), "1057 false")
	equal(t, "exposure", info.Timeline.Exposure(4), 500*frame.Microsecond)

	thinned := open(t, filepath.Join(dir, "*[024].dng")).Info()
	equal(t, "rate of every second frame", thinned.Rate, 0)
	wantWarning(t, thinned, "1057")
	near(t, "time after a gap", seconds(open(t, filepath.Join(dir, "*[014].dng")).Info(), 2), 4.0/1057, 1e-12)

	for name := range files {
		write(t, filepath.Join(dir, strings.TrimSuffix(name, "dng")+"jpg"), dot(0))
	}
	wantFrames(t, open(t, dir), r)
}

func TestDNGVariants(t *testing.T) {
	f := tiny(8, frame.Grey).Picture(0)
	info := func(head, raw Tags) *frame.Info { return open(t, savePages(t, dngOf(f, head, raw))).Info() }
	equal(t, "odd active area", info(nil, Tags{50829: []int{1, 0, 2, 4}}).Pixel, frame.BayerBGGR)
	equal(t, "turned", info(Tags{274: 6}, nil).Layout, frame.Layout{Width: 2, Height: 4, Bits: 8, Pixel: frame.BayerBGGR})
	equal(t, "below a preview that is not marked", info(Tags{254: 0}, nil).Pixel, frame.BayerGRBG)
	equal(t, "grey", info(nil, Tags{262: 34892}).Pixel, frame.Grey)
	equal(t, "CinemaDNG's rate is for playing", info(Tags{51044: []float64{24}}, nil).PlaybackRate, true)
	wantWarning(t, info(nil, Tags{33422: []byte{3, 4, 5, 1}}), "no Bayer pattern")
	wantWarning(t, info(nil, Tags{50714: []int{10, 20, 20, 10}}), "one level of 15")

	copy(f.Pix, []byte{0, 1, 2, 200})
	src := open(t, savePages(t, dngOf(f, nil, Tags{50712: []int{7, 7, 9000}})))
	equal(t, "through the table", fmt.Sprint(samplesOf(t, src)), "[7 7 9000 9000]")
	equal(t, "placed", placedFrames(t, src), 0)

	_, err := container.Open(filepath.Dir(savePages(t, dngOf(f, nil, Tags{258: 0, 50712: []int{7}}))))
	wantError(t, err, frame.ErrUnsupported, "0 bits")
	_, err = container.Open(savePages(t, PageOf(f, Tags{254: 1, 50706: []byte{1, 4, 0, 0}})))
	wantError(t, err, frame.ErrUnsupported, "only previews")
}

func TestRealPackedDNGGivesItsSamples(t *testing.T) {
	src := open(t, fixture.Shared(t, "more-formats", "dng", "magic_lantern_14bit.dng"))
	checkPixels(t, src, expected{
		Frames: 1, Width: 1888, Height: 1182, Bits: 14, Pixel: frame.BayerRGGB, SHA256: "4b858970f8131549c8728e855a7439d92e54c96c66511dda2f48bdb517be5fe1",
	})
	equal(t, "levels", fmt.Sprint(src.Info().Black, src.Info().White), "2056 15000")
	wantNoWarning(t, src.Info())
}
