package filter

import (
	"context"
	"fmt"
	"math/bits"

	"example.org/jlx/frame"
	"example.org/jlx/internal/selection"
)

// backgroundAllowance bounds the frames or counters that finding a median keeps.
const backgroundAllowance = 96 << 20

const findingBackground = "Finding the background"

func newBackground(ctx context.Context, in input, values []string) (frame.Stage, error) {
	chosen, err := selection.Parse(values[0])
	if err != nil {
		return nil, err
	}
	r, err := chosen.Resolve(in.Info)
	if err != nil {
		return nil, fmt.Errorf("A:B: %w", err)
	}
	background, err := medianOf(ctx, in, r, backgroundAllowance)
	return &diff{in.output(in.Layout), background}, err
}

// medianOf returns the exact lower median of any number of frames.
func medianOf(ctx context.Context, in input, r frame.Range, allowance int) (*frame.Frame, error) {
	out := frame.New(in.Layout)
	switch {
	case r.Len() <= min(MaxWindow, allowance/in.Size()):
		var frames []*frame.Frame
		err := in.each(ctx, r, findingBackground, func(f *frame.Frame) {
			kept := frame.New(f.Layout)
			copy(kept.Pix, f.Pix)
			frames = append(frames, kept)
		})
		if err != nil {
			return nil, err
		}
		return out, median(ctx, out, frames)
	case in.Bits > 8:
		return out, medianByDigits(ctx, in, r, as[uint16](out.Pix), allowance)
	}
	return out, medianByDigits(ctx, in, r, out.Pix, allowance)
}

// medianByDigits finds a few more bits of each median, from the top, with each
// pass over the frames. Its memory does not depend on their number.
func medianByDigits[T sample](ctx context.Context, in input, r frame.Range, medians []T, allowance int) error {
	const counterBytes, widestDigit = 4, 8
	digit := max(1, min(bits.Len(uint(allowance/counterBytes/len(medians)))-1, widestDigit))
	counts := make([]uint32, len(medians)<<digit)
	for pass, depth, unknown := 1, in.Bits, in.Bits; unknown > 0; pass++ {
		left := (unknown + digit - 1) / digit
		width := (unknown + left - 1) / left
		unknown -= width
		clear(counts)
		var seen T
		doing := fmt.Sprintf("%s, pass %d of %d", findingBackground, pass, pass+left-1)
		err := in.each(ctx, r, doing, func(f *frame.Frame) {
			seen |= countDigits(counts, as[T](f.Pix), medians, unknown, width)
		})
		if err != nil {
			return err
		}
		if found := bits.Len16(uint16(seen)); found > depth {
			// The samples are deeper than the file says: start again.
			depth, unknown = found, found
			continue
		}
		chooseDigits(medians, counts, unknown, width, uint32(r.Len()-1)/2)
	}
	return nil
}

// countDigits counts each sample under its digit of width bits at shift, given
// the higher bits of its median. Smaller samples count as the lowest digit and
// larger ones as the highest, which leaves the median's rank as it is. Counts
// are ordered [digit][sample]. The result has every bit that any sample has.
func countDigits[T sample](counts []uint32, samples, medians []T, shift, width int) (seen T) {
	medians = medians[:len(samples)]
	top := 1<<width - 1
	for i, v := range samples {
		counts[max(0, min((int(v)-int(medians[i]))>>(shift&15), top))*len(samples)+i]++
		seen |= v
	}
	return seen
}

// chooseDigits adds to each median the digit that holds the sample of its rank.
func chooseDigits[T sample](medians []T, counts []uint32, shift, width int, rank uint32) {
	for i := range medians {
		digit := 0
		for below := counts[i]; below <= rank && digit < 1<<width-1; below += counts[digit*len(medians)+i] {
			digit++
		}
		medians[i] |= T(digit << shift)
	}
}
