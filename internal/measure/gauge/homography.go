package gauge

import (
	"math"

	"example.org/jlx/internal/workspace/marks"
)

// A homography maps one plane to a view of it. Its sign is such that points on the
// near side of the horizon have a positive third coordinate.
type homography [3][3]float64

func (h homography) apply(p marks.Point) marks.Point {
	w := h[2][0]*p.X + h[2][1]*p.Y + h[2][2]
	if !(w > 0) {
		w = math.NaN()
	}
	return marks.Point{X: (h[0][0]*p.X + h[0][1]*p.Y + h[0][2]) / w, Y: (h[1][0]*p.X + h[1][1]*p.Y + h[1][2]) / w}
}

func (h homography) inverse() (inverse homography) {
	cofactor := func(row, column int) float64 {
		r1, r2, c1, c2 := (row+1)%3, (row+2)%3, (column+1)%3, (column+2)%3
		return h[r1][c1]*h[r2][c2] - h[r1][c2]*h[r2][c1]
	}
	determinant := h[0][0]*cofactor(0, 0) + h[0][1]*cofactor(0, 1) + h[0][2]*cofactor(0, 2)
	for row := range inverse {
		for column := range inverse[row] {
			inverse[row][column] = cofactor(column, row) / determinant
		}
	}
	return inverse
}

// handedness is 1 if a plane's height runs clockwise from its width on the screen, and else -1.
func handedness(p marks.Plane) float64 {
	return math.Copysign(1, p.Corners[1].Sub(p.Corners[0]).Cross(p.Corners[3].Sub(p.Corners[0])))
}

// rectify returns the map from undistorted pixels to a plane, without mirroring.
func rectify(plane marks.Plane, undistort func(marks.Point) marks.Point) homography {
	var c [4]marks.Point
	for i, corner := range plane.Corners {
		c[i] = undistort(corner)
	}
	// Heckbert's closed form for the map from the unit square.
	across, down, skew := c[1].Sub(c[2]), c[3].Sub(c[2]), c[0].Sub(c[1]).Add(c[2]).Sub(c[3])
	g, h := skew.Cross(down)/across.Cross(down), across.Cross(skew)/across.Cross(down)
	x, y := c[1].Scale(1+g).Sub(c[0]), c[3].Scale(1+h).Sub(c[0])
	width, height := plane.Width, plane.Height*handedness(plane)
	return homography{
		{x.X / width, y.X / height, c[0].X},
		{x.Y / width, y.Y / height, c[0].Y},
		{g / width, h / height, 1},
	}.inverse()
}
