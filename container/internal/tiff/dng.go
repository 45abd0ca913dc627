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
	const rectangular = 1
	size, colours, planes := d.list(tagPatternSize, 2), d.list(tagPattern, 5), d.list(tagPlaneColours, 4)
	for i, plane := range colours {
		if plane < int64(len(planes)) {
			colours[i] = planes[plane]
		}
	}
	isCell := len(colours) == 4 && (len(size) == 0 || slices.Equal(size, []int64{2, 2})) && d.value(tagPatternLayout, rectangular) == rectangular
	if !isCell || patterns[[4]int64(colours)] == "" {
		return frame.Grey
	}
	// The pattern counts from the corner of the active area.
	x, y := patterns[[4]int64(colours)].Red()
	corner := append(d.list(tagActiveArea, 2), 0, 0)
	return frame.Bayer(x+int(corner[1]&1), y+int(corner[0]&1))
}

func (p *page) readLinearisation(d *directory) error {
	count := d.find(tagLinearisation).count
	if count == 0 || p.sampleType != 0 {
		return nil
	}
	samples, err := d.numbers(tagLinearisation, int(min(count, 1<<16)))
	p.Bits, p.linear = 16, make([]uint16, len(samples))
	for code, sample := range samples {
		p.linear[code] = uint16(sample)
	}
	return err
}

// describeSensor gives the stack what a raw page p, with the directory d, and
// the file's first directory say of the sensor.
func describeSensor(stack *picture.Stack, p *page, d, head *directory) {
	if d.value(tagPhotometric, blackIsZero) == mosaic && !p.Pixel.IsBayer() {
		stack.Warn("the colour filter is no Bayer pattern of red, green and blue, so the mosaic is shown in grey")
	}
	stack.NoteIf(p.linear != nil, "Samples", "%d-bit codes, made linear by the file's table", p.depth)
	if p.sampleType == 0 {
		setLevels(stack.Facts, d)
	}
	if neutral := head.neutral(); len(neutral) == 3 && slices.Min(neutral) > 0 && p.Pixel != frame.Grey {
		stack.RedGain, stack.BlueGain = neutral[1]/neutral[0], neutral[1]/neutral[2]
	}
	stack.Note("Active area", words(d.reals(tagActiveArea, 4)))
	if size := d.reals(tagCropSize, 2); len(size) == 2 {
		origin := append(d.reals(tagCropOrigin, 2), 0, 0)
		stack.Note("Crop", fmt.Sprintf("%g×%g at %g, %g; not applied", size[0], size[1], origin[0], origin[1]))
	}
	stack.NoteIf(d.has(tagOpcodes1) || d.has(tagOpcodes2) || d.has(tagOpcodes3), "Corrections", "listed in the file (opcodes); not applied")
	// The digits are decimal, and the higher bits are flags.
	if code := head.list(tagTimeCode, 4); len(code) == 4 {
		stack.Note("Time code", fmt.Sprintf("%02x:%02x:%02x:%02x", code[3]&0x3f, code[2]&0x7f, code[1]&0x7f, code[0]&0x3f))
	}
}

// neutral returns what the sensor reads of a white thing, or nothing. A file may give
// the light's chromaticity instead, which its colour matrix turns into a reading.
func (d *directory) neutral() []float64 {
	if d.has(tagNeutral) {
		return d.reals(tagNeutral, 3)
	}
	white, matrix := d.reals(tagWhiteXY, 2), d.reals(tagColourMatrix2, 9)
	if len(matrix) == 0 {
		matrix = d.reals(tagColourMatrix1, 9)
	}
	if len(white) < 2 || len(matrix) < 9 {
		return nil
	}
	var reading []float64
	for row := range slices.Chunk(matrix, 3) {
		reading = append(reading, row[0]*white[0]+row[1]*white[1]+row[2]*(1-white[0]-white[1]))
	}
	return reading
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
