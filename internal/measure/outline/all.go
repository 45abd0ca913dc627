package outline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
)

// ErrTooSmall marks a search of next to none of the picture.
var ErrTooSmall = errors.New("there is too little of the picture to find objects in: choose at least 4×4 pixels of it")

// A Search says which objects are wanted. Its zero value is all that can be found.
type Search struct {
	// Within is a part of the picture, or empty for all of it.
	Within   image.Rectangle
	Polarity Polarity
	// LeastDiameter is in the stream's pixels.
	LeastDiameter float64
	// Moving leaves out what is in the same place in every frame.
	Moving bool
}

// All finds the objects in each frame of the input's range, and numbers each the
// same from frame to frame. It holds nothing of the frames that it has passed.
func All(ctx context.Context, in analysis.Input, search Search, visit Visit) error {
	within := pictureOf(in)
	if !search.Within.Empty() {
		within = within.Intersect(search.Within)
	}
	if min(within.Dx(), within.Dy()) < 4 {
		return ErrTooSmall
	}
	seen, err := surveyOf(ctx, in, within)
	if err != nil {
		return err
	}
	s := seen.segmenter(search)
	links := linker{area: float64(within.Dx() * within.Dy())}
	done := 0
	return in.Stream.Each(ctx, in.Range, func(index int, f *frame.Frame) error {
		s.read(f, within)
		var blobs []blob
		for _, b := range s.blobs(s.floor()) {
			b = s.refine(b)
			vague := s.clarity(b.outline) < plain
			for _, part := range b.outline.split() {
				blobs = append(blobs, blob{outline: part, vague: vague, cut: b.cut && reachesBorder(part.bounds(), within)})
			}
		}
		blobs = slices.DeleteFunc(blobs, func(b blob) bool { return diameterOf(b.outline.area()) < search.LeastDiameter })
		shapes := make([]Shape, len(blobs))
		for i, object := range links.link(in.Info.Number(index), blobs) {
			shapes[i] = shapeOf(in, object, blobs[i].outline, blobs[i].cut)
			shapes[i].vague = blobs[i].vague
		}
		slices.SortFunc(shapes, func(a, b Shape) int { return a.Object - b.Object })
		done++
		in.Progress.Report(progress.Report{Doing: "Outlining", Done: done, Total: in.Range.Len()})
		return cmp.Or(ctx.Err(), visit(index, shapes))
	})
}

// A Tally judges whether what All finds are objects.
type Tally struct{ shapes, vague int }

// Add counts the shapes of a frame.
func (t *Tally) Add(shapes []Shape) {
	for _, s := range shapes {
		t.shapes++
		if s.vague {
			t.vague++
		}
	}
}

// Doubt is empty unless so many outlines are vague that they are likely to be parts of the scenery.
func (t Tally) Doubt() string {
	if 3*t.vague <= t.shapes {
		return ""
	}
	return fmt.Sprintf("%d%% of the outlines have no clear edge all round, so they may be highlights, shadows or scenery. A clear drop that is lit from the front is missed: outline it singly.", 100*t.vague/t.shapes)
}

func pictureOf(in analysis.Input) image.Rectangle {
	return image.Rect(0, 0, in.Info.Width, in.Info.Height)
}

// segmenter returns that of the polarity whose objects stand out most.
func (s *survey) segmenter(search Search) (best *segmenter) {
	most := -1.0
	for _, p := range search.Polarity.candidates() {
		scenery := s.scenery(p)
		candidate := &segmenter{background: scenery.background(func(r region) bool { return search.Moving || scenery.spans(r) })}
		weight := 0.0
		for _, example := range s.examples {
			candidate.contrast = *example.clone()
			candidate.prepare(lamp{gain: 1})
			for _, b := range candidate.blobs(candidate.floor()) {
				w := b.outline.area() * float64(b.peak*b.peak)
				// What reaches the border may be the gap between objects of the other polarity.
				if b.cut {
					w /= 8
				}
				weight += w
			}
		}
		if weight > most {
			best, most = candidate, weight
		}
	}
	return best
}
