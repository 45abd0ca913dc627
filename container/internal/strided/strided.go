// Package strided reads uncompressed pictures that lie a fixed number of bytes apart,
// with anything between them, whichever kind of number they hold.
package strided

import (
	"context"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// Frames says where the pictures of a file are.
type Frames struct {
	Form
	// Start is the offset of the first picture, and Stride the distance to the next.
	Start, Stride int64
}

// Offset returns where a picture begins.
func (fr Frames) Offset(index int) int64 { return fr.Start + int64(index)*fr.Stride }

// Count gives info the layout and the number of frames, of which the header states
// so many. A frame is whole if f holds its picture and a trailer of that size.
func (fr Frames) Count(f *storage.File, info *storage.Facts, stated int64, trailer int) error {
	if err := fr.Validate(); err != nil {
		return err
	}
	size := int64(fr.Size() + trailer)
	if fr.Start < 0 || fr.Stride < size {
		return storage.Damaged("the header puts frames of %d bytes at %d, and %d bytes apart", size, fr.Start, fr.Stride)
	}
	var held int64
	if f.Holds(fr.Start, size) {
		held = (f.Size-fr.Start-size)/fr.Stride + 1
	}
	info.Layout = fr.Layout
	return info.Count(stated, held)
}

// OmitSurplus tells of the frames that follow the counted ones, in a file that ends with its frames.
func (fr Frames) OmitSurplus(f *storage.File, info *storage.Facts) {
	if rest := f.Size - fr.Offset(info.Frames) - int64(fr.Size()); rest >= 0 {
		info.OmitSurplus(rest/fr.Stride + 1)
	}
}

// Field returns a reader of the number in size bytes, at a distance from the start of each picture.
func (fr Frames) Field(f *storage.File, distance int64, size int) func(index int) (int64, error) {
	return func(index int) (int64, error) { return f.Int(fr.Offset(index)+distance, size) }
}

// Open returns the source of the frames that were counted, with the times that info has.
func (fr Frames) Open(ctx context.Context, f *storage.File, info *storage.Facts) (frame.Source, error) {
	if fr.Type == 0 {
		return blocks.Packed(f, info, fr.Packing, blocks.Every(fr.Start, fr.Stride)), nil
	}
	return OpenPages(ctx, f, info, fr)
}

// OpenPages returns the source of pictures in one file, with the times that info has.
func OpenPages(ctx context.Context, f *storage.File, info *storage.Facts, pages picture.Pages) (frame.Source, error) {
	timeline := info.Timeline
	src, err := picture.Open(ctx, &picture.Stack{Facts: info, Pages: pages, MayEstimate: true}, f, info.Pixel == frame.RGB)
	if err != nil {
		return nil, err
	}
	info.Timeline = timeline
	return src, nil
}

// File implements [picture.Pages].
func (Frames) File(int) int { return 0 }

// Name implements [picture.Pages].
func (Frames) Name(int) string { return "" }

// Picture implements [picture.Pages].
func (fr Frames) Picture(f *storage.File, index int) (*picture.Picture, error) {
	return fr.At(f, fr.Offset(index))
}
