package recipe

import (
	"context"
	"slices"
	"strconv"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/selection"
)

// Renumbered returns r in the numbers of s, if it was made on the same frames while they
// were counted from 0, as a Phantom export's are without its header. Any other is returned as it is.
func (s Subject) Renumbered(ctx context.Context, r Recipe) (Recipe, error) {
	// Positions that are missing now would come back with their old numbers.
	if slices.ContainsFunc(r.Marks.Tracks, func(t marks.Track) bool { return t.Apart != "" }) {
		return r, nil
	}
	// The release that wrote version 1 read no Phantom header.
	if r.Origin.isVersion1 && s.isCalled(r.Recording) && slices.ContainsFunc(s.Info.Files, holdings.PhantomHeaders.Has) {
		r.Origin = Origin{}
		return r.renumbered(s.numberOf), nil
	}
	same, err := s.Identity.HasCountedFromZero(ctx, r.Origin.Content)
	if !same {
		return r, err
	}
	r.Origin.Stamp = ""
	r.Origin.Content, err = s.Identity.Content(ctx)
	return r.renumbered(s.numberOf), err
}

// numberOf returns the number of the frame that has an index. One beyond an end stays beyond it.
func (s Subject) numberOf(index frame.Number) frame.Number {
	nearest := max(0, min(index, frame.Number(s.Info.Frames-1)))
	return s.Info.Number(int(nearest)) + index - nearest
}

func (r Recipe) renumbered(to func(frame.Number) frame.Number) Recipe {
	r.Frames, r.Marks, r.Filters = r.Frames.Renumbered(to), r.Marks.Renumbered(to), slices.Clone(r.Filters)
	if r.Zero != nil {
		r.Zero = new(to(*r.Zero))
	}
	for i := range r.Filters {
		r.Filters[i].Spec = renumberedFilter(r.Filters[i].Spec, to)
	}
	return r
}

func renumberedFilter(spec filter.Spec, to func(frame.Number) frame.Number) filter.Spec {
	kind, values := spec.Kind(), spec.Values()
	for i, field := range kind.Fields {
		if n, err := strconv.ParseInt(values[i], 10, 64); err == nil && field.Type == filter.FrameNumber {
			values[i] = strconv.FormatInt(int64(to(frame.Number(n))), 10)
		}
		if frames, err := selection.Parse(values[i]); err == nil && !frames.IsZero() && field.Type == filter.FrameRange {
			values[i] = frames.Renumbered(to).String()
		}
	}
	if renumbered, err := kind.Spec(values...); err == nil {
		return renumbered
	}
	return spec
}
