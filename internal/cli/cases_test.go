package cli

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// The cases are small inputs that other programs wrote, each with a trap.
func TestTrapsAreReadRight(t *testing.T) {
	fixture.SkipUnderRace(t)
	dir := fixture.Shared(t, "cases")
	text, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range decodeJSON[map[string]map[string]any](t, text) {
		t.Run(name, func(t *testing.T) { checkCase(t, []string{filepath.Join(dir, name)}, want) })
	}
}

func checkCase(t *testing.T, in []string, want map[string]any) {
	run := func(command string, args ...string) []byte {
		return mustRun(t, slices.Concat([]string{command}, in, args)...)
	}
	near := func(got, want any) bool {
		a, isNumber := got.(float64)
		b, _ := want.(float64)
		return reflect.DeepEqual(got, want) || isNumber && math.Abs(a-b) <= 1e-6*math.Abs(b)
	}
	info := decodeJSON[map[string]any](t, run("info", "--json"))
	for key, value := range want {
		got := info[key]
		switch key {
		case "trap", "at":
			continue
		case "with_flags":
			more, flagged := value.(map[string]any), slices.Clone(in)
			for _, flag := range more["flags"].([]any) {
				flagged = append(flagged, flag.(string))
			}
			delete(more, "flags")
			checkCase(t, flagged, more)
			continue
		case "vx":
			for row, vx := range column(t, run("track", "--at", want["at"].(string)), "vx") {
				if math.Abs(vx/value.(float64)-1) > 0.01 {
					t.Errorf("row %d: vx is %v, want %v", row, vx, value)
				}
			}
			continue
		case "scaled_vx_over_vy":
			table := run("track", "--at", want["at"].(string), "--scale", "1")
			vy := column(t, table, "vy")
			for row, vx := range column(t, table, "vx") {
				if math.Abs(vx/vy[row]/value.(float64)-1) > 0.02 {
					t.Errorf("row %d: vx is %v and vy %v, want a ratio of %v", row, vx, vy[row], value)
				}
			}
			continue
		case "sha256":
			got = fmt.Sprintf("%x", sha256.Sum256(run("export", "-")))
		case "warns":
			got = len(info["warnings"].([]any)) > 0
		case "verifies":
			run("verify")
			got = true
		case "findings":
			kinds := []any{}
			for _, finding := range decodeJSON[[]map[string]any](t, run("check", "--json")) {
				kinds = append(kinds, finding["kind"])
			}
			got = kinds
		}
		if !near(got, value) {
			t.Errorf("%q: %s is %v, want %v", in[1:], key, got, value)
		}
	}
}

// column returns the numbers of a CSV column; an empty cell is an error.
func column(t *testing.T, table []byte, name string) (values []float64) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], name) {
		t.Fatalf("no column %s (%v) in %s", name, err, table)
	}
	for _, row := range rows[1:] {
		v, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
		if err != nil {
			t.Fatalf("column %s: %v", name, err)
		}
		values = append(values, v)
	}
	return values
}
