package dib

import (
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// DecodeRuns overwrites dst with a run-length coded picture. Pixels that it passes
// over have the index 0.
func (b *Bitmap) DecodeRuns(dst *frame.Frame, src []byte) error {
	const endOfRow, endOfPicture, jump = 0, 1, 2
	indices, perByte := picture.Indices(dst), 8/b.Packing.Depth
	clear(indices.Pix)
	var x, y int
	// Writers may code a row's padding too.
	put := func(count int, from []byte, step int) {
		for i := 0; i < count && x+i < b.Width; i++ {
			index := from[i/perByte*step]
			if perByte == 2 {
				index = index >> (4 - i%2*4) & 15
			}
			indices.Row(b.storedRow(y))[x+i] = index
		}
		x += count
	}
	for y < b.Height {
		if len(src) < 2 {
			return storage.Damaged("the picture is cut short")
		}
		count, code, used := int(src[0]), int(src[1]), 2
		switch padded := ((code+perByte-1)/perByte + 1) &^ 1; {
		case count > 0:
			put(count, src[1:], 0)
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfPicture:
			y = b.Height
		case code == jump && len(src) >= 4:
			x, y, used = x+int(src[2]), y+int(src[3]), 4
		case code > jump && len(src) >= 2+padded:
			put(code, src[2:], 1)
			used += padded
		default:
			used = len(src)
		}
		src = src[used:]
	}
	if b.Palette != nil {
		b.Palette.Apply(dst)
	}
	return nil
}
