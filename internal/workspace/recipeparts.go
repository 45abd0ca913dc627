package workspace

import (
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/recipe"
)

// A Part is something in a recipe that other shots can take. Markers, tracks,
// measurements, annotations, sensors, time zero and the review are none.
type Part struct {
	Title string
	// badge is empty, or the word for a shot that has it.
	badge string
	put   func(into *recipe.Recipe, from recipe.Recipe)
	// misfit says why a shot cannot take it from the model, or is empty. It may be nil.
	misfit func(model Model, shot *frame.Info) string
	// guarded says that a shot's own is work. Levels are set by merely opening a dark shot.
	guarded bool
}

func (p *Part) of(r recipe.Recipe) (alone recipe.Recipe) {
	p.put(&alone, r)
	return alone
}

func otherSize(model Model, shot *frame.Info) string {
	if shot.Width == model.layout.Width && shot.Height == model.layout.Height {
		return ""
	}
	return fmt.Sprintf("its picture is %d×%d, not %d×%d", shot.Width, shot.Height, model.layout.Width, model.layout.Height)
}

var (
	filtersPart = &Part{Title: "crop and filters", badge: "filtered", guarded: true, misfit: otherSize,
		put: func(into *recipe.Recipe, from recipe.Recipe) { into.Filters = from.Filters }}
	levelsPart = &Part{Title: "levels and colours",
		put: func(into *recipe.Recipe, from recipe.Recipe) { into.Display = from.Display },
		misfit: func(model Model, shot *frame.Info) string {
			if shot.Bits == model.layout.Bits {
				return ""
			}
			return fmt.Sprintf("it has %d bits, not %d", shot.Bits, model.layout.Bits)
		}}
	calibrationPart = &Part{Title: "calibration", badge: "calibrated", guarded: true, misfit: otherSize,
		put: func(into *recipe.Recipe, from recipe.Recipe) {
			m, source := &into.Marks, from.Marks
			m.Calibration, m.Plane, m.Axes, m.Lens = source.Calibration, source.Plane, source.Axes, source.Lens
		}}
	unitsPart = &Part{Title: "units and filter class",
		put: func(into *recipe.Recipe, from recipe.Recipe) {
			into.Marks.Units, into.Marks.CFC = from.Marks.Units, from.Marks.CFC
		}}
	overlaysPart = &Part{Title: "overlays", guarded: true,
		put: func(into *recipe.Recipe, from recipe.Recipe) { into.Overlays = from.Overlays }}
	rangePart = &Part{Title: "in and out points", badge: "trimmed", guarded: true,
		put: func(into *recipe.Recipe, from recipe.Recipe) { into.Frames = from.Frames },
		misfit: func(model Model, shot *frame.Info) string {
			if _, err := model.recipe.Frames.Resolve(shot); err != nil {
				return "it lacks those frames"
			}
			return ""
		}}
	ratePart = &Part{Title: "capture rate", guarded: true,
		put: func(into *recipe.Recipe, from recipe.Recipe) { into.Rate = from.Rate },
		misfit: func(model Model, shot *frame.Info) string {
			if shot.Rate == 0 || shot.Rate == model.rate {
				return ""
			}
			return "its file says " + units.Rate(shot.Rate)
		}}

	// The filters come last, since they may need the rate and the lens.
	parts = []*Part{levelsPart, calibrationPart, unitsPart, overlaysPart, rangePart, ratePart, filtersPart}
)

// SharedParts returns those that a recipe has.
func SharedParts(r recipe.Recipe) []*Part {
	return slices.DeleteFunc(slices.Clone(parts), func(p *Part) bool { return p.of(r).IsZero() })
}
