package holdings

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// of takes names with spaces between them. Those of folders end in a slash.
func of(names []string) Folder {
	var files, folders []string
	for _, name := range names {
		if folder, is := strings.CutSuffix(name, "/"); is {
			folders = append(folders, folder)
		} else {
			files = append(files, name)
		}
	}
	return Of("day", files, folders)
}

func numbered(pattern string, count int) (names string) {
	for i := range count {
		names += " " + fmt.Sprintf(pattern, i)
	}
	return names
}

// brief marks a doubt by its first letter.
func brief(f Folder) string {
	var words []string
	if f.IsOne {
		words = append(words, "one:")
	}
	if f.Strays {
		words = append(words, "strays:")
	}
	for _, e := range f.Entries {
		words = append(words, filepath.Base(e.Path)+map[Doubt]string{Subfolder: "/", Stack: "(stack?)", Unknown: "(?)", Copy: "(copy?)"}[e.Doubt])
	}
	return strings.Join(words, " ")
}

func TestWhatAFolderHolds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for given, want := range map[string]string{
		"":                                 "",
		"s10.cine S2.CINE s1.seq s1b.mp4":  "s1.seq s1b.mp4 S2.CINE s10.cine",
		"a.cine b.cine logo.png":           "strays: a.cine b.cine",
		"a.cine logo.png":                  "strays: a.cine",
		"a.mp4 b.mp4 t1.tif t2.tif t3.tif": "strays: a.mp4 b.mp4 t1.tif(stack?) t2.tif(stack?) t3.tif(stack?)",
		"a.cine t1.png t2.png t3.png":      "a.cine",
		"a.cine a.xml a.chd a.cine.recipe.json gone.cine.recipe.json load.csv load.tdms mic.wav day.cameras.json .jlx-1.partial ._a.cine b.cine.part Thumbs.db": "a.cine",
		"a.cihx a.mraw b.cih b.MRAW c.cih c.avi d.cih d.tif e.mraw f.cih":                                                                                       "a.cihx b.cih c.avi d.tif e.mraw f.cih",
		"a.cih a1.tif a2.tif b.cih b1.tif b2.tif":                                                                                                               "a.cih b.cih",
		"a.cih a/ b.cihx b/ c/":  "a/ b/ c/",
		"a.cihx a.mraw":          "one: a.cihx",
		"a.cihx renamed.mraw":    "one: a.cihx",
		"a.cihx a.mraw logo.png": "one: strays: a.cihx",
		"a.cine a.jlx a.mp4 b.jlx b.mp4 c/ c.jlx d.avi d.cine": "a.cine a.jlx(copy?) a.mp4(copy?) b.jlx b.mp4(copy?) c/ c.jlx(copy?) d.avi d.cine",
		"a.cine take2 b.raw":                    "a.cine b.raw take2(?)",
		"a/ b/ c/ logo.png":                     "a/ b/ c/",
		"a.spe b.sif c.ptw d.fmf e.dcimg f.dat": "a.spe b.sif c.ptw d.fmf e.dcimg f.dat(?)",
		"a.sifx f1.tif f2.tif":                  "one: day",
		"1.b16 2.b16":                           "one: day",
		"B1.im7 B2.im7 B1.vc7":                  "one: day",
		"0000000000spool.dat 1000000000spool.dat a.sifx acquisitionmetadata.ini":       "one: day",
		"0000000000spool.dat 1000000000spool.dat a.sifx acquisitionmetadata.ini b.sif": "a.sifx b.sif",
		"only.png":                                       "one: day",
		"f1.tif f2.tif dark/ notes.txt":                  "one: day",
		"f1.tif f2.tif preview.mp4":                      "one: day",
		"a.cine" + numbered("f%d.tif", 8):                "one: day",
		"a.cine b.cine" + numbered("f%d.tif", 8):         "*.tif a.cine b.cine",
		numbered("s%d.cine", 8) + numbered("s%d.png", 8): "strays:" + numbered("s%d.cine", 8),
	} {
		names := strings.Fields(given)
		first := of(names)
		if got := brief(first); got != want {
			t.Errorf("%q holds %q, want %q", given, got, want)
		}
		random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		if again := of(names); !reflect.DeepEqual(again, first) {
			t.Errorf("in the order %q it holds %q", names, brief(again))
		}
	}
}

func TestFilesThatGoWithNoRecordingAreNamed(t *testing.T) {
	got := of(strings.Fields("a.cine a.xml b.cine logo.png load.csv .hidden a.cine.recipe.json")).Others
	if want := []string{filepath.Join("day", "load.csv"), filepath.Join("day", "logo.png")}; !slices.Equal(got, want) {
		t.Errorf("the others are %q", got)
	}
}

func TestCompanionsAreNoRecordingsOfTheirOwn(t *testing.T) {
	for given, want := range map[string]string{
		"a.cine A.XML a.chd a.cine.recipe.json a.cine.recipe.tracks b.xml":                        "a.cine b.xml",
		"a.tif a.tif.series1.recipe.json a.tif.series2.fields.recipe.tracks b.fields.recipe.json": "a.tif b.fields.recipe.json",
		"a.cih a.CIHX a.MRAW a.txt a.xml":                                                         "a.CIHX a.txt",
		"a.avi a.cih b.mraw b.xml":                                                                "a.avi b.mraw",
		"a.cih a000001.tif a_2.bmp ab1.tif":                                                       "a.cih ab1.tif",
		"a.cih a.mraw a1.tif":                                                                     "a.cih a1.tif",
		"run/ run.cihx run.recipe.json v1.5 v1.5.xml":                                             "run/ v1.5",
	} {
		if got := WithoutCompanions(strings.Fields(given)); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("of %s, the recordings are %q", given, got)
		}
	}
}

func TestFilesOfASpoolAreOneInput(t *testing.T) {
	got := WithoutCompanions(strings.Fields("a/0000000000spool.dat a/acquisitionmetadata.ini a/s.sifx b/0000000000spool.dat b/1000000000spool.dat b/hpv.dat"))
	if want := strings.Fields("a/s.sifx b/0000000000spool.dat b/hpv.dat"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if Of("day", strings.Fields("a.sifx f1.tif f2.tif"), nil).IsSpool {
		t.Error("a stray header stands for a folder of images")
	}
}
