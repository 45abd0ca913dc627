package picture

import (
	"cmp"
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/pace"
)

// Opening looks at a spread of the pictures: as many as these limits allow.
const (
	minProbes  = 3
	maxProbes  = 64
	probeBytes = 32 << 20
)

type source struct {
	info *frame.Info
	Series
}

// Open returns the first info.Frames pictures of a series as a recording, and
// fills in their layout and codec. Pictures whose three channels are equal are
// grey, unless colour is set or the tags say otherwise. Tags may be nil.
func Open(ctx context.Context, info *storage.Facts, series Series, tags *Tags, colour bool) (frame.Source, error) {
	first, err := findLayout(info, series)
	if err != nil {
		return nil, err
	}
	if tags != nil {
		tags.describe(info)
	} else if colour || hasColour(ctx, info, series, first) {
		info.Pixel = frame.RGB
	} else {
		info.Pixel = frame.Grey
	}
	if err := cmp.Or(ctx.Err(), info.Validate()); err != nil {
		return nil, err
	}
	return &source{&info.Info, series}, nil
}

// findLayout takes the layout from the first picture that has one.
func findLayout(info *storage.Facts, series Series) (index int, err error) {
	for index := range min(info.Frames, maxProbes) {
		failure := series.Visit(index, func(p *Picture) error {
			info.Layout, info.Codec = p.Layout, p.Codec
			info.Format = cmp.Or(info.Format, p.Format)
			return nil
		})
		if failure == nil {
			if err != nil {
				info.Warn("%v", err)
			}
			return index, nil
		}
		err = cmp.Or(err, failure)
	}
	return 0, err
}

// hasColour looks for colour in a spread of the pictures from first on, and
// warns of the first among them that cannot be read.
func hasColour(ctx context.Context, info *storage.Facts, series Series, first int) (found bool) {
	count := info.Frames - first
	probes := min(count, max(minProbes, min(maxProbes, probeBytes/info.Size())))
	var trouble error
	for k := 0; k < probes && ctx.Err() == nil; k++ {
		err := series.Visit(first+k*(count-1)/max(probes-1, 1), func(p *Picture) error {
			if err := p.fits(info.Layout); err != nil || found || p.Pixel != frame.RGB {
				return err
			}
			f := Borrow(p.Layout)
			defer Return(f)
			err := p.Decode(ctx, f)
			// What cannot be decoded is not known to be grey.
			found = err != nil && count == 1 || err == nil && !isGrey(f)
			return err
		})
		trouble = cmp.Or(trouble, err)
	}
	if trouble != nil {
		info.Warn("%v", trouble)
	}
	return found
}

func (s *source) Info() *frame.Info { return s.info }

func (s *source) BatchSize() int { return 1 }

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		r := &batch[i]
		if r.Err = pace.Yield(ctx); r.Err == nil {
			r.Err = s.Visit(r.Index, func(p *Picture) error { return p.Into(ctx, r.Frame) })
		}
	}
}
