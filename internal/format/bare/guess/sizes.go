package guess

import (
	"cmp"
	"image"
	"slices"

	"example.org/jlx/internal/format/bare"
)

// usualSizes are the Chronos's presets, and the full sizes of common sensors.
var usualSizes = []image.Point{
	{4096, 3000}, {4096, 2160}, {3840, 2160}, {2592, 1944}, {2448, 2048}, {2048, 2048}, {2048, 1536}, {2048, 1088},
	{1920, 1200}, {1920, 1080}, {1600, 1200}, {1440, 1080}, {1280, 1024}, {1280, 960}, {1280, 800}, {1280, 720}, {1280, 512},
	{1024, 1024}, {1024, 768}, {800, 600}, {720, 540}, {640, 512}, {640, 480}, {640, 360}, {640, 240},
	{512, 512}, {336, 240}, {320, 240}, {256, 256}, {128, 128},
}

// SizesThatFit returns some at which a file is whole frames, stored as s says: usual
// sizes, and those of s's width whose heights are closest to its own.
func SizesThatFit(s bare.Spec, fileSize int64) []image.Point {
	const mostHeights, mostUsual = 9, 6
	fitting := func(sizes []image.Point, most int) []image.Point {
		sizes = slices.DeleteFunc(slices.Clone(sizes), func(size image.Point) bool {
			tried := s
			tried.Width, tried.Height = size.X, size.Y
			return tried.FrameSize() == 0 || fileSize == 0 || fileSize%tried.FrameSize() != 0
		})
		return sizes[:min(len(sizes), most)]
	}
	var heights []image.Point
	for height := leastHeight; height <= mostHeight; height++ {
		heights = append(heights, image.Pt(s.Width, height))
	}
	own := max(cmp.Or(s.Height, s.Width), 1)
	ratio := func(size image.Point) float64 { return float64(max(size.Y, own)) / float64(min(size.Y, own)) }
	slices.SortFunc(heights, func(a, b image.Point) int { return cmp.Compare(ratio(a), ratio(b)) })
	return append(fitting(heights, mostHeights), fitting(usualSizes, mostUsual)...)
}
