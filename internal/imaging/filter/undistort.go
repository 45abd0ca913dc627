package filter

import (
	"context"
	"errors"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
)

// ErrNoLens says that undistort has nothing to go by.
var ErrNoLens = errors.New("there is no lens model: make one from pictures of a checkerboard")

// An undistort shows what an ideal lens of the same focal length would have, in a
// picture of the same size.
type undistort struct {
	warp
	lens *lens.Model
}

func newUndistort(_ context.Context, in input, _ []string) (frame.Stage, error) {
	switch {
	case in.Lens == nil:
		return nil, ErrNoLens
	case in.fromRecorded.lens != nil:
		return nil, errors.New("an earlier filter has corrected the lens: leave this one out")
	}
	if err := in.Lens.CheckSize(in.recorded.Width, in.recorded.Height); err != nil {
		return nil, err
	}
	// Lines between the nodes then miss the curves of a wide lens by a hundredth of a pixel or so.
	spacing := 2 * max(1, int(math.Sqrt(in.Lens.FX*in.fromRecorded.Scale())/8))
	toIdeal := in.fromRecorded.Inverse()
	m := newMesh(in.Layout, spacing, func(x, y float64) (float64, float64) {
		idealX, idealY := toIdeal.Apply(x, y)
		x, y = in.Lens.Distort(idealX, idealY)
		// Where the model folds back, it would show a part of the picture twice.
		if backX, backY := in.Lens.Undistort(x, y); !(math.Hypot(backX-idealX, backY-idealY) < 0.5) {
			return offPicture, offPicture
		}
		return in.fromRecorded.Apply(x, y)
	})
	return &undistort{warp{in.output(in.Layout), m}, in.Lens}, nil
}
