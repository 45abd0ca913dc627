package photron

import (
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A counted source has a file for each frame, with a number in its name.
type counted interface{ Counter() []int64 }

// places returns where each frame of pixels is among those that the header describes.
func (h *Header) places(pixels frame.Source, info *storage.Facts) func(index int) int {
	own := info.Timeline
	asNumbered := func(index int) int { return int(own.Number(index)) }
	images, ok := pixels.(counted)
	if !ok || images.Counter() == nil || h.frames < 1 {
		return asNumbered
	}
	if info.Frames == h.frames {
		if asNumbered(h.frames-1) >= h.frames {
			info.Warn("there are as many images as %s describes, so its times allow for no gap in their names", h.name())
		}
		return func(index int) int { return index }
	}
	counter := images.Counter()
	var fitting []numbering
	for _, n := range h.numberings(counter[0]) {
		if n.fits(counter, h.frames) {
			fitting = append(fitting, n)
		}
	}
	if len(fitting) == 0 {
		info.Warn("the images' numbers do not match those in %s, so the first image is taken for its first frame", h.name())
		return asNumbered
	}
	chosen := fitting[0]
	if last := fitting[len(fitting)-1]; last != chosen && chosen.place(counter[0]) != 0 {
		info.Warn("the first frames are missing; the images are taken to have been numbered from %d", chosen.first)
	}
	return func(index int) int { return chosen.place(counter[index]) }
}

// A numbering is how saved images may be numbered.
type numbering struct{ first, step int64 }

// numberings returns those of Photron's program, the usual one first. Its six
// digits may follow those of the partition, as in C001H001S0001000001.
func (h *Header) numberings(first int64) []numbering {
	const sixDigits = 1_000_000
	partition := first / sixDigits * sixDigits
	return []numbering{{partition + 1, 1}, {partition + int64(h.timeline.First), int64(h.timeline.Step)}, {1, 1}, {partition, 1}}
}

func (n numbering) place(number int64) int { return int((number - n.first) / n.step) }

func (n numbering) fits(counter []int64, frames int) bool {
	for _, number := range counter {
		if number < n.first || (number-n.first)%n.step != 0 || n.place(number) >= frames {
			return false
		}
	}
	return true
}
