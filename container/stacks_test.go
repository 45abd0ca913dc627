package container_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// counting returns so many pages, each a dot of its own number.
func counting(count int) Pages {
	levels := make([]int, count)
	for i := range levels {
		levels[i] = i
	}
	return dots(levels...)
}

func savePages(tb testing.TB, pages ...Page) string {
	return write(tb, temp(tb, "stack.tif"), tiffOf(pages...))
}

func timesOf(info *frame.Info) string {
	var times []float64
	for i := range info.Frames {
		times = append(times, seconds(info, i))
	}
	return strings.Trim(fmt.Sprint(times), "[]")
}

func TestHyperstacksAreSeries(t *testing.T) {
	const imageJ = "ImageJ=1.54\nimages=8\n"
	for description, want := range map[string][]string{
		imageJ + "channels=2\nframes=4":                      {"0 2 4 6", "1 3 5 7"},
		imageJ + "channels=2\nslices=4":                      {"0 2 4 6", "1 3 5 7"},
		imageJ + "channels=2\nslices=2\nframes=2":            {"0 4", "1 5", "2 6", "3 7"},
		imageJ + "slices=4\nframes=2":                        {"0 4", "1 5", "2 6", "3 7"},
		imageJ + "channels=2\nframes=4\norder=tzc":           {"0 1 2 3", "4 5 6 7"},
		imageJ + "slices=8":                                  {"0 1 2 3 4 5 6 7"},
		`{"shape": [4, 2, 1, 1]}`:                            {"0 2 4 6", "1 3 5 7"},
		`{"shape": [2, 4, 1, 1]}`:                            {"0 1 2 3", "4 5 6 7"},
		`{"shape": [2, 4, 1, 1], "axes": "TCYX"}`:            {"0 4", "1 5", "2 6", "3 7"},
		`{"shape": [1, 1]}`:                                  {"0 1 2 3 4 5 6 7"},
		`{"shape": [50, 2, 1, 1], "note": "before the cut"}`: {"0 1 2 3 4 5 6 7"},
	} {
		t.Run(description, func(t *testing.T) { wantSeries(t, savePages(t, described(description, counting(8))...), want...) })
	}
	for description, words := range map[string]string{imageJ + "channels=3\nframes=4": "do not make up its 8 pages", imageJ + "channels=8": "calls its 8 pages channels"} {
		info := open(t, savePages(t, described(description+"\nfinterval=1", counting(8))...)).Info()
		equal(t, "frames and rate", fmt.Sprint(info.Frames, info.Rate), "8 0")
		wantWarning(t, info, words)
	}
}

func TestCutHyperstackKeepsEachChannelsWholeFrames(t *testing.T) {
	r := sized(scene(8, frame.Grey), 4, 2, 6)
	data := Bytes(imageJStack(r, "channels=2\nframes=3\nfinterval=0.5\n"))
	path := write(t, temp(t, "cut.tif"), data[:len(data)-1])
	for series, frames := range []int{3, 2} {
		src := openSeries(t, path, series)
		equal(t, "frames", src.Info().Frames, frames)
		equal(t, "second frame", string(read(t, src, 1).Pix), string(r.Picture(2+series).Pix))
		equal(t, "placed", placedFrames(t, src), frames)
		near(t, "its time", seconds(src.Info(), 1), 0.5, 0)
	}
	wantWarning(t, openSeries(t, path, 1).Info(), "2 of its 3")
}

func TestPagesBeyondImageJsCountAreNotLost(t *testing.T) {
	r := scene(8, frame.Grey)
	short := func(int) string { return "ImageJ=1.54\nimages=3\n" }
	wantOmitted(t, open(t, save(t, TIFF{Recording: r, OneDirectory: true, Description: short})).Info(), "2 frames after the 3")

	// ImageJ's order is all the pixels, and then the other directories.
	pages := described(short(0), counting(5))
	pages[0].Strip = []byte{0, 1, 2}
	data, directories := pages.Bytes()
	const stripOffsetAt = 2 + 5*12 + 8
	for i := 1; i < 3; i++ {
		binary.LittleEndian.PutUint32(data[directories[i]+stripOffsetAt:], uint32(16+i))
	}
	wantDots(t, openBytes(t, data), 5)
}

