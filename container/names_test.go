package container_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

// named returns a name for each number from first to last.
func named(format string, first, last int) (names []string) {
	for n := first; n <= last; n++ {
		names = append(names, fmt.Sprintf(format, n))
	}
	return names
}

// imagesCalled is folderOf for names that lack their extension.
func imagesCalled(tb testing.TB, stems ...string) string {
	names := slices.Clone(stems)
	for i := range names {
		names[i] += ".pgm"
	}
	return folderOf(tb, names...)
}

func openSeries(tb testing.TB, path string, series int) frame.Source {
	tb.Helper()
	return openWith(tb, path, container.Options{Series: series})
}

// dotsOf returns the first sample of each frame, as text.
func dotsOf(tb testing.TB, src frame.Source) string {
	tb.Helper()
	var dots []uint16
	for i := range src.Info().Frames {
		dots = append(dots, read(tb, src, i).Sample(0, 0, 0))
	}
	return strings.Trim(fmt.Sprint(dots), "[]")
}

func numbersOf(info *frame.Info) string {
	var numbers []frame.Number
	for i := range info.Frames {
		numbers = append(numbers, info.Number(i))
	}
	return strings.Trim(fmt.Sprint(numbers), "[]")
}

// wantSeries checks the dots of each series, and that the others are told of.
func wantSeries(tb testing.TB, path string, want ...string) {
	tb.Helper()
	for series, dots := range want {
		src := openSeries(tb, path, series)
		equal(tb, fmt.Sprint("series ", series), dotsOf(tb, src), dots)
		equal(tb, "count of series", max(src.Info().SeriesCount, 1), len(want))
		if len(want) > 1 {
			wantOmitted(tb, src.Info(), fmt.Sprintf("%d of %d ", len(want)-1, len(want)))
		}
	}
	_, err := container.OpenWith(tb.Context(), path, container.Options{Series: len(want)})
	wantError(tb, err, nil, "there is no series")
}

func wantOmitted(tb testing.TB, info *frame.Info, words string) {
	tb.Helper()
	if !strings.Contains(strings.Join(info.Omitted, "\n"), words) {
		tb.Errorf("nothing left out is %q: %q", words, info.Omitted)
	}
	wantWarning(tb, info, words)
}

func TestCamerasInOneFolderAreSeries(t *testing.T) {
	for _, formats := range []string{
		"cam1_%04d cam2_%04d", "cam1_%d cam2_%d cam3_%d", "%04d_L %04d_R", "left-%03d right-%03d", "img%04da img%04db", "Pattern_%d_A Pattern_%d_B",
		"run_c0_t%04d run_c1_t%04d", "t%03d_c1 t%03d_c2", "B%05d_0 B%05d_1", "GT4-%04d_0 GT4-%04d_1",
		"img_%04d_10 img_%04d_20", "v_%d_405 v_%d_488", "%04d-22334455 %04d-22334466", "s_%d_1 s_%d_2 s_%d_3", "cam1.1%04d cam2.1%04d",
		"img%04d.0 img%04d.1", "1_%04d 2_%04d", "piv.T000.D000.P000.H%03d.LA piv.T000.D000.P000.H%03d.LB", "P1_T%d P2_T%d", "shot1_%03d shot2_%03d",
		"x_C001H001S0001%06d x_C002H001S0001%06d", "acA_21234567_%04d acA_21234999_%04d", "f%04d f%04d_mask", "Camera1-%04d Camera2-%04d",
		"img_channel000_position000_time%09d_z000 img_channel000_position001_time%09d_z000 img_channel001_position000_time%09d_z000",
		"cam1_20240109_12000%d_250 cam2_20240109_12000%d_251", "a_w1_s1_t%d a_w1_s2_t%d", "cam0_t%d.5 cam1_t%d.5", "img_%09d_DAPI_000 img_%09d_FITC_000",
		"21234567_17000000000%d0 21234999_17000000000%d1",
	} {
		t.Run(formats, func(t *testing.T) {
			var names, want []string
			for _, format := range strings.Fields(formats) {
				want = append(want, strings.Join(named("%d", len(names), len(names)+4), " "))
				names = append(names, named(format, 1, 5)...)
			}
			dir := imagesCalled(t, names...)
			wantSeries(t, dir, want...)
			equal(t, "warnings", len(open(t, dir).Info().Warnings), 1)
		})
	}
}

