package sequence

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// The most shapes of name that are series, and the most cameras that a number is
// taken to count when no word says so.
const maxShapes, maxCameras = 64, 8

// An arranger sorts a folder's images into recordings, by their names.
type arranger struct {
	// isStack reports whether an image holds several frames.
	isStack func(*name) bool
}

// arrange returns the series among names in order, and the images that are in none.
func (a arranger) arrange(names []name) (series []group, strays group) {
	kinds, strays := a.byKind(names)
	for _, g := range kinds {
		series = append(series, a.byField(g)...)
	}
	for _, g := range series {
		g.orderByDate()
	}
	// A few calibration pictures must not come before the recording.
	longest := len(slices.MaxFunc(series, func(a, b group) int { return len(a) - len(b) }))
	slices.SortStableFunc(series, func(a, b group) int {
		return cmp.Compare(min(2*len(b)/longest, 1), min(2*len(a)/longest, 1))
	})
	return series, strays
}

// byKind groups the names by what is not a number in them.
func (a arranger) byKind(names []name) (kinds []group, strays group) {
	var lone group
	for _, g := range byShape(names) {
		if len(g) > 1 {
			kinds = append(kinds, g)
		} else {
			lone = append(lone, g[0])
		}
	}
	if len(kinds) > maxShapes || len(names) == 1 {
		return withoutUnnumbered(names)
	}
	if len(lone) <= maxShapes {
		kinds, lone = a.placeStacks(kinds, lone)
	}
	inKinds := len(names) - len(lone)
	switch {
	case len(kinds) > 0 && a.isStack(kinds[0][0]):
	case inKinds < max(3, len(lone)+1), isExposurePairs(kinds):
		return withoutUnnumbered(names)
	}
	if len(kinds) > 1 && countsOn(kinds) {
		kinds = []group{slices.Concat(kinds...)}
	}
	return kinds, lone
}

// placeStacks makes a recording of each stack with a name of its own, unless other
// stacks continue it, as "run_1.tif" does "run.tif".
func (a arranger) placeStacks(kinds []group, lone group) (_ []group, rest group) {
	for _, n := range lone {
		if a.isStack(n) {
			kinds = append(kinds, group{n})
		} else {
			rest = append(rest, n)
		}
	}
	slices.SortFunc(kinds, func(a, b group) int { return strings.Compare(a[0].key, b[0].key) })
	for i := len(kinds) - 2; i >= 0; i-- {
		first, next := kinds[i][0], kinds[i+1][0]
		suffix, isPrefix := strings.CutPrefix(next.shape, strings.TrimSuffix(first.shape, ".ome"))
		word := label(strings.Trim(strings.TrimSuffix(suffix, ".ome"), "_-. @()"+hole))
		continues := isPrefix && len(next.numbers) == len(first.numbers)+1 && (word.endsIn("", "x") || word.isPart())
		if len(kinds[i]) == 1 && continues && (a.isStack(next) || len(kinds[i+1]) == 1) {
			kinds = slices.Replace(kinds, i, i+2, slices.Concat(kinds[i], kinds[i+1]))
		}
	}
	// The last part may be a single frame.
	if len(kinds) == 1 && len(rest) == 1 && len(kinds[0]) == 1 && strings.HasPrefix(rest[0].stem, kinds[0][0].stem) && isNumbered(rest[0]) {
		return []group{{kinds[0][0], rest[0]}}, nil
	}
	return kinds, rest
}

func isNumbered(n *name) bool { return len(n.numbers) > 0 }

// withoutUnnumbered makes one recording of names with no pattern. It sets apart
// the likes of "mask.tif" among numbered frames.
func withoutUnnumbered(names []name) (_ []group, strays group) {
	var all group
	for i := range names {
		all = append(all, &names[i])
		if !isNumbered(all[i]) {
			strays = append(strays, all[i])
		}
	}
	if numbered := len(all) - len(strays); numbered < max(2, len(strays)) {
		return []group{all}, nil
	}
	return []group{slices.DeleteFunc(all, func(n *name) bool { return !isNumbered(n) })}, strays
}

// isExposurePairs reports whether the images are two of PIV's pairs, "1a" to "2b".
// Those are looked at in turn, and are too few to be a recording each.
func isExposurePairs(kinds []group) bool {
	if len(kinds) != 2 || len(kinds[0]) > 2 || len(kinds[1]) > 2 {
		return false
	}
	stem, isFirst := strings.CutSuffix(kinds[0][0].shape, "a")
	return isFirst && kinds[1][0].shape == stem+"b"
}

// countsOn reports whether the last number of each kind of name goes on from that
// of the kind before.
func countsOn(kinds []group) bool {
	for i := 1; i < len(kinds); i++ {
		before, after := kinds[i-1][len(kinds[i-1])-1], kinds[i][0]
		if len(kinds[i-1]) < 2 || !isNumbered(before) || !isNumbered(after) || after.lastNumber().minus(before.lastNumber()) != 1 {
			return false
		}
	}
	return true
}

