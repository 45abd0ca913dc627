package container_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

func photronOf(r Recording) Photron {
	r.Rate = 30000
	return Photron{Recording: r, First: -20, Trigger: 10, Step: 3}
}

func wantPhotronTimes(t *testing.T, info *frame.Info) {
	t.Helper()
	equal(t, "rate", info.Rate, 10000)
	equal(t, "second frame", info.Number(1), -17)
	near(t, "its time", seconds(info, 1), -0.0009, 0)
	equal(t, "exposure", info.Timeline.Exposure(1), 20*frame.Microsecond)
	equal(t, "triggered", info.Triggered, true)
}

func TestEitherFileOfAPhotronPairOpens(t *testing.T) {
	grey12, rgb12 := scene(12, frame.Grey), scene(12, frame.RGB)
	for name, c := range map[string]Photron{
		"8":              {Recording: scene(8, frame.Grey)},
		"packed 12":      {Recording: grey12, Packed: true},
		"odd packed 12":  {Recording: sized(grey12, 35, 10, 5), Packed: true},
		"padded rows":    {Recording: grey12, Packed: true, PaddedRows: true},
		"12 low in 16":   {Recording: grey12},
		"12 high in 16":  {Recording: grey12, Higher: true},
		"colour 24":      {Recording: scene(8, frame.RGB)},
		"colour 36":      {Recording: rgb12, Packed: true},
		"colour high 48": {Recording: rgb12, Higher: true},
	} {
		c.Rate, c.First, c.Trigger, c.Step = 30000, -20, 10, 3
		for _, extension := range []string{".cih", ".cihx"} {
			t.Run(name+extension, func(t *testing.T) {
				c.XML = extension == ".cihx"
				dir := filepath.Dir(c.SavePair(t, temp(t, "shot.1"+extension)))
				for _, name := range []string{"shot.1" + extension, "shot.1.mraw", ""} {
					src := open(t, filepath.Join(dir, name))
					wantFrames(t, src, c.Recording)
					wantPhotronTimes(t, src.Info())
					wantNoWarning(t, src.Info())
				}
			})
		}
	}
}

func TestTwelveBitMRAWHasItsHighBitsFirst(t *testing.T) {
	header := Save(t, temp(t, "shot.cih"), Photron{Recording: sized(scene(12, frame.Grey), 2, 1, 1), Packed: true})
	write(t, strings.TrimSuffix(header, "cih")+"mraw", []byte{0xab, 0xcd, 0xef})
	equal(t, "samples", [2]uint16(read(t, open(t, header), 0).Pix16()), [2]uint16{0xabc, 0xdef})
}

func TestFrameTwentyThousandHasItsExactTime(t *testing.T) {
	r := Recording{Layout: frame.Layout{Width: 1, Height: 1, Bits: 8, Pixel: frame.Grey}, Frames: 20001, Rate: 30000}
	info := open(t, Photron{Recording: r}.SavePair(t, temp(t, "shot.cih"))).Info()
	near(t, "time", seconds(info, 20000), 2.0/3, 1e-12)
}

