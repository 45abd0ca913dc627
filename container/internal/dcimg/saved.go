package dcimg

import (
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/internal/format/packing"
)

// marker is what some cameras write over the start of one row.
const marker = "\x00\x00\xff\xff\x00\x00\xff\xff"

// savedPixels are those that the marker replaced.
type savedPixels struct {
	column
	// within is the marker's offset in a picture.
	within int
}

func hasMarker(f *storage.File, offset int64) bool {
	stored, _ := f.Bytes(nil, offset, len(marker))
	return string(stored) == marker
}

// findMarker looks at the start of each row of the first picture. The row is the
// sensor's middle or first one, so its place depends on the crop and the binning.
func findMarker(f *storage.File, frames strided.Frames) (within int, found bool) {
	rowSize := frames.Size() / frames.Height
	for y := 0; y < frames.Height && rowSize >= len(marker); y++ {
		if hasMarker(f, frames.Start+int64(y*rowSize)) {
			return y * rowSize, true
		}
	}
	return 0, false
}

func (s savedPixels) describe(info *storage.Facts, form strided.Form) {
	info.Notef("Marked pixels", "%d in row %d, read from where the camera saved their values",
		len(marker)/form.SampleBytes(), s.within/(form.Size()/form.Height))
}

// mended is the pages of frames with their saved pixels put back.
type mended struct {
	strided.Frames
	saved savedPixels
}

func (m mended) Picture(f *storage.File, index int) (*picture.Picture, error) {
	start, after := m.Offset(index), m.saved.within+len(marker)
	pieces := []packing.Extent{
		{Offset: start, Size: m.saved.within},
		{Offset: m.saved.offset(index), Size: len(marker)},
		{Offset: start + int64(after), Size: m.Size() - after},
	}
	return m.InPieces(f, slices.DeleteFunc(pieces, func(e packing.Extent) bool { return e.Size == 0 })...), nil
}
