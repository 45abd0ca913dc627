package recipe

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/review"
)

func TestMergeKeepsBothSides(t *testing.T) {
	const box = `"kind":"region","points":[{},{"x":%d}]`
	region := func(name string, x int) string { return fmt.Sprintf(`{"name":%q,`+box+`}`, name, x) }
	regions := func(list string) string { return `"marks":{"measurements":[` + list + `]}` }
	for name, c := range map[string]struct{ base, mine, theirs, want string }{
		"other settings": {`"fps":1`, `"fps":1,"display":{"gamma":2}`, `"fps":5,"display":{"white":9}`, `"fps":5,"display":{"gamma":2,"white":9}`},
		"one setting":    {`"fps":1`, `"fps":2`, `"fps":3`, `"fps":2`},
		"levels":         {`"fps":0`, `"display":{"black":90}`, `"display":{"white":50}`, `"display":{"black":90}`},
		"filters":        {`"filters":["diff"]`, `"filters":["diff","bin=2"]`, `"filters":["bin=4","mean=3"]`, `"filters":["bin=2","mean=3"]`},
		"deleted":        {regions(region("a", 1)), regions(""), regions(region("a", 1) + "," + region("b", 2)), regions(region("b", 2))},
		"deleted, moved": {regions(region("a", 1)), regions(""), regions(region("a", 2)), regions(region("a", 2))},
		"both moved":     {regions(region("a", 1)), regions(region("a", 2)), regions(region("a", 3)), regions(region("a", 3) + "," + region("a 1", 2))},
		"both the same":  {regions(""), regions(region("a", 2)), regions(region("a", 2)), regions(region("a", 2))},
	} {
		parse := func(fields string) Recipe {
			r, err := Parse([]byte(`{"version":2,` + fields + `}`))
			check(t, err)
			return r
		}
		if got := Merge(parse(c.base), parse(c.mine), parse(c.theirs)); !got.Equal(parse(c.want)) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// A field that is added to a recipe must be added to Equal and to Merge.
func TestEveryFieldIsComparedAndMerged(t *testing.T) {
	full, err := Read("testdata/v2.recipe.json")
	check(t, err)
	full.Recording, full.Origin = "", Origin{}
	full.Display = render.Settings{Black: 1, White: 2, Gamma: 3, Map: render.ColourMaps[1], RedGain: 4, BlueGain: 5, WarnSaturated: true}
	full.Overlays = render.Overlays{Time: true, Frame: true, Speed: true, ScaleBar: true, Caption: "a", Marks: true, Plot: true}
	full.Marks.Plane, full.Marks.Lens, full.Marks.Units = marks.Plane{Width: 1}, &lens.Model{Width: 1}, units.Choice{Length: "in", Speed: "mph", Acceleration: "g"}
	full.Review = review.Review{Flag: review.Keep, Note: "a"}
	full.Sensors, full.Plot = sensor.Attachments{{Path: "load.csv"}}, plotted.Choice{Curves: []plotted.Curve{{Result: "a"}}}
	full.Marks.Annotations, full.Marks.Style = []marks.Annotation{{Name: "a", Figure: marks.FigureText}}, marks.Style{NoNames: true}
	full.Zero, full.Marks.CFC = new(frame.Number), 60
	var each func(path []int, v reflect.Value)
	each = func(path []int, v reflect.Value) {
		for i := range v.NumField() {
			field, at := v.Type().Field(i), append(slices.Clip(path), i)
			switch field.Name {
			case "Recording", "Origin", "sensorBlack", "sensorWhite":
				continue
			case "Review", "Display", "Overlays", "Marks", "Units":
				if field.Type.Kind() == reflect.Struct {
					each(at, v.Field(i))
					continue
				}
			}
			var theirs Recipe
			reflect.ValueOf(&theirs).Elem().FieldByIndex(at).Set(v.Field(i))
			if theirs.IsZero() || !Merge(Recipe{}, Recipe{}, theirs).Equal(theirs) {
				t.Errorf("%s is not set, not compared or not merged", field.Name)
			}
		}
	}
	each(nil, reflect.ValueOf(full))
}

func TestNoAddedMarkIsLostHoweverSavesInterleave(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		var stored Recipe
		var base, mine [3]Recipe
		added := 0
		save := func(w int) {
			stored = Merge(base[w], mine[w], stored)
			base[w], mine[w] = stored, stored
		}
		for range 20 {
			w := random.IntN(3)
			if random.IntN(3) == 0 {
				save(w)
				continue
			}
			added++
			mine[w] = mine[w].Clone()
			set := &mine[w].Marks
			set.Tracks = append(set.Tracks, marks.Track{Name: set.FreeName("Track"), Lost: []frame.Number{frame.Number(added)}})
		}
		for w := range 3 {
			save(w)
		}
		names, ids := map[string]bool{}, map[frame.Number]bool{}
		for _, track := range stored.Marks.Tracks {
			names[track.Name], ids[track.Lost[0]] = true, true
		}
		if len(stored.Marks.Tracks) != added || len(names) != added || len(ids) != added {
			t.Fatalf("%d tracks were added, and these are stored: %+v", added, stored.Marks.Tracks)
		}
	}
}
