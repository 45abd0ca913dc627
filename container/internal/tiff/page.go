package tiff

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// The most samples in a pixel, the most strips or tiles in a page, and more
// than any of the compressions can reach.
const (
	maxSamples = 8
	maxChunks  = 1 << 20
	maxRatio   = 3000
)

const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	indexed     = 3
)

// A page is one picture, stored as chunks: strips or tiles.
type page struct {
	*file
	frame.Layout
	depth, samples int
	coder          coder
	predicted      bool
	inverted       bool
	palette        *picture.Palette

	// planes is 1 if a chunk holds all the samples of its pixels.
	planes                  int
	chunkWidth, chunkHeight int
	tiled                   bool
	offsets, sizes          []int64
}

// Parse reads the header of the first page, which stays valid while f is open,
// and reports whether more pages follow.
func Parse(f *storage.File) (p *picture.Picture, more bool, err error) {
	w := storage.NewWindow(f)
	d, _, err := firstPage(f, w)
	if err != nil {
		return nil, false, err
	}
	first, err := d.page(w)
	if err != nil {
		return nil, false, err
	}
	return first.picture(), d.next != 0 && d.load(w, d.next) == nil && !d.isThumbnail(w), nil
}

// Description returns that of the first page, if there is one.
func Description(f *storage.File) string {
	w := storage.NewWindow(f)
	d, _, err := firstPage(f, w)
	if err != nil {
		return ""
	}
	return d.text(w, tagDescription)
}

// firstPage returns the first directory that is no thumbnail, and its offset.
func firstPage(f *storage.File, w *storage.Window) (d *directory, offset int64, err error) {
	const maxThumbnails = 16
	t, err := parseHeader(f)
	if err != nil {
		return nil, 0, err
	}
	d = &directory{file: t, next: t.first}
	for range maxThumbnails {
		offset = d.next
		if err := d.load(w, offset); err != nil || !d.isThumbnail(w) || d.next == 0 {
			return d, offset, err
		}
	}
	return nil, 0, storage.Unsupported("this TIFF holds only thumbnails")
}

func (p *page) picture() *picture.Picture {
	return &picture.Picture{Layout: p.Layout, Format: "tiff", Codec: p.coder.name, Decode: p.decode, Place: p.place}
}

func (d *directory) isThumbnail(w *storage.Window) bool {
	const reduced, mask = 1, 4
	return d.value(w, tagKind, 0)&(reduced|mask) != 0
}

func (d *directory) page(w *storage.Window) (*page, error) {
	p := &page{file: d.file, depth: d.value(w, tagBits, 1), samples: d.value(w, tagSamples, 1), planes: 1}
	p.Layout = frame.Layout{Width: d.value(w, tagWidth, 0), Height: d.value(w, tagHeight, 0), Bits: p.depth, Pixel: frame.Grey}
	for _, read := range []func(*directory, *storage.Window) error{p.readCoding, p.readColours, p.readChunks} {
		if err := read(d, w); err != nil || d.unread != nil {
			return nil, cmp.Or(d.unread, err)
		}
	}
	return p, nil
}

func (p *page) readCoding(d *directory, w *storage.Window) error {
	const advice = "; save it as unsigned integers of up to 16 bits"
	compression, predictor := d.value(w, tagCompression, 1), d.value(w, tagPredictor, 1)
	p.coder = coders[compression]
	p.predicted = predictor == 2 && p.coder.predicts
	switch format := d.value(w, tagSampleFormat, 1); {
	case format == 2:
		return storage.Unsupported("this TIFF has signed samples" + advice)
	case format != 1 && format != 4:
		return storage.Unsupported("this TIFF has floating-point samples" + advice)
	case p.depth > 16:
		return storage.Unsupported("this TIFF has samples of %d bits"+advice, p.depth)
	case p.coder.name == "":
		return storage.Unsupported("this TIFF has %s compression; save it with none, LZW, Deflate or PackBits",
			cmp.Or(foreignCoders[compression], fmt.Sprint("type ", compression)))
	case p.coder.predicts && predictor > 2, p.predicted && p.depth%8 != 0:
		return storage.Unsupported("this TIFF has predictor %d on samples of %d bits; save it without a predictor", predictor, p.depth)
	case d.value(w, tagFillOrder, 1) == 2:
		return storage.Unsupported("this TIFF has the bits of each byte reversed (fill order 2)")
	}
	return nil
}

