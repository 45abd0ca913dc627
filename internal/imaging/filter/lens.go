package filter

// A Lens is the distortion of the recorded picture. Both methods take and give
// recorded pixels, and each undoes the other.
type Lens interface {
	// Undistort returns where a lens without distortion would have put a point.
	Undistort(x, y float64) (float64, float64)
	Distort(x, y float64) (float64, float64)
}
