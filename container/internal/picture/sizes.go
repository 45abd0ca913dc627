package picture

import (
	"cmp"
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/units"
)

// maxSizes is the most sizes of picture in one file that are told apart.
const maxSizes = 64

// Sizes sorts the pictures of one file by their size, since only those of one
// size can be its frames.
type Sizes struct {
	groups []*SameSize
	total  int
}

// A SameSize is where the pictures of one size are.
type SameSize struct {
	Width, Height int
	Offsets       storage.Runs
}

// Add lists a picture, and reports whether it has the size of the first one.
func (s *Sizes) Add(width, height int, offset int64) (asFirst bool) {
	s.total++
	at := slices.IndexFunc(s.groups, func(g *SameSize) bool { return g.Width == width && g.Height == height })
	if at < 0 && len(s.groups) < maxSizes {
		at = len(s.groups)
		s.groups = append(s.groups, &SameSize{Width: width, Height: height})
	}
	if at >= 0 {
		s.groups[at].Offsets.Add(offset)
	}
	return at == 0
}

// Len returns the number of pictures.
func (s *Sizes) Len() int { return s.total }

// Main returns the pictures that have the most pixels in all, among those whose
// first is sound, so that a preview never stands for the recording. There must
// be a picture.
func (s *Sizes) Main(isSound func(offset int64) bool) (main *SameSize, isFirst bool) {
	pixels := func(g *SameSize) float64 { return float64(g.Width) * float64(g.Height) * float64(g.Offsets.Len()) }
	ranked := slices.SortedStableFunc(slices.Values(s.groups), func(a, b *SameSize) int { return cmp.Compare(pixels(b), pixels(a)) })
	for _, g := range ranked {
		if len(ranked) == 1 || isSound(g.Offsets.At(0)) {
			return g, g == s.groups[0]
		}
	}
	return s.groups[0], true
}

// OmitOtherSizes tells of the pictures that differ in size from the frames.
func OmitOtherSizes(info *storage.Facts, count int) {
	if count > 0 {
		info.Omit(units.Count(count, "picture")+" of another size", "those are passed over, so save each size in a file of its own")
	}
}
