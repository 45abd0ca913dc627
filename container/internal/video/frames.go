package video

import (
	"context"

	"example.org/jlx/container/internal/storage"
)

// frames are the pictures that a stream decodes to.
type frames struct {
	count int
	// index is nil if the frames can only be counted from the start.
	index *index
	// stamps is nil if some frames have none.
	stamps []int64
	// leading counts the packets before the first picture.
	leading int
	// recounts says that ffmpeg's own count of the frames begins anew on the way.
	recounts  bool
	complaint string
}

// findFrames takes each packet for a frame if it can, and else decodes them all.
func (t track) findFrames(ctx context.Context, packets *listing, start sample) (*frames, error) {
	if x := packets.index(t.perSecond); x != nil && !start.hasPacketsOfFields(x) {
		return &frames{count: len(x.stamps), index: x, stamps: x.stamps, leading: len(packets.stamps) - len(x.stamps)}, nil
	}
	p, err := probeFrames(ctx, t.input, t.stream)
	if err != nil {
		return nil, err
	}
	decoded := p.listing(t.stream)
	if len(decoded.stamps) == 0 || len(packets.stamps) == 0 {
		return nil, unreadable(p.complaint)
	}
	return &frames{count: len(decoded.stamps), stamps: decoded.decodedStamps(), recounts: decoded.varies || start.hasOwnOrientation(), complaint: p.complaint}, nil
}

// usableStamps returns the frames' stamps, unless they go back.
func (f *frames) usableStamps(info *storage.Facts) []int64 {
	for i := 1; i < len(f.stamps); i++ {
		if f.stamps[i] < f.stamps[i-1] {
			info.Warn("the time stamps go back at frame %d, as where videos were joined; they are not used, and any pause there is unknown", i)
			return nil
		}
	}
	return f.stamps
}
