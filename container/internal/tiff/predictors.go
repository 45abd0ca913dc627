package tiff

import (
	"encoding/binary"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// addDifferences undoes the horizontal predictor: each sample of size bytes was
// stored as its difference from the same channel of the pixel before.
func addDifferences(chunk *frame.Frame, size, channels int) {
	switch size {
	case 1:
		accumulate(chunk.Pix, chunk.Width, channels)
	case 2:
		accumulate(chunk.Pix16(), chunk.Width, channels)
	default:
		for y := range chunk.Height {
			accumulateWide(chunk.Row(y), size, channels)
		}
	}
}

func accumulate[S uint8 | uint16](samples []S, width, channels int) {
	for ; len(samples) > 0; samples = samples[width:] {
		row := samples[:width]
		for channel := range channels {
			// A sum in a register does not wait for the store before it.
			var sum S
			for i := uint(channel); i < uint(len(row)); i += uint(channels) {
				sum += row[i]
				row[i] = sum
			}
		}
	}
}

func accumulateWide(row []byte, size, channels int) {
	le := binary.LittleEndian
	for before, at := row, row[channels*size:]; len(at) > 0; before, at = before[size:], at[size:] {
		if size == 4 {
			le.PutUint32(at, le.Uint32(at)+le.Uint32(before))
		} else {
			le.PutUint64(at, le.Uint64(at)+le.Uint64(before))
		}
	}
}

// gatherBytes undoes the floating-point predictor, which stores the highest byte
// of each sample in a row, then the next, and so on, all as differences.
func gatherBytes(chunk *frame.Frame, size, channels int) {
	accumulate(chunk.Pix, chunk.Stride(), channels)
	planes := spare.Bytes(chunk.Stride())
	defer spare.Return(planes)
	count := chunk.Stride() / size
	for y := range chunk.Height {
		row := chunk.Row(y)
		copy(planes.Pix, row)
		for plane := range size {
			for i, b := range planes.Pix[plane*count:][:count] {
				row[i*size+size-1-plane] = b
			}
		}
	}
}
