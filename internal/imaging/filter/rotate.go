package filter

import (
	"context"
	"math"

	"example.org/jlx/frame"
)

func newRotate(_ context.Context, in input, values []string) (frame.Stage, error) {
	right, bottom := float64(in.Width-1), float64(in.Height-1)
	degrees := math.Mod(number(values[0])+360, 360)
	switch degrees {
	case 0:
		return newGeometry(in, in.Width, in.Height, affine{XX: 1, YY: 1}), nil
	case 90:
		return newGeometry(in, in.Height, in.Width, affine{XY: -1, X: bottom, YX: 1}), nil
	case 180:
		return newGeometry(in, in.Width, in.Height, affine{XX: -1, X: right, YY: -1, Y: bottom}), nil
	case 270:
		return newGeometry(in, in.Height, in.Width, affine{XY: 1, YX: -1, Y: right}), nil
	}
	return newRotation(in, degrees)
}

// A rotation turns by any angle, into a picture that just holds the whole input.
// Its pixels keep their shape.
type rotation struct {
	warp
	forward affine
}

func newRotation(in input, degrees float64) (frame.Stage, error) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	forward := affine{XX: cos, XY: -sin / in.Aspect(), YX: sin * in.Aspect(), YY: cos}
	l, width, height := in.Layout, float64(in.Width), float64(in.Height)
	l.Width = int(math.Round(math.Abs(forward.XX)*width + math.Abs(forward.XY)*height))
	l.Height = int(math.Round(math.Abs(forward.YX)*width + math.Abs(forward.YY)*height))
	if err := l.Validate(); err != nil {
		return nil, err
	}
	x, y := forward.Apply((width-1)/2, (height-1)/2)
	forward.X, forward.Y = float64(l.Width-1)/2-x, float64(l.Height-1)/2-y
	// A linear map is exact at any spacing.
	const spacing = 256
	return &rotation{warp{in.output(l), newMesh(l, spacing, forward.Inverse().Apply)}, forward}, nil
}

func (r *rotation) moves() affine { return r.forward }
