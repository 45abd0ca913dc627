package container_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// laboratoryVariants are the scientific cameras' files that state their times and end with their frames.
func laboratoryVariants() map[string]variant {
	grey8, grey16 := scene(8, frame.Grey), scene(16, frame.Grey)
	return map[string]variant{
		"ptw":                {file: PTW{Recording: scene(14, frame.Grey)}},
		"fmf version 1":      {file: FMF{Recording: grey8}},
		"fmf 16":             {file: FMF{Recording: grey16, Coding: "MONO16"}},
		"fmf RGGB":           {file: FMF{Recording: scene(8, frame.BayerRGGB), Coding: "RAW8:RGGB"}},
		"fmf RGB":            {file: FMF{Recording: scene(8, frame.RGB), Coding: "RGB8"}},
		"fmf float RGB":      {file: FMF{Recording: scene(16, frame.RGB), Coding: "RGB32f"}},
		"HPV":                {file: HPV{Recording: grey16}},
		"HPV without stamps": {file: HPV{Recording: grey16, Unstamped: true}},
		"dcimg":              {file: DCIMG{Recording: grey16, Trailer: 32}},
		"dcimg 8 padded":     {file: DCIMG{Recording: grey8, Trailer: 16, RowPadding: 4}},
		"dcimg marked":       {file: DCIMG{Recording: grey16, Trailer: 32, MarkedRow: 3}},
		"sif":                {file: SIF{Recording: grey16}},
		"sif old":            {file: SIF{Recording: grey16, Old: true}},
		"sif tracks":         {file: SIF{Recording: grey16, Tracks: 5}},
		"sif ticks":          {file: SIF{Recording: grey16, Ticks: true}},
	}
}

// uneven returns a recording with a pause before its fourth frame, and that frame's time.
func uneven(r Recording, start float64) (_ Recording, fourth float64) {
	r.Stamp = func(i int) float64 { return start + float64(i)*0.000125 + float64(i/3)*2 }
	return r, 2.000375
}

// later returns r without its first frames.
func later(r Recording, skipped, frames int) Recording {
	paint := r.Paint
	r.Frames, r.Paint = frames, func(i int, f *frame.Frame) { paint(i+skipped, f) }
	return r
}

func TestLaboratoryStampsWinOverTheHeader(t *testing.T) {
	const toMidnight, toWrap = 6400 - 1, 1<<32/1e6 - 1
	r, fourth := uneven(scene(16, frame.Grey), 0)
	overMidnight, _ := uneven(r, toMidnight)
	wrapping, _ := uneven(r, toWrap)
	for name, f := range map[string]File{
		"ptw over midnight": PTW{Recording: overMidnight}, "fmf": FMF{Recording: r, Coding: "MONO16"}, "HPV": HPV{Recording: r},
		"sif that wraps": SIF{Recording: wrapping}, "sif with ticks": SIF{Recording: r, Ticks: true}, "spe": SPE{Recording: r, Version3: true},
		"dcimg": DCIMG{Recording: r, Trailer: 16}, "dcimg 7": DCIMG{Recording: r}, "dcimg 7 marked": DCIMG{Recording: r, MarkedRow: 9, RowPadding: 8},
	} {
		t.Run(name, func(t *testing.T) {
			src := open(t, save(t, f))
			wantFrames(t, src, r)
			wantNoWarning(t, src.Info())
			equal(t, "stamped", src.Info().Stamped, true)
			near(t, "second time", seconds(src.Info(), 1), 0.000125, 0)
			near(t, "fourth time", seconds(src.Info(), 3), fourth, 1e-12)
		})
	}
}

func saveEach(tb testing.TB, pattern string, count int, file func(index int) File) (dir string) {
	dir = tb.TempDir()
	for i := range count {
		Save(tb, filepath.Join(dir, fmt.Sprintf(pattern, i+1)), file(i))
	}
	return dir
}

