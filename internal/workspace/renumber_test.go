package workspace

import (
	"fmt"
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// phantomExport returns a stack of nine frames, and the function that puts its header beside it.
func phantomExport(t *testing.T) (name string, addHeader func()) {
	shot := camerafile.Cine{First: -4, Recording: camerafile.Recording{
		Layout: frame.Layout{Width: 16, Height: 8, Bits: 8, Pixel: frame.Grey}, Frames: 9, Rate: 1000, Paint: camerafile.Scene,
		Stamp: func(index int) float64 { return float64(index-4) / 1000 }}}
	dir := t.TempDir()
	return camerafile.Save(t, filepath.Join(dir, "shot.tif"), camerafile.TIFF{Recording: shot.Recording}), func() {
		writeFile(t, filepath.Join(dir, "shot.xml"), string(shot.XML(0)))
	}
}

// workFrom names frames in every way that a recipe can, counted from the first.
func workFrom(t *testing.T, first frame.Number) recipe.Recipe {
	at := func(k frame.Number) marks.Spot {
		return marks.Spot{Frame: first + k, Point: marks.Point{X: 1 + float64(k), Y: 2}}
	}
	r, err := recipe.Parse(fmt.Appendf(nil, `{"version": 3, "frames": "%d:%d", "zero_frame": %d, "filters": ["diff=%[3]d", "off:background=%[1]d:", "diff"]}`, first+1, first+7, first+3))
	check(t, err)
	fit := marks.Fit{Of: marks.FitSpeed, First: first + 1, Last: first + 3}
	fixes := []marks.Fix{{Spot: at(1), Quality: 1}, {Spot: at(2), Quality: 1, Manual: true}, {Spot: at(3), Quality: 1}}
	// A recipe with no levels would get them from its first picture.
	r.Display.White = 200
	r.Marks = marks.Set{
		Markers: []marks.Marker{{Frame: first + 5, Name: "impact"}},
		Tracks: []marks.Track{{Name: "A", Kind: "track", Size: 5, Fixes: fixes, Lost: []frame.Number{first + 4}, Fit: fit,
			Flaws: flaw.Spans{{Cause: flaw.CutShort, First: first + 1, Last: first + 2}}}, {Name: "B", Kind: "track", Size: 5, Fixes: fixes}},
		Measurements: []marks.Measurement{{Kind: "speed", Name: "Fall", Points: []marks.Spot{at(0), at(8)}},
			{Kind: "separation", Name: "Gap", Derived: marks.Derived{Tracks: []string{"A", "B"}, Fit: fit}}},
		Annotations: []marks.Annotation{{Name: "Line 1", Figure: marks.FigureLine, To: marks.Point{X: 5}, Frames: marks.Span{Last: marks.BoundAt(first + 6)}}},
	}
	return r
}

func TestWorkStaysOnItsPicturesWhenAHeaderGivesThemNumbers(t *testing.T) {
	newUser(t)
	name, addHeader := phantomExport(t)
	c := view(t, name)
	c.Leader.Edit("Work", func(next *recipe.Recipe) { *next = workFrom(t, 0) })
	c.settle()
	c.Close()
	addHeader()
	want := workFrom(t, -4)

	file, err := ReadRecipe(c.store, name+".recipe.json")
	check(t, err)
	c = view(t, name)
	named, err := c.Load(t.Context(), Request{Name: name, Recipe: file}, nil)
	check(t, err)
	if got := named.Recipe(); !got.Equal(want) {
		t.Errorf("named, the recipe is %+v, want %+v", got, want)
	}
	named.Close()
	if got := c.Leader.Recipe(); !got.Equal(want) {
		t.Errorf("the recipe is %+v, want %+v", got, want)
	}
	c.mark(8, "end")
	want = c.Leader.Recipe()
	c.Close()

	if got := view(t, name).Leader.Recipe(); !got.Equal(want) || len(got.Marks.Markers) != 2 {
		t.Errorf("after a save the recipe is %+v, want %+v", got, want)
	}
}

func TestRecipeOfVersion1CountsAPhantomExportFromZero(t *testing.T) {
	newUser(t)
	name, addHeader := phantomExport(t)
	addHeader()
	writeFile(t, name+".recipe.json", `{"version": 1, "recording": "shot.tif", "marks": {"markers": [{"frame": 5, "name": "impact"}]}}`)
	for _, want := range []string{"[{1 impact}]", "[{1 impact} {4 end}]"} {
		c := view(t, name)
		if got := fmt.Sprint(c.Leader.Marks().Markers); got != want {
			t.Errorf("the markers are %s, want %s", got, want)
		}
		if len(c.Leader.Marks().Markers) == 1 {
			c.mark(8, "end")
		}
		c.Close()
	}
}
