// Package digest reduces each frame to a few numbers on the scheduler's threads,
// so that an analysis of a whole recording keeps up with decoding.
package digest

import (
	"context"
	"errors"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/scheduler"
)

// A Reducer turns frames into numbers. It is safe for concurrent use.
type Reducer interface {
	// Len is the count of numbers for a frame.
	Len() int
	// Reduce fills out, which holds zeros.
	Reduce(f *frame.Frame, out []float32)
}

// A SharedAnalysis uses another's reading of the frames.
type SharedAnalysis interface {
	Reducer
	// Visit is given the k-th frame's numbers, or nil if it is damaged.
	Visit(k int, numbers []float32)
}

// A Pass is one reading of some frames, in order.
type Pass struct {
	Stream   *scheduler.Stream
	Range    frame.Range
	Priority scheduler.Priority
	// Damaged hears of each damaged frame, which is then visited with no numbers.
	// If it is nil, such a frame is an error.
	Damaged func(error)
	// Shared may be nil.
	Shared SharedAnalysis
}

// Each calls visit with the k-th frame's numbers, which are valid during the call.
// It is an error for every frame to be damaged.
func (p Pass) Each(ctx context.Context, r Reducer, visit func(k int, numbers []float32) error) error {
	const width = 256
	if p.Shared != nil {
		both := pair{r, p.Shared}
		r, visit = both, both.visitor(visit)
	}
	s := &stage{Reducer: r, info: *p.Stream.Info()}
	s.info.Layout = frame.Layout{Width: width, Height: 4*r.Len()/width + 1, Bits: 8, Pixel: frame.Grey}
	digests := p.Stream.Then(s)
	defer digests.Close()
	cursor := digests.NewPass(p.Priority, p.Range)
	defer cursor.Close()
	anySound := false
	for k := range p.Range.Len() {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		var numbers []float32
		lease, err := cursor.Get(ctx, p.Range.At(k))
		switch {
		case err == nil:
			numbers, anySound = s.numbers(lease.Frame()), true
		case p.Damaged != nil && errors.Is(err, frame.ErrDamaged) && (anySound || k+1 < p.Range.Len()):
			p.Damaged(err)
		default:
			return err
		}
		err = visit(k, numbers)
		lease.Release()
		if err != nil {
			return err
		}
	}
	return nil
}

// A pair gives a reducer's numbers, and then a shared analysis's.
type pair struct {
	first  Reducer
	second SharedAnalysis
}

func (p pair) Len() int { return p.first.Len() + p.second.Len() }

func (p pair) Reduce(f *frame.Frame, out []float32) {
	p.first.Reduce(f, out[:p.first.Len()])
	p.second.Reduce(f, out[p.first.Len():])
}

func (p pair) visitor(visit func(int, []float32) error) func(int, []float32) error {
	return func(k int, numbers []float32) error {
		own := min(p.first.Len(), len(numbers))
		p.second.Visit(k, numbers[own:])
		return visit(k, numbers[:own])
	}
}

// A stage carries a reducer's numbers in the memory of a small frame.
type stage struct {
	Reducer
	info frame.Info
}

func (s *stage) Info() *frame.Info { return &s.info }

func (s *stage) Needs(index int, inputs []int) []int { return append(inputs, index) }

func (s *stage) Compute(_ context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	clear(out.Pix)
	s.Reduce(inputs[0], s.numbers(out))
	return nil
}

func (s *stage) numbers(f *frame.Frame) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(f.Pix))), s.Len())
}