func TestFolderOfB16HasTheTimesInItsPixels(t *testing.T) {
	r, fourth := uneven(scene(16, frame.Grey), 6399.5)
	for _, shift := range []int{0, 2, 4, 6} {
		src := open(t, saveEach(t, "shot_%04d.b16", r.Frames, func(i int) File { return B16{Recording: r, Index: i, Stamped: true, Shift: shift} }))
		info := src.Info()
		wantNoWarning(t, info)
		near(t, "second time", seconds(info, 1), 0.000125, 0)
		near(t, "fourth time", seconds(info, 3), fourth, 1e-12)
		equal(t, "stamp", field(info, "Camera's stamp"), "image 1 at 2023-11-14 23:59:59.500000")
		equal(t, "samples after the stamp", bytes.Equal(read(t, src, 4).Pix[28:], r.Picture(4).Pix[28:]), true)
	}

	dir := saveEach(t, "shot_%04d.b16", r.Frames, func(i int) File { return B16{Recording: r, Index: i} })
	src := open(t, dir)
	wantFrames(t, src, r)
	equal(t, "rate without stamps", src.Info().Rate, 0)
	must(t, os.Truncate(filepath.Join(dir, "shot_0001.b16"), 300))
	src = open(t, dir)
	wantWarning(t, src.Info(), "shot_0001.b16: damaged: the file is cut short")
	read(t, src, 1)
}

func TestRateOfB16ComesFromTheWholeFilesAlone(t *testing.T) {
	r, fourth := uneven(scene(16, frame.Grey), 6399.5)
	dir := saveEach(t, "shot_%04d.b16", 5, func(i int) File { return B16{Recording: r, Index: i, Stamped: true} })
	files, _ := filepath.Glob(filepath.Join(dir, "*.b16"))
	must(t, os.Truncate(files[4], 300))
	info := open(t, dir).Info()
	near(t, "rate", float64(info.Rate), 3/fourth, 1e-6)
	wantWarning(t, info, "such frames are given times in step with their neighbours")
}

func TestRealB16HasItsStamp(t *testing.T) {
	info := open(t, fixture.Shared(t, "more-formats", "pco", "stamped.b16")).Info()
	equal(t, "stamp", field(info, "Camera's stamp"), "image 1 at 2023-01-20 18:21:53.096318")
	equal(t, "depth", field(info, "Sensor depth"), "14 bits, stored left-aligned")
	equal(t, "stamp of a plain picture", field(open(t, fixture.Shared(t, "more-formats", "pco", "dotmatrix.b16")).Info(), "Camera's stamp"), "")
}

func im7Variants() map[string]IM7 {
	grey12, grey16 := scene(12, frame.Grey), scene(16, frame.Grey)
	calm := grey16
	calm.Paint = func(i int, f *frame.Frame) {
		Scene(i, f)
		for k, sample := range f.Pix16() {
			f.Pix16()[k] = sample >> (k / 20 % 10)
		}
	}
	return map[string]IM7{
		"plain": {Recording: grey16}, "bytes": {Recording: scene(8, frame.Grey)}, "float": {Recording: grey16, Float: true},
		"differences": {Recording: calm, PackType: 1}, "zlib": {Recording: grey16, PackType: 2}, "zlib float": {Recording: grey16, PackType: 2, Float: true},
		"12 bits": {Recording: grey12, PackType: 3}, "12 bits in ragged rows": {Recording: sized(grey12, 35, 9, 5), PackType: 3},
	}
}

func TestFramesInAnIM7AreSeries(t *testing.T) {
	for name, m := range im7Variants() {
		t.Run(name, func(t *testing.T) {
			m.Pictures = 3
			path, data := save(t, m), Bytes(m)
			for series := range m.Pictures {
				src := openSeries(t, path, series)
				wantFrames(t, src, later(m.Recording, series, 1))
				equal(t, "series", src.Info().SeriesCount, 3)
				equal(t, "exposure", src.Info().Timeline.Exposure(0), frame.Time(10*(series+1))*frame.Microsecond)
				equal(t, "scale", field(src.Info(), "Scale in X"), "0.25 mm a pixel, from 0")
			}
			cut := write(t, temp(t, "cut.im7"), data[:len(data)-400])
			// One zlib stream holds all the pictures.
			wantWarning(t, open(t, cut).Info(), "cut short")
			if m.PackType != 2 {
				wantFrames(t, open(t, cut), later(m.Recording, 0, 1))
			}
			src, err := container.OpenWith(t.Context(), cut, container.Options{Series: 2})
			if err == nil {
				defer src.Close()
				err = readError(src, 0)
			}
			wantError(t, err, frame.ErrDamaged, "cut short")
		})
	}
}

func TestMaskOfAnIM7IsPassedOverAndNamed(t *testing.T) {
	r := sized(scene(16, frame.Grey), 36, 10, 1)
	src := open(t, save(t, IM7{Recording: r, PackType: 2, Masked: true}))
	wantFrames(t, src, r)
	equal(t, "warnings", fmt.Sprint(src.Info().Warnings), "[left out: the mask of valid pixels]")
	equal(t, "exposure", src.Info().Timeline.Exposure(0), 10*frame.Microsecond)
}

