package sequence

import (
	"context"

	"example.org/jlx/container/internal/lavision"
	"example.org/jlx/container/internal/pco"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// A camera is a maker's own format that has a file for each moment. Whatever
// pictures such a file holds are series, and never frames.
type camera struct {
	parse func(context.Context, *storage.File, picture.Options) (*picture.Picture, error)
	read  func(context.Context, *storage.File, picture.Options) (*picture.Stack, error)
}

// cameraOf returns nil for a file in any other format.
func cameraOf(f *storage.File) *camera {
	const headSize = 32
	switch head, _ := f.Head(headSize); {
	case pco.Recognise(head):
		return &camera{pco.Parse, pco.Read}
	case lavision.Recognise(f, head):
		return &camera{lavision.Parse, lavision.Read}
	}
	return nil
}

func (n name) isOfCamera() bool { return n.kind() == "b16" || n.kind() == "im7" }

// readMoments reads the series at index inside each file of g, which are a camera's.
func (f *folder) readMoments(ctx context.Context, g group, index int) (*picture.Stack, error) {
	var first *picture.Stack
	var failure error
	for i := 0; i < min(len(g), firstProbes) && first == nil; i++ {
		stack, err := f.stack(ctx, g[i], index)
		if err == nil {
			first = stack
		} else if failure == nil {
			failure = named(g[i], err)
		}
	}
	if first == nil {
		return nil, failure
	}
	choice := first.Choice
	stack := f.oneFrameEach(ctx, g, index)
	stack.Pages, stack.Choice = singles(picture.Options{Series: index}), choice
	stack.StoredBytes, _ = f.measure(g)
	return stack, nil
}