func TestImageJTimeUnitsInEverySpelling(t *testing.T) {
	for rate, spellings := range map[float64]string{
		1: "s sec Sec. seconds secs", 1e3: "ms msec MSEC milliseconds", 1e6: `us usec µs μs µsec \u00B5s \u00b5sec \u03BCs microseconds ` + "\xb5s",
		1e9: "ns nsec", 1e12: "ps", 1.0 / 60: "m min mins minutes", 1.0 / 3600: "h hr hrs hours", 1.0 / 86400: "d days",
	} {
		for unit := range strings.FieldsSeq(spellings) {
			info := open(t, save(t, imageJStack(tiny(8, frame.Grey), "finterval=2\nfps=7\ntunit="+unit))).Info()
			near(t, unit, float64(info.Rate)/rate, 0.5, 1e-12)
			equal(t, "playback", info.PlaybackRate, false)
			wantNoWarning(t, info)
		}
	}
	info := open(t, save(t, imageJStack(tiny(8, frame.Grey), "finterval=2\ntunit=ticks"))).Info()
	equal(t, "rate in an unknown unit", info.Rate, 0)
	wantWarning(t, info, `"ticks"`)
	equal(t, "fps is for playing", open(t, save(t, imageJStack(tiny(8, frame.Grey), "fps=7"))).Info().PlaybackRate, true)
}

func TestImageJTablesAreForDisplay(t *testing.T) {
	fire := make([]int, 3*256)
	for i := range 256 {
		fire[i] = 257 * (255 - i)
	}
	for name, c := range map[string]struct {
		bits int
		tags map[int][]int
	}{"colours": {8, map[int][]int{262: {3}, 320: fire}}, "deep colours": {16, map[int][]int{262: {3}}}, "inverted": {8, map[int][]int{262: {0}}}} {
		t.Run(name, func(t *testing.T) {
			file := withTags(scene(c.bits, frame.Grey), c.tags)
			file.Description = func(i int) string { return map[int]string{0: "ImageJ=1.54\nimages=5\n"}[i] }
			src := open(t, save(t, file))
			wantFrames(t, src, file.Recording)
			wantWarning(t, src.Info(), "only for display")
			equal(t, "placed", placedFrames(t, src), 5)
			file.Frames = 1
			file.Description = func(int) string { return "ImageJ=1.54\n" }
			path := save(t, file)
			wantFrames(t, open(t, filepath.Dir(path)), file.Recording)
			if name == "colours" {
				equal(t, "red on request", read(t, openWith(t, path, container.Options{Colour: true}), 0).Pix[0], 255-file.Picture(0).Pix[0])
			}
		})
	}
	wantWarning(t, open(t, save(t, imageJStack(tiny(16, frame.Grey), "cf=0\nc0=-32768\nc1=1"))).Info(), "-32768 + 1 × sample")
}

func TestMetaMorphStackGivesAllItsPlanesAndTimes(t *testing.T) {
	const tagAt = 2 + 8*12
	page := dots(0)[0]
	page.Strip = []byte{0, 1, 2}
	var records []byte
	for _, moment := range [][2]uint32{{2460000, 86399_900}, {2460001, 0}, {2460001, 250}} {
		records, _ = binary.Append(records, binary.LittleEndian, [6]uint32{1, 1, moment[0], moment[1]})
	}
	page.Tags[33629] = records
	data, directories := Pages{page}.Bytes()
	// The tag claims one fraction for each plane, and its directory comes after them.
	copy(data[directories[0]+tagAt+2:], "\x05\x00\x03\x00\x00\x00")
	data = slices.Concat(data, page.Strip, make([]byte, 1))
	binary.LittleEndian.PutUint32(data[directories[0]+2+5*12+8:], uint32(len(data)-4))
	src := openBytes(t, data)
	wantDots(t, src, 3)
	equal(t, "times", timesOf(src.Info()), "0 0.1 0.35")
}

