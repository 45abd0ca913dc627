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
		migrated := bytes.Replace(text, []byte(`"version": 1`), []byte(`"version": 4`), 1)
		if again, err := r.text(); err != nil || !bytes.Equal(again, migrated) {
			t.Errorf("wrote %s, %v", again, err)
		}
	}
}

func TestMistakesNameTheFieldAndWhatIsAllowed(t *testing.T) {
	const start = `{"version":1,`
	for text, want := range map[string]string{
		``:                                     "line 1 is not valid JSON",
		`[]`:                                   "use fields in { }",
		`{}`:                                   `"version": 4`,
		`{"version":5,"new":1}`:                "version 5 is not supported",
		start + "\n\n\"fps\":}":                "line 3 is not valid JSON",
		start + `"fps":1} x`:                   "text after",
		start + `"filter":[]}`:                 `no field "filter": use version, recording, origin, fps, zero_frame, frames, filters, display`,
		start + `"fps":"fast"}`:                "fps: use a number",
		start + `"fps":-1}`:                    "fps is -1: use a rate above 0",
		start + `"frames":7}`:                  "frames: use text in quotes",
		start + `"frames":"9:3"}`:              "put the lower number first",
		start + `"filters":["diff","mean=4"]}`: "filters[1]: filter mean=N: N is \"4\": use an odd number",
		start + `"filters":[null]}`:            "filters[0] is empty",
		start + `"filters":"diff"}`:            "filters: use a list",
		start + `"display":{"gama":1}}`:        `display: there is no field "gama": use black, white, gamma`,
		start + `"display":{"gamma":99}}`:      "display.gamma is 99: use 0.1 to 10",
		start + `"display":{"black":1.5}}`:     "display.black: use a whole number",
		start + `"marks":{"markers":[{},7]}}`:  "marks.markers[1]: use fields",
		start + `"marks":{"tracks":[{}]}}`:     "marks.tracks[0].size",
		start + `"marks":{"tracks":[{"size":9,"kind":"line"}]}}`:   `marks.tracks[0].kind: "line" is unknown; choose from track, spectrum`,
		start + `"marks":{"measurements":[{"kind":"area"}]}}`:      `marks.measurements[0].kind: "area" is unknown; choose from distance, angle`,
		start + `"marks":{"measurements":[{"kind":"angle"}]}}`:     "marks.measurements[0].points: angle takes 3, not 0",
		start + `"origin":{"content":"../../x"}}`:                  "origin.content",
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
