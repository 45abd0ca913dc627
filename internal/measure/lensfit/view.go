package lensfit

import (
	"image"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/measure/checkerboard"
	"example.org/jlx/internal/workspace/marks"
)

// leastCorners make a view.
const leastCorners = 12

// A corner is a cell of the board, and where it was seen.
type corner struct {
	cell image.Point
	// onBoard is in squares from the middle of the view's corners.
	onBoard, seen marks.Point
}

// A view is the board in one frame.
type view struct {
	corners []corner
	pose    pose
}

func viewOf(grid checkerboard.Grid) (v view) {
	var middle marks.Point
	for _, cell := range grid.Cells() {
		c := corner{cell: cell, onBoard: marks.Point{X: float64(cell.X), Y: float64(cell.Y)}, seen: grid[cell]}
		v.corners, middle = append(v.corners, c), middle.Add(c.onBoard.Scale(1/float64(len(grid))))
	}
	for i := range v.corners {
		v.corners[i].onBoard = v.corners[i].onBoard.Sub(middle)
	}
	return v
}

// A pose is the board's middle, and a square's sides, as seen from the camera.
type pose struct{ middle, across, down r3.Vec }

// poseTerms are three of turning and three of shifting.
const poseTerms = 6

func (p pose) moved(by []float64) pose {
	if turn := (r3.Vec{X: by[0], Y: by[1], Z: by[2]}); turn != (r3.Vec{}) {
		rotation := r3.NewRotation(r3.Norm(turn), turn)
		p.across, p.down = rotation.Rotate(p.across), rotation.Rotate(p.down)
	}
	p.middle = r3.Add(p.middle, r3.Scale(r3.Norm(p.middle), r3.Vec{X: by[3], Y: by[4], Z: by[5]}))
	return p
}

// miss returns where a corner should be, less where it was seen.
func (p pose) miss(m *lens.Model, c corner) marks.Point {
	ray := r3.Add(p.middle, r3.Add(r3.Scale(c.onBoard.X, p.across), r3.Scale(c.onBoard.Y, p.down)))
	if ray.Z <= 0 {
		return marks.Point{X: math.Inf(1)}
	}
	x, y := m.Project(ray.X/ray.Z, ray.Y/ray.Z)
	return marks.Point{X: x, Y: y}.Sub(c.seen)
}

// misses fills out with x and y of each corner's.
func (v *view) misses(out []float64, m *lens.Model, p pose) {
	for i, c := range v.corners {
		miss := p.miss(m, c)
		out[2*i], out[2*i+1] = miss.X, miss.Y
	}
}

// roughPose is from the homography between the board and the picture, as in Zhang's method.
func (v *view) roughPose(m *lens.Model) (p pose, found bool) {
	a, b := mat.NewDense(2*len(v.corners), 8, nil), mat.NewVecDense(2*len(v.corners), nil)
	for i, c := range v.corners {
		x, y := m.Undistort(c.seen.X, c.seen.Y)
		if math.IsNaN(x) {
			return p, false
		}
		x, y, q := (x-m.CX)/m.FX, (y-m.CY)/m.FY, c.onBoard
		a.SetRow(2*i, []float64{q.X, q.Y, 1, 0, 0, 0, -x * q.X, -x * q.Y})
		a.SetRow(2*i+1, []float64{0, 0, 0, q.X, q.Y, 1, -y * q.X, -y * q.Y})
		b.SetVec(2*i, x)
		b.SetVec(2*i+1, y)
	}
	var solution mat.VecDense
	if solution.SolveVec(a, b) != nil {
		return p, false
	}
	h := solution.RawVector().Data
	across, down := r3.Vec{X: h[0], Y: h[3], Z: h[6]}, r3.Vec{X: h[1], Y: h[4], Z: h[7]}
	p.middle = r3.Scale(2/(r3.Norm(across)+r3.Norm(down)), r3.Vec{X: h[2], Y: h[5], Z: 1})
	// The diagonals of a rhombus are square to each other.
	across, down = r3.Unit(across), r3.Unit(down)
	sum, difference := r3.Unit(r3.Add(across, down)), r3.Unit(r3.Sub(across, down))
	p.across, p.down = r3.Unit(r3.Add(sum, difference)), r3.Unit(r3.Sub(sum, difference))
	return p, true
}
