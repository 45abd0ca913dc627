package recipe

import (
	"cmp"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

// Merge returns base with the changes of both mine and theirs. Where both changed
// one setting, mine wins. Where both changed or added a measurement or a track of
// one name, both are kept, and mine gets a new name.
func Merge(base, mine, theirs Recipe) Recipe {
	if theirs.Equal(base) {
		return mine
	}
	m := mine
	m.Rate = pick(base.Rate, mine.Rate, theirs.Rate)
	m.Review.Flag = pick(base.Review.Flag, mine.Review.Flag, theirs.Review.Flag)
	m.Review.Note = pick(base.Review.Note, mine.Review.Note, theirs.Review.Note)
	if SameZero(mine.Zero, base.Zero) {
		m.Zero = theirs.Zero
	}
	if mine.Frames.String() == base.Frames.String() {
		m.Frames = theirs.Frames
	}
	m.Filters = mergeFilters(base.Filters, mine.Filters, theirs.Filters)
	m.Marks = mergeMarks(base.Marks, mine.Marks, theirs.Marks)
	m.Sensors = sensor.Merge(base.Sensors, mine.Sensors, theirs.Sensors)
	m.Plot = plotted.Merge(base.Plot, mine.Plot, theirs.Plot)

	d, baseD, theirD := &m.Display, base.Display, theirs.Display
	// Black and white go together, since one must stay below the other.
	levels := pick([2]int{baseD.Black, baseD.White}, [2]int{d.Black, d.White}, [2]int{theirD.Black, theirD.White})
	d.Black, d.White = levels[0], levels[1]
	d.Gamma = pick(baseD.Gamma, d.Gamma, theirD.Gamma)
	d.Map = pick(baseD.Map, d.Map, theirD.Map)
	d.RedGain = pick(baseD.RedGain, d.RedGain, theirD.RedGain)
	d.BlueGain = pick(baseD.BlueGain, d.BlueGain, theirD.BlueGain)
	d.WarnSaturated = pick(baseD.WarnSaturated, d.WarnSaturated, theirD.WarnSaturated)

	o, baseO, theirO := &m.Overlays, base.Overlays, theirs.Overlays
	o.Time = pick(baseO.Time, o.Time, theirO.Time)
	o.Frame = pick(baseO.Frame, o.Frame, theirO.Frame)
	o.Speed = pick(baseO.Speed, o.Speed, theirO.Speed)
	o.ScaleBar = pick(baseO.ScaleBar, o.ScaleBar, theirO.ScaleBar)
	o.Caption = pick(baseO.Caption, o.Caption, theirO.Caption)
	o.Marks = pick(baseO.Marks, o.Marks, theirO.Marks)
	o.Plot = pick(baseO.Plot, o.Plot, theirO.Plot)
	return m
}

func pick[T comparable](base, mine, theirs T) T {
	if mine == base {
		return theirs
	}
	return mine
}

// mergeFilters adds their new filters after mine, unless mine has one of that kind:
// two crops would cut the picture twice.
func mergeFilters(base, mine, theirs []Filter) []Filter {
	if slices.Equal(mine, base) {
		return theirs
	}
	merged := slices.DeleteFunc(slices.Clone(mine), func(f Filter) bool { return slices.Contains(base, f) && !slices.Contains(theirs, f) })
	kept := slices.Clip(merged)
	for _, f := range theirs {
		sameKind := func(other Filter) bool { return other.Spec.Kind().Name == f.Spec.Kind().Name }
		if !slices.Contains(base, f) && !slices.ContainsFunc(kept, sameKind) {
			merged = append(merged, f)
		}
	}
	return merged
}

func mergeMarks(base, mine, theirs marks.Set) marks.Set {
	m := mine
	// A line and a rectangle go together, since only one may set the scale.
	if mine.Calibration == base.Calibration && mine.Plane == base.Plane {
		m.Calibration, m.Plane = theirs.Calibration, theirs.Plane
	}
	if mine.Lens.Equal(base.Lens) {
		m.Lens = theirs.Lens
	}
	m.Units.Length = pick(base.Units.Length, mine.Units.Length, theirs.Units.Length)
	m.Units.Speed = pick(base.Units.Speed, mine.Units.Speed, theirs.Units.Speed)
	m.Units.Acceleration = pick(base.Units.Acceleration, mine.Units.Acceleration, theirs.Units.Acceleration)
	if marks.SameAxes(mine.Axes, base.Axes) {
		m.Axes = theirs.Axes
	}
	markers, renamed := mergeList(base.Markers, mine.Markers, theirs.Markers,
		func(k marks.Marker) frame.Number { return k.Frame }, func(a, b marks.Marker) bool { return a == b })
	m.Markers = markers
	for _, marker := range renamed {
		m.Mark(marker)
	}
	slices.SortStableFunc(m.Markers, func(a, b marks.Marker) int { return cmp.Compare(a.Frame, b.Frame) })

	var measurements []marks.Measurement
	var tracks []marks.Track
	m.Measurements, measurements = mergeList(base.Measurements, mine.Measurements, theirs.Measurements,
		func(k marks.Measurement) string { return k.Name }, marks.Measurement.Equal)
	m.Tracks, tracks = mergeList(base.Tracks, mine.Tracks, theirs.Tracks, func(t marks.Track) string { return t.Name }, marks.Track.Equal)
	freeName := func(taken string) string { return m.FreeName(strings.TrimRight(taken, " 0123456789")) }
	for _, measurement := range measurements {
		if !slices.ContainsFunc(m.Measurements, measurement.Matches) {
			measurement.Name = freeName(measurement.Name)
			m.Measurements = append(m.Measurements, measurement)
		}
	}
	for _, track := range tracks {
		if !slices.ContainsFunc(m.Tracks, track.Matches) {
			track.Name = freeName(track.Name)
			m.Tracks = append(m.Tracks, track)
		}
	}
	m.CFC = pick(base.CFC, mine.CFC, theirs.CFC)
	m.Style = pick(base.Style, mine.Style, theirs.Style)
	var annotations []marks.Annotation
	m.Annotations, annotations = mergeList(base.Annotations, mine.Annotations, theirs.Annotations,
		func(a marks.Annotation) string { return a.Name }, func(a, b marks.Annotation) bool { return a == b })
	for _, a := range annotations {
		if !slices.ContainsFunc(m.Annotations, a.Matches) {
			m.Annotate(a)
		}
	}
	m.Relink(mine, theirs)
	return m
}

// renamingsIn finds the marks that are still there, under new names.
func renamingsIn(before, after marks.Set) (renamings []Renaming) {
	for _, m := range before.Measurements {
		i := slices.IndexFunc(after.Measurements, m.Matches)
		if i >= 0 && !before.Has(after.Measurements[i].Name) {
			renamings = append(renamings, Renaming{m.Name, after.Measurements[i].Name})
		}
	}
	for _, t := range before.Tracks {
		i := slices.IndexFunc(after.Tracks, t.Matches)
		if i >= 0 && !before.Has(after.Tracks[i].Name) {
			renamings = append(renamings, Renaming{t.Name, after.Tracks[i].Name})
		}
	}
	return renamings
}

// mergeList merges items that have keys. One that was deleted on one side and changed
// on the other is kept. Where both sides changed one, theirs is merged and mine clashes.
func mergeList[T any, K comparable](base, mine, theirs []T, key func(T) K, equal func(a, b T) bool) (merged, clashes []T) {
	byKey := func(list []T) map[K]T {
		items := make(map[K]T, len(list))
		for _, item := range list {
			items[key(item)] = item
		}
		return items
	}
	inBase, inMine, inTheirs := byKey(base), byKey(mine), byKey(theirs)
	unchanged := func(item T) bool {
		before, existed := inBase[key(item)]
		return existed && equal(before, item)
	}
	for _, their := range theirs {
		switch my, kept := inMine[key(their)]; {
		case !kept && unchanged(their):
		case kept && unchanged(their):
			merged = append(merged, my)
		default:
			merged = append(merged, their)
			if kept && !unchanged(my) && !equal(my, their) {
				clashes = append(clashes, my)
			}
		}
	}
	for _, my := range mine {
		if _, known := inTheirs[key(my)]; !known && !unchanged(my) {
			merged = append(merged, my)
		}
	}
	return merged, clashes
}
