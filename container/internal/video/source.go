package video

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/spare"
)

// A source reads through feeders where it can, and otherwise by a seeker.
type source struct {
	storage.Base
	file *storage.File
	// packets is nil if the video cannot be fed.
	packets *packets
	feeders feeders
	seeker  *seeker
	// former is the output of releases that left the conversion to ffmpeg.
	former output

	mu        sync.Mutex
	concealed string
}

func (s *source) Serial() {}

// GroupStart joins short groups, since each new run has a cost of its own.
func (s *source) GroupStart(index int) int {
	shortest, x := 48, s.seeker.index
	if x == nil {
		return 0
	}
	if s.packets != nil {
		shortest = 8
	}
	keyFrame := func(index int) int {
		first, _ := x.identify(x.keys[max(x.key(index), 0)], 0)
		return min(first, index)
	}
	key := keyFrame(index)
	if next := key + shortest - 1; next < len(x.stamps) && keyFrame(next) == key {
		return key
	}
	return keyFrame(key - key%shortest)
}

// Planes implements [outlook.Planar].
func (s *source) Planes() frame.Layout { return s.seeker.delivered() }

// Convert implements [outlook.Planar].
func (s *source) Convert(dst, planes *frame.Frame) { s.seeker.convert(dst, planes) }

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	planes := spare.Frame(s.Planes())
	defer spare.Return(planes)
	s.each(ctx, batch, func(r *frame.Request, coming []int) {
		r.Err = s.fetch(ctx, r.Index, coming, planes.Pix)
		if r.Err == nil {
			s.Convert(r.Frame, planes)
		}
	})
}

// ReadPlanes implements [outlook.Planar].
func (s *source) ReadPlanes(ctx context.Context, batch []frame.Request) {
	s.each(ctx, batch, func(r *frame.Request, coming []int) { r.Err = s.fetch(ctx, r.Index, coming, r.Frame.Pix) })
}

// each visits the requests in rising order, with the frames that are wanted after each.
func (s *source) each(ctx context.Context, batch []frame.Request, visit func(r *frame.Request, coming []int)) {
	order := make([]*frame.Request, len(batch))
	for i := range batch {
		order[i] = &batch[i]
	}
	slices.SortFunc(order, func(a, b *frame.Request) int { return cmp.Compare(a.Index, b.Index) })
	var coming []int
	for _, r := range order {
		coming = append(coming, r.Index)
	}
	coming = append(coming, outlook.Of(ctx).Next...)
	for i, r := range order {
		r.Err = ctx.Err()
		if r.Err == nil {
			visit(r, coming[i+1:])
		}
	}
}

func (s *source) fetch(ctx context.Context, index int, coming []int, pix []byte) error {
	var f *feeder
	o := outlook.Of(ctx)
	if s.packets != nil {
		f = s.feeders.take(o, index)
	}
	fromStart := false
	if f != nil {
		f.tentative = o.Tentative
		err := f.fetch(ctx, index, coming, pix)
		if err == nil && f.last.changeOfFormFrom(s.seeker.first) != "" {
			err = errMissed
		}
		s.noteComplaint(f.complaint())
		fromStart = f.run.begun && f.run.key == 0
		s.feeders.put(f, o)
		if !errors.Is(err, errMissed) {
			return err
		}
	}
	complaint, err := s.seeker.read(ctx, index, pix, fromStart)
	s.noteComplaint(complaint)
	return err
}

// ReadFormerly returns a frame with the colours that ffmpeg's quick conversion gives,
// by which earlier releases knew the recording, or nil if they are the same.
func (s *source) ReadFormerly(ctx context.Context, index int) (*frame.Frame, error) {
	if s.former == s.seeker.output {
		return nil, nil
	}
	former := &seeker{track: s.seeker.track, output: s.former, frames: s.seeker.frames, first: s.seeker.first}
	defer former.close()
	f, delivered := frame.New(s.Info().Layout), frame.New(former.delivered())
	_, err := former.read(ctx, index, delivered.Pix, false)
	former.convert(f, delivered)
	return f, err
}

func (s *source) noteComplaint(complaint string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.concealed = cmp.Or(s.concealed, complaint)
}

// Concealed returns ffmpeg's complaint about damage that it painted over while
// reading from the start. It does not say which frames are affected.
func (s *source) Concealed() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.concealed
}

func (s *source) Close() error {
	s.feeders.close()
	s.seeker.close()
	return s.file.Close()
}