func TestCoarseStampsOfAPTWLeaveItsRateSteady(t *testing.T) {
	r := sized(scene(14, frame.Grey), 4, 2, 40)
	r.Rate, r.Stamp = 400, func(i int) float64 { return math.Floor(float64(i)*2.5) / 1000 }
	info := open(t, save(t, PTW{Recording: r})).Info()
	near(t, "rate", float64(info.Rate), 400, 1e-9)
	near(t, "second time", seconds(info, 1), 0.0025, 0)
	equal(t, "exposure", info.Timeline.Exposure(0), 150*frame.Microsecond)
}

func TestDCIMGThatLostItsFooterKeepsItsFrames(t *testing.T) {
	r := scene(16, frame.Grey)
	data := Bytes(DCIMG{Recording: r})
	src := openBytes(t, data[:len(data)-60])
	wantFrames(t, src, r)
	wantWarning(t, src.Info(), "times are unknown")
	equal(t, "rate", src.Info().Rate, 0)
}

func BenchmarkRealIM7(b *testing.B) {
	src := open(b, fixture.Shared(b, "more-formats", "lavision", "spectrum.im7"))
	batch := []frame.Request{{Frame: frame.New(src.Info().Layout)}}
	for b.Loop() {
		src.Read(context.Background(), batch)
		must(b, batch[0].Err)
	}
	b.ReportMetric(float64(b.N*src.Info().Width*src.Info().Height)/b.Elapsed().Seconds()/1e9, "Gpixel/s")
}

func TestFolderOfIM7IsARecordingOfEachSeries(t *testing.T) {
	m := im7Variants()["differences"]
	r, fourth := uneven(m.Recording, 18)
	dir := saveEach(t, "B%05d.im7", r.Frames, func(i int) File { return IM7{Recording: r, Index: i, Pictures: 2, PackType: 1} })
	for series := range 2 {
		src := openSeries(t, dir, series)
		wantFrames(t, src, later(r, series, r.Frames))
		equal(t, "series", src.Info().SeriesCount, 2)
		near(t, "fourth time", seconds(src.Info(), 3), fourth, 1e-12)
	}
	_, err := container.OpenWith(t.Context(), dir, container.Options{Series: 2})
	wantError(t, err, nil, "choose from 0 to 1")
}

func TestSPEGivesItsSamplesAndNoRateOfItsOwn(t *testing.T) {
	r := scene(16, frame.Grey)
	for _, s := range []SPE{{Recording: r}, {Recording: r, Float: true}, {Recording: r, Anonymous: true}} {
		src := open(t, save(t, s))
		wantFrames(t, src, r)
		wantNoWarning(t, src.Info())
		equal(t, "rate", src.Info().Rate, 0)
		equal(t, "exposure", src.Info().Timeline.Exposure(0), 20*frame.Millisecond)
	}
	for _, s := range []SPE{{Recording: r}, {Recording: r, Version3: true}} {
		src := openBytes(t, Bytes(s)[:4100+r.Size()*7/2])
		wantFrames(t, src, later(r, 0, 3))
		wantWarning(t, src.Info(), "3 of its 5 frames")
	}
}

func TestRegionsAndTracksAreSeries(t *testing.T) {
	r := scene(16, frame.Grey)
	second := later(sized(r, 8, 6, 5), 20, 5)
	for _, f := range []File{SIF{Recording: r, Second: second}, SPE{Recording: r, Second: second, Version3: true, Float: true}, SPE{Recording: r, Second: second, Version3: true}} {
		path := save(t, f)
		for series, want := range []Recording{r, second} {
			src := openSeries(t, path, series)
			wantFrames(t, src, want)
			wantWarning(t, src.Info(), "left out: 1 of 2")
			near(t, "last time", seconds(src.Info(), 4), 0.004, 1e-12)
		}
	}
	data := Bytes(SPE{Recording: r, Second: second, Version3: true})
	info := openSeries(t, write(t, temp(t, "shot.spe"), data), 1).Info()
	equal(t, "aspect of unequal binning", info.Aspect(), 0.5)
	equal(t, "last exposure", info.Timeline.Exposure(4), 50*frame.Microsecond)
	_, err := container.Open(write(t, temp(t, "cut.spe"), data[:len(data)-9]))
	wantError(t, err, frame.ErrDamaged, "footer is cut short", "sizes of the regions")
}

