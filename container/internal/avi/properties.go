package avi

import (
	"math"

	"example.org/jlx/container/internal/fields"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
)

// describeProperties reads OpenDML's vprp chunk.
func (s *stream) describeProperties(info *storage.Facts) {
	const atAspectHeight, atAspectWidth = 20, 22
	// The shape is that of the whole picture, in small numbers: 16:9 for 854×480.
	const rounding = 1e-3
	fields.Declare(info, s.fieldOrder())
	width, height := s.properties.U16(atAspectWidth), s.properties.U16(atAspectHeight)
	if width == 0 || height == 0 {
		return
	}
	if aspect := float64(width*info.Height) / float64(height*info.Width); math.Abs(aspect-1) > rounding {
		tracks.SetAspect(info, aspect)
	}
}

// fieldOrder trusts the fields' first lines only where they are rows of the
// picture. Other writers give the lines of a television signal, or none.
func (s *stream) fieldOrder() fields.Order {
	const atFields, atFirstLine, fieldSize = 32, 64, 32
	if s.properties.U32(atFields) != 2 {
		return ""
	}
	switch [2]int{s.properties.U32(atFirstLine), s.properties.U32(atFirstLine + fieldSize)} {
	case [2]int{0, 1}:
		return fields.TopFirst
	case [2]int{1, 0}:
		return fields.BottomFirst
	}
	return fields.Unstated
}

// FieldOrder returns what the headers say about the fields of a series, which
// may be compressed.
func FieldOrder(f *storage.File, series int) fields.Order {
	s, err := findStream(f, f.Facts("avi"), series)
	if err != nil {
		return ""
	}
	return s.fieldOrder()
}
