package workspace

import (
	"fmt"
	"path/filepath"
	"testing"

	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

func TestPlotFollowsItsResultsAndIsNoStepToUndo(t *testing.T) {
	newUser(t)
	r := view(t, shot(t, 1, 1000)).Leader
	expect := func(want string) {
		t.Helper()
		var names []string
		for _, s := range r.PlottedCurves() {
			names = append(names, s.Mark.Name)
		}
		if got := fmt.Sprint(names); got != want {
			t.Errorf("the plot has %s, want %s", got, want)
		}
	}
	for range 2 {
		_, err := r.AddMeasurement(marks.Measurement{Kind: "region", Points: []marks.Spot{{}, {Point: marks.Point{X: 3, Y: 3}}}})
		check(t, err)
	}
	r.EditMarks("Marker", func(s *marks.Set) { s.Mark(marks.Marker{Name: "a"}) })
	r.PlotResult("Region 1", "")
	r.PlotResult("Region 2", "")
	expect("[Region 2]")
	r.SetPlot(r.Plot().With(plotted.Curve{Result: "Region 1"}))
	r.Undo()
	if len(r.Marks().Markers) > 0 {
		t.Error("Undo passed over the marker")
	}
	expect("[Region 2 Region 1]")

	_, err := r.Rename("Region 1", "lamp")
	check(t, err)
	r.RemoveResult("Region 2")
	expect("[lamp]")
	r.Undo()
	expect("[Region 2 lamp]")
	r.Undo()
	expect("[Region 2 Region 1]")
}

func TestSeriesOfARecipeIsFoundByItsContent(t *testing.T) {
	newUser(t)
	folder := t.TempDir()
	for i := range 8 {
		writeFile(t, filepath.Join(folder, fmt.Sprintf("cam%d_%04d.pgm", i/4+1, i%4)), fmt.Sprintf("P5 2 1 255\n%02d", i))
	}
	var second Reading
	second.Series = 1
	c := newClient(t)
	r := c.open(c.Open, Request{Name: folder, Reading: second})
	content, err := r.subject.Identity.Content(t.Context())
	check(t, err)
	if got := ReadingOf(t.Context(), folder, Reading{}, recipe.Origin{Content: content}); got.Series != 1 || got.Fields {
		t.Errorf("it is read as %+v", got)
	}
}