func TestResavedHeaderReadsTheSame(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	recode := func(e encoding.Encoding) func(string) string {
		return func(s string) string { coded, _ := e.NewEncoder().String(s); return coded }
	}
	type change struct {
		comment string
		apply   func(string) string
	}
	for name, c := range map[string]change{
		"CRLF":             {"a: b", replace("\n", "\r\n")},
		"CR":               {"", replace("\n", "\r")},
		"BOM":              {"衝撃 試験", func(s string) string { return "\ufeff" + s }},
		"UTF-16":           {"衝撃 試験", recode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		"Shift-JIS":        {"衝撃 ソフト表", recode(japanese.ShiftJIS)},
		"Windows-1252":     {"Düse à 5 µm", recode(charmap.Windows1252)},
		"upper case":       {"", strings.ToUpper},
		"lower case":       {"", strings.ToLower},
		"decimal comma":    {"", replace("30000", "30000,0", "50000", "50000,00")},
		"thousands":        {"", replace("30000", "30,000", "50000", "50 000")},
		"blank lines":      {"", func(s string) string { return "\n\n" + strings.ReplaceAll(s, "\n", "\n \n") }},
		"other spacing":    {"", replace(" : ", ":\t", "Rate(", "Rate (")},
		"a bare ampersand": {"R&D", strings.TrimSpace},
	} {
		for _, extension := range []string{".cih", ".cihx"} {
			t.Run(name+extension, func(t *testing.T) {
				p := photronOf(scene(12, frame.Grey))
				p.XML, p.Comment, p.Higher = extension == ".cihx", c.comment, true
				src := open(t, write(t, p.SavePair(t, temp(t, "shot"+extension)), []byte(c.apply(string(Bytes(p))))))
				wantFrames(t, src, p.Recording)
				wantPhotronTimes(t, src.Info())
				wantNoWarning(t, src.Info())
				equal(t, "comment", field(src.Info(), "Comment Text")+field(src.Info(), "basicInfo/comment"), c.comment)
			})
		}
	}
}

func TestResavedRealHeaderReadsTheSame(t *testing.T) {
	for _, name := range []string{"data_showcase.cih", "sample_60k_16bit.cih", "beam.cihx", "ball_12bit.cihx"} {
		path := fixture.Shared(t, "formats", "photron", name)
		data, err := os.ReadFile(path)
		must(t, err)
		want, unix := open(t, path).Info(), bytes.ReplaceAll(data, []byte("\r"), nil)
		for _, resaved := range [][]byte{unix, bytes.ReplaceAll(unix, []byte("\n"), []byte("\r\n\r\n")), append([]byte("\ufeff"), data...), bytes.ToUpper(data)} {
			got := openBytes(t, resaved).Info()
			if got.Layout != want.Layout || got.Frames != want.Frames || got.Timeline != want.Timeline {
				t.Errorf("%s: %d frames of %v, %+v", name, got.Frames, got.Layout, got.Timeline)
			}
		}
	}
}

func TestRenamedPairIsFound(t *testing.T) {
	p := photronOf(scene(8, frame.Grey))
	for _, names := range [][2]string{{"SHOT.CIH", "SHOT.MRAW"}, {"shot.Cih", "Shot.mraw"}, {"é 100% (2).cih", "é 100% (2).mraw"}, {"new.cih", "old.mraw"}} {
		dir := t.TempDir()
		for _, path := range []string{Save(t, filepath.Join(dir, names[0]), p), Save(t, filepath.Join(dir, names[1]), p.MRAW())} {
			wantFrames(t, open(t, path), p.Recording)
		}
	}
}

func TestHeaderGivesItsTimesToWhatLiesBesideIt(t *testing.T) {
	r := sized(scene(8, frame.Grey), 1, 1, 3)
	r.Rate, r.Paint = 30, func(i int, f *frame.Frame) { f.Pix[0] = byte(i) }
	for name, c := range map[string]struct {
		format string
		pixels []string
		opened []string
	}{
		"AVI":                 {"Avi", []string{"shot.AVI"}, []string{"shot.AVI"}},
		"AVI made later":      {"MRaw", []string{"shot.avi"}, []string{"shot.avi"}},
		"stack":               {"Tiff", []string{"shot.tif"}, []string{"shot.tif"}},
		"images":              {"Tiff", []string{"shot000001.tif", "shot000002.tif", "shot000003.tif"}, []string{""}},
		"renamed images":      {"Png", []string{"a1.png", "a2.png", "a3.png"}, []string{""}},
		"a folder of its own": {"Bmp", []string{"shot/1.bmp", "shot/2.bmp", "shot/3.bmp"}, []string{"shot", ""}},
	} {
		t.Run(name, func(t *testing.T) {
			dir, p := folderOf(t, c.pixels...), photronOf(r)
			p.FileFormat = c.format
			Save(t, filepath.Join(dir, "shot.cih"), p)
			if file, ok := map[string]File{".avi": AVI{Recording: r}, ".tif": TIFF{Recording: r}}[strings.ToLower(c.pixels[0][4:])]; ok {
				Save(t, filepath.Join(dir, c.pixels[0]), file)
			}
			for _, name := range append(c.opened, "shot.cih") {
				src := open(t, filepath.Join(dir, name))
				wantFrames(t, src, r)
				wantPhotronTimes(t, src.Info())
				wantNoWarning(t, src.Info())
			}
		})
	}
}

func TestVideoBesideAWholePairKeepsItsOwnTimes(t *testing.T) {
	r := scene(8, frame.Grey)
	header := photronOf(r).SavePair(t, temp(t, "shot.cih"))
	equal(t, "rate", open(t, Save(t, strings.TrimSuffix(header, "cih")+"avi", AVI{Recording: r})).Info().Rate, 1000)
}

func TestHalfOfAPairSaysWhatIsMissing(t *testing.T) {
	p := photronOf(scene(8, frame.Grey))
	src := open(t, Save(t, temp(t, "shot.cih"), p))
	wantPhotronTimes(t, src.Info())
	wantWarning(t, src.Info(), "shot.mraw")
	wantError(t, readError(src, 0), fs.ErrNotExist, "shot.mraw")

	_, err := container.Open(Save(t, temp(t, "shot.mraw"), p.MRAW()))
	wantError(t, err, frame.ErrUnsupported, ".cih")
}

func TestCutMRAWOpensWithItsWholeFrames(t *testing.T) {
	p := photronOf(scene(8, frame.Grey))
	header := p.SavePair(t, temp(t, "shot.cih"))
	must(t, os.Truncate(strings.TrimSuffix(header, "cih")+"mraw", int64(3*p.Size()+5)))
	src := open(t, header)
	wantFrames(t, src, sized(p.Recording, p.Width, p.Height, 3))
	wantWarning(t, src.Info(), "3 of its 5")
}

func TestGarbledHeaderNamesTheField(t *testing.T) {
	for _, c := range [][2]string{{"Image Width", "36"}, {"Save Step", "3"}, {"Record Rate(fps)", "30000"}} {
		data := bytes.Replace(Bytes(photronOf(scene(8, frame.Grey))), fmt.Appendf(nil, "%s : %s", c[0], c[1]), slices.Concat([]byte(c[0]), []byte(" : many")), 1)
		_, err := container.Open(write(t, temp(t, "shot.cih"), data))
		wantError(t, err, frame.ErrDamaged, c[0], "many")
	}
}
