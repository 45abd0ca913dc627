package arrangement

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace/input"
)

const golden = "testdata/version1.cameras.json"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestVersion1OpensWholeAndIsWrittenAlike(t *testing.T) {
	folder := input.Absolute("testdata")
	want := Arrangement{
		Aligned: true,
		Screen:  Screen{Layout: compare.Layout{Mode: compare.Difference, Split: 0.25, Mix: 0.75, Gain: 4}, Pair: [2]int{1, 3}, OwnZooms: true},
		Cameras: []Camera{
			{Path: filepath.Join(folder, "side.cine"), Zoom: compare.Zoom{Scale: 2, X: 0.25, Y: 0.5}},
			{Path: filepath.Join(folder, "../top/shot 7.mov"), Lock: pairing.Lock{Offset: -1250*frame.Microsecond - 1}, Reading: container.Options{Series: 1, Fields: true}},
			{Path: filepath.Join(folder, "bare.raw"), Lock: pairing.Lock{Shift: -12},
				Reading: container.Options{Width: 640, Height: 480, Bits: 12, ByteOrder: container.BigEndian, Colour: true}},
			{Path: "gen:demo", Lock: pairing.Lock{Offset: 3600500 * frame.Millisecond}},
		},
	}
	got := must(Read(golden))
	for i := range got.Cameras {
		got.Cameras[i].written = writtenPath{}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	var text bytes.Buffer
	if err := want.encode(&text, folder); err != nil || !bytes.Equal(text.Bytes(), must(os.ReadFile(golden))) {
		t.Errorf("wrote %s, %v", &text, err)
	}
}

func TestMarksOpenAndAreWrittenAlike(t *testing.T) {
	const path = "testdata/marked.cameras.json"
	a := must(Read(path))
	if !a.Aligned || *a.Cameras[0].Mark != (Mark{125, 12500 * frame.Microsecond}) || *a.Cameras[1].Mark != (Mark{50, 12500 * frame.Microsecond}) {
		t.Errorf("got %+v", a)
	}
	var text bytes.Buffer
	if err := a.encode(&text, input.Absolute("testdata")); err != nil || !bytes.Equal(text.Bytes(), must(os.ReadFile(path))) {
		t.Errorf("wrote %s, %v", &text, err)
	}
}

func TestUnsoundFileIsRefusedWithItsCause(t *testing.T) {
	const two = `"version":1,"cameras":[{"path":"a"},{"path":"b"}]`
	path := filepath.Join(t.TempDir(), "x"+Suffix)
	for text, want := range map[string]string{
		"":                                       "not valid JSON",
		"{\n\n,":                                 "line 3",
		"[]":                                     `lacks "version"`,
		`{"version":2,"more":1}`:                 "later release",
		`{"version":1}`:                          "use 2 to 4",
		`{` + two + `,"x":1}`:                    `unknown field "x"`,
		`{` + two + `,"pair":""}`:                "pair cannot be",
		`{` + two + `,"pair":[1,3]}`:             "from 1 to 2",
		`{` + two + `,"layout":{"mode":"heap"}}`: `"heap"`,
		`{` + two + `,"layout":{"gain":0}}`:      "gain is 0",
		`{"version":1,"cameras":[{},{},{},{},{}]}`:                           "5 entries",
		`{"version":1,"cameras":[{"path":"a"},{}]}`:                          "camera 2: path is empty",
		`{"version":1,"cameras":[{"path":"a"},{"path":"b","offset_s":1e9}]}`: "camera 2: offset_s",
		`{"version":1,"cameras":[{"path":"a","zoom":{"x":1}},{"path":"b"}]}`: "camera 1: zoom",
		`{` + two + strings.Repeat(" ", maxBytes) + `}`:                      "64 KiB",
	} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%.80s gave %v, want %q", text, err, want)
		}
	}
}

func TestNewFileReplacesNoneAndIsFoundFromEachCamera(t *testing.T) {
	store, a := Store{Dir: t.TempDir()}, Arrangement{Screen: DefaultScreen}
	for range 2 {
		path := filepath.Join(t.TempDir(), "shot.cine")
		if err := os.WriteFile(path, nil, 0o666); err != nil {
			t.Fatal(err)
		}
		a.Cameras = append(a.Cameras, Camera{Path: path})
	}
	for _, suffix := range []string{Suffix, ".2" + Suffix} {
		if path := must(store.Create(a)); path != a.Cameras[0].Path+suffix {
			t.Errorf("created %s", path)
		}
	}
	for i, c := range a.Cameras {
		if found := store.Find(c); len(found) != 2 {
			t.Errorf("camera %d leads to %v", i+1, found)
		}
	}
	a.Cameras[0].Path = "gen:demo"
	if path := must(store.Create(a)); filepath.Dir(path) != store.Dir || must(Read(path)).Cameras[1].Path != a.Cameras[1].Path {
		t.Errorf("with no folder to lie in, it is %s", path)
	}
}

func FuzzArrangement(f *testing.F) {
	f.Add(must(os.ReadFile(golden)))
	folder := input.Absolute("testdata")
	f.Fuzz(func(t *testing.T, text []byte) {
		a, err := decode(text, folder)
		if err != nil {
			return
		}
		var again bytes.Buffer
		if err := a.encode(&again, folder); err != nil {
			t.Fatal(err)
		}
		b, err := decode(again.Bytes(), folder)
		if err != nil || b.Screen != a.Screen || len(b.Cameras) != len(a.Cameras) {
			t.Fatalf("%+v came back as %+v, %v", a, b, err)
		}
		for i, c := range b.Cameras {
			if !c.Is(a.Cameras[i]) {
				t.Errorf("%+v came back as %+v", a.Cameras[i], c)
			}
		}
	})
}
