package small

import (
	"encoding/binary"

	"example.org/jlx/frame"
)

// These bound the height of a band, and roughly the samples in a tile of a half.
const maxBandRows, tileArea = 96, 96 * 112

// A shape tells how a layout falls into planes, bands and tiles.
type shape struct {
	layout              frame.Layout
	sampleSize          int
	step                int // pixels from one sample of a plane to the next
	planeCount          int
	width, height       int // of each half of every plane
	bandRows, tileWidth int
}

func shapeOf(l frame.Layout) shape {
	s := shape{layout: l, sampleSize: l.SampleBytes(), step: 1, planeCount: l.Channels()}
	if l.Pixel.IsBayer() && l.Width > 1 && l.Height > 1 {
		s.step, s.planeCount = 2, 4
	}
	s.width, s.height = ceilDiv(l.Width, 2*s.step), ceilDiv(l.Height, s.step)
	s.bandRows = evenPart(s.height, maxBandRows)
	s.tileWidth = wholeLanes(evenPart(s.width, tileArea/s.bandRows))
	return s
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// evenPart returns the size of the fewest equal parts of up to limit that cover a total.
func evenPart(total, limit int) int { return ceilDiv(total, ceilDiv(total, limit)) }

// A band is the rows of all planes from top on.
type band struct{ top, rows int }

func (s *shape) bandAt(top int) band { return band{top, min(s.bandRows, s.height-top)} }

// bytesOf returns the part of a frame that a band covers.
func (s *shape) bytesOf(pix []byte, b band) []byte {
	stride := s.layout.Stride() * s.step
	return pix[b.top*stride : min((b.top+b.rows)*stride, len(pix))]
}

// columns returns the first column of a tile, and its width.
func (s *shape) columns(tile int) (x, width int) {
	x = tile * s.tileWidth
	return x, min(s.tileWidth, s.width-x)
}

// A line is one row of a plane, where it lies in a frame.
type line struct {
	bytes        []byte
	count, pitch int // samples, and bytes from one to the next
	deep         bool
}

// lineOf returns row y of a plane, or the nearest one that the frame has.
func (s *shape) lineOf(pix []byte, plane, y int) (l line, exact bool) {
	channels := s.layout.Channels()
	column, row, channel := 0, 0, plane
	if s.step == 2 {
		column, row, channel = plane&1, plane>>1, 0
	}
	nearest := min(max(y, 0), ceilDiv(s.layout.Height-row, s.step)-1)
	first := ((nearest*s.step+row)*s.layout.Width+column)*channels + channel
	return line{
		bytes: pix[first*s.sampleSize:], count: ceilDiv(s.layout.Width-column, s.step),
		pitch: s.step * channels * s.sampleSize, deep: s.sampleSize == 2,
	}, nearest == y
}

func (l *line) at(x int) uint16 {
	if i := x * l.pitch; l.deep {
		return uint16(l.bytes[i]) | uint16(l.bytes[i+1])<<8
	}
	return uint16(l.bytes[x*l.pitch])
}

// load fills the halves of a row with the ranks of the line's samples, repeating the last.
func (l line) load(halves [2][]uint16, ranks []uint16, shift int) {
	last := len(ranks) - 1
	for parity, half := range halves {
		count, bytes, pitch := (l.count+1-parity)/2, l.bytes, 2*l.pitch
		if at := parity * l.pitch; l.deep {
			for u := range half[:count] {
				half[u], at = ranks[min(int(binary.LittleEndian.Uint16(bytes[at:at+2])>>(shift&15)), last)], at+pitch
			}
		} else {
			for u := range half[:count] {
				half[u], at = ranks[min(int(bytes[at]>>(shift&7)), last)], at+pitch
			}
		}
		fill(half[count:], ranks[min(int(l.at(l.count-1)>>shift), last)])
	}
}

// store sets the line's samples from the halves of a row of ranks.
func (l line) store(halves [2][]uint16, values []uint16, shift int) {
	for parity, half := range halves {
		ranks, bytes, pitch := half[:(l.count+1-parity)/2], l.bytes, 2*l.pitch
		if at := parity * l.pitch; l.deep {
			for _, rank := range ranks {
				binary.LittleEndian.PutUint16(bytes[at:at+2], values[rank]<<(shift&15))
				at += pitch
			}
		} else {
			for _, rank := range ranks {
				bytes[at], at = byte(values[rank]<<(shift&7)), at+pitch
			}
		}
	}
}

func fill(row []uint16, v uint16) {
	for x := range row {
		row[x] = v
	}
}
