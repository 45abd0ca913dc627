package recipe

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/marks"
)

var goldenFixes = []marks.Fix{
	{Spot: marks.Spot{Frame: -3, Point: marks.Point{X: 100.25, Y: 50.5}}, Quality: 0.99},
	{Spot: marks.Spot{Frame: -2, Point: marks.Point{X: 101, Y: 52}}, Quality: 1, Manual: true},
	{Spot: marks.Spot{Frame: -1, Point: marks.Point{X: 1.0 / 3, Y: 54}}, Quality: 0.5},
}

func TestGoldenFilesOfVersion2ReadWhole(t *testing.T) {
	r, err := Read("testdata/v2.recipe.json")
	check(t, err)
	if !slices.Equal(r.Marks.Tracks[0].Fixes, goldenFixes) || r.Marks.Tracks[0].Kind != "track" || r.Origin.Rate != 10000 || r.Rate != 20000 {
		t.Errorf("read %+v", r)
	}
	c := readCopy("testdata/copy-v1.json", nil)
	joinTracks(&c.recipe, TracksPath("testdata/copy-v1.json"))
	if c.err != nil || !c.recipe.Equal(r) || !slices.Equal(c.supersedes["/data/drop.cine.recipe.json"], []string{"00ff"}) {
		t.Errorf("the copy is %+v", c)
	}
}

func TestNamedRecipeIsOneFileUnlessItIsHuge(t *testing.T) {
	for fixes, files := range map[int]int{3: 1, 100_001: 2} {
		track := marks.Track{Name: "a", Size: 9}
		for k := range fixes {
			track.Fixes = append(track.Fixes, marks.Fix{Spot: marks.Spot{Frame: frame.Number(k)}})
		}
		r, path := Recipe{Marks: marks.Set{Tracks: []marks.Track{track}}}, filepath.Join(t.TempDir(), "r.json")
		check(t, r.Write(path, atomicfile.Policy{}))
		again, err := Read(path)
		if written, _ := os.ReadDir(filepath.Dir(path)); err != nil || !again.Equal(r) || len(written) != files {
			t.Errorf("%d fixes took %d files, and came back changed or with %v", fixes, len(written), err)
		}
	}
}

// Whatever a tracks file holds, a track has exactly its fixes or is known to lack them.
func FuzzTracksFile(f *testing.F) {
	sound, err := os.ReadFile("testdata/v2.recipe.tracks")
	if err != nil {
		f.Fatal(err)
	}
	text, _ := os.ReadFile("testdata/v2.recipe.json")
	f.Add(sound)
	for i := range sound {
		f.Add(sound[:i])
		f.Add(slices.Concat(sound[:i], []byte{^sound[i]}, sound[i+1:]))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := Parse(text)
		check(t, err)
		scanRecords(bytes.NewReader(file), int64(len(file)), r.joinRecord)
		if got := r.Marks.Tracks[0]; slices.Equal(got.Fixes, goldenFixes) == (got.Apart != "") {
			t.Errorf("got %+v", got)
		}
	})
}
