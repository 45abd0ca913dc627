package spectrum

import (
	"image"
	"slices"

	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/luma"
)

// The map takes shifts from the slopes of the mean picture. A motion that is too
// large for that blurs the mean picture, whose slopes are then weaker than a frame's.

// slopes are the mean squares of a cell's steps from pixel to pixel.
type slopes struct {
	// coherent multiplies each step by the one beside it, so that noise cancels.
	all, coherent float64
}

// addSlopes adds a share of each cell's, from a picture with a border of two pixels.
func addSlopes(sums []slopes, share float64, p *luma.Plane, grid digest.Grid) {
	for i := range sums {
		cell := grid.Cell(i).Add(image.Pt(2, 2))
		var s slopes
		for y := cell.Min.Y; y < cell.Max.Y; y++ {
			above, here, below := p.Row(y-1), p.Row(y), p.Row(y+1)
			for x := cell.Min.X; x < cell.Max.X; x++ {
				across, down := here[x+1]-here[x-1], below[x]-above[x]
				s.all += across*across + down*down
				s.coherent += across*(below[x+1]-below[x-1]) + down*(below[x+1]-above[x+1])
			}
		}
		weight := share / float64(cell.Dx()*cell.Dy())
		sums[i].all += weight * s.all
		sums[i].coherent += weight * s.coherent
	}
}

// blurredCells says of each cell whether it has clear edges in the frames, and has lost
// much of them in the mean picture.
func blurredCells(inFrames []slopes, mean *luma.Plane, grid digest.Grid) []bool {
	const kept, coherentShare, ofBrightest = 0.75, 0.25, 0.03
	inMean, blurred := make([]slopes, len(inFrames)), make([]bool, len(inFrames))
	addSlopes(inMean, 1, mean, grid)
	// Compression makes the noise of a plain area coherent too, but leaves it faint.
	faint := ofBrightest * slices.Max(mean.Values())
	for i, s := range inFrames {
		clear := s.coherent > coherentShare*s.all && s.coherent > faint*faint
		blurred[i] = clear && inMean[i].coherent < kept*s.coherent
	}
	return blurred
}
