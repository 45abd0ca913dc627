package recipe

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.org/jlx/frame"
)

func golden(tb testing.TB) []byte {
	text, err := os.ReadFile("testdata/v1.recipe.json")
	if err != nil {
		tb.Fatal(err)
	}
	return text
}

func TestGoldenFileReadsAsEditorsSaveIt(t *testing.T) {
	text := golden(t)
	fromNotepad := append([]byte("\ufeff"), bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))...)
	for _, saved := range [][]byte{text, fromNotepad} {
		r, err := Parse(saved)
		if err != nil {
			t.Fatal(err)
		}
		if r.Rate != 20000 || !r.Filters[1].Off || r.Display.White != 900 || r.Marks.Tracks[0].Fixes[0].X != 100.25 {
			t.Errorf("read %+v", r)
		}
		if again, err := r.text(); err != nil || !bytes.Equal(again, text) {
			t.Errorf("wrote %s, %v", again, err)
		}
	}
}

func TestMistakesNameTheFieldAndWhatIsAllowed(t *testing.T) {
	const start = `{"version":1,`
	for text, want := range map[string]string{
		``:                                                         "line 1 is not valid JSON",
		`[]`:                                                       "use fields in { }",
		`{}`:                                                       `"version": 1`,
		`{"version":2,"new":1}`:                                    "version 2 is not supported",
		start + "\n\n\"fps\":}":                                    "line 3 is not valid JSON",
		start + `"fps":1} x`:                                       "text after",
		start + `"filter":[]}`:                                     `no field "filter": use version, recording, fps, frames, filters, display`,
		start + `"fps":"fast"}`:                                    "fps: use a number",
		start + `"fps":-1}`:                                        "fps is -1: use a rate above 0",
		start + `"frames":7}`:                                      "frames: use text in quotes",
		start + `"frames":"9:3"}`:                                  "put the lower number first",
		start + `"filters":["diff","mean=4"]}`:                     "filters[1]: filter mean=N: N is \"4\": use an odd number",
		start + `"filters":[null]}`:                                "filters[0] is empty",
		start + `"filters":"diff"}`:                                "filters: use a list",
		start + `"display":{"gama":1}}`:                            `display: there is no field "gama": use black, white, gamma`,
		start + `"display":{"gamma":99}}`:                          "display.gamma is 99: use 0.1 to 10",
		start + `"display":{"black":1.5}}`:                         "display.black: use a whole number",
		start + `"marks":{"markers":[{},7]}}`:                      "marks.markers[1]: use fields",
		start + `"marks":{"tracks":[{}]}}`:                         "marks.tracks[0].size",
		start + `"filters":` + repeat("[", 1e5):                    "nest 32 deep",
		start + `"fps":` + repeat(`{"a":`, 1e5):                    "nest 32 deep",
		start + `"fps":1,"fps":2}`:                                 `"fps" is given twice`,
		start + `"fps":` + repeat("1", 1e5):                        "line 1: a name, text or number may take 64 KiB",
		start + `"recording":"` + repeat(`\",[`, 1e5):              "may take 64 KiB",
		start + `"marks":{"tracks":[` + repeat("{},", 10001):       "marks.tracks: there are too many entries: use 10000",
		start + `"marks":{"markers":[` + repeat("{},", 1e6):        "1000000 entries at most",
		start + `"filters":[` + repeat(`"diff",`, 64) + `"diff"]}`: "use 64 at most",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %.200v, want %s", text, err, want)
		}
	}
}

func TestOversizedFileIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.json")
	if err := errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}

var repeat = strings.Repeat

func TestRateOverridesOnlyItsOwnCamera(t *testing.T) {
	r := Recipe{Recording: "a.cine", Rate: 500}
	for _, c := range []struct {
		info frame.Info
		want frame.Rate
	}{{frame.Info{Name: "a.cine", Rate: 100}, 500}, {frame.Info{Name: "b.cine", Rate: 100}, 0}, {frame.Info{Name: "b"}, 500}} {
		if got := r.RateFor(&c.info); got != c.want {
			t.Errorf("%s gets %v, want %v", c.info.Name, got, c.want)
		}
	}
}