func TestSpoolOpensByItsFolderOrAnyOfItsFiles(t *testing.T) {
	for encoding, bits := range map[string]int{"Mono16": 16, "Mono12": 12, "Mono12Packed": 12, "Mono32": 16} {
		r, fourth := uneven(sized(scene(bits, frame.Grey), 6, 4, 23), 0)
		dir := Spool{Recording: r, Encoding: encoding, PerFile: 2}.Save(t, t.TempDir())
		for _, name := range []string{"", "Spooled files.sifx", SpoolPart(3)} {
			src := open(t, filepath.Join(dir, name))
			wantFrames(t, src, r)
			wantNoWarning(t, src.Info())
			near(t, "fourth time", seconds(src.Info(), 3), fourth, 1e-12)
		}
	}
}

func TestSpoolThatLacksFilesSaysWhich(t *testing.T) {
	r := sized(scene(16, frame.Grey), 6, 4, 8)
	dir := Spool{Recording: r, Encoding: "Mono16", PerFile: 2}.Save(t, t.TempDir())
	must(t, os.Remove(filepath.Join(dir, SpoolPart(1))))
	must(t, os.Truncate(filepath.Join(dir, SpoolPart(3)), 150))
	src := open(t, dir)
	wantWarning(t, src.Info(), "5 of its 8 frames")
	wantWarning(t, src.Info(), "lacks 1 file")
	equal(t, "number after the gap", src.Info().Number(2), 4)
	near(t, "its time", seconds(src.Info(), 2), 0.004, 1e-12)
	equal(t, "its samples", bytes.Equal(read(t, src, 2).Pix, r.Picture(4).Pix), true)

	must(t, os.Remove(filepath.Join(dir, "Spooled files.sifx")))
	info := open(t, dir).Info()
	wantWarning(t, info, ".sifx is missing")
	equal(t, "rate", info.Rate, 0)
	must(t, os.Remove(filepath.Join(dir, "acquisitionmetadata.ini")))
	_, err := container.Open(dir)
	wantError(t, err, frame.ErrDamaged, "lacks acquisitionmetadata.ini")
}

func TestFMFWithoutACountOrInYUV(t *testing.T) {
	r := scene(8, frame.Grey)
	src := open(t, save(t, FMF{Recording: r, Uncounted: true}))
	wantFrames(t, src, r)
	wantNoWarning(t, src.Info())

	red := scene(16, frame.Grey)
	red.Paint = func(_ int, f *frame.Frame) { copy(f.Pix, bytes.Repeat([]byte{90, 81, 240, 81}, len(f.Pix)/4)) }
	src = open(t, save(t, FMF{Recording: red, Coding: "YUV422"}))
	wantSimilar(t, read(t, src, 1).Pix, bytes.Repeat([]byte{255, 0, 0}, red.Width*red.Height))
	equal(t, "exact", src.Info().Inexact == "", false)
}

func TestLaboratoryVariantThatIsNotReadIsNamed(t *testing.T) {
	r := scene(16, frame.Grey)
	for words, data := range map[string][]byte{
		"vector field":      patched(IM7{Recording: r}, map[int]int{4: 1}),
		"older .imx":        patched(IM7{Recording: r}, map[int]int{0: 19}),
		"pack type 20":      patched(IM7{Recording: r}, map[int]int{0: 20 << 16}),
		"unknown type 9":    patched(SPE{Recording: r}, map[int]int{108: 9}),
		`"YUV444"`:          Bytes(FMF{Recording: scene(8, frame.RGB), Coding: "YUV444"}),
		"unknown version":   patched(DCIMG{Recording: r}, map[int]int{8: 9}),
		"pixels of 3 bytes": patched(DCIMG{Recording: r}, map[int]int{112 + 36: 3}),
		"limit of 512 MiB":  patched(B16{Recording: r}, map[int]int{12: 60000, 16: 60000}),
	} {
		_, err := container.Open(write(t, temp(t, "shot.im7"), data))
		wantError(t, err, frame.ErrUnsupported, "shot.im7", words)
	}
}

func TestFormatWithoutASignatureIsClaimedOnlyWhenItsSizesAddUp(t *testing.T) {
	r := scene(16, frame.Grey)
	for name, data := range map[string][]byte{
		"fmf": patched(FMF{Recording: scene(8, frame.Grey)}, map[int]int{12: 369}),
		"im7": patched(IM7{Recording: r}, map[int]int{12: 9}),
		"spe": append(Bytes(SPE{Recording: r, Anonymous: true}), 0, 0),
		"HPV": patched(HPV{Recording: r}, map[int]int{26: 23}),
	} {
		if _, err := container.OpenLaboratory(t.Context(), "frames", data, 0); err != frame.ErrUnsupported {
			t.Errorf("what is nearly %s was claimed: %v", name, err)
		}
	}
}

