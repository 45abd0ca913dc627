package outline

import (
	"image"
	"math"
)

// lightOn returns the smooth brightness of some pixels of a picture. Between them it
// is harmonic, so that an even slope of light goes on unchanged behind an object.
func lightOn(picture *grid, ground []int) *grid {
	size := picture.rect.Size()
	side := max(4, min(32, int(math.Sqrt(float64(size.X*size.Y)))/28))
	blocks := image.Rect(0, 0, max(1, size.X/side), max(1, size.Y/side))
	sums, counts := newGrid(blocks), newGrid(blocks)
	for _, i := range ground {
		block := sums.index(i%size.X*blocks.Dx()/size.X, i/size.X*blocks.Dy()/size.Y)
		sums.pix[block] += picture.pix[i]
		counts.pix[block]++
	}
	coarse, light := inpaint(sums, counts), newGrid(picture.rect)
	// The outer half of the outer blocks is extrapolated.
	place := func(at, pixels, blocks int) (block int, share float32) {
		u := (float32(at)+0.5)*float32(blocks)/float32(pixels) - 0.5
		block = max(0, min(blocks-2, int(u)))
		return block, u - float32(block)
	}
	line := make([]float32, blocks.Dx()+1)
	for y := range size.Y {
		v, down := place(y, size.Y, blocks.Dy())
		for u := range line {
			line[u] = coarse.at(u, v) + down*(coarse.at(u, v+1)-coarse.at(u, v))
		}
		for x := range size.X {
			u, right := place(x, size.X, blocks.Dx())
			light.pix[y*size.X+x] = line[u] + right*(line[u+1]-line[u])
		}
	}
	return light
}

// inpaint returns the mean of each block that has enough pixels. The others begin at
// the same of a coarser grid, and relax towards their neighbours.
func inpaint(sums, counts *grid) *grid {
	const sweeps = 24
	w, h := sums.rect.Dx(), sums.rect.Dy()
	means := newGrid(sums.rect)
	if w*h == 1 {
		means.pix[0] = sums.pix[0] / counts.pix[0]
		return means
	}
	half := image.Rect(0, 0, (w+1)/2, (h+1)/2)
	halfSums, halfCounts := newGrid(half), newGrid(half)
	var fullest float32
	for i, count := range counts.pix {
		j := halfSums.index(i%w/2, i/w/2)
		halfSums.pix[j] += sums.pix[i]
		halfCounts.pix[j] += count
		fullest = max(fullest, count)
	}
	coarse := inpaint(halfSums, halfCounts)
	var unknown []int
	for i, count := range counts.pix {
		if count > fullest/8 {
			means.pix[i] = sums.pix[i] / count
		} else {
			means.pix[i], unknown = coarse.at(i%w/2, i/w/2), append(unknown, i)
		}
	}
	for range sweeps {
		for _, i := range unknown {
			x, y := i%w, i/w
			means.pix[i] = (means.at(x-1, y) + means.at(x+1, y) + means.at(x, y-1) + means.at(x, y+1)) / 4
		}
	}
	return means
}