func TestCameraThatLostAFrameKeepsItsNumbers(t *testing.T) {
	dir := imagesCalled(t, "t_0001_0", "t_0002_0", "t_0003_0", "t_0004_0", "t_0001_1", "t_0002_1", "t_0004_1")
	wantSeries(t, dir, "0 1 2 3", "4 5 6")
	equal(t, "numbers", numbersOf(openSeries(t, dir, 1).Info()), "0 1 3")
}

func TestCameraThatStoppedEarlyIsASeries(t *testing.T) {
	wantSeries(t, imagesCalled(t, append(named("t_%04d_0", 1, 10), named("t_%04d_1", 1, 3)...)...), "0 1 2 3 4 5 6 7 8 9", "10 11 12")
}

func TestPartsOfASecondAreNoCameras(t *testing.T) {
	wantSeries(t, imagesCalled(t, strings.Fields("s_1_000 s_1_500 s_2_000 s_2_500 s_3_000 s_3_500")...), "0 1 2 3 4 5")
}

func TestLongestSequenceComesBeforeCalibrationPictures(t *testing.T) {
	wantSeries(t, imagesCalled(t, append(named("shot_%d", 1, 5), "calib_1", "calib_2")...), "0 1 2 3 4", "5 6")
}

func TestClocksCarriesAndDecimalsAreOneRecording(t *testing.T) {
	for _, names := range []string{
		"t0.0 t0.25 t0.5 t0.75 t1.0 t1.25", "t0 t0.25 t0.5 t0.75 t1 t1.25", "t0.00 t0.50 t1.00 t1.50 t2.00 t2.50", "t0.0 t0.5 t1.0 t1.5 t2.0 t2.5",
		"t0,0ms t0,25ms t0,5ms t0,75ms t1,0ms", "t0p25 t0p5 t0p75 t1p0", "t_-0.5 t_-0.25 t_0.0 t_0.25", "t-1.50 t-1.00 t-0.50 t0.00 t0.50", "t-0.1 t+0.0 t+0.1",
		"t_-1,5 t_-1,25 t_-1 t_-0,75", "t0.0 t0.05 t0.1 t0.15 t0.2", "t0 t5e-05 t0.0001 t0.00015", "0.033 0.067 0.100 0.133", "9.8 9.9 10.0 10.1",
		"v2.8 v2.9 v2.10 v2.11", "v2.5 v2.15 v2.25", "V1.75f3.1250001 V1.75f3.1250002 V1.75f3.1250003",
		"t0.0 t0.2 t0.4 t0.6 t0.8 t1.0 t1.2 t1.4 t1.6 t1.8", "01-58 01-59 02-00 02-01", "31-01-2024_1 31-01-2024_2 01-02-2024_1", "12.31.2023_9 01.01.2024_1 01.01.2024_2",
		"12-00-58 12-00-59 12-01-00 12-01-01", "12h59m58s 12h59m59s 13h00m00s", "12.00.59.500 12.00.59.750 12.01.00.000 12.01.00.250",
		"i_120058 i_120059 i_120100 i_120101", "i_120059500 i_120059750 i_120100000 i_120100250", "20240109235958 20240109235959 20240110000000 20240110000001",
		"20240109_120059_000 20240109_120059_500 20240109_120100_000 20240109_120100_500", "d20240130 d20240131 d20240201 d20240202",
		"2024-01-09_001 2024-01-09_002 2024-01-09_003 2024-01-10_001 2024-01-10_002 2024-01-10_003",
		"12-00-01_0 12-00-01_1 12-00-01_2 12-00-02_0 12-00-02_1 12-00-02_2", "b_20240109_120000123_0007 b_20240109_120000190_0008 b_20240109_120000201_0009",
		"f_000_998 f_000_999 f_001_000 f_001_001", "f_0_8 f_0_9 f_1_0 f_1_1", "part1_01 part1_02 part1_03 part2_01 part2_02 part2_03",
		"run1_001 run1_002 run2_003 run2_004", "cam_0001 cam_0002 cam_0003", "c1 c2 c3", "A001a A001b A002a A002b", "1700000000000 1700000000033 1700000000067",
	} {
		t.Run(names, func(t *testing.T) {
			count := len(strings.Fields(names))
			src := open(t, imagesCalled(t, strings.Fields(names)...))
			wantDots(t, src, count)
			wantNoWarning(t, src.Info())
			equal(t, "last number", src.Info().Number(src.Info().Frames-1), frame.Number(count-1))
		})
	}
}

