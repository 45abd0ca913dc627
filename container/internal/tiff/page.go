package tiff

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// maxSamples is the most samples in a pixel.
const maxSamples = 8

// The photometric interpretations.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	indexed     = 3
	yCbCr       = 6
	mosaic      = 32803
	linearRaw   = 34892
)

// The predictors.
const (
	noPredictor    = 1
	horizontal     = 2
	floatPredictor = 3
)

// A page is one picture, stored as chunks: strips or tiles.
type page struct {
	*file
	frame.Layout
	depth, samples int
	sampleType     picture.SampleType
	coder          coder
	// isLossless says that each chunk is a lossless JPEG.
	isLossless  bool
	predictor   int
	orientation picture.Orientation

	inverted bool
	palette  *picture.Palette
	// linear is nil, or gives the sample for each stored code.
	linear []uint16
	// unusedTable says that the page has a colour table that is not applied.
	unusedTable bool

	// planes is 1 if a chunk holds all the samples of its pixels.
	planes                  int
	chunkWidth, chunkHeight int
	tiled                   bool
	offsets, sizes          []int64
}

func (d *directory) page() (*page, error) {
	p := &page{file: d.file, depth: d.value(tagBits, 1), samples: d.value(tagSamples, 1), planes: 1}
	p.Layout = frame.Layout{Width: d.value(tagWidth, 0), Height: d.value(tagHeight, 0), Bits: p.depth, Pixel: frame.Grey}
	p.orientation = picture.Orientation(d.value(tagOrientation, int(d.orientation)))
	for _, read := range []func(*directory) error{p.readSampleType, p.readCoding, p.readColours, p.readChunks, p.checkLossless} {
		if err := read(d); err != nil || d.unread != nil {
			return nil, cmp.Or(d.unread, err)
		}
	}
	return p, nil
}

func (t *file) pageAt(offset int64) (*page, error) {
	d, err := t.directoryAt(offset)
	if err != nil {
		return nil, err
	}
	return d.page()
}

func (p *page) picture() *picture.Picture {
	made := &picture.Picture{Layout: p.Layout, Orientation: p.orientation, Format: "tiff", Codec: p.coder.name, Place: p.place}
	if p.isDNG {
		made.Format = "dng"
	}
	switch {
	case p.linear != nil:
		made.SetCodes(picture.Codes{Bits: p.depth, Table: p.linear, Decode: p.decodeCodes})
	case p.sampleType == 0:
		made.Decode = p.decode
	default:
		made.Values = picture.Values{Type: p.sampleType, Read: p.readColourSamples}
	}
	if p.samples > p.storedChannels() {
		made.Transparent = p.isTransparent
	}
	return made
}

// storedChannels returns the number of samples in a pixel that make its colour.
func (p *page) storedChannels() int {
	if p.palette != nil {
		return 1
	}
	return p.Channels()
}

// The sample formats.
const (
	unsigned      = 1
	signed        = 2
	floatingPoint = 3
	untyped       = 4
)

var sampleTypes = map[[2]int]picture.SampleType{
	{signed, 8}: picture.Int8, {signed, 16}: picture.Int16, {signed, 32}: picture.Int32, {unsigned, 32}: picture.Uint32,
	{floatingPoint, 16}: picture.Float16, {floatingPoint, 32}: picture.Float32, {floatingPoint, 64}: picture.Float64,
}

func (p *page) readSampleType(d *directory) error {
	format := d.value(tagSampleFormat, unsigned)
	if format == untyped {
		format = unsigned
	}
	if format == unsigned && p.depth >= 1 && p.depth <= 16 {
		return nil
	}
	p.sampleType, p.Bits = sampleTypes[[2]int{format, p.depth}], min(p.depth, 16)
	if p.sampleType == 0 {
		kind := cmp.Or(map[int]string{unsigned: "unsigned", signed: "signed", floatingPoint: "floating-point"}[format], "complex")
		return storage.Unsupported("this TIFF has %s samples of %d bits; save it as 16-bit integers or 32-bit floats", kind, p.depth)
	}
	return nil
}

func (p *page) readCoding(d *directory) error {
	compression := d.value(tagCompression, 1)
	p.coder, p.predictor = coders[compression], noPredictor
	if p.coder.predicts {
		p.predictor = max(d.value(tagPredictor, noPredictor), noPredictor)
	}
	if p.isDNG {
		if err := p.readDNGCoding(d, compression); err != nil {
			return err
		}
	}
	switch {
	case p.coder.name == "":
		return storage.Unsupported("this TIFF has %s compression; save it with none, LZW, Deflate or Zstandard",
			cmp.Or(foreignCoders[compression], fmt.Sprint("type ", compression)))
	case p.predictor > floatPredictor, p.predictor != noPredictor && p.depth%8 != 0:
		return storage.Unsupported("this TIFF has predictor %d on samples of %d bits; save it without a predictor", p.predictor, p.depth)
	case d.value(tagFillOrder, 1) == 2:
		return storage.Unsupported("this TIFF has the bits of each byte reversed (fill order 2)")
	case d.value(tagImageDepth, 1) > 1:
		return storage.Unsupported("this TIFF holds a volume in one page; save each slice as a page")
	case p.coder.name == "jpeg":
		return p.readJPEGTables(d)
	}
	return nil
}

func (p *page) readColours(d *directory) error {
	photometric := d.value(tagPhotometric, blackIsZero)
	isColour := photometric == rgb || photometric == yCbCr && p.coder.name == "jpeg" || photometric == linearRaw && p.samples == 3
	switch {
	case p.samples < 1 || p.samples > maxSamples || isColour && p.samples < 3:
		return storage.Unsupported("this TIFF has %d samples a pixel", p.samples)
	case isColour:
		p.Pixel = frame.RGB
	case !slices.Contains([]int{whiteIsZero, blackIsZero, indexed, mosaic, linearRaw}, photometric):
		return storage.Unsupported("this TIFF has photometric interpretation %d at %d bits; save it as grey or RGB", photometric, p.depth)
	case photometric == mosaic:
		p.Pixel = d.pattern()
	case photometric == whiteIsZero:
		p.unusedTable = p.tableIsForDisplay || p.sampleType != 0
		p.inverted = !p.unusedTable
	case photometric == indexed:
		return p.readPalette(d)
	}
	return p.readLinearisation(d)
}

func (p *page) readPalette(d *directory) error {
	if p.depth > 8 || p.sampleType != 0 {
		p.unusedTable = true
		return nil
	}
	colours := 1 << p.depth
	values, err := d.numbers(tagPalette, 3*colours)
	if err != nil {
		return err
	}
	// Some writers put 8-bit colours in the 16-bit fields.
	shift := 8
	if slices.Max(values) < 256 {
		shift = 0
	}
	palette := new(picture.Palette)
	for i, v := range values {
		palette[i%colours][i/colours] = uint8(v >> shift)
	}
	if p.tableIsForDisplay {
		p.unusedTable = !palette.IsIdentity()
		return nil
	}
	p.palette, p.Bits, p.Pixel = palette, 8, palette.Pixel()
	return nil
}
