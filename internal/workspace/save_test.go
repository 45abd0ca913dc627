package workspace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

func TestTwoWindowsKeepEachOthersEdits(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	first, second := view(t, in), view(t, in)
	var renamed recipe.Renaming
	second.Renamed.Add(func(n recipe.Renaming) { renamed = n })
	for i, c := range []*client{first, second} {
		c.mark(i, fmt.Sprint("m", i))
		_, err := c.Leader.AddMeasurement(distance("", float64(10+i)))
		check(t, err)
		c.settle()
	}
	second.expectMarkers("m0 m1")
	second.expectNotice("Both changes are kept")
	second.Leader.Undo()
	if left := second.Leader.Marks().Measurements; len(left) != 1 || !left[0].Equal(distance("Distance 1", 10)) || renamed != (recipe.Renaming{From: "Distance 1", To: "Distance 2"}) {
		t.Errorf("undoing left %v, after the renaming %v", left, renamed)
	}
	second.Leader.Undo()
	second.expectMarkers("m0")
	second.Leader.Redo()
	second.Leader.Redo()
	second.Close()
	first.Leader.Edit("Gamma", func(r *recipe.Recipe) { r.Display.Gamma = 2 })
	first.Close()

	c := view(t, in)
	c.expectMarkers("m0 m1")
	want := []marks.Measurement{distance("Distance 1", 10), distance("Distance 2", 11)}
	if got := c.Leader.Recipe(); !slices.EqualFunc(got.Marks.Measurements, want, marks.Measurement.Equal) || got.Display.Gamma != 2 {
		t.Errorf("the recipe is %+v", got)
	}
}

func TestWindowsThatSaveAtOnceLoseNothing(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	var windows sync.WaitGroup
	for i := range 4 {
		c := view(t, in)
		windows.Go(func() {
			for k := range 5 {
				c.mark(5*i+k, "m")
				c.settle()
			}
			c.Close()
		})
	}
	windows.Wait()
	expectWork(t, in, strings.TrimSpace(strings.Repeat("m ", 20)))
}

func TestFiltersStayInTheRecipeWhileTheirDriveIsAway(t *testing.T) {
	newUser(t)
	in, flat := shot(t, 1, 1000), shot(t, 2, 1000)
	var filters []recipe.Filter
	for _, text := range []string{"flatfield=" + flat, "bin=2"} {
		spec, err := filter.Parse(text)
		check(t, err)
		filters = append(filters, recipe.Filter{Spec: spec})
	}
	c := view(t, in)
	c.Leader.Edit("Filters", func(r *recipe.Recipe) { r.Filters = filters })
	c.settle()
	c.Close()

	check(t, os.Rename(flat, flat+".away"))
	c = view(t, in)
	if got := c.Leader.Streams().Filters().String(); got != "bin=2" {
		t.Errorf("%q is in force", got)
	}
	c.mark(1, "m")
	c.Leader.Edit("Rate", func(r *recipe.Recipe) { r.Rate = 50 })
	c.settle()
	if saved, err := recipe.Read(in + recipe.Suffix); err != nil || !slices.Equal(saved.Filters, filters) || saved.Rate != 50 {
		t.Errorf("saved %+v, %v", saved, err)
	}

	check(t, os.Rename(flat+".away", flat))
	c.expectNotice("stays in the recipe").Accept()
	c.settle()
	if s := c.Leader.Streams(); len(s.Filters()) != 2 || s.DescribeLeftOut() != "" {
		t.Errorf("with the drive back, %q is in force", s.Filters())
	}
}

func TestWorkFollowsAPhotronHeaderToItsPixelsAndBack(t *testing.T) {
	newUser(t)
	header := camerafile.Photron{Recording: take(1, 1000)}.SavePair(t, filepath.Join(t.TempDir(), "shot.cih"))
	pixels := strings.TrimSuffix(header, "cih") + "mraw"
	for i, name := range []string{header, pixels, header} {
		c := view(t, name)
		c.expectMarkers([]string{"", "m0", "m0 m1"}[i])
		c.mark(i, fmt.Sprint("m", i))
		c.Close()
	}
	expectWork(t, pixels, "m0 m1 m2")
	if saved, err := recipe.Read(pixels + recipe.Suffix); err != nil || len(saved.Marks.Markers) != 3 {
		t.Errorf("the other file's recipe is stale: %+v, %v", saved, err)
	}

	newUser(t)
	check(t, os.Remove(pixels+recipe.Suffix))
	expectWork(t, pixels, "m0 m1 m2")
	writeFile(t, header+recipe.Suffix, `{"version": 1, "recording": "shot.cih", "marks": {"markers": [{"frame": 0, "name": "old"}]}}`)
	expectWork(t, pixels, "old")
}

