package picture

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// Opening looks at a spread of the pictures: as many as these limits allow.
const (
	minProbes  = 3
	maxProbes  = 64
	probeBytes = 32 << 20
	// rareBytes is for what is rare, and takes a decoding of its own.
	rareBytes = 2 << 20
)

// Spread returns up to most indices below count, evenly from the first to the last.
func Spread(count, most int) []int {
	indices := make([]int, min(count, most))
	for k := range indices {
		indices[k] = k * (count - 1) / max(len(indices)-1, 1)
	}
	return indices
}

func (s *Source) probes(bytes int) []int {
	return Spread(s.Facts.Frames, max(minProbes, min(maxProbes, bytes/s.Facts.Size())))
}

// findLayout takes the layout from the first picture that has one, unless the
// middle and last ones agree on another. It returns that picture's header.
func (s *Source) findLayout() (_ *Picture, err error) {
	info := s.Facts
	header := func(index int) (header Picture, err error) {
		err = s.visit(index, func(p *Picture) error { header = *p; return nil })
		return header, err
	}
	agree := func(a, b *Picture) bool { return a.fits(b.Upright()) == nil && a.Values.Type == b.Values.Type }
	for index := range min(info.Frames, maxProbes) {
		first, failure := header(index)
		err = cmp.Or(err, failure)
		if failure != nil {
			continue
		}
		middle, _ := header(info.Frames / 2)
		last, _ := header(info.Frames - 1)
		if info.Frames > 2 && middle.Bits > 0 && agree(&middle, &last) && !agree(&middle, &first) {
			first = middle
		}
		info.Layout, info.Codec, info.Format = first.Upright(), first.Codec, cmp.Or(info.Format, first.Format)
		s.sampleType = first.Values.Type
		return &first, nil
	}
	return nil, err
}

// survey warns of the first picture that cannot be a frame, and of transparency,
// among a spread of them. If asked to, it also decodes them to look for colour.
func (s *Source) survey(ctx context.Context, seekColour bool) (found bool) {
	var trouble error
	var hasAlpha, mayExceed bool
	for _, index := range s.probes(probeBytes) {
		if ctx.Err() != nil {
			return false
		}
		trouble = cmp.Or(trouble, s.visitFrame(index, func(p *Picture) error {
			hasAlpha, mayExceed = hasAlpha || p.Transparent != nil, mayExceed || p.MayExceedDepth
			s.Facts.Bits = max(s.Facts.Bits, p.Bits)
			if found || !seekColour || p.Pixel != frame.RGB {
				return nil
			}
			f := spare.Frame(p.Layout)
			defer spare.Return(f)
			if p.TryGrey != nil && p.TryGrey(ctx, asGrey(f)) {
				return nil
			}
			err := p.Decode(ctx, f)
			found = err == nil && !isGrey(f)
			return err
		}))
	}
	if trouble != nil {
		s.Facts.Warn("%v", trouble)
	}
	if hasAlpha && s.isTransparent(ctx) {
		s.Facts.Omit("the transparency or other extra samples of each pixel", "")
	}
	if mayExceed {
		s.checkDepth(ctx)
	}
	return found
}

// asGrey lends the start of an RGB frame as a grey one of the same size.
func asGrey(rgb *frame.Frame) *frame.Frame {
	grey := &frame.Frame{Layout: rgb.Layout, Pix: rgb.Pix[:len(rgb.Pix)/3]}
	grey.Pixel = frame.Grey
	return grey
}

// checkDepth raises a depth that the samples exceed, as they would show as white.
func (s *Source) checkDepth(ctx context.Context) {
	info, used := s.Facts, 0
	for _, index := range s.probes(rareBytes) {
		_ = s.visitFrame(index, func(p *Picture) error {
			f := spare.Frame(p.Layout)
			defer spare.Return(f)
			err := p.Decode(ctx, f)
			if err == nil && f.Bits > 8 {
				used |= int(slices.Max(f.Pix16()))
			} else if err == nil {
				used |= int(slices.Max(f.Pix))
			}
			return err
		})
	}
	if depth := (bits.Len(uint(used)) + 1) &^ 1; used > int(info.Max()) {
		info.Warn("the samples exceed the stated depth of %d bits, so they are taken as %d bits; their values are unchanged", info.Bits, depth)
		info.Bits = depth
	}
}

func (s *Source) isTransparent(ctx context.Context) (found bool) {
	for _, index := range s.probes(rareBytes) {
		// A picture that cannot be read says so when its frame is asked for.
		_ = s.visitFrame(index, func(p *Picture) (err error) {
			if p.Transparent != nil && !found && ctx.Err() == nil {
				found, err = p.Transparent(ctx)
			}
			return err
		})
	}
	return found
}