func TestDoubtfulJoinsAreTold(t *testing.T) {
	for names, words := range map[string]string{
		"run1_01 run1_02 run1_03 run2_01 run2_02 run2_03": "'run2_*.pgm' opens one alone",
		"f_1_01 f_1_02 f_1_03 f_1_04 f_2_01 f_2_02":       "different sequences",
		"a1 a2 a3 b4 b5 b6":                               "different sequences",
		"t1_0 t1_5 t2_0 t2_5 t3_0 t3_5":                   "different sequences",
		"f01 f1 f2":                                       "same number",
		strings.Join(append(named("1_%d", 0, 9), named("2_%d", 0, 9)...), " "): "different sequences",
		"t10 t23 t31 t57 t60": "unevenly spaced",
	} {
		src := open(t, imagesCalled(t, strings.Fields(names)...))
		wantDots(t, src, len(strings.Fields(names)))
		wantWarning(t, src.Info(), words)
	}
}

func TestFramesAfterAGapKeepTheirNumbers(t *testing.T) {
	for names, numbers := range map[string]string{
		"f7 f8 f11 f12": "0 1 4 5", "f1 f21 f61 f81": "0 1 3 4", "f_-2 f_-1 f_1": "0 1 3", "t0.0 t0.25 t1.0 t1.25": "0 1 4 5", "0.033 0.067 0.100 0.167": "0 1 2 4",
		"12-00-58 12-00-59 12-01-01": "0 1 3", "f_0_98 f_0_99 f_1_00 f_1_02": "0 1 2 4", "part1_1 part1_2 part1_4 part2_1": "0 1 3 4",
		"f000057 f000058 f000059 f000100": "0 1 2 43", "b_120000123_0007 b_120000190_0008 b_120000301_0010": "0 1 3",
	} {
		info := open(t, imagesCalled(t, strings.Fields(names)...)).Info()
		equal(t, names, numbersOf(info), numbers)
		wantWarning(t, info, "missing from the sequence")
	}
}

func TestWhatElseAFolderHoldsIsTold(t *testing.T) {
	for other, words := range map[string]string{
		"dark/deep/notes.txt": "the subfolder dark", "mask.pgm": "mask.pgm", "background_1.pgm": "background_1.pgm", "f2.jpg": "f2.jpg", "shot.cine": "shot.cine",
		"notes.txt": "", ".cache/f1.pgm": "", "empty/.DS_Store": "",
	} {
		src := open(t, folderOf(t, "f1.pgm", "f2.pgm", "f3.pgm", other))
		wantDots(t, src, 3)
		if words == "" {
			wantNoWarning(t, src.Info())
		} else {
			wantOmitted(t, src.Info(), words)
		}
	}
}

func TestSubfolderBesideAPhotronPairIsTold(t *testing.T) {
	dir := folderOf(t, "dark/1.pgm")
	photronOf(scene(8, frame.Grey)).SavePair(t, filepath.Join(dir, "shot.cih"))
	wantOmitted(t, open(t, dir).Info(), "the subfolder dark")
}

// dots returns pages of one pixel each.
func dots(levels ...int) (pages Pages) {
	for _, level := range levels {
		f := frame.New(frame.Layout{Width: 1, Height: 1, Bits: 8, Pixel: frame.Grey})
		f.Pix[0] = byte(level)
		pages = append(pages, PageOf(f, nil))
	}
	return pages
}

