package container_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

func dngPicture(bits int, pixel frame.Pixel) Recording { return sized(scene(bits, pixel), 40, 26, 1) }

// dngForms returns ways of storing a picture whose sides are no multiples of its tiles.
func dngForms() map[string]DNG {
	forms := map[string]DNG{
		"uncompressed":   {},
		"paired rows":    {JPEG: LosslessJPEG{Predictor: 6}, TileWidth: 20, Paired: true},
		"restarts":       {JPEG: LosslessJPEG{Predictor: 1, Components: 2, RestartRows: 2}},
		"four at a time": {JPEG: LosslessJPEG{Predictor: 1, Components: 4}, TileWidth: 32, Rows: 16},
		"strips":         {JPEG: LosslessJPEG{Predictor: 4, RestartRows: 3}, Rows: 8},
	}
	for predictor := 1; predictor <= 7; predictor++ {
		for components := 1; components <= 2; components++ {
			forms[fmt.Sprintf("predictor %d of %d", predictor, components)] = DNG{JPEG: LosslessJPEG{Predictor: predictor, Components: components}, TileWidth: 16, Rows: 16}
		}
	}
	return forms
}

func TestDNGIsExactInEveryFormAndDepth(t *testing.T) {
	for name, form := range dngForms() {
		t.Run(name, func(t *testing.T) {
			for bits := 8; bits <= 16; bits++ {
				r := dngPicture(bits, []frame.Pixel{frame.Grey, frame.RGB, frame.BayerGRBG, frame.BayerBGGR}[bits%4])
				wantFrames(t, openBytes(t, form.Bytes(r.Picture(0))), r)
			}
		})
	}
}

func TestDNGGivesWhatDcrawDoes(t *testing.T) {
	table := make([]int, 4000)
	for code := range table {
		table[code] = code * code / 256
	}
	for name, form := range dngForms() {
		// dcraw reads only the first strip.
		if name == "strips" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			form.Tags = Tags{50712: table}
			path := write(t, temp(t, "a.dng"), form.Bytes(dngPicture(12, frame.BayerRGGB).Picture(0)))
			unprocessed := openBytes(t, run(t, nil, "dcraw", "-E", "-4", "-c", path))
			equal(t, "same samples", bytes.Equal(allSamples(t, open(t, path)), allSamples(t, unprocessed)), true)
		})
	}
}

func TestCinemaDNGFolderLosesOnlyItsDamagedFrames(t *testing.T) {
	r, form := sized(scene(12, frame.BayerGBRG), 40, 26, 5), dngForms()["paired rows"]
	form.Tags = Tags{51044: []float64{60}, 33434: []float64{0.002}, 51043: []byte{0x49, 0xd9, 0x07, 0x23, 0, 0, 0, 0}}
	const clip = "Pocket_1_2014-01-09_1200_C0003"
	files := map[string][]byte{clip + ".wav": []byte("RIFF\x04\x00\x00\x00WAVE")}
	name := func(index int) string { return fmt.Sprintf("%s_%06d.dng", clip, index) }
	for i := range r.Frames {
		files[name(i)] = form.Bytes(r.Picture(i))
	}
	dir := folderWith(t, files)
	src := open(t, dir)
	info := src.Info()
	wantFrames(t, src, r)
	wantNoWarning(t, info)
	equal(t, "facts", fmt.Sprintln(info.Codec, info.Rate, field(info, "Time code")), "ljpeg 60 23:07:59:09\n")
	equal(t, "exposure", info.Timeline.Exposure(4), 2*frame.Millisecond)

	write(t, filepath.Join(dir, name(4)), files[name(4)][:900])
	copy(files[name(1)][500:], "\xff\xd9")
	write(t, filepath.Join(dir, name(1)), files[name(1)])
	src = open(t, dir)
	wantError(t, readError(src, 1), frame.ErrDamaged, name(1), "lossless JPEG", "cut short")
	wantError(t, readError(src, 4), frame.ErrDamaged, name(4))
	equal(t, "a frame between", bytes.Equal(read(t, src, 2).Pix, r.Picture(2).Pix), true)
}

