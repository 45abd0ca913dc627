package seq

import (
	"context"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// A compressed frame is its size, which counts itself, a JPEG picture and a stamp.
const sizeField = 4

func (s *file) openJPEG(ctx context.Context) (frame.Source, error) {
	starts, err := s.walk(ctx)
	if err != nil {
		return nil, err
	}
	stored := func(place int) (packing.Extent, error) {
		start := starts.At(place)
		size, err := s.Int(start, sizeField)
		if err == nil && !s.fits(start, size) {
			err = storage.Damaged("the file has changed since it was opened")
		}
		return packing.Extent{Offset: start + sizeField, Size: int(size - sizeField)}, err
	}
	stampAt := func(place int) (int64, error) {
		extent, err := stored(place)
		return extent.Offset + int64(extent.Size), err
	}
	if err := s.count(int64(starts.Len()), stampAt); err != nil {
		return nil, err
	}
	room := s.stampSize()
	if first, err := stampAt(0); err == nil && starts.Len() > 1 {
		room = starts.At(1) - first
	}
	place := s.inOrder(stampAt)
	s.info.Codec = "jpeg"
	src := &blocks.Source{File: s.File, Base: storage.Base{Facts: s.info}, Decode: decodeJPEG,
		Locate: func(index int) (packing.Extent, error) { return stored(place(index)) }}
	return src, s.readTimes(func(index int) (int64, error) { return stampAt(place(index)) }, room)
}

// fits reports whether a frame of this size is whole, and is a likely size for
// the picture: no JPEG takes under a bit a block, or many bytes a sample.
func (s *file) fits(start, size int64) bool {
	const maxMarkers = 1 << 18
	return size > sizeField+int64(s.info.Width*s.info.Height/512) && size < int64(4*s.info.Size())+maxMarkers && s.Holds(start, size+s.stampSize())
}

// walk finds the frames. Versions differ in the room that they leave for a
// stamp, so each frame is looked for by its JPEG signature.
func (s *file) walk(ctx context.Context) (*storage.Runs, error) {
	starts, w := new(storage.Runs), storage.NewWindow(s.File)
	next := func(from int64, gaps ...int64) (start, size int64) {
		for _, gap := range gaps {
			head, _ := w.Bytes(from+gap, sizeField+2)
			if size := int64(head.U32(0)); head.U16(sizeField) == 0xd8ff && s.fits(from+gap, size) {
				return from + gap, size
			}
		}
		return 0, 0
	}
	for start, size := next(0, headerSize, modernStart); size > 0 && ctx.Err() == nil; start, size = next(start+size, 6, 8, 16) {
		starts.Add(start)
	}
	return starts, ctx.Err()
}

func decodeJPEG(ctx context.Context, dst *frame.Frame, block []byte) error {
	p, err := still.JPEG(storage.Memory("", block))
	if err != nil {
		return err
	}
	return p.Into(ctx, dst)
}