func hugeLaboratoryFiles(r Recording) map[string]func(testing.TB) string {
	saved := func(f File) func(testing.TB) string { return func(tb testing.TB) string { return save(tb, f) } }
	deep := r
	deep.Bits, deep.Height = 16, r.Height/2
	return map[string]func(testing.TB) string{
		"fmf": saved(FMF{Recording: r}), "ptw": saved(PTW{Recording: deep}), "spe": saved(SPE{Recording: deep, Version3: true}),
		"dcimg": saved(DCIMG{Recording: deep, Trailer: 32}),
		"spool": func(tb testing.TB) string {
			return Spool{Recording: deep, Encoding: "Mono16", PerFile: r.Frames / 100}.Save(tb, tb.TempDir())
		},
	}
}

// fuzzLaboratory gives a reader its own made-up files, under its usual extension.
func fuzzLaboratory(f *testing.F, prefix string, seeds ...File) {
	for i, seed := range seeds {
		f.Add(Bytes(seed), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, series uint8) {
		before := allocated()
		src, err := container.OpenLaboratory(context.Background(), "fuzz."+prefix, data, int(series%3))
		if err == nil {
			checkPromises(t, src)
		}
		if used := allocated() - before; used > 16<<20+uint64(len(data))<<16 {
			t.Errorf("%d bytes made it allocate %d", len(data), used)
		}
	})
}

func FuzzB16(f *testing.F) {
	fuzzLaboratory(f, "b16", B16{Recording: sized(scene(16, frame.Grey), 14, 1, 1), Stamped: true, Shift: 2})
}

func FuzzIM7(f *testing.F) {
	var seeds []File
	for packType := range 4 {
		seeds = append(seeds, IM7{Recording: sized(scene(12, frame.Grey), 5, 2, 3), Pictures: 3, PackType: packType, Float: packType == 2, Masked: packType == 0})
	}
	fuzzLaboratory(f, "im7", seeds...)
}

func FuzzSPE(f *testing.F) {
	r := tiny(16, frame.Grey)
	fuzzLaboratory(f, "spe", SPE{Recording: r, Float: true}, SPE{Recording: r, Second: r, Version3: true})
}

func FuzzSIF(f *testing.F) {
	r := tiny(16, frame.Grey)
	fuzzLaboratory(f, "sif", SIF{Recording: r, Tracks: 2, Old: true}, SIF{Recording: r, Second: sized(r, 1, 1, 3), Ticks: true})
}

func FuzzPTW(f *testing.F) { fuzzLaboratory(f, "ptw", PTW{Recording: tiny(14, frame.Grey)}) }

func FuzzFMF(f *testing.F) {
	fuzzLaboratory(f, "fmf", FMF{Recording: tiny(8, frame.Grey)}, FMF{Recording: tiny(16, frame.Grey), Coding: "YUV422"}, FMF{Recording: tiny(16, frame.RGB), Coding: "RGB32f"})
}

func FuzzHPV(f *testing.F) { fuzzLaboratory(f, "dat", HPV{Recording: tiny(16, frame.Grey)}) }

func FuzzDCIMG(f *testing.F) {
	r := tiny(16, frame.Grey)
	fuzzLaboratory(f, "dcimg", DCIMG{Recording: r, MarkedRow: 1}, DCIMG{Recording: r, Trailer: 32, MarkedRow: 1})
}

// FuzzSpool changes the two files that describe a spool, and which of the others it has.
func FuzzSpool(f *testing.F) {
	made := Spool{Recording: tiny(12, frame.Grey), Encoding: "Mono12Packed", PerFile: 2}.Save(f, f.TempDir())
	content := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join(made, name))
		must(f, err)
		return data
	}
	part := content(SpoolPart(0))
	f.Add(content("acquisitionmetadata.ini"), content("Spooled files.sifx"), uint16(1))
	f.Fuzz(func(t *testing.T, settings, header []byte, second uint16) {
		dir := t.TempDir()
		for name, data := range map[string][]byte{"acquisitionmetadata.ini": settings, "a.sifx": header, SpoolPart(0): part, SpoolPart(int(second)): part} {
			write(t, filepath.Join(dir, name), data)
		}
		if src, err := container.Open(dir); err == nil {
			checkPromises(t, src)
			src.Close()
		}
	})
}