func TestCinemaDNGFolderKeepsItsFactsWithoutItsFirstFrame(t *testing.T) {
	r := sized(scene(12, frame.BayerGBRG), 40, 26, 4)
	form := DNG{Tags: Tags{51044: []float64{60}, 33434: []float64{0.002}, 50714: 256}}
	files := make(map[string][]byte)
	for i := range r.Frames {
		files[fmt.Sprintf("clip_%d.dng", i)] = form.Bytes(r.Picture(i))
	}
	whole := files["clip_0.dng"]
	for _, kept := range []int{0, 20, len(whole) / 2, len(whole) - 100} {
		files["clip_0.dng"] = whole[:kept]
		info := open(t, folderWith(t, files)).Info()
		wantWarning(t, info, "clip_0.dng")
		equal(t, "rate, frames and black level", fmt.Sprint(info.Rate, info.Frames, info.Black), "60 4 256")
		near(t, "last time", seconds(info, 3), 0.05, 1e-12)
		equal(t, "exposure", info.Timeline.Exposure(3), 2*frame.Millisecond)
		equal(t, "source of the metadata", field(info, "Metadata from"), "clip_1.dng, the first image that is whole")
	}
}

func TestLosslessJPEGMustFillItsPartOfThePicture(t *testing.T) {
	r := dngPicture(12, frame.Grey)
	strip := DNG{JPEG: LosslessJPEG{Predictor: 1}}
	withTags := func(tags Tags) frame.Source {
		strip.Tags = tags
		return openBytes(t, strip.Bytes(r.Picture(0)))
	}
	wantFrames(t, withTags(Tags{322: 40, 323: 32}), r)
	equal(t, "a strip coded beyond the picture", bytes.Equal(allSamples(t, withTags(Tags{257: 20})), r.Picture(0).Pix[:20*80]), true)
	for _, tags := range []Tags{{257: 27, 278: 27}, {256: 38}, {256: 42}} {
		wantError(t, readError(withTags(tags), 0), frame.ErrDamaged, "its size")
	}
	wantError(t, readError(withTags(Tags{258: 8}), 0), frame.ErrDamaged, "8 bits")
}

func TestDNGThatIsNotReadIsRefusedByName(t *testing.T) {
	f := dngPicture(12, frame.BayerRGGB).Picture(0)
	lossless := dngForms()["paired rows"].Bytes(f)
	for name, data := range map[string][]byte{
		"its pixels in lossy JPEG": bytes.ReplaceAll(lossless, []byte("\xff\xc3\x00"), []byte("\xff\xc1\x00")),
		"lossy JPEG compression":   DNG{Tags: Tags{259: 34892}}.Bytes(f),
		"JPEG XL":                  DNG{Tags: Tags{259: 52546}}.Bytes(f),
		"VC-5":                     DNG{Tags: Tags{259: 9}}.Bytes(f),
		"predictor 34894":          DNG{Tags: Tags{259: 8, 317: 34894}}.Bytes(f),
		"out of order":             DNG{Tags: Tags{50975: 2}}.Bytes(f),
	} {
		dir := folderWith(t, map[string][]byte{"a_0.dng": data, "a_1.dng": data})
		for _, path := range []string{dir, filepath.Join(dir, "a_0.dng")} {
			_, err := container.Open(path)
			wantError(t, err, frame.ErrUnsupported, name, "lossless or uncompressed DNG")
		}
	}
}

func TestDNGOfOneStripMayMisstateItsHeight(t *testing.T) {
	r := dngPicture(12, frame.BayerRGGB)
	wantFrames(t, openBytes(t, DNG{Tags: Tags{278: 1}}.Bytes(r.Picture(0))), r)
}

