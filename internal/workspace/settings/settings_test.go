package settings

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"
)

var golden = Settings{
	Recent: []Recent{
		{Path: "/data/chute d'eau 100%.cine"},
		{Path: "/data/sensor.raw", Raw: Raw{Width: 640, Height: 480, Bits: 12, BigEndian: true}},
	},
	Panel: "Display", Width: 1280, Height: 720,
}

func TestGoldenFileOpens(t *testing.T) {
	got, err := Load("testdata/v1.json")
	if err != nil || !reflect.DeepEqual(got, golden) {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func TestUpdateKeepsOnlyWhatItCanReadOrMustNotTouch(t *testing.T) {
	goldenBytes, err := os.ReadFile("testdata/v1.json")
	if err != nil {
		t.Fatal(err)
	}
	const newer = `{"version": 2, "recent": {"of": "another shape"}}`
	for name, c := range map[string]struct {
		before, after string
		err           error
	}{
		"no file":       {after: string(goldenBytes)},
		"damaged file":  {before: `{"recent": [`, after: string(goldenBytes)},
		"newer version": {before: newer, after: newer, err: ErrNewer},
	} {
		path := filepath.Join(t.TempDir(), "settings.json")
		if c.before != "" {
			if err := os.WriteFile(path, []byte(c.before), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		err := Update(path, func(s *Settings) { *s = golden })
		if after, _ := os.ReadFile(path); !errors.Is(err, c.err) || string(after) != c.after {
			t.Errorf("%s: error %v, file %s", name, err, after)
		}
	}
}

func TestRecentFilesAreFewUniqueAndLatestFirst(t *testing.T) {
	var s Settings
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 5} {
		s.Remember(Recent{Path: strconv.Itoa(n)})
	}
	got := ""
	for _, r := range s.Recent {
		got += r.Path
	}
	if got != "59876432" {
		t.Errorf("recent files are %s", got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(`{"version":1,"recent":[{"path":"a","raw":{"width":1}},{}],"panel":"Info"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _ := decode(bytes.NewReader(data))
		for i, r := range s.Recent {
			if r.Path == "" || i >= MaxRecent {
				t.Fatalf("recent file %d is %+v", i, r)
			}
		}
	})
}
