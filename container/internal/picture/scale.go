package picture

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"sync"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// A scale makes samples of values: sample = (value − offset) × factor, rounded.
// One holds for a whole recording, so that its frames can be compared.
type scale struct {
	offset, factor float64
	// covers is the values that it was chosen for.
	covers valueRange
	// isEstimate says that not all of the recording's were seen.
	isEstimate bool
}

// A valueRange sums up some values.
type valueRange struct {
	// low and high are the least and the greatest that are finite.
	low, high  float64
	fractional bool
	// nonFinite counts NaNs and infinities.
	nonFinite int
}

func noValues() valueRange { return valueRange{low: math.Inf(1), high: math.Inf(-1)} }

func (r *valueRange) add(values []float64) {
	low, high, fractional := r.low, r.high, r.fractional
	for _, v := range values {
		if !(math.Abs(v) <= math.MaxFloat64) {
			r.nonFinite++
			continue
		}
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
		fractional = fractional || v != math.Trunc(v)
	}
	r.low, r.high, r.fractional = low, high, fractional
}

func (r valueRange) join(other valueRange) valueRange {
	return valueRange{min(r.low, other.low), max(r.high, other.high), r.fractional || other.fractional, r.nonFinite + other.nonFinite}
}

func (r valueRange) holds(other valueRange) bool {
	return other.low >= r.low && other.high <= r.high && (r.fractional || !other.fractional) && other.nonFinite <= r.nonFinite
}

// fitsExactly reports whether an offset alone makes samples of the values.
func (r valueRange) fitsExactly() bool { return !r.fractional && r.high-r.low <= math.MaxUint16 }

func (r valueRange) scale() scale {
	s := scale{factor: 1, covers: r}
	switch {
	case r.fitsExactly() && r.low >= 0 && r.high <= math.MaxUint16:
	case r.fitsExactly() && r.low >= math.MinInt16 && r.high <= math.MaxInt16:
		s.offset = math.MinInt16
	case r.fitsExactly():
		s.offset = r.low
	default:
		// Zero stays zero where that costs a bit at most, so that ratios hold.
		if r.low < 0 || r.low > r.high/2 && r.low < r.high {
			s.offset = r.low
		}
		// The halves keep the span of doubles finite.
		if span := r.high/2 - s.offset/2; span > 0 {
			s.factor = min(math.MaxUint16/2.0/span, math.MaxFloat64)
		}
	}
	return s
}

// findScale reads the recording's values, unless their type fits 16 bits.
func (s *Source) findScale(ctx context.Context, mayEstimate bool) {
	switch s.sampleType {
	case 0:
		return
	case Int8:
		s.scale = scale{offset: math.MinInt8, factor: 1, covers: valueRange{low: math.MinInt8, high: math.MaxInt8}}
	case Int16:
		s.scale = valueRange{low: math.MinInt16, high: math.MaxInt16}.scale()
	default:
		frames := s.framesForScale(ctx, mayEstimate)
		seen := s.measure(ctx, frames)
		if frames == s.Facts.Frames {
			s.scale = seen.scale()
		} else {
			s.scale = seen.estimate()
			s.scale.isEstimate = true
			describeEstimate(s.Facts, frames)
		}
	}
	s.scale.describe(s.Facts, s.sampleType)
}

// measure sums up the values of so many frames, evenly spread from the first to the last.
func (s *Source) measure(ctx context.Context, frames int) valueRange {
	const maxReaders = 8
	shares := make([]valueRange, min(runtime.GOMAXPROCS(0), maxReaders, frames))
	var readers sync.WaitGroup
	for reader := range shares {
		readers.Go(func() {
			share := noValues()
			for i := reader; i < frames && ctx.Err() == nil; i += len(shares) {
				index := int(int64(i) * int64(s.Facts.Frames-1) / int64(max(frames-1, 1)))
				// A picture that cannot be read says so when its frame is asked for.
				_ = s.visitFrame(index, func(p *Picture) error {
					return p.Values.each(ctx, p.Layout, func(_ int, block []float64) { share.add(block) })
				})
			}
			shares[reader] = share
		})
	}
	readers.Wait()
	all := noValues()
	for _, share := range shares {
		all = all.join(share)
	}
	return all
}

func (s scale) describe(info *storage.Facts, t SampleType) {
	exact := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	sign := "−"
	if s.offset < 0 {
		sign = "+"
	}
	formula := fmt.Sprintf("sample = (value %s %s) × %s", sign, exact(math.Abs(s.offset)), exact(s.factor))
	info.Note("Stored values", t.String())
	info.Note("Value offset", exact(s.offset))
	info.Note("Value scale", exact(s.factor))
	switch r := s.covers; {
	case !r.fitsExactly():
		info.Inexact = fmt.Sprintf("%v were scaled and rounded to 16 bits", t)
		span := fmt.Sprintf(" from %.7g to %.7g", r.low, r.high)
		if s.isEstimate {
			span = ", with room" + span
		}
		info.Warn("16 bits cannot hold these %v%s, so they are scaled and rounded: %s", t, span, formula)
	case (t == Int64 || t == Uint64) && max(-r.low, r.high) >= 1<<53:
		info.Inexact = fmt.Sprintf("%v were rounded to 53 bits", t)
		info.Warn("these %v are so large that their lowest bits are lost: %s", t, formula)
	case s.offset != 0:
		info.Warn("these %v are shifted to fit unsigned samples, and nothing is lost: %s", t, formula)
	}
	if count := s.covers.nonFinite; count > 0 {
		where := "NaN or infinity is in " + units.Count(count, "value") + ";"
		if s.isEstimate {
			where = "if there are any,"
		}
		info.Warn("%s NaN and −∞ become 0, and +∞ becomes %d", where, math.MaxUint16)
		if info.Inexact == "" {
			info.Inexact = "samples cannot hold NaN or infinity"
		}
	}
}

// apply overwrites dst with the samples of a picture's values.
func (s scale) apply(ctx context.Context, dst *frame.Frame, values Values) error {
	found := noValues()
	err := values.each(ctx, dst.Layout, func(first int, block []float64) {
		found.add(block)
		if dst.Bits > 8 {
			quantise(dst.Pix16()[first:], block, s)
		} else {
			quantise(dst.Pix[first:], block, s)
		}
	})
	switch {
	case err != nil || s.covers.holds(found):
		return err
	case s.isEstimate:
		return errBeyondEstimate(found, s.covers)
	}
	return storage.Damaged("this picture has values that were not there when the recording was opened; open it again")
}

func quantise[S uint8 | uint16](dst []S, values []float64, s scale) {
	white, halfOffset := ^S(0), s.offset/2
	for i, v := range values {
		// The conversion keeps arm64 from fusing the product with the sum, which rounds otherwise.
		switch level := float64((v/2-halfOffset)*s.factor)*2 + 0.5; {
		case level >= float64(white):
			dst[i] = white
		case level >= 0:
			dst[i] = S(level)
		default:
			dst[i] = 0
		}
	}
}