func TestWorkFollowsARecordingIntoItsArchive(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	out := strings.TrimSuffix(in, "cine") + "jlx"
	c := view(t, in)
	c.mark(1, "before")
	c.QueueConversion(c.Leader.ArchiveInput(c.Leader.Info().All(), false), out, archive.Options{}, func(r archive.Result, err error) {
		if err != nil || len(r.Warnings) > 0 && !strings.Contains(r.Warnings[0], "larger") {
			t.Error(r.Warnings, err)
		}
	})
	c.settle()
	c.mark(2, "after")
	c.open(c.Open, Request{Name: out})
	c.expectMarkers("before after")
	c.mark(3, "there")
	c.Close()
	expectWork(t, in, "before after there")

	// On another machine, without the original.
	newUser(t)
	check(t, errors.Join(os.Remove(in), os.Remove(in+recipe.Suffix)))
	expectWork(t, out, "before after there")
}

func TestArchiveOfARenamedRecordingGetsItsWorkAndTheRateGivenLast(t *testing.T) {
	for supplied, want := range map[frame.Rate]frame.Rate{0: 5000, 777: 777, 1000: 1000} {
		newUser(t)
		in, renamed, out := shot(t, 1, 1000), filepath.Join(t.TempDir(), "b.cine"), filepath.Join(t.TempDir(), "c.jlx")
		c := view(t, in)
		c.mark(1, "m")
		c.Leader.Edit("Rate", func(r *recipe.Recipe) { r.Rate = 5000 })
		c.Close()
		check(t, os.Rename(in, renamed))
		r, err := newClient(t).Load(t.Context(), Request{Name: renamed, Reading: Reading{Rate: supplied}}, nil)
		check(t, err)
		_, err = r.Convert(t.Context(), out, archive.Options{})
		check(t, err)
		r.Close()
		if got := view(t, renamed).Leader.Info().Rate; got != 5000 {
			t.Errorf("the original now has the rate %v", got)
		}

		newUser(t)
		c = view(t, out)
		c.expectMarkers("m")
		if got := c.Leader.Info().Rate; math.Abs(float64(got-want)) > 1e-3 {
			t.Errorf("converted with the rate %v, it has %v", supplied, got)
		}
	}
}

func TestScratchCopyStartsWithTheWorkAndNeverChangesTheOriginals(t *testing.T) {
	newUser(t)
	in, scratch := shot(t, 1, 1000), shot(t, 1, 1000)
	c := view(t, in)
	c.mark(1, "m")
	c.Close()
	c = view(t, scratch)
	c.expectMarkers("m")
	c.Leader.Edit("Scratch", func(r *recipe.Recipe) { *r = recipe.Recipe{Rate: 500} })
	c.Close()
	c = view(t, in)
	c.expectMarkers("m")
	if rate := c.Leader.Recipe().Rate; rate != 0 {
		t.Errorf("the original has the rate %v", rate)
	}
	// Not even when its own file goes.
	check(t, os.Remove(in+recipe.Suffix))
	c.mark(2, "n")
	c.Close()
	expectWork(t, in, "m n")
	expectWork(t, scratch, "")
}

// The first release cannot read version 2, and saves in the store instead.
func TestWorkSavedByAnOlderReleaseIsJoinedWithTheRecipe(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	c.mark(1, "new")
	addTracks(c, 1)
	c.Close()
	sum := sha256.Sum256([]byte(in))
	writeFile(t, filepath.Join(recipe.UserStore().Dir, fmt.Sprintf("%x%s", sum[:12], recipe.Suffix)),
		`{"version": 1, "marks": {"markers": [{"frame": 0, "name": "old"}]}}`)
	c = view(t, in)
	c.mark(9, "again")
	c.Close()
	newUser(t)
	c = view(t, in)
	c.expectMarkers("new old again")
	if len(c.Leader.Marks().Tracks[0].Fixes) != 4000 {
		t.Error("the track has lost its fixes")
	}
}