func TestAnotherRecordingTakesTheCalibrationButNoTracks(t *testing.T) {
	r, err := Parse(golden(t))
	check(t, err)
	got := r.ApplyTo(Recipe{Rate: 7}, &frame.Info{Name: "other.cine", Rate: 100})
	if got.Marks.Calibration != r.Marks.Calibration || got.Display != r.Display || got.Rate != 7 || len(got.Marks.Tracks)+len(got.Marks.Markers) > 0 {
		t.Errorf("got %+v", got)
	}
	if got := r.ApplyTo(Recipe{}, &frame.Info{Name: r.Recording}); !got.Equal(r) {
		t.Errorf("its own recording got %+v", got)
	}
}

func TestStoreFindsWhatItSaved(t *testing.T) {
	for _, c := range []struct {
		name    string
		mode    os.FileMode
		sidecar string
		beside  bool
	}{
		{"writable folder", 0o755, "", true},
		{"older recipe", 0o755, `{"version":1,"fps":3}`, true},
		{"read-only folder", 0o555, "", false},
		{"read-only folder with a recipe", 0o555, `{"version":1,"fps":3}`, false},
		{"recipe of a newer program", 0o755, `{"version":9}`, false},
	} {
		folder, store := t.TempDir(), Store{Dir: filepath.Join(t.TempDir(), "recipes")}
		recording := filepath.Join(folder, "-é 5%.cine")
		check(t, os.WriteFile(recording, nil, 0o666))
		if c.sidecar != "" {
			check(t, os.WriteFile(recording+Suffix, []byte(c.sidecar), 0o666))
		}
		check(t, os.Chmod(folder, c.mode))
		for _, rate := range []frame.Rate{7, 0} {
			if _, err := store.Save(recording, Recipe{Rate: rate}); err != nil {
				t.Fatal(err)
			}
			if r, path, err := store.Load(recording); err != nil || r.Rate != rate || (path == recording+Suffix) != c.beside {
				t.Errorf("%s: loaded %v from %s: %v", c.name, r.Rate, path, err)
			}
		}
		if text, _ := os.ReadFile(recording + Suffix); !c.beside && string(text) != c.sidecar {
			t.Errorf("%s: the folder now holds %s", c.name, text)
		}
		check(t, os.Chmod(folder, 0o755))
	}
}

func TestUntouchedRecordingGetsNoFile(t *testing.T) {
	recording, store := t.TempDir(), Store{Dir: t.TempDir()}
	_, err := store.Save(recording, Recipe{Recording: "name"})
	if _, path, _ := store.Load(recording); err != nil || path != "" {
		t.Errorf("saved %s, %v", path, err)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUndoTakesBackADragAsOneStep(t *testing.T) {
	h, now := NewHistory(Recipe{}), time.Unix(1, 0)
	for i, name := range []string{"Levels", "Levels", "Levels", "Crop"} {
		h.Record(name, Recipe{Rate: frame.Rate(i + 1)}, now)
	}
	h.Record("Crop", Recipe{Rate: 5}, now.Add(time.Minute))
	for i, c := range []struct {
		do    func() bool
		moved bool
		want  frame.Rate
	}{
		{func() bool { return h.Record("Nothing", Recipe{Rate: 5}, now) }, false, 5},
		{h.Undo, true, 4}, {h.Undo, true, 3}, {h.Undo, true, 0}, {h.Undo, false, 0}, {h.Redo, true, 3},
		{func() bool { return h.Record("Levels", Recipe{Rate: 9}, now) }, true, 9},
		{func() bool { return h.Record("Failing filter", Recipe{Rate: 1}, now) }, true, 1},
		{func() bool { h.Amend(Recipe{Rate: 9}); return true }, true, 9},
		{h.Redo, false, 9}, {h.Undo, true, 3},
	} {
		if moved := c.do(); moved != c.moved || h.Current().Rate != c.want {
			t.Fatalf("step %d: moved %v to %v, want %v to %v", i, moved, h.Current().Rate, c.moved, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(golden(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		r, err := Parse(text)
		if err != nil {
			return
		}
		saved, err := r.text()
		check(t, err)
		if again, err := Parse(saved); err != nil || !again.Equal(r) {
			t.Errorf("%s does not come back: %v", saved, err)
		}
	})
}
