package guess

import (
	"cmp"
	"context"
	"slices"

	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/blockfile"
)

const (
	bandRows    = 1<<14 - mostHeight
	bandBytes   = 96 << 20
	bandColumns = 128
)

// A band sums up many rows that follow each other.
type band struct {
	// columns are a few, evenly spread.
	columns [][]uint16
	// roughness is how much each row differs from the last one of its colours, which is step rows above.
	roughness []float64
	step      int
	width     int
	// first counts the rows before the band, and total those in the file.
	first, total int64
	// isWhole says that the file ends with a row.
	isWhole bool
	// isOdd says that it is a mosaic whose frames have an odd height.
	isOdd bool
}

// readBand reads around the run that has the most to show.
func readBand(ctx context.Context, f blockfile.File, s bare.Spec, runs []run) (*band, error) {
	// So many rows end on a byte in any form.
	const together = 32
	rowBits := int64(s.Width * pixelBits(s))
	b := &band{columns: make([][]uint16, min(bandColumns, s.Width)), step: 1, width: s.Width, total: f.Size * 8 / rowBits, isWhole: f.Size*8%rowBits < 8}
	if s.Pixel.IsBayer() {
		b.step = 2
	}
	rows := min(b.total, bandRows, bandBytes*8/rowBits)
	liveliest := slices.MaxFunc(runs, func(a, b run) int { return cmp.Compare(roughness([]run{a}, 2), roughness([]run{b}, 2)) })
	b.first = max(0, min(liveliest.first/int64(s.Width)-rows/2, b.total-rows)) / together * together
	data := make([]byte, together*rowBits/8)
	var above [2][]uint16
	for done := int64(0); done < rows; done += together {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		count := min(together, rows-done)
		data = data[:(count*rowBits+7)/8]
		if err := f.Fill(data, (b.first+done)*rowBits/8); err != nil {
			return nil, err
		}
		pixels := levels(data, s)
		for y := range int(count) {
			row := pixels[y*s.Width:][:s.Width]
			b.add(row, above[y%b.step])
			above[y%b.step] = row
		}
	}
	return b, nil
}

func (b *band) add(row, above []uint16) {
	for i := range b.columns {
		b.columns[i] = append(b.columns[i], row[i*len(row)/len(b.columns)])
	}
	sum := 0
	for x, level := range above {
		sum += distance(level, row[x])
	}
	b.roughness = append(b.roughness, float64(sum))
}

// divides reports whether the file is whole frames of a height.
func (b *band) divides(height int) bool { return b.isWhole && b.total%int64(height) == 0 }
