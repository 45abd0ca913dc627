package filter

import (
	"context"
	"fmt"
	"math/bits"

	"example.org/jlx/frame"
)

const (
	counterBytes = 4
	widestDigit  = 8
	// The counters are far larger than any cache, so up to maxHeld frames are
	// counted together, heldPiece samples at a time.
	maxHeld   = 16
	heldPiece = 512
)

// A tally counts how often each sample has each digit, below the bits of its
// median that are already known.
type tally[T sample] struct {
	medians []T
	// The digit is width bits, from bit shift up.
	shift, width int
	// counts is ordered [sample][digit].
	counts []uint32
	// held is the samples of whole frames that wait to be counted.
	held []T
	// seen has every bit that any sample has.
	seen T
}

// medianByDigits finds a few more bits of each median, from the top, with each
// pass over the frames. Its memory does not depend on their number.
func medianByDigits[T sample](ctx context.Context, in input, r frame.Range, medians []T, allowance int) error {
	digit := max(1, min(bits.Len(uint(allowance*3/4/counterBytes/len(medians)))-1, widestDigit))
	t := tally[T]{
		medians: medians,
		counts:  make([]uint32, len(medians)<<digit),
		held:    make([]T, 0, len(medians)*max(1, min(allowance/4/in.Size(), maxHeld))),
	}
	for pass, depth, unknown := 1, in.Bits, in.Bits; unknown > 0; pass++ {
		left := (unknown + digit - 1) / digit
		t.width = (unknown + left - 1) / left
		t.shift = unknown - t.width
		clear(t.counts)
		if err := in.each(ctx, r, fmt.Sprintf("%s, pass %d of %d", findingBackground, pass, pass+left-1), t.add); err != nil {
			return err
		}
		t.countHeld()
		if found := bits.Len16(uint16(t.seen)); found > depth {
			// The samples are deeper than the file says: start again.
			depth, unknown = found, found
			continue
		}
		t.choose(uint32(r.Len()-1) / 2)
		unknown = t.shift
	}
	return nil
}

func (t *tally[T]) add(f *frame.Frame) {
	t.held = append(t.held, as[T](f.Pix)...)
	if len(t.held) == cap(t.held) {
		t.countHeld()
	}
}

func (t *tally[T]) countHeld() {
	n := len(t.medians)
	for from := 0; from < n; from += heldPiece {
		medians := t.medians[from:min(from+heldPiece, n)]
		for start := from; start < len(t.held); start += n {
			t.seen |= countDigits(t.counts[from<<t.width:], t.held[start:], medians, t.shift, t.width)
		}
	}
	t.held = t.held[:0]
}

// countDigits counts samples below the known bits as the lowest digit, and those
// above as the highest, which leaves the median's rank as it is.
func countDigits[T sample](counts []uint32, samples, medians []T, shift, width int) (seen T) {
	top, last := 1<<width-1, -1
	for i, v := range samples[:len(medians)] {
		// With min and max the compiler would branch here, and noise defeats prediction.
		digit := (int(v) - int(medians[i])) >> (shift & 15)
		over := digit&^(digit>>63) - top
		last += top + 1
		counts[last+over&(over>>63)]++
		seen |= v
	}
	return seen
}

// choose adds to each median the digit that holds the sample of its rank.
func (t *tally[T]) choose(rank uint32) {
	for i := range t.medians {
		counts, digit := t.counts[i<<t.width:][:1<<t.width], 0
		for below := counts[0]; below <= rank; below += counts[digit] {
			digit++
		}
		t.medians[i] |= T(digit << t.shift)
	}
}