func omeImage(pixels, inside string) string {
	return `<Image><Pixels SizeX="1" SizeY="1" ` + pixels + `>` + inside + `</Pixels></Image>`
}

func ome(content string) string {
	return `<?xml version="1.0" encoding="UTF-8"?><!-- a remark --><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">` + content + `</OME>`
}

func TestOMEPlanesAreWhereTheDescriptionSays(t *testing.T) {
	const sizes = `SizeC="2" SizeZ="1" SizeT="3" `
	for name, c := range map[string]struct {
		images string
		want   []string
	}{
		"channels first": {omeImage(sizes+`DimensionOrder="XYCZT"`, `<TiffData/>`), []string{"0 2 4", "1 3 5"}},
		"time first":     {omeImage(sizes+`DimensionOrder="XYTZC"`, `<TiffData IFD="0" PlaneCount="6"/>`), []string{"0 1 2", "3 4 5"}},
		"no runs":        {omeImage(sizes+`DimensionOrder="XYZCT"`, ``), []string{"0 2 4", "1 3 5"}},
		"slices":         {omeImage(`SizeZ="3" SizeT="2" DimensionOrder="XYZCT"`, `<TiffData/>`), []string{"0 3", "1 4", "2 5"}},
		"shuffled": {omeImage(sizes+`DimensionOrder="XYTZC"`, `<TiffData IFD="5"/><TiffData IFD="3" FirstT="1" PlaneCount="2"/><TiffData FirstC="1" PlaneCount="3"/>`),
			[]string{"5 3 4", "0 1 2"}},
		"two images": {omeImage(`SizeT="2"`, `<TiffData PlaneCount="2"/>`) + omeImage(`SizeT="2" SizeC="2"`, `<TiffData IFD="2" PlaneCount="4"/>`),
			[]string{"0 1", "2 4", "3 5"}},
		"renamed": {omeImage(sizes, `<TiffData><UUID FileName="before.ome.tif">urn:uuid:1</UUID></TiffData>`), []string{"0 2 4", "1 3 5"}},
	} {
		t.Run(name, func(t *testing.T) {
			path := savePages(t, described(ome(c.images), counting(6))...)
			wantSeries(t, path, c.want...)
			equal(t, "warnings", len(open(t, path).Info().Warnings), 1)
			equal(t, "placed", placedFrames(t, openSeries(t, path, 1)), len(strings.Fields(c.want[1])))
		})
	}
}

func TestOMETimesAndWhatIsWrongWithThem(t *testing.T) {
	plane := func(time int, attributes string) string {
		return fmt.Sprintf(`<Plane TheC="0" TheT="%d" DeltaT="9"/><Plane TheC="1" TheT="%[1]d" %s/>`, time, attributes)
	}
	stamped := plane(0, `DeltaT="1.5" ExposureTime="20" ExposureTimeUnit="µs"`) + plane(1, `DeltaT="1600" DeltaTUnit="ms" ExposureTime="3e-5"`)
	for _, c := range []struct{ pixels, inside, times, warning string }{
		{`TimeIncrement="0.25"`, `<TiffData/>`, "0 0.25 0.5", ""},
		{`TimeIncrement="50" TimeIncrementUnit="&#181;s"`, `<TiffData/>`, "0 5e-05 0.0001", ""},
		{`TimeIncrement="1"`, `<TiffData/>` + stamped + plane(2, `DeltaT="1.85" ExposureTime="4e-5"`), "0 0.1 0.35", ""},
		{`TimeIncrement="1"`, `<TiffData/>` + stamped, "0 1 2", "only 2 of the 3"},
		{`TimeIncrement="1" TimeIncrementUnit="ticks"`, `<TiffData/>`, "NaN NaN NaN", "--fps"},
		{`TimeIncrement="1"`, `<TiffData PlaneCount="2"/><TiffData FirstT="2" IFD="2" PlaneCount="2"/>`, "0 2", "2 of its 3"},
		{`TimeIncrement="1"`, `<TiffData PlaneCount="4"/>`, "0 1", "2 pages that the OME description does not mention"},
	} {
		description := ome(omeImage(`SizeC="2" SizeT="3" `+c.pixels, c.inside))
		info := openSeries(t, savePages(t, described(description, counting(6))...), 1).Info()
		equal(t, description, timesOf(info), c.times)
		if c.warning != "" {
			wantWarning(t, info, c.warning)
		} else {
			equal(t, "warnings", len(info.Warnings), 1)
		}
		if strings.Contains(c.inside, "ExposureTime") {
			equal(t, "exposure", info.Timeline.Exposure(1), 30*frame.Microsecond)
		}
	}
}

