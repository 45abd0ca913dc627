package health

import (
	"bytes"
	"cmp"
	"hash/crc32"
	"math"

	"example.org/jlx/frame"
)

// The picture is cut into tiles, to tell a change of light from a moving thing.
const (
	tileSide = 4
	tiles    = tileSide * tileSide
)

// frameStats are the numbers that stand for a frame, by the positions below.
type frameStats [firstTile + tiles]float32

const (
	// The checksum of all samples is in two halves, which floats hold exactly.
	checksumLow = iota
	checksumHigh
	// uniform is 1 if all pixels are the same.
	uniform
	// mean is above the black level.
	mean
	contrast
	// peak is the highest sample, and peakShare the part of them that have it.
	peak
	peakShare
	// roughness is the noise that a tile's mean can have at most.
	roughness
	// grain is the deviation that the steps between neighbours would give white noise.
	grain
	firstTile
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// reducer is the digest.Reducer that gives frameStats.
type reducer struct {
	// black and white are as in [frame.Info].
	black, white uint16
}

func (reducer) Len() int { return len(frameStats{}) + len(thumbnail{}) }

func (r reducer) Reduce(f *frame.Frame, out []float32) {
	v := (*frameStats)(out)
	small := (*thumbnail)(out[len(v):])
	sum := crc32.Checksum(f.Pix, castagnoli)
	v[checksumLow], v[checksumHigh] = float32(sum&0xffff), float32(sum>>16)
	if pixel := f.Channels() * f.SampleBytes(); bytes.Equal(f.Pix[pixel:], f.Pix[:len(f.Pix)-pixel]) {
		v[uniform] = 1
	}
	ceiling := int(cmp.Or(r.white, math.MaxUint16))
	if f.Bits <= 8 {
		sample(v, f.Pix, f.Width*f.Channels(), ceiling)
		shrink(small, f.Pix, f.Width*f.Channels())
	} else {
		sample(v, f.Pix16(), f.Width*f.Channels(), ceiling)
		shrink(small, f.Pix16(), f.Width*f.Channels())
	}
	v[mean] = max(0, v[mean]-float32(r.black))
}

// rowStep takes enough rows to be precise. An odd step meets both kinds of row in a mosaic.
func rowStep(width, height int) int {
	const enough = 1 << 14
	return max(1, min(width*height/enough, height/(4*tileSide))) | 1
}

// sample takes the statistics of some rows. Samples from the
// ceiling up count as one peak.
func sample[S uint8 | uint16](v *frameStats, pix []S, width, ceiling int) {
	height := len(pix) / width
	step := rowStep(width, height)
	var sums, counts [tiles]int
	var total, squares, steps, count, highest, atHighest int
	for y := step / 2; y < height; y += step {
		for column := range tileSide {
			part := pix[y*width:][column*width/tileSide : (column+1)*width/tileSide]
			sum := 0
			for x, s := range part {
				value := int(s)
				sum, squares = sum+value, squares+value*value
				change := value - int(part[max(0, x-2)])
				steps += change * change
				if value >= highest {
					if value > highest && highest < ceiling {
						highest, atHighest = min(value, ceiling), 0
					}
					atHighest++
				}
			}
			tile := y*tileSide/height*tileSide + column
			sums[tile], counts[tile] = sums[tile]+sum, counts[tile]+len(part)
			total, count = total+sum, count+len(part)
		}
	}
	n := float64(max(1, count))
	average := float64(total) / n
	v[mean], v[contrast] = float32(average), float32(math.Sqrt(max(0, float64(squares)/n-average*average)))
	v[peak], v[peakShare] = float32(highest), float32(float64(atHighest)/n)
	v[roughness] = float32(math.Sqrt(float64(steps) / (2 * n) / (n / tiles)))
	v[grain] = float32(math.Sqrt(float64(steps) / (2 * n)))
	for i, sum := range sums {
		v[firstTile+i] = float32(sum) / float32(max(1, counts[i]))
	}
}
