package cli

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/testkit/fixture"
)

func runCommand(t *testing.T, stdout io.Writer, args ...string) (status int, messages string) {
	var stderr strings.Builder
	return Run(t.Context(), args, strings.NewReader(""), stdout, &stderr), stderr.String()
}

func mustRun(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout bytes.Buffer
	if status, messages := runCommand(t, &stdout, args...); status != statusDone {
		t.Fatalf("%q: status %d: %s", args, status, messages)
	}
	return stdout.Bytes()
}

func decodeJSON[T any](t *testing.T, text []byte) (v T) {
	t.Helper()
	if err := json.Unmarshal(text, &v); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return v
}

func writeFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestStatusAndMessageTellWrongUsageFromFailure(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "empty.jlx", nil)
	writeFile(t, "photo.jxl", []byte("\xff\x0a and the rest of a JPEG XL picture"))
	writeFile(t, "notes.txt", []byte(strings.Repeat("not a recording\n", 100)))
	for command, want := range map[string]struct {
		status int
		says   string
	}{
		"info":                        {statusUsage, "jlx info IN"},
		"info a b":                    {statusUsage, "too many"},
		"infp gen:demo":               {statusUsage, "did you mean info"},
		"info gen:demo --nonsense":    {statusUsage, "--nonsense"},
		"info gen:demo --threads 0":   {statusUsage, "from 1 to"},
		"info gen:demo --memory 512":  {statusUsage, "512MiB"},
		"info gen:demo --fps 10,000":  {statusUsage, "ambiguous"},
		"info gen:demo --size 12":     {statusUsage, "WxH"},
		"play gen:demo --rate 0":      {statusUsage, "from 0.1"},
		"play gen:demo --frames 9:1":  {statusUsage, "lower number first"},
		"info missing.cine":           {statusFailed, "missing.cine"},
		"info empty.jlx":              {statusFailed, "empty"},
		"info photo.jxl":              {statusFailed, "JPEG XL"},
		"info notes.txt":              {statusFailed, "notes.txt"},
		"bench \x1b[2Jmissing --json": {statusFailed, "missing"},
	} {
		var stdout bytes.Buffer
		status, messages := runCommand(t, &stdout, strings.Fields(command)...)
		if status != want.status || !strings.Contains(messages, want.says) || strings.Contains(messages, "\x1b") || stdout.Len() > 0 {
			t.Errorf("%q: status %d and %q, want %d and %q", command, status, messages, want.status, want.says)
		}
	}
}

func TestUnknownRateStaysUnknownUntilSupplied(t *testing.T) {
	path := fixture.Root(t, "testdata", "vectors", "example.jlx")
	fields := decodeJSON[map[string]json.RawMessage](t, mustRun(t, "info", path, "--json"))
	for name, want := range map[string]string{
		"format": `"jlx1"`, "codec": `"jlx"`, "width": "3", "height": "2", "bits": "8", "pixel": `"grey"`, "frames": "1",
		"first_frame": "0", "fps": "null", "first_time_s": "null", "last_time_s": "null", "exposure_s": "null",
	} {
		if got := string(fields[name]); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	d := decodeJSON[description](t, mustRun(t, "info", "gen:noise,size=8x8,frames=20001", "--json", "--fps", "30000"))
	if *d.Rate != 30000 || math.Abs(*d.LastTime-0.666667) > 5e-7 {
		t.Errorf("%v frames a second, ending at %v s", *d.Rate, *d.LastTime)
	}
}

func TestBenchNamesKernelsThreadsAndSpeed(t *testing.T) {
	for flag, field := range map[string]string{"--single=false": "frames_per_s", "--single": "median_ms"} {
		fields := decodeJSON[map[string]json.RawMessage](t, mustRun(t, "bench", "gen:noise,size=64x64,frames=3", "--json", "--threads=3", "--time=10ms", flag))
		if decodeJSON[float64](t, fields[field]) <= 0 || string(fields["threads"]) != "3" || decodeJSON[string](t, fields["cpu"]) == "" {
			t.Errorf("%s: %s", flag, fields)
		}
	}
}

func TestAwkwardNamesWorkInEveryCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	const source = "gen:demo,size=96x64,frames=4"
	want := mustRun(t, "export", source, "-")
	for _, name := range []string{"two words", "é日本", "100%", "%d", `it's "so"`, "-v", "a[1]*", "concat:x"} {
		name = filename.Fit(name)
		mustRun(t, "convert", "--", source, name+".jlx")
		mustRun(t, "verify", "--", name+".jlx")
		mustRun(t, "recover", "--", name+".jlx", name+"2.jlx")
		mustRun(t, "export", "--", name+"2.jlx", name+"/")
		mustRun(t, "kymograph", "--line=0,0,9,9", "--", name, name+".png")
		if got := mustRun(t, "export", "--", name, "-"); !bytes.Equal(got, want) {
			t.Errorf("%q: the frames changed", name)
		}
	}
}

func TestRealRecordingsGiveTheirKnownValues(t *testing.T) {
	type known struct {
		description
		Hash string `json:"sha256"`
	}
	for _, folder := range []string{"formats", "footage"} {
		listing, err := os.ReadFile(fixture.Shared(t, folder, "expected.json"))
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range decodeJSON[map[string]known](t, listing) {
			path := fixture.Shared(t, folder, filepath.FromSlash(name))
			text := mustRun(t, "info", path, "--json")
			got := decodeJSON[description](t, text)
			if got.Frames != want.Frames || got.Width != want.Width || got.Height != want.Height || got.Bits != want.Bits ||
				want.Pixel != "" && got.Pixel != want.Pixel || !near(got.FirstFrame, want.FirstFrame, 0) ||
				!near(got.Rate, want.Rate, 0.00051) || !near(got.FirstTime, want.FirstTime, 1e-9) {
				t.Errorf("%s: %s", name, text)
			}
			if hash := sha256.New(); want.Hash != "" {
				if status, messages := runCommand(t, hash, "export", path, "-"); status != statusDone || fmt.Sprintf("%x", hash.Sum(nil)) != want.Hash {
					t.Errorf("%s: the samples differ: %s", name, messages)
				}
			}
		}
	}
}

// near reports whether got is within tolerance of want, if one is given.
func near[T frame.Number | frame.Rate | float64](got, want *T, tolerance float64) bool {
	return want == nil || got != nil && math.Abs(float64(*got-*want)) <= tolerance
}