func TestUselessOMEDescriptionLeavesThePages(t *testing.T) {
	whole := ome(omeImage(`SizeC="2" SizeT="2"`, `<TiffData/>`))
	for description, words := range map[string]string{
		whole[:len(whole)-20]: "garbled", strings.Replace(whole, `SizeX="1"`, `SizeX="9"`, 1): "9×1", ome(`<BinaryOnly MetadataFile="gone.ome"/>`): "gone.ome",
		strings.ReplaceAll(whole, `"2"`, `"2000000"`): "limit",
	} {
		src := open(t, savePages(t, described(description, counting(4))...))
		wantDots(t, src, 4)
		wantWarning(t, src.Info(), words)
	}
}

func TestOMESetOpensFromAnyFileOrItsFolder(t *testing.T) {
	var runs string
	for i, name := range []string{"a", "b", "c", "d"} {
		runs += fmt.Sprintf(`<TiffData FirstC="%d" FirstT="%d" PlaneCount="2"><UUID FileName="%s.tif">urn:%[3]s</UUID></TiffData>`, i/2, i%2*2, name)
	}
	whole := ome(omeImage(`SizeC="2" SizeT="4" DimensionOrder="XYTCZ" TimeIncrement="1"`, runs))
	for name, description := range map[string]string{"in each": whole, "in a companion": ome(`<BinaryOnly MetadataFile="all.companion.ome"/>`)} {
		t.Run(name, func(t *testing.T) {
			files := map[string][]byte{"all.companion.ome": []byte(whole)}
			for i, name := range []string{"a", "b", "c", "d"} {
				files[name+".tif"] = tiffOf(described(description, dots(2*i, 2*i+1))...)
			}
			dir := folderWith(t, files)
			wantSeries(t, dir, "0 1 2 3", "4 5 6 7")
			wantSeries(t, filepath.Join(dir, "b.tif"), "0 1 2 3", "4 5 6 7")
			wantSeries(t, filepath.Join(dir, "d.tif"), "4 5 6 7", "0 1 2 3")
			equal(t, "placed", placedFrames(t, openSeries(t, dir, 1)), 4)
			equal(t, "warnings", len(open(t, dir).Info().Warnings), 1)

			must(t, os.Remove(filepath.Join(dir, "a.tif")))
			info := open(t, filepath.Join(dir, "b.tif")).Info()
			equal(t, "times", timesOf(info), "2 3")
			wantWarning(t, info, "a.tif")
		})
	}
}

