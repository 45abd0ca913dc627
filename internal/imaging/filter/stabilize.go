package filter

import (
	"context"
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
	"sync"

	"example.org/jlx/frame"
)

// minPatch is the least side of a rectangle that can be found again.
const minPatch = 8

// A stabilize shifts each frame so that a patch stays where the first frame has
// it. Each frame is compared with the first, so errors never add up, and frames
// can be computed in any order.
type stabilize struct {
	perFrame
	patch *patch
	// recorded is the patch's rectangle in recorded pixels.
	recorded string
	// least is the lowest correlation that counts as a match.
	least float64

	mu sync.Mutex
	// misses has the frames computed so far that had no match.
	misses map[int]bool
}

func newStabilize(ctx context.Context, in input, values []string) (frame.Stage, error) {
	area, err := in.rectangle(values)
	if err != nil {
		return nil, err
	}
	if side := min(area.Dx(), area.Dy()); side < minPatch {
		return nil, notAllowed("W or H", side, "%d or more", minPatch)
	}
	first, err := in.read(ctx, 0)
	if err != nil {
		return nil, err
	}
	p := newPatch(first, area)
	if p.isFlat() {
		return nil, errors.New("the rectangle is all one shade in the first frame: put X, Y, W and H around something that should stand still")
	}
	least, err := leastMatch(ctx, in, p)
	if err != nil {
		return nil, err
	}
	return &stabilize{perFrame: in.output(in.Layout), patch: p, recorded: recordedArea(area, in.fromRecorded), least: least, misses: map[int]bool{}}, nil
}

// leastMatch judges by the next frames how well a patch can match. One frame alone
// cannot tell fine texture from noise.
func leastMatch(ctx context.Context, in input, p *patch) (float64, error) {
	const tries, share = 3, 0.6
	chance, tried := p.chance(), false
	from := max(1, min(in.fromRecorded.independent(), in.Frames-1))
	for i := from; i < min(from+tries, in.Frames); i++ {
		f, err := in.read(ctx, i)
		if errors.Is(err, frame.ErrDamaged) {
			continue
		}
		if err != nil {
			return 0, err
		}
		seen, err := p.find(ctx, f)
		if err != nil || seen.score >= chance {
			return max(chance, share*seen.score), err
		}
		tried = true
	}
	if tried {
		return 0, errors.New("the rectangle has nothing to follow, since what the first frame shows there is not found in the next ones: put X, Y, W and H around a clear mark or corner that should stand still")
	}
	return chance, nil
}

// recordedArea returns the box round what an area shows of the recorded picture.
func recordedArea(area image.Rectangle, fromRecorded Map) string {
	back := fromRecorded.Inverse()
	var box image.Rectangle
	for _, x := range []int{area.Min.X, area.Max.X - 1} {
		for _, y := range []int{area.Min.Y, area.Max.Y - 1} {
			u, v := back.Apply(float64(x), float64(y))
			box = box.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(int(math.Round(u)), int(math.Round(v)))))
		}
	}
	return fmt.Sprintf("%d,%d,%d,%d", box.Min.X, box.Min.Y, box.Dx(), box.Dy())
}

func (st *stabilize) missed() []int {
	st.mu.Lock()
	defer st.mu.Unlock()
	return slices.Collect(maps.Keys(st.misses))
}

// Shifts are in so many parts of a sample's distance from the next of its colour.
const (
	shiftBits  = 6
	shiftParts = 1 << shiftBits
)

func (st *stabilize) Compute(ctx context.Context, index int, inputs []*frame.Frame, out *frame.Frame) error {
	in, p, s := inputs[0], period(out.Layout), borrow()
	defer s.release()
	seen, err := st.patch.find(ctx, in)
	if err != nil {
		return err
	}
	if seen.atLimit || seen.score < st.least {
		st.mu.Lock()
		st.misses[index] = true
		st.mu.Unlock()
	}
	across, down := int(math.Round(seen.dx*shiftParts/float64(p))), int(math.Round(seen.dy*shiftParts/float64(p)))
	next := p * out.Channels()
	wide := out.Stride() + next*out.SampleBytes()
	s.bytes = sized(s.bytes, 2*wide)
	upper, lower := s.bytes[:wide], s.bytes[wide:]
	return eachRow(ctx, out, func(y int) {
		extendRow(upper, in, across>>shiftBits*p, y+down>>shiftBits*p)
		extendRow(lower, in, across>>shiftBits*p, y+down>>shiftBits*p+p)
		if out.Bits > 8 {
			blend(as[uint16](out.Row(y)), as[uint16](upper), as[uint16](lower), next, uint32(across), uint32(down))
		} else {
			blend(out.Row(y), upper, lower, next, uint32(across), uint32(down))
		}
	})
}

// blend interpolates between two rows, and between each sample and the next of
// its colour, by the fractions of two shifts.
func blend[T sample](out, upper, lower []T, next int, across, down uint32) {
	right, below := across%shiftParts, down%shiftParts
	left, above := shiftParts-right, shiftParts-below
	a, b, c, d := upper[:len(out)], upper[next:][:len(out)], lower[:len(out)], lower[next:][:len(out)]
	for i := range out {
		sum := above*(left*uint32(a[i])+right*uint32(b[i])) + below*(left*uint32(c[i])+right*uint32(d[i]))
		out[i] = T((sum + shiftParts*shiftParts/2) >> (2 * shiftBits))
	}
}