func (n *name) lastNumber() number { return n.numbers[len(n.numbers)-1] }

func (g group) hasOneShape() bool {
	return !slices.ContainsFunc(g, func(n *name) bool { return n.shape != g[0].shape })
}

// byField splits names of one shape by the numbers that do not count time.
func (a arranger) byField(g group) []group {
	if len(g) < 2 || !g.hasOneShape() {
		return []group{g}
	}
	varying := g.varying()
	var views []field
	if len(varying) == 1 && a.isOneEach(g, varying[0]) {
		views = varying
	} else if len(varying) > 1 {
		views = g.views(varying)
	}
	if len(views) == 0 {
		return []group{g}
	}
	return g.splitBy(valuesAt(views))
}

// isOneEach reports whether the only number that varies names a camera for each file.
func (a arranger) isOneEach(g group, f field) bool {
	if f.width > 2 || f.hasFraction || !f.label.isView() {
		return false
	}
	hasCounter := f.place < len(g[0].numbers)-1 && g[0].lastNumber().width > f.width
	return hasCounter && f.label.isCamera() && f.distinct <= maxCameras || a.isStack(g[0])
}

// views returns those of several varying fields that tell series apart.
func (g group) views(varying []field) (views []field) {
	hasTime := slices.ContainsFunc(varying, func(f field) bool { return f.label.isTime() })
	most := slices.MaxFunc(varying, func(a, b field) int { return a.distinct - b.distinct })
	var rest []field
	for _, f := range varying {
		isFew := f.distinct <= 2*maxCameras || f.distinct < most.distinct
		isNamed := f.label.isView() && !f.isClock && 2*f.distinct <= len(g) && (hasTime || f.width <= 3 && isFew)
		if isNamed {
			views = append(views, f)
		} else {
			rest = append(rest, f)
		}
	}
	if len(rest) == 0 {
		return slices.DeleteFunc(views, func(f field) bool { return f.place == most.place })
	}
	counter := slices.MaxFunc(rest, func(a, b field) int {
		return cmp.Or(a.likeness()-b.likeness(), a.distinct-b.distinct, a.width-b.width, a.place-b.place)
	})
	for _, f := range rest {
		if f.place != counter.place && g.isUnnamedView(f, counter, rest) {
			views = append(views, f)
		}
	}
	return views
}

// likeness ranks a field by how much it looks like the one that counts time.
func (f field) likeness() int {
	switch {
	case f.label.isTime():
		return 2
	case f.width >= 3 && f.high-f.low < 2*int64(f.distinct):
		return 1
	}
	return 0
}

// isUnnamedView judges a field without a telling word by how it goes with the counter:
// each camera has much the same counts, while a date, a part or a carry moves on.
func (g group) isUnnamedView(f, counter field, unnamed []field) bool {
	if f.isClock || f.hasFraction || f.label.isPart() || f.label.isRun() || f.label.isTime() {
		return false
	}
	others := slices.DeleteFunc(slices.Clone(unnamed), func(other field) bool { return other.place == f.place })
	pictures, moments := g.distinct(unnamed...), g.distinct(others...)
	// filled is 1 if each of the field's values occurs at each moment.
	filled := float64(pictures) / float64(f.distinct*moments)
	repeats := filled*float64(f.distinct) > 1
	switch {
	case f.place < counter.place && counter.radix > 0 && f.label == "" && counter.label == "" && f.width > 1:
		return false
	case counter.label.isTime() && !counter.isClock && f.label != "", f.label.isTake():
		return repeats
	case f.place > counter.place:
		countsFromOne := f.low >= 0 && f.low <= 1 && f.high <= int64(min(f.distinct+1, maxCameras))
		// After a date or whole seconds, it counts the frames within them.
		tellsMoment := func(o field) bool { return !o.isClock || o.radix > 60 || o.width > len("20060102") || o.hasFraction }
		// One camera may have stopped early.
		const fewestShared = 3
		isShared := filled > 0.7 || !counter.isClock && pictures-moments >= fewestShared*(f.distinct-1)
		// Serial numbers and wavelengths start anywhere.
		namesFew := filled > 0.9 && f.distinct <= maxCameras && counter.distinct > f.distinct && !counter.isClock && !f.dividesUnit()
		return (f.width <= 2 && countsFromOne && isShared || namesFew) && slices.ContainsFunc(others, tellsMoment)
	}
	return f.distinct <= maxCameras && filled > 0.9 && counter.radix == 0 || counter.isClock && overlap(g.splitBy(valuesAt([]field{f})), others)
}

// dividesUnit reports whether the values are spaced as equal parts of a second would be.
func (f field) dividesUnit() bool {
	span := float64(f.high-f.low) * float64(f.distinct) / float64(f.distinct-1)
	return span >= 9 && math.Abs(math.Log10(span)-math.Round(math.Log10(span))) < 0.03
}

// overlap reports whether the first two groups cover some of the same times.
func overlap(groups []group, clock []field) bool {
	at := valuesAt(clock)
	return at(groups[1][0]) < at(groups[0][len(groups[0])-1])
}