func TestWorkDoneWhileTheRecipeHasAMistakeOutlastsItsMending(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	c.mark(1, "a")
	c.Close()
	sound, err := os.ReadFile(in + recipe.Suffix)
	check(t, err)
	writeFile(t, in+recipe.Suffix, strings.Replace(string(sound), "marks", "marx", 1))
	for i, name := range []string{"b", "c"} {
		c = view(t, in)
		c.expectNotice("marx")
		c.mark(2+i, name)
		c.Close()
	}
	writeFile(t, in+recipe.Suffix, strings.Replace(string(sound), `"a"`, `"mended"`, 1))
	expectWork(t, in, "mended b c")
}

func TestWhatIsDeletedInAReadOnlyFolderStaysDeleted(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	c.mark(1, "a")
	c.mark(2, "b")
	c.Close()
	check(t, os.Chmod(filepath.Dir(in), 0o555))
	c = view(t, in)
	c.Leader.RemoveMarker(1)
	c.settle()
	c.mark(3, "c")
	c.Close()
	check(t, os.Chmod(filepath.Dir(in), 0o755))
	expectWork(t, in, "b c")
}

func TestFilterFromTheCommandLineIsSavedWithItsWholePath(t *testing.T) {
	newUser(t)
	flat := shot(t, 2, 1000)
	t.Chdir(filepath.Dir(flat))
	c, q := newClient(t), Request{Name: shot(t, 1, 1000)}
	check(t, q.Filters.Set("flatfield="+filepath.Base(flat)))
	if got := c.open(c.Open, q).Recipe().Filters[0].Spec.Values(); !slices.Equal(got, []string{flat, ""}) {
		t.Errorf("got %q", got)
	}
}

func TestWorkNeverLandsOnAnotherTakeAndIsKeptForItsOwn(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	c.mark(1, "first")
	c.Close()
	expectWork(t, shot(t, 2, 1000), "")

	// The store of this user has never seen the first take.
	newUser(t)
	moved := filepath.Join(t.TempDir(), "kept.cine")
	check(t, os.Rename(in, moved))
	camerafile.Save(t, in, camerafile.Cine{First: -5, Recording: take(2, 1000)})
	c = view(t, in)
	c.expectMarkers("")
	c.expectNotice("made on other frames")
	c.mark(2, "second")
	c.Close()
	expectWork(t, in, "second")
	expectWork(t, moved, "first")
}

func TestCopiesWithWorkOfTheirOwnKeepIt(t *testing.T) {
	newUser(t)
	a, b := shot(t, 1, 1000), shot(t, 1, 1000)
	writeFile(t, b+recipe.Suffix, `{"version": 1, "marks": {"markers": [{"frame": 0, "name": "b"}]}}`)
	for i, name := range []string{a, b, a} {
		c := view(t, name)
		c.mark(10+i, fmt.Sprint(i))
		c.Close()
	}
	expectWork(t, a, "0 2")
	expectWork(t, b, "b 1")
}

func TestDeletingTheRecipeStartsAfreshAndCanBeTakenBack(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	for _, step := range []struct {
		marker, want string
		takeBack     bool
	}{{"a", "a", false}, {"b", "b", false}, {"c", "b c", true}} {
		c := view(t, in)
		c.expectMarkers("")
		if step.takeBack {
			c.expectNotice("has been deleted").Accept()
		}
		c.mark(int(step.marker[0]-'a'), step.marker)
		c.Close()
		expectWork(t, in, step.want)
		check(t, os.Remove(in+recipe.Suffix))
	}
}

func addTracks(c *client, count int) {
	c.Leader.EditMarks("Tracks", func(s *marks.Set) {
		for i := range count {
			fixes := make([]marks.Fix, 4000)
			for k := range fixes {
				fixes[k] = marks.Fix{Spot: marks.Spot{Frame: frame.Number(k), Point: marks.Point{X: float64(i) / 3, Y: float64(k) / 7}}, Quality: 0.9, Manual: k == 5}
			}
			s.Tracks = append(s.Tracks, marks.Track{Name: fmt.Sprint("Track ", i), Size: 21, Fixes: fixes})
		}
	})
}

