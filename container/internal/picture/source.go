package picture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/printable"
)

// A Source is a stack of pictures as a recording.
type Source struct {
	storage.Base
	pages Pages
	// held is nil, or a file that stays open. The others are opened for each frame.
	held       *storage.File
	sampleType SampleType
	scale      scale
	counter    []int64
	// codes are those of the first picture, and cannot be decoded.
	codes Codes
}

// Open returns a stack as a recording, which then owns the file held, if there
// is one. Pictures whose three channels are equal are grey, unless colour is set
// or their tags say otherwise.
func Open(ctx context.Context, stack *Stack, held *storage.File, colour bool) (*Source, error) {
	info := stack.Facts
	s := &Source{Base: storage.Base{Facts: info}, pages: stack.Pages, held: held, counter: stack.Counter}
	if err := stack.Choice.describe(info); err != nil {
		return nil, err
	}
	first, err := s.findLayout()
	if err != nil {
		return nil, err
	}
	s.codes = Codes{Bits: first.codes.Bits, Table: first.codes.Table}
	first.Orientation.describe(info)
	s.findScale(ctx, stack.MayEstimate)
	found := s.survey(ctx, stack.Tags == nil && !colour)
	switch {
	case stack.Tags != nil || info.Pixel.IsBayer():
	case found || colour:
		info.Pixel = frame.RGB
	default:
		info.Pixel = frame.Grey
	}
	if err := s.setTimeline(stack.Timing, first); err != nil {
		return nil, err
	}
	if err := cmp.Or(ctx.Err(), info.Validate()); err != nil {
		return nil, err
	}
	return s, nil
}

// Counter returns the number in the name of each frame's file, or nil.
func (s *Source) Counter() []int64 { return s.counter }

// visit calls use with a picture, which is valid during the call. An error says
// which picture it is about, if there are several.
func (s *Source) visit(index int, use func(*Picture) error) error {
	path := s.Facts.Files[s.pages.File(index)]
	err := s.visitIn(path, index, use)
	if err == nil {
		return nil
	}
	if name := s.pages.Name(index); name != "" {
		err = fmt.Errorf("%s: %w", name, err)
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w: it was moved or deleted while the recording was open", err)
	}
	if !s.holds(path) {
		err = fmt.Errorf("%s: %w", printable.Line(filepath.Base(path)), err)
	}
	return err
}

func (s *Source) holds(path string) bool { return s.held != nil && s.held.Path == path }

func (s *Source) visitIn(path string, index int, use func(*Picture) error) (err error) {
	f := s.held
	if !s.holds(path) {
		if f, err = storage.Open(path); err != nil {
			return err
		}
		defer f.Close()
	}
	p, err := s.pages.Picture(f, index)
	if err != nil {
		return err
	}
	return use(p)
}

// visitFrame is visit for a picture that must be able to become a frame.
func (s *Source) visitFrame(index int, use func(*Picture) error) error {
	return s.visit(index, func(p *Picture) error {
		if err := p.fits(s.Facts.Layout); err != nil {
			return err
		}
		if p.Values.Type != s.sampleType {
			return storage.Unsupported("this picture holds %v, but the recording holds %v", p.Values.Type, s.sampleType)
		}
		if p.Values.Read != nil {
			p.Decode = func(ctx context.Context, dst *frame.Frame) error { return s.scale.apply(ctx, dst, p.Values) }
		}
		return use(p)
	})
}

// Read implements [frame.Source].
func (s *Source) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		r := &batch[i]
		r.Err = pace.Yield(ctx)
		if r.Err == nil {
			r.Err = s.visitFrame(r.Index, func(p *Picture) error { return p.Into(ctx, r.Frame) })
		}
	}
}

// Close implements [frame.Source].
func (s *Source) Close() error {
	if s.held == nil {
		return nil
	}
	return s.held.Close()
}
