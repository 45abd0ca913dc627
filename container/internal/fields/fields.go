package fields

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
)

// Split returns src with twice the frames, at twice the rate. The result owns
// src. It has no stored blocks, since its frames are not those of the file.
func Split(ctx context.Context, src frame.Source) (frame.Source, error) {
	woven := src.Info()
	switch {
	case declared(woven) == alreadySplit:
		return nil, storage.Unsupported("each frame is one field already, so leave out --fields")
	case woven.Pixel.IsBayer():
		return nil, storage.Unsupported("a field of a Bayer mosaic lacks either red or blue, so leave out --fields")
	case woven.Frames > storage.MaxFrames/2:
		return nil, storage.Unsupported("the fields are more than the limit of %d frames, so leave out --fields", storage.MaxFrames)
	case min(woven.Width, woven.Height) < 2:
		return nil, storage.Unsupported("a picture of one line has no two fields, so leave out --fields")
	}
	order, grounds, err := settle(ctx, src)
	if err != nil {
		return nil, err
	}
	s := &source{woven: src, order: order, info: describe(woven, order, grounds)}
	if _, serial := src.(frame.SerialSource); serial {
		return &serialSource{source: s, heldIndex: -1}, nil
	}
	return s, nil
}

func describe(woven *frame.Info, order Order, grounds string) *frame.Info {
	info := *woven
	info.Frames, info.Timeline = 2*woven.Frames, timeline{woven}
	info.Rate, info.HeaderRate = 2*woven.Rate, 2*woven.HeaderRate
	info.Bursts = frame.Bursts{First: 2 * woven.Bursts.First, Length: 2 * woven.Bursts.Length}
	info.Metadata = slices.DeleteFunc(slices.Clone(woven.Metadata), func(f frame.Field) bool { return f.Name == orderName })
	info.Metadata = append(info.Metadata, frame.Field{Name: orderName, Value: string(alreadySplit)})
	lines := "row"
	if order.inColumns() {
		lines = "column"
	}
	info.Inexact = cmp.Or(woven.Inexact, "every second "+lines+" of a field is interpolated")
	info.Warnings = slices.DeleteFunc(slices.Clone(woven.Warnings), func(w string) bool { return w == wovenWarning })
	info.Warnings = append(info.Warnings, fmt.Sprintf("each frame is one field, in which every second %s is interpolated; they come %s, %s", lines, order, grounds))
	return &info
}

type source struct {
	woven frame.Source
	info  *frame.Info
	order Order
}

func (s *source) Info() *frame.Info { return s.info }
func (s *source) BatchSize() int    { return s.woven.BatchSize() }
func (s *source) Close() error      { return s.woven.Close() }

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	woven := make([]frame.Request, len(batch))
	for i, r := range batch {
		woven[i] = frame.Request{Index: r.Index / 2, Frame: r.Frame}
	}
	s.woven.Read(ctx, woven)
	for i := range batch {
		batch[i].Err = woven[i].Err
		if batch[i].Err == nil {
			s.isolate(&batch[i])
		}
	}
}

// isolate turns the woven frame in a request into the field that it asks for.
func (s *source) isolate(r *frame.Request) {
	other := (s.order.firstLine() + r.Index + 1) & 1
	if r.Frame.SampleBytes() == 1 {
		interpolate(r.Frame.Pix, r.Frame.Layout, s.order, other)
	} else {
		interpolate(r.Frame.Pix16(), r.Frame.Layout, s.order, other)
	}
}

// Audit returns what is wrong with the file, apart from damage inside frames.
func (s *source) Audit(ctx context.Context) ([]string, error) {
	if woven, ok := s.woven.(interface {
		Audit(context.Context) ([]string, error)
	}); ok {
		return woven.Audit(ctx)
	}
	return nil, nil
}

// Concealed returns a decoder's complaint about damage that it painted over.
func (s *source) Concealed() string {
	if woven, ok := s.woven.(interface{ Concealed() string }); ok {
		return woven.Concealed()
	}
	return ""
}

// A serialSource holds a frame for its second field, since asking for the frame
// again would be a seek.
type serialSource struct {
	*source
	mu        sync.Mutex
	held      *frame.Frame
	heldIndex int
}

func (s *serialSource) Serial() {}

func (s *serialSource) GroupStart(index int) int { return 2 * outlook.GroupStart(s.woven, index/2) }

func (s *serialSource) Read(ctx context.Context, batch []frame.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	rising := make([]*frame.Request, len(batch))
	for i := range batch {
		rising[i] = &batch[i]
	}
	slices.SortFunc(rising, func(a, b *frame.Request) int { return cmp.Compare(a.Index, b.Index) })
	for _, r := range rising {
		r.Err = s.hold(ctx, r.Index/2)
		if r.Err == nil {
			copy(r.Frame.Pix, s.held.Pix)
			s.isolate(r)
		}
	}
}

func (s *serialSource) hold(ctx context.Context, index int) error {
	if index == s.heldIndex {
		return ctx.Err()
	}
	if s.held == nil {
		s.held = frame.New(s.info.Layout)
	}
	batch := []frame.Request{{Index: index, Frame: s.held}}
	s.heldIndex = -1
	s.woven.Read(outlook.With(ctx, nil), batch)
	if batch[0].Err == nil {
		s.heldIndex = index
	}
	return batch[0].Err
}
