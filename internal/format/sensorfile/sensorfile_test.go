package sensorfile

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/testkit/fixture"
)

func decode(tb testing.TB, data []byte) (sensor.File, error) {
	return Decode(tb.Context(), bytes.NewReader(data), int64(len(data)))
}

// summarize writes all of a small file's channels, as in "F[kN] 0+0.001: 1 2 3".
func summarize(f sensor.File) string {
	var lines []string
	for _, c := range f.Channels {
		times := fmt.Sprintf("%.9g+%.9g", c.Times.Start, c.Times.Interval)
		if slices.Contains(f.Untimed, c.Name) {
			times = "untimed"
		} else if !c.Times.IsEven() {
			times = fmt.Sprintf("%.9g+%.9g", c.Times.Start, c.Times.Listed)
		}
		lines = append(lines, fmt.Sprintf("%s[%s] %s: %s", c.Name, c.Unit, times, strings.Trim(fmt.Sprintf("%.9g", c.Values), "[]")))
	}
	return strings.Join(lines, "; ")
}

// A reading is a file with its summary, and words of a warning. Without those, none may come.
type reading struct{ name, file, want, warns string }

func checkReadings(t *testing.T, readings []reading) {
	for _, r := range readings {
		f, err := decode(t, []byte(r.file))
		if err != nil {
			t.Errorf("%s: %v", r.name, err)
			continue
		}
		if f.UnitAssumed {
			f.Warnings = append(f.Warnings, sensor.SecondsAssumed)
		}
		if got := summarize(f); got != r.want {
			t.Errorf("%s:\n got %s\nwant %s", r.name, got, r.want)
		}
		if got := strings.Join(f.Warnings, "; "); !strings.Contains(got, r.warns) || r.warns == "" && got != "" {
			t.Errorf("%s: it warns %q, want %q", r.name, got, r.warns)
		}
	}
}

// A refusal is a file, and words of its error.
type refusal struct{ file, says string }

func checkRefusals(t *testing.T, refusals []refusal) {
	for _, r := range refusals {
		if _, err := decode(t, []byte(r.file)); err == nil || !strings.Contains(err.Error(), r.says) {
			t.Errorf("%.60q: got %v, want %q", r.file, err, r.says)
		}
	}
}