func TestStacksFromTifffileGiveTheirSeriesAndTimes(t *testing.T) {
	dir := t.TempDir()
	const python = "/usr/bin/python3"
	if fixture.Command(t, python, "-c", "import tifffile").Run() != nil {
		t.Skip("needs python3-tifffile")
	}
	run(t, nil, python, "-c", `
import sys, numpy, tifffile
a = numpy.arange(12, dtype="u2").reshape(3, 2, 2, 1, 1) * numpy.ones((5, 6), "u2")
tifffile.imwrite(sys.argv[1] + "/j.tif", a, imagej=True, metadata={"axes": "TZCYX", "finterval": 0.002})
tifffile.imwrite(sys.argv[1] + "/o.ome.tif", a.transpose(1, 2, 0, 3, 4), photometric="minisblack",
    metadata={"axes": "ZCTYX", "TimeIncrement": 2, "TimeIncrementUnit": "ms"})`, dir)
	for _, name := range []string{"j.tif", "o.ome.tif"} {
		wantSeries(t, filepath.Join(dir, name), "0 4 8", "1 5 9", "2 6 10", "3 7 11")
		equal(t, "times", timesOf(open(t, filepath.Join(dir, name)).Info()), "0 0.002 0.004")
	}
}

// An acquired is a page of Micro-Manager's: a dot of 100 × position + 10 × channel + time.
type acquired struct{ position, channel, time int }

func (a acquired) page() Page {
	page := dots(100*a.position + 10*a.channel + a.time)[0]
	page.Tags[51123] = fmt.Sprintf(`{"PositionIndex":%d,"ChannelIndex":"%d","FrameIndex":%d,"ElapsedTime-ms":%d.5,"Exposure-ms":%d,"Channel":7}`,
		a.position, a.channel, a.time, 1000+100*a.time+a.time*a.time+a.channel, 1+a.channel)
	return page
}

// microManager returns a file whose index map lists so many of its pages.
func microManager(listed int, all ...acquired) []byte {
	var pages Pages
	for _, a := range all {
		pages = append(pages, a.page())
	}
	data, directories := pages.Bytes()
	le := binary.LittleEndian
	copy(data[8:], le.AppendUint32(le.AppendUint32(nil, 54773648), uint32(len(data))))
	data = le.AppendUint32(le.AppendUint32(data, 3453623), uint32(listed))
	for i, a := range all[:listed] {
		data, _ = binary.Append(data, le, []int32{int32(a.channel), 0, int32(a.time), int32(a.position), int32(directories[i])})
	}
	return data
}

func TestMicroManagerPositionsAndChannelsAreSeriesWithTheirTimes(t *testing.T) {
	var all []acquired
	for i := range 12 {
		all = append(all, acquired{i / 2 % 2, i % 2, i / 4})
	}
	for name, listed := range map[string]int{"with an index map": 12, "with part of one": 5, "without": 0} {
		t.Run(name, func(t *testing.T) {
			path := write(t, temp(t, "a.ome.tif"), microManager(listed, all...))
			wantSeries(t, path, "0 1 2", "10 11 12", "100 101 102", "110 111 112")
			info := openSeries(t, path, 3).Info()
			equal(t, "times", timesOf(info), "0 0.101 0.204")
			equal(t, "exposure", info.Timeline.Exposure(2), 2*frame.Millisecond)
			equal(t, "warnings", len(info.Warnings), 1)
		})
	}
}

func TestMicroManagerFilesOfOneAcquisitionBelongTogether(t *testing.T) {
	file := func(position, first int) []byte {
		return microManager(2, acquired{position, 0, first}, acquired{position, 0, first + 1})
	}
	dir := folderWith(t, map[string][]byte{
		"a_MMStack_Pos0.ome.tif": file(0, 0), "a_MMStack_Pos0_1.ome.tif": file(0, 2), "a_MMStack_Pos0_2.ome.tif": file(0, 4),
		"a_MMStack_Pos1.ome.tif": file(1, 0), "a_MMStack_Pos1_2.ome.tif": file(1, 4),
	})
	first, second := "0 1 2 3 4 5", "100 101 104 105"
	wantSeries(t, dir, first, second)
	wantSeries(t, filepath.Join(dir, "a_MMStack_Pos0_1.ome.tif"), first, second)
	wantSeries(t, filepath.Join(dir, "a_MMStack_Pos1.ome.tif"), second, first)
	src := openSeries(t, dir, 1)
	equal(t, "numbers", numbersOf(src.Info()), "0 1 4 5")
	equal(t, "times", timesOf(src.Info()), "0 0.101 0.416 0.525")
	equal(t, "placed", placedFrames(t, src), 4)
	wantWarning(t, src.Info(), "lacks 2 frames")

	write(t, filepath.Join(dir, "a_MMStack_Pos0 - Copy.ome.tif"), file(0, 0))
	write(t, filepath.Join(dir, "b_MMStack_Pos0.ome.tif"), file(2, 0))
	wantSeries(t, dir, first, second)
	wantOmitted(t, open(t, dir).Info(), "repeats frames")
	wantOmitted(t, open(t, dir).Info(), "b_MMStack")
}

