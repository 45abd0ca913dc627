package phantom

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// A placement gives the place of each frame among those that a header describes.
type placement func(index int) int

func inOrder(index int) int { return index }

// places fails if it cannot be known which of the header's frames these are.
func (h *Header) places(export frame.Source, info *storage.Facts) (placement, error) {
	own, counter := h.facts, h.numbersOf(export)
	faults, _ := storage.Base{Facts: info}.Audit(context.Background())
	switch last := info.Frames - 1; {
	case !own.IsReshaped && (info.Width != own.Width || info.Height != own.Height):
		return nil, fmt.Errorf("it describes pictures of %d×%d, and these are %d×%d", own.Width, own.Height, info.Width, info.Height)
	case info.Frames == own.Frames && h.isOfOtherFrames(counter, info.Files[0]):
		return nil, h.misnumbered(counter)
	case info.Frames == own.Frames && info.Number(last) == frame.Number(last):
		return inOrder, nil
	case info.Frames == own.Frames:
		return nil, fmt.Errorf("it describes %s in a row, and these have gaps", units.Count(own.Frames, "frame"))
	case info.Frames < own.Frames && counter != nil:
		return h.placesByName(counter)
	// A file that is cut short has lost its end.
	case info.Frames < own.Frames && len(faults) > 0 && len(info.Files) == 1 && info.Number(last) == frame.Number(last):
		return inOrder, nil
	}
	return nil, fmt.Errorf("it describes %s, and this recording has %d", units.Count(own.Frames, "frame"), info.Frames)
}

// numbersOf returns the number in the name of each frame's file, or nil. Digits at the end
// of the header's own name are no part of it.
func (h *Header) numbersOf(export frame.Source) []int64 {
	images, ok := export.(interface{ Counter() []int64 })
	info := export.Info()
	if !ok || images.Counter() == nil {
		return nil
	}
	numbers := slices.Clone(images.Counter())
	for i := range numbers {
		rest, isOwn := strings.CutPrefix(strings.ToLower(stem(info.Files[i])), strings.ToLower(stem(h.path)))
		if isOwn && rest == "" && len(numbers) == 1 {
			return nil
		}
		if number, err := strconv.ParseUint(rest, 10, 63); isOwn && err == nil {
			numbers[i] = int64(number)
		}
	}
	return numbers
}

// starts are the numbers that the name of the first frame's file may have.
func (h *Header) starts() []int64 { return []int64{int64(h.facts.Number(0)), 1, 0} }

// isOfOtherFrames reports whether the names show that the images are those of an earlier
// export of as many frames, whose header was replaced.
func (h *Header) isOfOtherFrames(numbers []int64, firstImage string) bool {
	last := len(numbers) - 1
	return last >= 0 && isNamedAfter(firstImage, stem(h.path)) && numbers[last]-numbers[0] == int64(last) && !slices.Contains(h.starts(), numbers[0])
}

func (h *Header) misnumbered(numbers []int64) error {
	return fmt.Errorf("it describes frames %d to %d, and the images are numbered %d to %d", h.facts.Number(0), h.facts.Number(h.facts.Frames-1), numbers[0], numbers[len(numbers)-1])
}

// placesByName is for a sequence with images missing. Their names may have the camera's numbers,
// or count from 1 or from 0. A count that stops short of the last frame proves nothing: the
// images may have been thinned out, and then renamed.
func (h *Header) placesByName(counter []int64) (placement, error) {
	starts := slices.DeleteFunc(h.starts(), func(start int64) bool { return !h.fits(counter, start) })
	if len(starts) == 0 || !slices.IsSorted(counter) {
		return nil, h.misnumbered(counter)
	}
	start, own := starts[0], int64(h.facts.Number(0))
	first, last := counter[0], counter[len(counter)-1]
	switch isOnly := slices.Min(starts) == slices.Max(starts); {
	case start == own && (isOnly || first == own):
	case isOnly && last == start+int64(h.facts.Frames-1):
	default:
		return nil, fmt.Errorf("it describes %s, and the names of these %d do not say which they are: give the images the camera's numbers", units.Count(h.facts.Frames, "frame"), len(counter))
	}
	return func(index int) int { return int(counter[index] - start) }, nil
}

// fits reports whether all the numbers are those of frames, if the first frame's is start.
func (h *Header) fits(numbers []int64, start int64) bool {
	return slices.Min(numbers) >= start && slices.Max(numbers) < start+int64(h.facts.Frames)
}

// HasSignedNames reports whether images such as shot-0100 to shot-0051 all come before the
// trigger, so that the dash is a minus sign and they were put in the wrong order.
func (h *Header) HasSignedNames(images frame.Source) bool {
	counter := h.numbersOf(images)
	if len(counter) == 0 || counter[0] <= 0 || strings.HasSuffix(stem(h.path), "-") {
		return false
	}
	for i := range counter {
		counter[i] = -counter[i]
	}
	isDashed := strings.HasSuffix(strings.TrimRight(stem(images.Info().Files[0]), "0123456789"), "-")
	return isDashed && h.fits(counter, int64(h.facts.Number(0)))
}
