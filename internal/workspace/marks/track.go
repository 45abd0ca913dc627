package marks

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
)

// A Track is the path of one feature.
type Track struct {
	Name string `json:"name"`
	Kind Kind   `json:"kind,omitempty"`
	// Size is the side of the patch that is followed, in pixels.
	Size int `json:"size"`
	// Model is the one that was asked for.
	Model Model `json:"model,omitempty"`
	// Edge says that the feature may be a straight edge.
	Edge bool `json:"edge,omitempty"`
	// Magnified says that some of it was followed on magnified motion.
	Magnified bool `json:"magnified,omitempty"`
	// Stabilized is the rectangle that was held still, as X,Y,W,H, if one was. The fixes
	// are then places in the first frame, and show the motion relative to that part.
	Stabilized string `json:"stabilized,omitempty"`
	// Flaws are those of the filtered frames in which it was followed.
	Flaws flaw.Spans `json:"flaws,omitempty"`
	// Smoothing is the frames over which its plots are smoothed, 0 for the usual.
	Smoothing int `json:"smoothing,omitempty"`
	Fit       Fit `json:"fit,omitzero"`
	// Fixes are in rising order of frame. A frame without one has no position.
	// Copies of a track share them, so they are never changed in place.
	Fixes []Fix `json:"fixes"`
	// Apart names fixes that are stored apart from the recipe, and are not among
	// Fixes. In memory it is empty, unless they could not be found.
	Apart string `json:"apart,omitempty"`
	// Lost lists, in rising order, the frames in which the feature was sought and not
	// found: all those of a gap, but only the first where it was never found again.
	Lost []frame.Number `json:"lost,omitempty"`
}

// A Model is how a tracked feature may change from frame to frame.
type Model string

// The models. The zero value lets the tracker choose.
const (
	ModelAuto     Model = ""
	ModelShift    Model = "shift"
	ModelRigid    Model = "rigid"
	ModelAffine   Model = "affine"
	ModelBlob     Model = "blob"
	ModelQuadrant Model = "quadrant"
)

// Models lists them all.
var Models = []Model{ModelAuto, ModelShift, ModelRigid, ModelAffine, ModelBlob, ModelQuadrant}

func (m Model) String() string { return cmp.Or(string(m), "auto") }

// A Fit asks for the constant speed or acceleration that best explains some
// frames of a track. Its zero value asks for none.
type Fit struct {
	Of    Fitted       `json:"of"`
	First frame.Number `json:"first"`
	Last  frame.Number `json:"last"`
}

// Fitted names what a fit takes to be constant.
type Fitted string

// What can be fitted.
const (
	FitSpeed        Fitted = "speed"
	FitAcceleration Fitted = "acceleration"
)

// A Fix is where a feature is in one frame.
type Fix struct {
	Spot
	// Quality is the correlation with the feature's patch, up to 1.
	Quality float64 `json:"quality"`
	// Manual says that a person placed this fix.
	Manual bool `json:"manual,omitempty"`
	// HasAngle is false where the feature shows no turn, as a round one does not.
	HasAngle bool `json:"has_angle,omitempty"`
	// Degrees is the turn since the track's start, clockwise on the screen and not
	// wrapped. It allows for pixels that are not square.
	Degrees float64 `json:"degrees,omitempty"`
}

// Clone returns a copy that shares no memory with t.
func (t Track) Clone() Track {
	t.Fixes, t.Lost, t.Flaws = slices.Clone(t.Fixes), slices.Clone(t.Lost), slices.Clone(t.Flaws)
	return t
}

// Equal reports whether two tracks are alike in every field. It is quick for copies of one.
func (t Track) Equal(other Track) bool {
	shared := len(t.Fixes) == len(other.Fixes) && (len(t.Fixes) == 0 || &t.Fixes[0] == &other.Fixes[0])
	return t.Name == other.Name && t.Kind == other.Kind && t.Size == other.Size && t.Model == other.Model && t.Magnified == other.Magnified && t.Edge == other.Edge &&
		t.Smoothing == other.Smoothing && t.Fit == other.Fit && t.Apart == other.Apart && t.Stabilized == other.Stabilized && slices.Equal(t.Flaws, other.Flaws) &&
		slices.Equal(t.Lost, other.Lost) && (shared || slices.Equal(t.Fixes, other.Fixes))
}