func TestRawPictureIsFoundAmongADNGsSubDirectories(t *testing.T) {
	r := dngPicture(12, frame.BayerGRBG)
	preview := dngOf(r.Picture(0), Tags{259: 7}, nil)
	processed := DNG{Tags: Tags{254: 16}}.Page(dngPicture(16, frame.RGB).Picture(0))
	preview.Below = []Page{processed, dngForms()["paired rows"].Page(r.Picture(0))}
	src := open(t, savePages(t, preview))
	wantFrames(t, src, r)
	wantOmitted(t, src.Info(), "1 picture in sub-directories")
}

func TestChronosDNGFolderHasTheCamerasRate(t *testing.T) {
	r := sized(scene(16, frame.Grey), 32, 8, 3)
	files := make(map[string][]byte)
	for i := range r.Frames {
		page := DNG{Tags: Tags{271: "Kron", 272: "Kron Chronos", 50717: 4095}}.Page(r.Picture(i))
		page.Exif = Tags{51044: []float64{38576.9}, 33434: []float64{0.00002}, 42033: "00123"}
		files[fmt.Sprintf("frame_%06d.dng", i+1)] = tiffOf(page)
	}
	src := open(t, folderWith(t, files))
	info := src.Info()
	wantFrames(t, src, r)
	equal(t, "facts", fmt.Sprintln(info.Rate, info.PlaybackRate, info.White, field(info, "Camera"), field(info, "Serial number")), "38576.9 false 4095 Kron Chronos 00123\n")
}

func TestDNGColourComesFromAnyOfItsTags(t *testing.T) {
	info := func(tags Tags) *frame.Info {
		return openBytes(t, DNG{Tags: tags}.Bytes(tiny(12, frame.BayerRGGB).Picture(0))).Info()
	}
	lit := info(Tags{50729: []float64{0.25, 0.25}, 50721: []float64{1, 0, 0, 0, 1, 0.5, 0, 0, 0.25}})
	equal(t, "gains from a chromaticity", fmt.Sprint(lit.RedGain, lit.BlueGain), "2 4")
	equal(t, "planes in another order", info(Tags{50710: []byte{2, 1, 0}}).Pixel, frame.BayerBGGR)
	wantWarning(t, info(Tags{50711: 2}), "no Bayer pattern")
	equal(t, "opcodes", field(info(Tags{51009: []byte{0, 0, 0, 1}}), "Corrections") != "", true)
}

func TestRealLosslessDNGGivesItsSamplesAndItsCodes(t *testing.T) {
	src := open(t, fixture.Shared(t, "more-formats", "dng", "blackmagic_ljpeg.dng"))
	want := expected{Frames: 1, Width: 1952, Height: 1112, Bits: 16, Pixel: frame.BayerGBRG}
	want.SHA256 = "2996717419e1462b3c6555c5fb259e30ddc0c3d6581ce5e6f4377c2942f56662"
	checkPixels(t, src, want)
	info := src.Info()
	wantNoWarning(t, info)
	equal(t, "facts", fmt.Sprintf("%v %d %d %.3f %.3f %q", info.Rate, info.Black, info.White, info.RedGain, info.BlueGain, info.Inexact), `30 256 51080 1.147 1.687 ""`)

	codes, table := src.(interface {
		Codes() (frame.Source, []uint16)
	}).Codes()
	want.Bits, want.SHA256 = 12, "49e644d7d8c5decedcd559a7e31b40cba36d6ec63f7d68c1cfde68135e9f48fc"
	checkPixels(t, codes, want)
	equal(t, "some codes share a sample", len(slices.Compact(slices.Clone(table))) < len(table), true)
}

func BenchmarkRealLosslessDNG(b *testing.B) {
	src := open(b, fixture.Shared(b, "more-formats", "dng", "blackmagic_ljpeg.dng"))
	batch := []frame.Request{{Frame: frame.New(src.Info().Layout)}}
	b.SetBytes(int64(src.Info().Size()))
	for b.Loop() {
		src.Read(b.Context(), batch)
		must(b, batch[0].Err)
	}
}
