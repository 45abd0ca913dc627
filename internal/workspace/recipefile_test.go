package workspace

import (
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// applyBothWays applies a recipe when opening, as --recipe does, and afterwards, as the menu does.
func applyBothWays(t *testing.T, test func(t *testing.T, apply func(recording, path string) *client)) {
	t.Run("flag", func(t *testing.T) {
		newUser(t)
		test(t, func(recording, path string) *client {
			file, err := ReadRecipe(recipe.UserStore(), path)
			check(t, err)
			c := newClient(t)
			c.open(c.Open, Request{Name: recording, Recipe: file})
			return c
		})
	})
	t.Run("menu", func(t *testing.T) {
		newUser(t)
		test(t, func(recording, path string) *client {
			c, applied := view(t, recording), false
			c.ApplyRecipe(path, func() { applied = true })
			c.await("the recipe", func() bool { return applied && len(c.Jobs) == 0 })
			return c
		})
	})
}

func TestAnotherRecordingsRecipeLeavesTheSavedMarks(t *testing.T) {
	applyBothWays(t, func(t *testing.T, apply func(string, string) *client) {
		a, b := shot(t, 1, 1000), shot(t, 2, 1000)
		ruler := marks.Calibration{To: marks.Point{X: 10}, Metres: 0.01}
		c := view(t, a)
		c.mark(1, "a")
		c.Leader.Edit("Set up", func(r *recipe.Recipe) { r.Display.Gamma, r.Marks.Calibration = 2, ruler })
		c.open(c.Open, Request{Name: b})
		c.mark(2, "b")
		c.Close()

		c = apply(b, a+recipe.Suffix)
		c.mark(3, "later")
		c.Close()
		c = view(t, b)
		c.expectMarkers("b later")
		if got := c.Leader.Recipe(); got.Display.Gamma != 2 || got.Marks.Calibration != ruler {
			t.Errorf("the recipe is %+v", got)
		}

		c = apply(shot(t, 3, 1000), a+recipe.Suffix)
		c.Leader.Undo()
		if got := c.Leader.Recipe(); got.Display.Gamma != 0 {
			t.Errorf("Undo leaves %+v", got)
		}
	})
}

func TestSuppliedRateStaysWithItsRecording(t *testing.T) {
	const version1 = `{"version": 1, "recording": "shot.cine", "fps": 777}`
	applyBothWays(t, func(t *testing.T, apply func(string, string) *client) {
		a, old := shot(t, 1, 1000), shot(t, 4, 1000)
		c := view(t, a)
		c.Leader.Edit("Rate", func(r *recipe.Recipe) { r.Rate = 777 })
		c.Close()
		writeFile(t, old+recipe.Suffix, version1)
		for name, e := range map[string]struct {
			recording, recipe string
			want              frame.Rate
			says              string
		}{
			"its own":                 {a, a + recipe.Suffix, 777, ""},
			"a copy of it":            {shot(t, 1, 1000), a + recipe.Suffix, 777, ""},
			"other frames":            {shot(t, 2, 5000), a + recipe.Suffix, 5000, "keeps its own rate"},
			"another stored rate":     {shot(t, 1, 5000), a + recipe.Suffix, 5000, "keeps its own rate"},
			"version 1, its own":      {old, old + recipe.Suffix, 777, ""},
			"version 1, other frames": {shot(t, 3, 5000), old + recipe.Suffix, 5000, "keeps its own rate"},
			"version 1, by itself":    {shot(t, 5, 5000), writeFile(t, filepath.Join(t.TempDir(), "r.json"), version1), 777, "by name alone"},
		} {
			c := apply(e.recording, e.recipe)
			if got := c.Leader.Info().Rate; max(got-e.want, e.want-got) > 0.01 {
				t.Errorf("%s: the rate is %v, want %v", name, got, e.want)
			}
			if e.says != "" {
				c.expectNotice(e.says)
			}
			c.Close()
		}
	})
}

func TestRateSuppliedForImagesSurvivesAnotherFoldersRecipe(t *testing.T) {
	applyBothWays(t, func(t *testing.T, apply func(string, string) *client) {
		var folders []string
		for i, rate := range []frame.Rate{777, 5000, 0} {
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, "f0.pgm"), "P5 1 1 255\n"+"xyz"[i:i+1])
			c := view(t, folder)
			c.Leader.Edit("Rate", func(r *recipe.Recipe) { r.Rate = rate })
			c.Close()
			folders = append(folders, folder)
		}
		for i, want := range []frame.Rate{777, 5000, 777} {
			if got := apply(folders[i], folders[0]+recipe.Suffix).Leader.Info().Rate; got != want {
				t.Errorf("folder %d has the rate %v, want %v", i, got, want)
			}
		}
	})
}
