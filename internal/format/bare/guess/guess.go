// Package guess finds the size and packing in which a file without a header makes the
// smoothest pictures. It reads a part of the file that does not grow with its length.
package guess

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// ErrNoPictures says that the bytes look like pictures at no size.
var ErrNoPictures = errors.New("no size makes pictures of it")

// SuggestFor is [Suggest] for a file by its path.
func SuggestFor(ctx context.Context, path string) (Suggestion, error) {
	f, err := blockfile.Open(path)
	if err != nil {
		return Suggestion{}, err
	}
	defer f.Close()
	return Suggest(ctx, f)
}

// Suggest fails with [ErrNoPictures], or with an error of the drive or the context.
func Suggest(ctx context.Context, f blockfile.File) (s Suggestion, err error) {
	parts, err := readParts(f)
	if err != nil {
		return s, err
	}
	if len(parts) == 0 || isText(parts[0].data) {
		return s, ErrNoPictures
	}
	form, isSure := findForm(parts)
	s.Spec = form
	s.doubt(Packing, isSure)
	if err := ctx.Err(); err != nil {
		return s, err
	}
	runs := unpackParts(parts, form)
	s.Width, isSure = findWidth(runs)
	if s.Width == 0 {
		return s, ErrNoPictures
	}
	s.doubt(Width, isSure)
	isSureOfColour := true
	if s.Pixel != frame.RGB {
		s.Pixel, isSureOfColour = findMosaic(runs, s.Width)
	}
	isOdd := s.Pixel == frame.Grey && isMosaicInStrips(runs, s.Width)
	if isOdd {
		s.Pixel = frame.BayerGRBG
	}
	band, err := readBand(ctx, f, s.Spec, runs)
	if err != nil {
		return s, err
	}
	band.isOdd = isOdd
	s.Height, s.OtherHeights, isSure = band.findHeight()
	if isOdd {
		s.Pixel, isSureOfColour = findMosaic(cutEvery(runs, s.Width*s.Height), s.Width)
	}
	s.doubt(Colour, isSureOfColour)
	// Frames that end inside a group of packed samples put the next ones out of step, until several together end with one.
	mayEndInGroup := s.Width*pixelBits(s.Spec)%8 != 0
	s.doubt(Height, isSure && !mayEndInGroup && (!isOdd || s.Pixel.IsBayer()))
	s.Spec = withDepth(s.Spec, parts)
	if _, _, err := s.Resolve(); err != nil {
		return s, ErrNoPictures
	}
	return s, ctx.Err()
}

// isText is for tables, whose lines of equal length would pass for rows.
func isText(data []byte) bool {
	isControl := func(b byte) bool { return b < ' ' && b != '\n' && b != '\r' && b != '\t' }
	isHigh := func(b byte) bool { return b > '~' }
	return bytes.Contains(data, []byte{'\n'}) && !slices.ContainsFunc(data, isControl) && share(data, isHigh) < 0.1
}

func share[T any](values []T, has func(T) bool) float64 {
	count := 0
	for _, v := range values {
		if has(v) {
			count++
		}
	}
	return float64(count) / float64(max(len(values), 1))
}
