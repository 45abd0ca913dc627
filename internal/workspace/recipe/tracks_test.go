package recipe

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/marks"
)

func TestAnglesAreStoredBesideTracksOfVersion1(t *testing.T) {
	turning := slices.Clone(goldenFixes)
	turning[0].HasAngle, turning[0].Degrees = true, -725.5
	turning[1].HasAngle = true
	whole := Recipe{Marks: marks.Set{Tracks: []marks.Track{{Name: "old", Size: 9, Fixes: goldenFixes}, {Name: "new", Size: 9, Model: marks.ModelRigid, Fixes: turning}}}}
	r, computed := new(splitter).separate(whole)

	old, err := os.ReadFile("testdata/v2.recipe.tracks")
	check(t, err)
	path, oldKey := filepath.Join(t.TempDir(), "r.tracks"), r.Marks.Tracks[0].Apart
	check(t, os.WriteFile(path, old, 0o600))
	delete(computed, oldKey)
	check(t, writeTracks(path, computed, []string{oldKey}, atomicfile.Policy{Force: true}))
	joinTracks(&r, path)
	if !r.Equal(whole) {
		t.Errorf("from the tracks file: %+v", r.Marks.Tracks)
	}

	path = filepath.Join(t.TempDir(), "r.json")
	check(t, whole.Write(path, atomicfile.Policy{}))
	r, err = Read(path)
	if err != nil || !r.Equal(whole) {
		t.Errorf("from one file: %+v, %v", r.Marks.Tracks, err)
	}
}