// Matches is Equal, whatever their names.
func (t Track) Matches(other Track) bool {
	other.Name = t.Name
	return t.Equal(other)
}

// Stabilizing says how the track was made, to follow its name.
func (t Track) Stabilizing() string {
	if t.Stabilized == "" {
		return "was tracked without stabilizing"
	}
	return fmt.Sprintf("was tracked with the rectangle %.40s stabilized", t.Stabilized)
}

// CheckShown fails unless the track has places in a picture with a stabilized rectangle, or none.
func (t Track) CheckShown(rectangle string) error {
	if t.Stabilized != rectangle {
		return fmt.Errorf("%s %s: set the filters as they were, or track it again", t.Name, t.Stabilizing())
	}
	return nil
}

// CheckStabilized fails unless places from under a stabilized rectangle, or none, may join the track.
func (t Track) CheckStabilized(rectangle string) error {
	if t.Stabilized != rectangle {
		return fmt.Errorf("%s %s: set the filters as they were to go on with it, or begin a new track", cmp.Or(t.Name, "the feature"), t.Stabilizing())
	}
	return nil
}

// HasAngle reports whether any fix has one.
func (t Track) HasAngle() bool {
	return slices.ContainsFunc(t.Fixes, func(f Fix) bool { return f.HasAngle })
}

// Gaps returns the stretches of frames in which the feature is lost, in rising order.
func (t Track) Gaps() (gaps []Gap) {
	previous := -1
	for _, n := range t.Lost {
		next, _ := t.Find(n)
		if next != previous {
			gaps = append(gaps, Gap{First: n, Bridged: 0 < next && next < len(t.Fixes)})
		}
		gaps[len(gaps)-1].Last, previous = n, next
	}
	return gaps
}

// A Gap is a stretch of lost frames with no fix among them.
type Gap struct {
	First, Last frame.Number
	// Bridged says that the track has fixes on both sides.
	Bridged bool
}

// Find returns the place of frame n among the fixes, and whether it has one.
func (t Track) Find(n frame.Number) (int, bool) {
	return slices.BinarySearchFunc(t.Fixes, n, func(f Fix, n frame.Number) int { return cmp.Compare(f.Frame, n) })
}

// Replace returns t with all that it held for frames first to last replaced by
// fixes, which lie in that range in any order.
func (t Track) Replace(first, last frame.Number, fixes ...Fix) Track {
	inside := func(n frame.Number) bool { return first <= n && n <= last }
	t = t.Clone()
	// Fixes that were not found no longer belong to the track.
	t.Apart = ""
	t.Lost = slices.DeleteFunc(t.Lost, inside)
	t.Fixes = append(slices.DeleteFunc(t.Fixes, func(f Fix) bool { return inside(f.Frame) }), fixes...)
	slices.SortFunc(t.Fixes, func(a, b Fix) int { return cmp.Compare(a.Frame, b.Frame) })
	return t
}

// Correct returns t with the feature placed by hand in one frame. It keeps any angle that it had there.
func (t Track) Correct(s Spot) Track {
	placed := Fix{Spot: s, Quality: 1, Manual: true}
	if i, found := t.Find(s.Frame); found {
		placed.HasAngle, placed.Degrees = t.Fixes[i].HasAngle, t.Fixes[i].Degrees
	}
	return t.Replace(s.Frame, s.Frame, placed)
}

// ToggleFit asks for a fit over the range of the one before, or else the whole track.
// Asking for the same again removes it.
func (t *Track) ToggleFit(of Fitted) {
	switch {
	case t.Fit.Of == of || len(t.Fixes) == 0:
		t.Fit = Fit{}
	case t.Fit.Of == "":
		t.Fit = Fit{Of: of, First: t.Fixes[0].Frame, Last: t.Fixes[len(t.Fixes)-1].Frame}
	default:
		t.Fit.Of = of
	}
}