func TestAnEditNeitherCopiesNorRewritesTheTracks(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	addTracks(c, 200)
	c.settle()
	tracksPath, before := recipe.TracksPath(in+recipe.Suffix), c.Leader.Marks()
	written, err := os.Stat(tracksPath)
	check(t, err)
	for i := range 10 {
		c.Leader.AddMarker(i)
		c.settle()
	}
	if &c.Leader.Marks().Tracks[199].Fixes[0] != &before.Tracks[199].Fixes[0] {
		t.Error("the fixes were copied")
	}
	c.Close()
	now, _ := os.Stat(tracksPath)
	small, _ := os.Stat(in + recipe.Suffix)
	if !os.SameFile(written, now) || small.Size() > 100<<10 {
		t.Errorf("the tracks were written again, or the recipe has %d bytes", small.Size())
	}
	if again := view(t, in).Leader.Marks(); !slices.EqualFunc(again.Tracks, before.Tracks, marks.Track.Equal) || len(again.Markers) != 10 {
		t.Error("the tracks or the markers came back changed")
	}
}

func TestMissingTracksFileIsNamedAndNothingIsForgotten(t *testing.T) {
	newUser(t)
	in := shot(t, 1, 1000)
	c := view(t, in)
	addTracks(c, 2)
	c.Close()
	newUser(t)
	tracksPath := recipe.TracksPath(in + recipe.Suffix)
	check(t, os.Rename(tracksPath, tracksPath+".away"))
	c = view(t, in)
	c.expectNotice("Track 0, Track 1 are missing")
	c.mark(1, "m")
	c.Close()
	check(t, os.Rename(tracksPath+".away", tracksPath))
	if got := view(t, in).Leader.Marks(); len(got.Tracks[1].Fixes) != 4000 || len(got.Markers) != 1 {
		t.Errorf("%d fixes and %d markers are back", len(got.Tracks[1].Fixes), len(got.Markers))
	}
}

func TestRecipeIsKeptWhereverItCanBe(t *testing.T) {
	for _, e := range []struct {
		name    string
		mode    os.FileMode
		sidecar string
		beside  bool
	}{
		{"writable folder", 0o755, "", true},
		{"older recipe", 0o755, `{"version":1,"fps":3}`, true},
		{"read-only folder", 0o555, "", false},
		{"read-only folder with a recipe", 0o555, `{"version":1,"fps":3}`, false},
		{"recipe of a newer program", 0o755, `{"version":9}`, false},
	} {
		newUser(t)
		in := camerafile.Save(t, filepath.Join(t.TempDir(), "-é 5%.cine"), camerafile.Cine{Recording: take(1, 1000)})
		if e.sidecar != "" {
			writeFile(t, in+recipe.Suffix, e.sidecar)
		}
		check(t, os.Chmod(filepath.Dir(in), e.mode))
		for _, rate := range []frame.Rate{7, 0} {
			c := view(t, in)
			c.Leader.Edit("Rate", func(r *recipe.Recipe) { r.Rate = rate })
			c.Close()
			if got := view(t, in).Leader.Recipe().Rate; got != rate {
				t.Errorf("%s: the rate %v came back as %v", e.name, rate, got)
			}
		}
		if text, _ := os.ReadFile(in + recipe.Suffix); (string(text) != e.sidecar) != e.beside {
			t.Errorf("%s: the folder now holds %s", e.name, text)
		}
		check(t, os.Chmod(filepath.Dir(in), 0o755))
	}
}

// BenchmarkEdit is a marker on the main goroutine, and BenchmarkEditAndSave its saving too.
func BenchmarkEdit(b *testing.B)        { benchmarkEdit(b, func(*client) {}) }
func BenchmarkEditAndSave(b *testing.B) { benchmarkEdit(b, (*client).settle) }

func benchmarkEdit(b *testing.B, after func(*client)) {
	for _, tracks := range []int{0, 200} {
		b.Run(fmt.Sprint(tracks, " tracks of 4000 frames"), func(b *testing.B) {
			newUser(b)
			c := view(b, shot(b, 1, 1000))
			addTracks(c, tracks)
			c.settle()
			for n := 0; b.Loop(); n++ {
				c.mark(0, fmt.Sprint(n))
				after(c)
			}
		})
	}
}

func TestEditMadeWhileTheRecordingOpensAgainIsInForce(t *testing.T) {
	newUser(t)
	path := shot(t, 1, 1000)
	c := view(t, path)
	first := c.Leader
	// This is the last moment of the opening, when its recipe has been read.
	c.Closing.Add(func(r *Recording) {
		if r == first {
			c.mark(3, "late")
		}
	})
	c.open(c.Open, Request{Name: path})
	c.await("the marker", func() bool { return c.Leader != first && len(c.Leader.Markers()) == 1 })
}