func described(description string, pages Pages) Pages {
	pages[0].Tags[270] = description
	return pages
}

func tiffOf(pages ...Page) []byte {
	data, _ := Pages(pages).Bytes()
	return data
}

func folderWith(tb testing.TB, files map[string][]byte) string {
	dir := tb.TempDir()
	for name, data := range files {
		write(tb, filepath.Join(dir, name), data)
	}
	return dir
}

func TestStacksOfOneRunAreJoined(t *testing.T) {
	stacks := map[string]func(levels ...int) []byte{
		".tif": func(levels ...int) []byte { return tiffOf(dots(levels...)...) },
		".pgm": func(levels ...int) (data []byte) {
			for _, level := range levels {
				data = append(data, dot(level)...)
			}
			return data
		},
	}
	for extension, stack := range stacks {
		for _, names := range []string{"run_8 run_9 run_10", "run run_1 run_2", "shot7 shot7_X2 shot7_X3", "r r@0001 r@0002", "f0000 f0003 f0005"} {
			t.Run(names+extension, func(t *testing.T) {
				name := strings.Fields(names)
				src := open(t, folderWith(t, map[string][]byte{name[0] + extension: stack(0, 1, 2), name[1] + extension: stack(3, 4), name[2] + extension: stack(5)}))
				wantDots(t, src, 6)
				wantNoWarning(t, src.Info())
				equal(t, "numbers", numbersOf(src.Info()), "0 1 2 3 4 5")
				equal(t, "files", len(src.Info().Files), 3)
				equal(t, "placed", placedFrames(t, src), 6)
			})
		}
	}
	wantDots(t, open(t, folderWith(t, map[string][]byte{"1.tif": tiffOf(dots(0)...), "2.tif": tiffOf(dots(1, 2)...), "3.tif": tiffOf(dots(3)...)})), 4)
}

func TestStacksOfSeparateCamerasAreSeries(t *testing.T) {
	first, second := tiffOf(dots(0, 1)...), tiffOf(dots(2, 3)...)
	for _, names := range [][2]string{{"cam1", "cam2"}, {"left", "right"}, {"a_ch0", "a_ch1"}} {
		wantSeries(t, folderWith(t, map[string][]byte{names[0] + ".tif": first, names[1] + ".tif": second}), "0 1", "2 3")
	}
	channels := func(levels ...int) []byte {
		return tiffOf(described("ImageJ=1\nimages=4\nchannels=2\nframes=2\n", dots(levels...))...)
	}
	wantSeries(t, folderWith(t, map[string][]byte{"a1.tif": channels(0, 1, 2, 3), "a2.tif": channels(4, 5, 6, 7), "b.tif": tiffOf(dots(8, 9)...)}), "0 2 4 6", "1 3 5 7", "8 9")
}

func TestLostPartOfARunLeavesAGap(t *testing.T) {
	part := func(levels ...int) []byte {
		return tiffOf(described("ImageJ=1\nimages=3\nfinterval=0.5\n", dots(levels...))...)
	}
	for name, c := range map[string]struct {
		third   []byte
		numbers string
	}{"missing": {nil, "0 1 2 3 4 5 9 10 11"}, "unreadable": {[]byte("II*\x00"), "0 1 2 3 4 5 9 10 11"}, "cut": {part(6, 7), "0 1 2 3 4 5 6 7 9 10 11"}} {
		files := map[string][]byte{"r1.tif": part(0, 1, 2), "r2.tif": part(3, 4, 5), "r4.tif": part(9, 10, 11)}
		if c.third != nil {
			files["r3.tif"] = c.third
		}
		src := open(t, folderWith(t, files))
		equal(t, name, numbersOf(src.Info()), c.numbers)
		equal(t, name, dotsOf(t, src), c.numbers)
		near(t, "last time", seconds(src.Info(), src.Info().Frames-1), 5.5, 0)
		wantWarning(t, src.Info(), "taken to have held 3 frames")
		wantWarning(t, src.Info(), "no pause")
	}
}

