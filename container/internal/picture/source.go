package picture

import (
	"cmp"
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
)

// Opening looks at a spread of the pictures: as many as these limits allow.
const (
	minProbes  = 3
	maxProbes  = 64
	probeBytes = 32 << 20
)

// Options are the user's choices for reading pictures.
type Options struct {
	// Colour keeps RGB pictures as they are, even if their channels are equal.
	Colour bool
	// Series chooses among interleaved recordings.
	Series int
}

// A Source is a series of pictures as a recording.
type Source struct {
	storage.Base
	Series
}

// Open returns the first info.Frames pictures of a series as a recording, and
// fills in their layout and codec. Pictures whose three channels are equal are
// grey, unless colour is set or the tags say otherwise. Tags may be nil.
func Open(ctx context.Context, info *storage.Facts, series Series, tags *Tags, colour bool) (*Source, error) {
	if err := findLayout(info, series); err != nil {
		return nil, err
	}
	switch found := survey(ctx, info, series, tags == nil && !colour); {
	case tags != nil:
		tags.describe(info)
	case found || colour:
		info.Pixel = frame.RGB
	default:
		info.Pixel = frame.Grey
	}
	if err := cmp.Or(ctx.Err(), info.Validate()); err != nil {
		return nil, err
	}
	return &Source{storage.Base{Facts: info}, series}, nil
}

// findLayout takes the layout from the first picture that has one, unless the
// middle and last ones agree on another.
func findLayout(info *storage.Facts, series Series) (err error) {
	header := func(index int) (header Picture, err error) {
		err = series.Visit(index, func(p *Picture) error { header = *p; return nil })
		return header, err
	}
	for index := range min(info.Frames, maxProbes) {
		first, failure := header(index)
		err = cmp.Or(err, failure)
		if failure != nil {
			continue
		}
		middle, _ := header(info.Frames / 2)
		if last, _ := header(info.Frames - 1); info.Frames > 2 && middle.Bits > 0 && middle.fits(last.Layout) == nil && middle.fits(first.Layout) != nil {
			first = middle
		}
		info.Layout, info.Codec, info.Format = first.Layout, first.Codec, cmp.Or(info.Format, first.Format)
		return nil
	}
	return err
}

// survey warns of the first picture that cannot be a frame, among a spread of
// them. If asked to, it also decodes them to look for colour.
func survey(ctx context.Context, info *storage.Facts, series Series, seekColour bool) (found bool) {
	probes := min(info.Frames, max(minProbes, min(maxProbes, probeBytes/info.Size())))
	var trouble error
	for k := 0; k < probes && ctx.Err() == nil; k++ {
		trouble = cmp.Or(trouble, series.Visit(k*(info.Frames-1)/max(probes-1, 1), func(p *Picture) error {
			if err := p.fits(info.Layout); err != nil || found || !seekColour || p.Pixel != frame.RGB {
				return err
			}
			f := spare.Frame(p.Layout)
			defer spare.Return(f)
			err := p.Decode(ctx, f)
			found = err == nil && !isGrey(f)
			return err
		}))
	}
	if trouble != nil {
		info.Warn("%v", trouble)
	}
	return found
}

// Read implements [frame.Source].
func (s *Source) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		r := &batch[i]
		if r.Err = pace.Yield(ctx); r.Err == nil {
			r.Err = s.Visit(r.Index, func(p *Picture) error { return p.Into(ctx, r.Frame) })
		}
	}
}
