package survey

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/testkit/scene"
)

func TestCoarseThenFineThenFromTheCache(t *testing.T) {
	src := scene.Grey(32, 32, 1000).Film(func(i int) scene.Light {
		if i >= 700 && i < 725 {
			return scene.Flat(80).Spot(8, 8, 2, 100)
		}
		return scene.Flat(80)
	})
	file, cache := filepath.Join(t.TempDir(), "shot"), Cache{t.TempDir()}
	src.Facts.Files = []string{file}
	run := func(content string) (shown []Result, reads int64) {
		if old, _ := os.ReadFile(file); string(old) != content {
			if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		s := Survey{Stream: scene.Open(t, src), Cache: cache, Show: func(r Result) { shown = append(shown, r) }}
		if err := s.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		return shown, src.Reads.Swap(0)
	}

	shown, _ := run("a")
	for i, r := range shown {
		if e, _ := r.Nearest(0); len(r.Events) != 1 || e.Peak < 700 || e.Peak >= 725 || r.Level(690, 730) < 1 || r.Level(800, 999) >= 1 {
			t.Errorf("result %d has events %+v", i, r.Events)
		}
	}
	final := shown[len(shown)-1]
	if len(shown[0].Fine.Level) != 0 || shown[0].Final || !final.Final || len(final.Fine.Level) != 1000 {
		t.Errorf("%d results, ending with %+v", len(shown), final.Events)
	}
	if again, reads := run("a"); reads != 0 || !reflect.DeepEqual(again, []Result{final}) {
		t.Errorf("the second time read %d frames", reads)
	}
	if _, reads := run("changed"); reads == 0 {
		t.Error("a changed file was not searched again")
	}
	cache.prune(1)
	if left, _ := os.ReadDir(cache.Dir); len(left) != 1 {
		t.Errorf("%d entries are left", len(left))
	}
}

func TestOneReadingFindsEventsAndFaults(t *testing.T) {
	for _, frames := range []int{activity.MinFrames - 1, 600} {
		src := scene.Grey(32, 32, frames).Film(func(i int) scene.Light {
			if i == 3 {
				return scene.Flat(255)
			}
			return scene.Flat(80)
		})
		var final Result
		s := Survey{Stream: scene.Open(t, src), Cache: Cache{t.TempDir()}, Show: func(r Result) { final = r }}
		if err := s.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		if reads := src.Reads.Load(); reads != int64(frames) {
			t.Errorf("read %d frames of %d", reads, frames)
		}
		want, err := health.Check(t.Context(), digest.Pass{Stream: s.Stream, Range: src.Info().All()}, nil)
		if err != nil || len(want) == 0 || !reflect.DeepEqual(final.Findings, want) {
			t.Errorf("%d frames: found %+v, want %+v (%v)", frames, final.Findings, want, err)
		}
	}
}

func golden(tb testing.TB) []byte {
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		tb.Fatal(err)
	}
	return text
}

func TestStoredEntryOpens(t *testing.T) {
	r, _ := parse(golden(t), 4)
	if !reflect.DeepEqual(r.Events, []activity.Event{{First: 2, Last: 2, Peak: 2, Score: 3}}) || r.Findings[0].Kind != health.Blank {
		t.Errorf("got %+v", r)
	}
	if _, found := parse(golden(t), 5); found {
		t.Error("an entry was taken for a longer recording")
	}
}

func FuzzParse(f *testing.F) {
	f.Add(golden(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		r, _ := parse(text, 4)
		for _, e := range r.Events {
			if e.First < 0 || e.Peak < e.First || e.Last < e.Peak || e.Last > 3 {
				t.Errorf("got %+v", e)
			}
		}
	})
}
