package checkerboard

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/jlx/internal/workspace/marks"
)

// refined returns the corners of a rough grid that hold up in the full picture, placed finely.
func refined(picture *raster, rough Grid) Grid {
	// The window keeps clear of the next edges, and of the curve that a lens gives to its own.
	// It must reach past the blur, within which a shift looks like a slope of light.
	const ofSquare, smallest, usual = 0.4, 2.5, 14
	grid := Grid{}
	for cell, p := range rough {
		a, b := rough.stepNear(cell, right), rough.stepNear(cell, down)
		narrowest := math.Abs(a.Cross(b)) / max(a.Length(), b.Length())
		radius := min(max(ofSquare*narrowest, smallest), max(usual, 3*narrowest*blurAt(picture, p, a, b)), picture.room(p)-1)
		if radius < smallest {
			continue
		}
		if centre, found := centreOfSymmetry(picture, p, radius); found {
			grid[cell] = centre
		}
	}
	grid.prune()
	return grid
}

// blurAt returns how far from a corner, in squares with sides a and b, they reach most of their contrast.
func blurAt(picture *raster, p, a, b marks.Point) float64 {
	const step, inside, most = 0.02, 0.3, 0.7
	contrast := func(part float64) float64 {
		sum, difference := a.Add(b).Scale(part), a.Sub(b).Scale(part)
		return math.Abs(picture.at(p.Add(sum)) + picture.at(p.Sub(sum)) - picture.at(p.Add(difference)) - picture.at(p.Sub(difference)))
	}
	part := step
	for part < inside && contrast(part) < most*contrast(inside) {
		part += step
	}
	return part
}

// centreOfSymmetry returns the point near start about which the picture looks the same
// after half a turn, but for a slope of light. That holds for a corner at any angle, however
// blurred or overexposed.
func centreOfSymmetry(picture *raster, start marks.Point, radius float64) (p marks.Point, found bool) {
	const mostSteps, settled, mostAsymmetry = 20, 1e-3, 0.3
	p = start
	for range mostSteps {
		step, asymmetry := stepToSymmetry(picture, p, radius)
		p = p.Add(step)
		if !(p.Sub(start).Length() < radius) {
			break
		}
		if step.Length() < settled {
			return p, asymmetry < mostAsymmetry
		}
	}
	return p, false
}

// stepToSymmetry is one of Gauss and Newton. Asymmetry is what no step or slope of light
// explains, as a part of the window's contrast.
func stepToSymmetry(picture *raster, p marks.Point, radius float64) (step marks.Point, asymmetry float64) {
	const unknowns, mostRows = 4, 32
	stride := math.Ceil(radius / mostRows)
	var normal [unknowns * unknowns]float64
	var right [unknowns]float64
	var weights, sum, squares, oddSquares float64
	for y := stride / 2; y < radius; y += stride {
		for x := stride * (0.5 - math.Ceil(radius/stride)); x < radius; x += stride {
			d := marks.Point{X: x, Y: y}
			weight := 1 - d.Dot(d)/(radius*radius)
			if weight <= 0 {
				continue
			}
			near, far := picture.at(p.Add(d)), picture.at(p.Sub(d))
			slope := picture.gradient(p.Add(d)).Sub(picture.gradient(p.Sub(d)))
			row := [unknowns]float64{slope.X, slope.Y, x, y}
			for i, a := range row {
				right[i] += weight * a * (far - near)
				for j, b := range row {
					normal[i*unknowns+j] += weight * a * b
				}
			}
			weights, sum, squares = weights+weight, sum+weight*(near+far), squares+weight*(near+far)*(near+far)
			oddSquares += weight * (far - near) * (far - near)
		}
	}
	var solution mat.VecDense
	known := mat.NewVecDense(unknowns, right[:])
	if solution.SolveVec(mat.NewDense(unknowns, unknowns, normal[:]), known) != nil {
		return marks.Point{X: math.NaN()}, math.NaN()
	}
	unexplained := max(0, oddSquares-mat.Dot(&solution, known))
	return marks.Point{X: solution.AtVec(0), Y: solution.AtVec(1)}, math.Sqrt(unexplained / (squares - sum*sum/weights))
}
