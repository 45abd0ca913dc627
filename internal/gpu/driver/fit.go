package driver

import "example.org/jlx/internal/base/offload"

// These follow from the kernel.
const (
	contextCount = 365
	tileColumns  = 8
	maxWordBits  = 16
	// maxPixels keeps the position in a damaged frame within 32 bits.
	maxPixels = 1 << 27
)

const (
	// groupItems fills a warp. A larger group would only make each barrier wait for more.
	groupItems = 32
	// groupMemory is the most local memory for a group, so that a compute unit can hold several.
	groupMemory = 48 << 10
	// bandColumns bounds the steps that a launch takes in turn, to some tens of milliseconds on a slow
	// GPU. Systems reset a device that is busy for two seconds, and the screen waits meanwhile.
	bandColumns = 1 << 14
)

// limits are those of a kernel on a device.
type limits struct{ groupItems, localMemory int }

// A grouping is the way that frames are put in work-groups.
type grouping struct {
	// frames are those in a group, and 0 if not even one fits.
	frames int
	// localBytes and savedBytes are the group's scratch, and its state between launches.
	localBytes, savedBytes int
}

func group(g offload.Grid, l limits, localContexts bool) grouping {
	if g.Width*g.Height > maxPixels {
		return grouping{}
	}
	words := 1 + g.Strips + g.Strips*tileColumns*maxWordBits/32 + 1
	if localContexts {
		words += g.Strips * contextCount
	}
	frames := min(max(1, groupItems/g.Strips), l.groupItems/g.Strips, min(l.localMemory, groupMemory)/(4*words))
	tiles := (g.Columns + tileColumns - 1) / tileColumns
	return grouping{frames, frames * 4 * words, frames * g.Strips * (8*tiles + 4*(contextCount+1))}
}

func (g grouping) groups(frames int) int { return (frames + g.frames - 1) / g.frames }

// room is the bytes that a lane's buffers may have.
type room struct{ stream, saved, band int }

// fit returns the shape for as many of the first blocks as there is room for, and the length of their stream.
func (r room) fit(g offload.Grid, grouped grouping, lengths []int) (s Shape, stream int) {
	if grouped.frames == 0 {
		return Shape{}, 0
	}
	most := min(len(lengths), r.band/g.Width, r.saved/grouped.savedBytes*grouped.frames)
	for s.Frames < most && stream+PaddedLength(lengths[s.Frames]) <= r.stream {
		stream += PaddedLength(lengths[s.Frames])
		s.Frames++
	}
	if s.Frames > 0 {
		s.BandRows = min(r.band/(s.Frames*g.Width), max(1, bandColumns/g.Columns))
	}
	return s, stream
}