func TestStacksThatDisagreeAreTold(t *testing.T) {
	paced := func(interval string) []byte {
		return tiffOf(described("ImageJ=1\nimages=2\nfinterval="+interval, dots(0, 1))...)
	}
	src := open(t, folderWith(t, map[string][]byte{"1.tif": paced("1"), "2.tif": paced("2"), "3.tif": Bytes(TIFF{Recording: scene(8, frame.Grey)})}))
	equal(t, "frames", src.Info().Frames, 4)
	equal(t, "rate", src.Info().Rate, 0)
	wantWarning(t, src.Info(), "same rate")
	wantOmitted(t, src.Info(), "3.tif")
}

func TestStackAmongManyImagesIsNeverTakenForOneFrame(t *testing.T) {
	dir := imagesCalled(t, named("%d", 0, 254)...)
	write(t, filepath.Join(dir, "1.pgm"), append(dot(1), dot(1)...))
	equal(t, "frames", open(t, dir).Info().Frames, 256)

	// A larger file draws the only further look away from it.
	write(t, filepath.Join(dir, "3.pgm"), append(dot(3), make([]byte, 99)...))
	wantError(t, readError(open(t, dir), 1), frame.ErrUnsupported, "1.pgm", "several pictures")
}

func TestPhotronImagesKeepTheirPlacesWhateverIsMissing(t *testing.T) {
	p := photronOf(sized(scene(8, frame.Grey), 1, 1, 6))
	p.FileFormat = "Tiff"
	for _, c := range []struct{ stem, numbers, want, warning string }{
		{"shot", "000001 000002 000005 000006", "-20 -17 -8 -5", "4 of the 6"},
		{"shot", "000003 000004 000006", "-14 -11 -5", "3 of the 6"},
		{"shot", "000001 000003 000005", "-20 -14 -8", "3 of the 6"},
		{"shot", "000000 000001 000003", "-20 -17 -11", "3 of the 6"},
		{"shot", "_-17 _-14 _-05", "-17 -14 -5", "3 of the 6"},
		{"C001H001S0001", "000002 000003 000005", "-17 -14 -8", "numbered from"},
		{"shot", "0501 0502 0504", "-20 -17 -11", "do not match"},
	} {
		dir := t.TempDir()
		for number := range strings.FieldsSeq(c.numbers) {
			write(t, filepath.Join(dir, c.stem+number+".tif"), dot(0))
		}
		for _, path := range []string{dir, Save(t, filepath.Join(dir, c.stem+".cih"), p)} {
			info := open(t, path).Info()
			equal(t, c.numbers, numbersOf(info), c.want)
			near(t, "last time", seconds(info, info.Frames-1), float64(info.Number(info.Frames-1)-10)/30000, 1e-12)
			wantWarning(t, info, c.warning)
		}
	}
}

func TestPhotronHeaderTimesTheStacksAndCamerasBesideIt(t *testing.T) {
	p := photronOf(sized(scene(8, frame.Grey), 1, 1, 4))
	p.FileFormat = "Tiff"
	for name, c := range map[string]struct {
		files  map[string][]byte
		series int
	}{
		"one stack": {map[string][]byte{"shot.tif": tiffOf(dots(0, 1, 2, 3)...)}, 0},
		"two parts": {map[string][]byte{"shot_1.tif": tiffOf(dots(0, 1)...), "shot_2.tif": tiffOf(dots(2, 3)...)}, 0},
		"two headers": {map[string][]byte{
			"other.cih": []byte("#Camera Information Header\nImage Width : 1\nImage Height : 1\n"), "other1.tif": dot(9), "other2.tif": dot(9),
			"shot1.tif": dot(0), "shot2.tif": dot(1), "shot3.tif": dot(2), "shot4.tif": dot(3),
		}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			dir := folderWith(t, c.files)
			must(t, os.WriteFile(filepath.Join(dir, "shot.cih"), Bytes(p), 0o666))
			src := openSeries(t, dir, c.series)
			wantDots(t, src, 4)
			wantPhotronTimes(t, src.Info())
		})
	}
}
