package picture

import (
	"context"
	"fmt"
	"math"

	"example.org/jlx/container/internal/storage"
)

const (
	// mostScanned is the size of the values that are all read on opening, which takes about a second.
	mostScanned = 1 << 30
	// An estimate reads so many bytes, in so many frames.
	estimateBytes                = 64 << 20
	fewestEstimate, mostEstimate = 2, 64
)

type scanKey struct{}

// WithScan returns a context in which a recording's scale comes from all its values, however many.
func WithScan(ctx context.Context) context.Context { return context.WithValue(ctx, scanKey{}, true) }

// framesForScale returns how many frames the scale is to be found from.
func (s *Source) framesForScale(ctx context.Context, mayEstimate bool) int {
	info := s.Facts
	size := int64(info.Size()/info.SampleBytes()) * int64(s.sampleType.Size())
	if !mayEstimate || ctx.Value(scanKey{}) != nil || int64(info.Frames) <= mostScanned/size {
		return info.Frames
	}
	return min(info.Frames, int(min(max(estimateBytes/size, fewestEstimate), mostEstimate)))
}

// estimate returns a scale for a recording of which r sums up a few frames. It has room for more values than those.
func (r valueRange) estimate() scale {
	room := r
	if r.nonFinite > 0 || !r.fitsExactly() {
		// The recording is not exact anyway, and its warning says what becomes of them.
		room.nonFinite = math.MaxInt
	}
	if r.fitsExactly() {
		s := r.scale()
		if s.offset == r.low && r.low != 0 && r.low != math.MinInt16 {
			s.offset -= math.Floor((math.MaxUint16 - (r.high - r.low)) / 2)
		}
		room.low, room.high = s.offset, s.offset+math.MaxUint16
		s.covers = room
		return s
	}
	// Twice the span costs one bit.
	half := r.high/2 - r.low/2
	room.low, room.high = max(r.low-half, -math.MaxFloat64), min(r.high+half, math.MaxFloat64)
	if r.low >= 0 && room.low <= 0 {
		room.low, room.high = 0, min(2*r.high, math.MaxFloat64)
	}
	room.fractional = true
	return room.scale()
}

// describeEstimate says that a scale comes from so many frames only.
func describeEstimate(info *storage.Facts, frames int) {
	info.Notef("Value range from", "%d of %d frames", frames, info.Frames)
	info.Warn("to open it quickly, the range of its values was taken from %d of %d frames, and a frame that does not fit is refused; --scan reads them all first",
		frames, info.Frames)
}

// errBeyondEstimate is for a frame that an estimated scale cannot hold.
func errBeyondEstimate(found, covers valueRange) error {
	what := fmt.Sprintf("values from %.7g to %.7g", found.low, found.high)
	switch {
	case found.low < covers.low || found.high > covers.high:
	case found.nonFinite > covers.nonFinite:
		what = "NaN or infinity"
	default:
		what = "fractions"
	}
	return storage.Unsupported("this frame has %s, unlike the frames that the scale was taken from; --scan reads them all first", what)
}