func TestMicroManagerImagesGiveTheirTimes(t *testing.T) {
	files := make(map[string][]byte)
	for time := range 3 {
		files[fmt.Sprintf("img_%09d_Default_000.tif", time)] = tiffOf(acquired{0, 0, time}.page())
	}
	info := open(t, folderWith(t, files)).Info()
	equal(t, "times", timesOf(info), "0 0.101 0.204")
	wantNoWarning(t, info)
}

func TestNDTiffAxesAreSeries(t *testing.T) {
	pages := counting(4)
	for i, page := range pages {
		page.Tags[51123] = fmt.Sprintf(`{"FrameIndex":0,"Axes":{"time":%d,"channel":%q}}`, i/2, []string{"FITC", "DAPI"}[i%2])
	}
	path := savePages(t, pages...)
	wantSeries(t, path, "0 2", "1 3")
	equal(t, "name", field(openSeries(t, path, 1).Info(), "Series"), "channel DAPI")
}

func TestPreviewsAreNeverFrames(t *testing.T) {
	r := sized(scene(8, frame.Grey), 6, 4, 2)
	full := func(i int) Page { return PageOf(r.Picture(i), nil) }
	small := func(tags Tags, below ...Page) Page {
		page := PageOf(sized(r, 3, 2, 1).Picture(0), tags)
		page.Below = below
		return page
	}
	reduced, above := Tags{254: 1}, func(page Page, below ...Page) Page { page.Below = below; return page }
	for name, c := range map[string]struct {
		pages   Pages
		omitted string
	}{
		"before each":       {Pages{small(reduced), full(0), small(reduced), full(1)}, ""},
		"many first":        {append(slices.Repeat(Pages{small(reduced)}, 20), full(0), full(1)), ""},
		"of the same size":  {Pages{full(0), PageOf(r.Picture(0), reduced), full(1)}, ""},
		"by the old tag":    {Pages{small(Tags{255: 2}), full(0), full(1)}, ""},
		"above the pages":   {Pages{small(reduced, small(reduced), full(0)), small(reduced, full(1))}, ""},
		"below the pages":   {Pages{above(full(0), small(reduced)), above(full(1), small(reduced))}, ""},
		"unmarked":          {Pages{small(nil), small(nil), small(nil), full(0), full(1)}, "3 pictures of another size"},
		"a mask":            {Pages{full(0), small(Tags{254: 4}), full(1)}, "1 transparency mask"},
		"a picture beneath": {Pages{above(full(0), full(1)), full(1)}, "1 picture in sub-directories"},
	} {
		t.Run(name, func(t *testing.T) {
			path := savePages(t, c.pages...)
			for _, src := range []frame.Source{open(t, path), open(t, filepath.Dir(path))} {
				wantFrames(t, src, r)
				if c.omitted == "" {
					wantNoWarning(t, src.Info())
				} else {
					wantOmitted(t, src.Info(), c.omitted)
				}
			}
		})
	}
	src := open(t, folderWith(t, map[string][]byte{"1.tif": tiffOf(small(nil), full(0)), "2.tif": tiffOf(small(reduced), full(1))}))
	wantFrames(t, src, r)
	wantOmitted(t, src.Info(), "another size")
}
