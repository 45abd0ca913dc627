package tiff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

var patterns = map[[4]int64]frame.Pixel{
	{0, 1, 1, 2}: frame.BayerRGGB, {1, 0, 2, 1}: frame.BayerGRBG, {1, 2, 0, 1}: frame.BayerGBRG, {2, 1, 1, 0}: frame.BayerBGGR,
}

// pattern returns the Bayer pattern of a mosaic, or grey if it has another.
func (d *directory) pattern() frame.Pixel {
	size, colours := d.list(tagPatternSize, 2), d.list(tagPattern, 5)
	if len(colours) != 4 || len(size) > 0 && !slices.Equal(size, []int64{2, 2}) || patterns[[4]int64(colours)] == "" {
		return frame.Grey
	}
	// The pattern counts from the corner of the active area.
	x, y := patterns[[4]int64(colours)].Red()
	corner := append(d.list(tagActiveArea, 2), 0, 0)
	return frame.Bayer(x+int(corner[1]&1), y+int(corner[0]&1))
}

func (p *page) readLinearisation(d *directory) (err error) {
	if count := d.find(tagLinearisation).count; count > 0 && p.sampleType == 0 {
		p.Bits = 16
		p.linear, err = d.numbers(tagLinearisation, int(min(count, 1<<16)))
	}
	return err
}

// linearise may be given codes that lie at the end of dst's memory.
func linearise[S uint8 | uint16](dst []uint16, codes []S, table []int64) {
	for i, code := range codes {
		dst[i] = uint16(table[min(int(code), len(table)-1)])
	}
}

// describeSensor gives the stack what a raw page p, with the directory d, and
// the file's first directory say of the sensor.
func describeSensor(stack *picture.Stack, p *page, d, head *directory) {
	if d.value(tagPhotometric, blackIsZero) == mosaic && !p.Pixel.IsBayer() {
		stack.Warn("the colour filter is no Bayer pattern of red, green and blue, so the mosaic is shown in grey")
	}
	if p.linear != nil {
		stack.Note("Samples", "the stored codes, made linear by the file's table")
		if len(slices.Compact(slices.Sorted(slices.Values(p.linear)))) < len(p.linear) {
			stack.Inexact = "the DNG's table gives one linear value for several codes"
		}
	}
	if p.sampleType == 0 {
		setLevels(stack.Facts, d)
	}
	if neutral := head.reals(tagNeutral, 3); len(neutral) == 3 && slices.Min(neutral) > 0 && p.Pixel != frame.Grey {
		stack.RedGain, stack.BlueGain = neutral[1]/neutral[0], neutral[1]/neutral[2]
	}
	stack.Note("Active area", words(d.reals(tagActiveArea, 4)))
	if size := d.reals(tagCropSize, 2); len(size) == 2 {
		origin := append(d.reals(tagCropOrigin, 2), 0, 0)
		stack.Note("Crop", fmt.Sprintf("%g×%g at %g, %g; not applied", size[0], size[1], origin[0], origin[1]))
	}
}

func setLevels(info *storage.Facts, d *directory) {
	const maxLevels = 64
	var black, white float64
	blacks := d.reals(tagBlack, maxLevels)
	for _, level := range blacks {
		black += level / float64(len(blacks))
	}
	if whites := d.reals(tagWhite, maxLevels); len(whites) > 0 {
		white = slices.Min(whites)
	}
	if black < 0 || white < 0 || white > math.MaxUint16 || black >= cmp.Or(white, math.MaxUint16) {
		info.Warn("the black level of %g and the white level of %g are impossible, and are not used", black, white)
		return
	}
	info.Black, info.White = uint16(math.Round(black)), uint16(math.Round(white))
	info.Note("Black level", words(slices.Compact(slices.Clone(blacks))))
	info.NoteIf(white > 0, "White level", "%g", white)
	if len(blacks) > 0 && slices.Max(blacks)-slices.Min(blacks) > 1 || d.has(tagRowBlack) || d.has(tagColumnBlack) {
		info.Warn("the black level differs from pixel to pixel; one level of %d is used for them all", info.Black)
	}
}

func words(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") }