// fuzz holds whatever is read to the promises of [sensor.File].
func fuzz(f *testing.F, readings []reading, refusals []refusal) {
	for _, r := range readings {
		f.Add([]byte(r.file))
	}
	for _, r := range refusals {
		f.Add([]byte(r.file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := decode(t, data); err == nil {
			checkPromises(t, file)
		}
	})
}

func checkPromises(t *testing.T, f sensor.File) {
	t.Helper()
	if len(f.Channels) == 0 {
		t.Fatal("there is no channel")
	}
	named := map[string]bool{}
	for _, c := range f.Channels {
		if c.Name == "" || named[c.Name] || strings.ContainsAny(c.Name+c.Unit, "\r\n\x1b") {
			t.Fatalf("a channel is named %q, in %q", c.Name, c.Unit)
		}
		named[c.Name] = true
		if len(c.Values) == 0 || !c.Times.IsEven() && len(c.Times.Listed) != len(c.Values) {
			t.Fatalf("%s has %d values and %d times", c.Name, len(c.Values), len(c.Times.Listed))
		}
		for i, v := range c.Values {
			if at := c.Times.At(i); math.IsInf(v, 0) || math.IsInf(at, 0) || !(at >= c.Times.At(max(0, i-1))) {
				t.Fatalf("sample %d of %s is %v at %v s", i, c.Name, v, at)
			}
		}
	}
}

func TestRealFilesGiveTheirExpectedValues(t *testing.T) {
	text, err := os.ReadFile(fixture.Shared(t, "signals", "expected.json"))
	var expected map[string]struct {
		Channels, Units []string
		Samples         int
		First           float64   `json:"first_time_s"`
		Interval        float64   `json:"interval_s"`
		Values          []float64 `json:"first_values"`
	}
	if err := errors.Join(err, json.Unmarshal(text, &expected)); err != nil || len(expected) == 0 {
		t.Fatalf("%d files are listed: %v", len(expected), err)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }
	for name, want := range expected {
		f, err := Read(t.Context(), fixture.Shared(t, "signals", name), nil)
		if err != nil || len(f.Channels) != len(want.Channels) || f.UnitAssumed || f.Untimed != nil {
			t.Errorf("%s: %d channels, of which %q have no times: %v", name, len(f.Channels), f.Untimed, err)
			continue
		}
		checkPromises(t, f)
		for i, c := range f.Channels {
			if c.Name != want.Channels[i] || c.Unit != want.Units[i] || len(c.Values) != want.Samples || !near(c.Values[0], want.Values[i]) ||
				!c.Times.IsEven() || !near(c.Times.Start, want.First) || !near(c.Times.Interval, want.Interval) {
				t.Errorf("%s: %q has %d samples in %q from %v, at %v s + %v s; want %+v", name, c.Name, len(c.Values), c.Unit, c.Values[0], c.Times.Start, c.Times.Interval, want)
			}
		}
	}
}

func TestFileThatIsCutAnywhereNeverGivesAWrongSample(t *testing.T) {
	for _, r := range []reading{tdmsReadings[0], tdmsReadings[1], wavReadings[0], lvmReadings[0]} {
		whole, _ := decode(t, []byte(r.file))
		for size := range len(r.file) {
			cut, err := decode(t, []byte(r.file[:size]))
			if err != nil || cut.Format != whole.Format {
				continue
			}
			for i, c := range cut.Channels {
				if !slices.Equal(c.Values, whole.Channels[i].Values[:len(c.Values)]) {
					t.Errorf("%s, cut to %d bytes: %s", r.name, size, summarize(cut))
				}
			}
		}
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	if _, err := Read(t.Context(), filepath.Join(dir, "gone.csv"), nil); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "gone.csv") {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := Read(t.Context(), dir, nil); err == nil || !strings.Contains(err.Error(), filepath.Base(dir)+": it is not a file") {
		t.Errorf("a folder: %v", err)
	}
}

func TestReadingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Decode(ctx, strings.NewReader(csvReadings[0].file), 100); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestSensorFileIsKnownByItsNameOrItsContent(t *testing.T) {
	const table = "1 2\n3 4\n5 6\n"
	dir := t.TempDir()
	for _, c := range []struct {
		name, content string
		want          bool
	}{
		{"LOAD.CSV", "", true}, {"load.txt", table, true}, {"sound", wavReadings[0].file, true}, {"load.bin", tdmsReadings[0].file, true},
		{"notes.txt", "shot 1\nshot 2\nwas good", false}, {"picture.pgm", "P2\n" + table, false},
	} {
		path := filepath.Join(dir, c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}
		if Is(t.Context(), path) != c.want {
			t.Errorf("%s: want %v", c.name, c.want)
		}
	}
}

func BenchmarkTenMillionSamples(b *testing.B) {
	const samples = 10_000_000
	counts := func() []int16 {
		values := make([]int16, samples)
		for i := range values {
			values[i] = int16(i * 7919)
		}
		return values
	}
	rows := func(head, form string) []byte {
		text := []byte(head)
		for i, v := range counts() {
			text = fmt.Appendf(text, form, float64(i)/1e6, float64(v)/1000)
		}
		return text
	}
	for _, format := range []struct {
		name  string
		write func() []byte
	}{
		{"CSV", func() []byte { return rows("Time (s),Force (kN)\n", "%.6f,%.3f\n") }},
		{"LVM", func() []byte { return rows(lvmHead+"X_Value\tF\n", "%.6f\t%.3f\n") }},
		{"TDMS", func() []byte {
			return []byte(little.segment(0, little.bytes(counts()), little.object("F", 2, samples, millisecond...)))
		}},
		{"WAV", func() []byte { return []byte(little.wave(1, 1, 16, little.bytes(counts()))) }},
	} {
		b.Run(format.name, func(b *testing.B) {
			data := format.write()
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if f, err := decode(b, data); err != nil || len(f.Channels[0].Values) != samples {
					b.Fatal(err)
				}
			}
		})
	}
}
