package diskcache

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/spare"
)

// Source returns the recording with the kept frames served from the cache. Those
// that idle work reads are kept. Closing it closes the recording's source.
func (s *Store) Source() frame.Source {
	cached := cachedSource{s.source, s}
	switch src := s.source.(type) {
	case frame.SerialSource:
		return cachedVideo{cached}
	case frame.BlockSource:
		return cachedBlocks{cached, src}
	}
	return cached
}

type cachedSource struct {
	frame.Source
	store *Store
}

func (c cachedSource) Read(ctx context.Context, batch []frame.Request) {
	s := c.store
	if s.planar == nil {
		s.serve(ctx, batch)
		return
	}
	planes := make([]frame.Request, len(batch))
	for i, r := range batch {
		planes[i] = frame.Request{Index: r.Index, Frame: spare.Frame(s.layout)}
		defer spare.Return(planes[i].Frame)
	}
	s.serve(ctx, planes)
	for i, r := range planes {
		batch[i].Err = r.Err
		if r.Err == nil {
			s.planar.Convert(batch[i].Frame, r.Frame)
		}
	}
}

// serve fills frames of the store's layout.
func (s *Store) serve(ctx context.Context, batch []frame.Request) {
	var missing []frame.Request
	var places []int
	for i, r := range batch {
		if s.load(ctx, r.Index, r.Frame) {
			continue
		}
		if len(r.Block) == 0 {
			r.Block = nil
		}
		missing, places = append(missing, r), append(places, i)
	}
	if len(missing) == 0 {
		return
	}
	s.fetch(ctx, missing)
	for k, i := range places {
		batch[i].Err = missing[k].Err
	}
}

// fetch reads from the recording.
func (s *Store) fetch(ctx context.Context, batch []frame.Request) {
	if s.planar != nil {
		s.planar.ReadPlanes(ctx, batch)
	} else {
		s.source.Read(ctx, batch)
	}
	for _, r := range batch {
		if r.Err == nil && ctx.Err() == nil && outlook.Of(ctx).Idle {
			s.keep(ctx, r.Index, r.Frame)
		}
	}
}

type cachedVideo struct{ cachedSource }

func (cachedVideo) Serial() {}

func (c cachedVideo) GroupStart(index int) int {
	if c.store.has(index) {
		return outlook.Direct
	}
	return outlook.GroupStart(c.Source, index)
}

type cachedBlocks struct {
	cachedSource
	blocks frame.BlockSource
}

// ReadBlock returns an empty block for a frame that is kept.
func (c cachedBlocks) ReadBlock(index int, buf []byte) ([]byte, error) {
	if c.store.has(index) {
		return buf[:0], nil
	}
	return c.blocks.ReadBlock(index, buf)
}
