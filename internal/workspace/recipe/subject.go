package recipe

import (
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/review"
)

// An Origin says which recording a recipe was made on.
type Origin struct {
	Content identity.Content `json:"content,omitzero"`
	Stamp   identity.Stamp   `json:"stamp,omitzero"`
	// Rate is the recording's own, which the recipe's replaces.
	Rate frame.Rate `json:"fps,omitzero"`
	// Replaces is for a recipe in the store. It is the sum of the file beside the
	// recording that it continues, and could not be written over.
	Replaces string `json:"replaces,omitzero"`

	// isVersion1 is set for a file of that version that names its recording.
	isVersion1 bool
}

// IsZero reports whether a file would hold nothing of it.
func (o Origin) IsZero() bool { return o == Origin{isVersion1: o.isVersion1} }

// A Subject is a recording that recipes are applied to, and kept for.
type Subject struct {
	// Path is as it was opened: a file, a folder, a glob or a generator.
	Path string
	// Part tells it from the other recordings at Path, and is empty for the first.
	Part string
	// Info is as its files have it.
	Info     *frame.Info
	Identity *identity.Identity
	// Aliases are its other paths: the other file of a pair, or beside an archive
	// those of its originals. They need not exist.
	Aliases []string
	// ContentOf opens another recording, to compare the two.
	ContentOf func(ctx context.Context, path string) (identity.Content, error)
}

// Kinship says whether a recipe was made on a recording.
type Kinship int

const (
	// Own is by content.
	Own Kinship = iota
	// Namesake is by name alone, which is all that version 1 has.
	Namesake
	// Unbound is a recipe that names no recording, as one written by hand.
	Unbound
	// Stranger is another name, with no content to compare.
	Stranger
	// Foreign is another content.
	Foreign
)

// IsRelated reports whether a recipe's marks and rate are taken to be the recording's.
func (k Kinship) IsRelated() bool { return k == Own || k == Namesake || k == Unbound }

// KinshipOf compares s with the recording of a recipe that was read from a path.
func (s Subject) KinshipOf(ctx context.Context, r Recipe, path string) (Kinship, error) {
	switch {
	case s.isStampedOn(r):
		s.Identity.Assume(r.Origin.Content)
		return Own, nil
	case r.Origin.Content != "":
		return s.compare(ctx, r.Origin.Content)
	case r.Recording == "":
		return Unbound, nil
	}
	// A recipe that lies beside a recording of its name was made on that one.
	neighbour := filepath.Join(filepath.Dir(path), filepath.Base(r.Recording))
	switch {
	case path != "" && s.isAt(neighbour) && s.Part == "":
		return Own, nil
	case path != "" && exists(neighbour):
		content, err := s.ContentOf(ctx, neighbour)
		if err != nil {
			return Stranger, ctx.Err()
		}
		return s.compare(ctx, content)
	case s.isCalled(r.Recording):
		return Namesake, nil
	}
	return Stranger, nil
}

func (s Subject) isCalled(name string) bool {
	return name == s.Info.Name || slices.ContainsFunc(s.Aliases, func(alias string) bool { return filepath.Base(alias) == name })
}

// hasTwin reports whether a recording of another name lies beside s. Rejecting one of
// two copies must not reject both.
func (s Subject) hasTwin(name string) bool {
	twin := filepath.Join(filepath.Dir(s.Path), filepath.Base(name))
	return name != "" && !s.isCalled(name) && holdings.Stem(filepath.Base(name)) != holdings.Stem(filepath.Base(s.Path)) && exists(twin)
}

func (s Subject) isStampedOn(r Recipe) bool {
	return r.Origin.Stamp != "" && r.Origin.Stamp == s.Identity.Stamp && r.Recording == s.Info.Name && r.Origin.Content.Shape() == s.Identity.Shape
}

func (s Subject) compare(ctx context.Context, other identity.Content) (Kinship, error) {
	isOwn, err := s.Identity.Has(ctx, other)
	if isOwn {
		return Own, nil
	}
	return Foreign, err
}

func (s Subject) isAt(path string) bool {
	own, errOwn := os.Stat(s.Path)
	other, errOther := os.Stat(path)
	return errOwn == nil && errOther == nil && os.SameFile(own, other)
}

// Sign returns r, saying that it was made on s. Content may be empty.
func (s Subject) Sign(r Recipe, content identity.Content) Recipe {
	r.Recording, r.Origin = s.Info.Name, Origin{}
	if content != "" {
		r.Origin = Origin{Content: content, Stamp: s.Identity.Stamp, Rate: s.Info.Rate}
	}
	return r
}

// hasRateOf reports whether the rate that r replaces is that of s. The same frames
// may be stored with different rates, as in an archive made with --fps.
func (s Subject) hasRateOf(r Recipe) bool {
	const rounding = 1e-9
	return r.Origin.Content == "" || s.isStampedOn(r) || math.Abs(float64(r.Origin.Rate-s.Info.Rate)) <= rounding*float64(s.Info.Rate)
}

// Apply returns the recipe of s after r has been applied to it. Markers,
// measurements, tracks, sensor files, time zero and a supplied rate belong to the recording that they
// were made on. Another takes the rate only if it has none, from its file or its recipe,
// and the lens only if it is for pictures of its size.
func (s Subject) Apply(r Recipe, kinship Kinship, own Recipe) Recipe {
	switch {
	case kinship.IsRelated() && s.hasRateOf(r):
		r.Rate = cmp.Or(r.Rate, own.Rate)
	case s.Info.Rate == 0:
		r.Rate = cmp.Or(own.Rate, r.Rate)
	default:
		r.Rate = own.Rate
	}
	if r.Marks.Lens.CheckSize(s.Info.Width, s.Info.Height) != nil {
		r.Marks.Lens = nil
	}
	if kinship != Own || own.Review != (review.Review{}) {
		r.Review = own.Review
	}
	switch kinship {
	case Own:
	case Namesake, Unbound:
		r.Zero = cmp.Or(r.Zero, own.Zero)
		// Nothing proves that these are an earlier state of its own marks.
		r.Marks = mergeMarks(marks.Set{}, r.Marks, own.Marks)
		r.Sensors = sensor.Merge(nil, r.Sensors, own.Sensors)
		r.Plot = plotted.Merge(plotted.Choice{}, r.Plot, own.Plot)
	default:
		if r.Marks.IsCalibrated() {
			own.Marks.Calibration, own.Marks.Plane, own.Marks.Axes = r.Marks.Calibration, r.Marks.Plane, r.Marks.Axes
		}
		own.Marks.Lens = cmp.Or(r.Marks.Lens, own.Marks.Lens)
		own.Marks.Units = cmp.Or(r.Marks.Units, own.Marks.Units)
		own.Marks.Style = cmp.Or(r.Marks.Style, own.Marks.Style)
		own.Marks.CFC = cmp.Or(r.Marks.CFC, own.Marks.CFC)
		own.Marks.Axes = cmp.Or(r.Marks.Axes, own.Marks.Axes)
		r.Marks, r.Zero, r.Sensors, r.Plot = own.Marks, own.Zero, own.Sensors, own.Plot
	}
	r.Recording, r.Origin = "", Origin{}
	return r
}