func (p *page) readColours(d *directory, w *storage.Window) error {
	photometric := d.value(w, tagPhotometric, blackIsZero)
	switch {
	case p.samples < 1 || p.samples > maxSamples || photometric == rgb && p.samples < 3:
		return storage.Unsupported("this TIFF has %d samples a pixel", p.samples)
	case photometric == rgb:
		p.Pixel = frame.RGB
	case photometric == indexed && p.depth >= 1 && p.depth <= 8:
		return p.readPalette(d, w)
	case photometric != whiteIsZero && photometric != blackIsZero:
		return storage.Unsupported("this TIFF has photometric interpretation %d at %d bits; save it as grey or RGB", photometric, p.depth)
	case p.samples > 2:
		return storage.Unsupported("this TIFF has %d grey samples a pixel; save one channel, or RGB", p.samples)
	}
	p.inverted = photometric == whiteIsZero
	return nil
}

func (p *page) readPalette(d *directory, w *storage.Window) error {
	colours := 1 << p.depth
	values, err := d.numbers(w, tagPalette, 3*colours)
	if err != nil {
		return err
	}
	// Some writers put 8-bit colours in the 16-bit fields.
	shift := 8
	if slices.Max(values) < 256 {
		shift = 0
	}
	p.palette = new(picture.Palette)
	for i, v := range values {
		p.palette[i%colours][i/colours] = uint8(v >> shift)
	}
	p.Bits, p.Pixel = 8, p.palette.Pixel()
	return nil
}

func (p *page) readChunks(d *directory, w *storage.Window) (err error) {
	if err := p.Validate(); err != nil {
		return err
	}
	if d.value(w, tagPlanar, 1) == 2 {
		p.planes = p.samples
	}
	offsets, sizes := tagStripOffsets, tagStripSizes
	p.chunkWidth, p.chunkHeight = p.Width, min(cmp.Or(d.value(w, tagStripRows, 0), p.Height), p.Height)
	p.tiled = d.find(tagTileWidth).count > 0
	if p.tiled {
		p.chunkWidth, p.chunkHeight = d.value(w, tagTileWidth, 0), d.value(w, tagTileHeight, 0)
		if d.find(tagTileOffsets).count > 0 {
			offsets, sizes = tagTileOffsets, tagTileSizes
		}
	}
	if min(p.chunkWidth, p.chunkHeight) < 1 || max(p.chunkWidth, p.chunkHeight) > frame.MaxSide+1 ||
		p.chunkLayout(p.chunkHeight).Size() > frame.MaxSize || p.perPlane()*p.planes > maxChunks {
		return storage.Damaged("a picture of %v cannot be stored in strips or tiles of %d×%d", p.Layout, p.chunkWidth, p.chunkHeight)
	}
	if p.offsets, err = d.numbers(w, offsets, p.perPlane()*p.planes); err != nil {
		return err
	}
	if p.coder.expand != nil {
		if p.sizes, err = d.numbers(w, sizes, len(p.offsets)); err != nil {
			return err
		}
	}
	return p.checkChunks()
}

func (p *page) across() int   { return (p.Width + p.chunkWidth - 1) / p.chunkWidth }
func (p *page) perPlane() int { return p.across() * ((p.Height + p.chunkHeight - 1) / p.chunkHeight) }

// rows returns the number of rows in a chunk. The last strip is short, but the
// last tiles are not.
func (p *page) rows(chunk int) int {
	if p.tiled {
		return p.chunkHeight
	}
	return min(p.chunkHeight, p.Height-chunk%p.perPlane()*p.chunkHeight)
}

// chunkLayout treats each sample of a chunk as a grey pixel.
func (p *page) chunkLayout(rows int) frame.Layout {
	return frame.Layout{Width: p.chunkWidth * p.samples / p.planes, Height: rows, Bits: p.depth, Pixel: frame.Grey}
}

func (p *page) rowSize() int { return (p.chunkLayout(1).Width*p.depth + 7) / 8 }

// checkChunks makes sure that the file can hold what the tags claim, and joins
// uncompressed strips that lie end to end.
func (p *page) checkChunks() error {
	joined, total := p.coder.expand == nil && !p.tiled && p.planes == 1, int64(0)
	limit := p.file.Size
	if p.coder.expand != nil {
		limit *= maxRatio
	}
	for i, offset := range p.offsets {
		size := int64(p.rows(i) * p.rowSize())
		joined = joined && offset == p.offsets[0]+total
		stored := size
		total += size
		if p.coder.expand != nil {
			stored = p.sizes[i]
		}
		if !p.Holds(offset, stored) || size > stored*maxRatio || total > limit {
			return storage.Damaged("the file is cut short: it lacks part of a picture of %v", p.Layout)
		}
	}
	if joined {
		p.offsets, p.chunkHeight = p.offsets[:1], p.Height
	}
	return nil
}
