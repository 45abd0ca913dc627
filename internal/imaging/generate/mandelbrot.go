package generate

import (
	"context"
	"math"

	"example.org/jlx/frame"
)

// spirals are points on the set's edge with detail at every scale.
var spirals = []complex128{
	-0.10109636384562 + 0.95628651080914i,
	-0.77568377 + 0.13646737i,
	-1.54368901269208,
	1i,
}

const (
	// The zoom goes in and out again, within what the spirals' digits allow.
	zoomFrames    = 600
	zoomPerFrame  = 0.018
	maxIterations = 400
	escapeRadius  = 16
)

// openMandelbrot zooms into the Mandelbrot set, at a point that the seed picks.
func openMandelbrot(o options, _ *frame.Info) painter {
	target := spirals[o.seed%uint64(len(spirals))]
	turns := float64(o.seed/uint64(len(spirals))%1000) * math.Phi
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return func(ctx context.Context, index int, f *frame.Frame) error {
		depth := index % (2 * zoomFrames)
		size := math.Exp(-zoomPerFrame * float64(min(depth, 2*zoomFrames-depth)))
		pitch := complex(cos, -sin) * complex(3*size/float64(min(f.Width, f.Height)), 0)
		return eachRow(ctx, f, func(y int, row []byte) {
			for x := range row {
				row[x] = escapeShade(target + pitch*complex(float64(x-f.Width/2), float64(f.Height/2-y)))
			}
		})
	}
}

// escapeShade is black inside the set, and outside follows the time to escape.
func escapeShade(c complex128) byte {
	a, b := real(c), imag(c)
	q := (a-0.25)*(a-0.25) + b*b
	if inCardioid, inBulb := q*(q+a-0.25) < b*b/4, (a+1)*(a+1)+b*b < 1.0/16; inCardioid || inBulb {
		return 0
	}
	z := c
	for n := range maxIterations {
		if square := real(z)*real(z) + imag(z)*imag(z); square > escapeRadius*escapeRadius {
			smooth := float64(n) + 4 - math.Log2(math.Log(square))
			return grey(130 - 115*math.Cos(2.6*math.Log(max(smooth, 1))-2))
		}
		z = z*z + c
	}
	return 0
}
