package export

import (
	"context"
	"image"
	"image/draw"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/compare"
)

// A Second is a recording that is locked to the job's own by time, and drawn
// beside it or under a wipe. The job's recording sets the pace and the size.
type Second struct {
	Input
	// Offset and Shift are those of a [pairing.Pairing].
	Offset frame.Time
	Shift  frame.Number
	Layout compare.Layout
}

func (j *Job) comparisonPlan(first selection) *plan {
	other := j.Second
	lock := pairing.Pairing{First: j.Stream.Info(), Second: other.Stream.Info(), Offset: other.Offset, Shift: other.Shift}
	area := image.Rectangle{Max: j.shownSize()}
	if !other.Layout.Wipe {
		area.Max.X *= 2
	}
	panes := other.Layout.Panes(area, j.view(image.Point{}), j.shape(), other.shape())
	// What holds for both is said once.
	overlays := j.Overlays
	overlays.Speed, overlays.Caption = false, ""

	p := j.shownPlan(first, shownLayout(area.Size(), j.Input, other.Input))
	var indices []int
	var covered []bool
	// Pairing reads time stamps, which checking a job must not wait for.
	p.prepare = func(ctx context.Context, _ progress.Func) error {
		indices, covered = make([]int, p.length), make([]bool, p.length)
		for k := 0; k < p.length && ctx.Err() == nil; k++ {
			indices[k], covered[k] = lock.Index(first.index(k))
		}
		p.selections = append(p.selections, pickFrames(other.Stream, indices))
		return ctx.Err()
	}
	p.newPainter = func() painter {
		left := newCanvas(p.layout)
		right := &canvas{RGBA: left.RGBA}
		return func(k int, frames []*frame.Frame) *frame.Frame {
			left.draw(panes[0], frames[0], j.Input).annotate(j.Overlays, first.index(k), j.shownRate(first, k))
			if covered[k] {
				right.draw(panes[1], frames[1], other.Input).annotate(overlays, indices[k], 0)
			} else {
				right.draw(panes[1], nil, other.Input).label("not recorded")
			}
			seam := panes[1].Part.Min.X
			draw.Draw(left.RGBA, image.Rect(seam, 0, seam+1, area.Dy()), image.White, image.Point{}, draw.Src)
			return left.frame()
		}
	}
	return p
}
