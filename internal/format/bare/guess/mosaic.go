package guess

import (
	"math"

	"example.org/jlx/frame"
)

// findMosaic looks for cells of 2×2 pixels whose colours differ, with green on one diagonal.
// Of the two patterns with those greens it returns the more usual.
func findMosaic(runs []run, width int) (_ frame.Pixel, isSure bool) {
	var all cellSums
	for _, r := range runs {
		all.add(sumCells(r, width))
	}
	// A gain that differs by column or by row makes both diagonals uneven, and no checkerboard.
	// Casts are parts of the mean level. Some grey sensors have a faint one.
	const unlike, faintCast, leastCast, clearCast = 3, 0.015, 0.04, 0.08
	even, uneven := min(all.falling, all.rising), max(all.falling, all.rising)
	cast, chance := max(uneven, math.Abs(all.checker)), max(unlike*even, all.chance)
	isFalling := all.falling < all.rising
	switch {
	case cast <= max(chance, leastCast*all.level):
		return frame.Grey, cast <= max(chance, faintCast*all.level)
	case uneven <= max(chance, cast/5):
		// Red and blue are as bright as each other, and a sensor sees green best.
		isFalling = all.checker > 0
	}
	isSure = cast > clearCast*all.level
	if isFalling {
		return frame.BayerGRBG, isSure
	}
	return frame.BayerRGGB, isSure
}

// cellSums are sums over cells, in which texture and gradients cancel.
type cellSums struct {
	// falling and rising are how much the two pixels on each diagonal differ, and
	// checker how much brighter the falling one is.
	falling, rising, checker float64
	// chance is more than texture would leave of those.
	level, chance float64
}

func (s *cellSums) add(more cellSums) {
	s.falling, s.rising, s.checker = s.falling+math.Abs(more.falling), s.rising+math.Abs(more.rising), s.checker+more.checker
	s.level, s.chance = s.level+more.level, s.chance+more.chance
}

func sumCells(r run, width int) (s cellSums) {
	at := func(i int) float64 { return float64(r.levels[i]) }
	overCorners := func(i int) float64 { return at(i) - (at(i-width-1)+at(i-width+1)+at(i+width-1)+at(i+width+1))/4 }
	pair, squares := 2*width, 0.0
	for top := 2*pair - int(r.first%int64(pair)); top+pair <= len(r.levels); top += pair {
		for i := top + 2; i < top+width-2; i += 2 {
			falling, rising := overCorners(i), overCorners(i+1)
			s.falling, s.rising, squares = s.falling+falling, s.rising+rising, squares+falling*falling+rising*rising
			s.checker += (at(i) + at(i+width+1) - at(i+1) - at(i+width)) / 2
			s.level += at(i)
		}
	}
	s.chance = 3 * math.Sqrt(squares)
	return s
}

// isMosaicInStrips finds one that cancels over the whole file, as it does if the
// frames have an odd height, and so the rows' colours change places with each.
func isMosaicInStrips(runs []run, width int) bool {
	const stripRows = 16
	return share(cutEvery(runs, stripRows*width), func(strip run) bool {
		pixel, isSure := findMosaic([]run{strip}, width)
		return pixel.IsBayer() && isSure
	}) > 0.5
}

// cutEvery cuts runs at each multiple of so many pixels, from which the pieces then count theirs.
func cutEvery(runs []run, pixels int) (pieces []run) {
	for _, r := range runs {
		first, rest := int(r.first%int64(pixels)), r.levels
		for len(rest) > 0 {
			length := min(len(rest), pixels-first)
			pieces = append(pieces, run{int64(first), rest[:length]})
			first, rest = 0, rest[length:]
		}
	}
	return pieces
}
