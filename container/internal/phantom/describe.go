package phantom

import (
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
)

// Describe gives the header's numbers and times to the images or video that were saved
// with it. If they cannot be its frames, it says so instead.
func (h *Header) Describe(export frame.Source) {
	info := storage.FactsOf(export)
	if info == nil || info.Number(0) != 0 || info.Triggered {
		// An archive, or an export of ours, has numbers and times of its own.
		return
	}
	place, err := h.places(export, info)
	if err != nil {
		info.Warn("the frame numbers and times in %s are not used, as %v", nameOf(h.path), err)
		return
	}
	own := h.facts
	if info.Frames < own.Frames {
		info.Fault("the recording is cut short or has gaps: it holds %d of the %d frames that %s describes", info.Frames, own.Frames, nameOf(h.path))
	}
	info.Timeline, info.Stamped, info.Triggered, info.PlaybackRate = placed{own.Timeline, place}, own.Stamped, own.Triggered, false
	info.Rate, info.HeaderRate = own.Rate/frame.Rate(commonStep(place, info.Frames)), own.HeaderRate
	info.Files = append(info.Files, h.path)
	if info.StoredBytes > 0 {
		info.StoredBytes += own.StoredBytes
	}
	for _, warning := range own.Warnings {
		info.Warn("%s: %s", nameOf(h.path), warning)
	}
	info.Omitted = append(info.Omitted, own.Omitted...)
	info.Metadata = slices.DeleteFunc(info.Metadata, func(old frame.Field) bool {
		return old.Name == tracks.RateSource || slices.ContainsFunc(own.Metadata, func(f frame.Field) bool { return f.Name == old.Name })
	})
	info.Note("Header", nameOf(h.path))
	info.Metadata = append(info.Metadata, own.Metadata...)
}

// commonStep returns the distance between places if it is even, or else 1.
func commonStep(place placement, frames int) int {
	if frames < 2 {
		return 1
	}
	step := place(1) - place(0)
	for i := 2; i < frames; i++ {
		if place(i)-place(i-1) != step {
			return 1
		}
	}
	return max(step, 1)
}

// placed is the timeline of some of a header's frames.
type placed struct {
	all   frame.Timeline
	place placement
}

func (p placed) Number(index int) frame.Number     { return p.all.Number(p.place(index)) }
func (p placed) Time(index int) (frame.Time, bool) { return p.all.Time(p.place(index)) }
func (p placed) Exposure(index int) frame.Time     { return p.all.Exposure(p.place(index)) }
