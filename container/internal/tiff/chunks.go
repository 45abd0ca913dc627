package tiff

import (
	"cmp"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// maxChunks is the most strips or tiles in a page.
const maxChunks = 1 << 20

func (p *page) readChunks(d *directory) (err error) {
	if err := p.Validate(); err != nil {
		return err
	}
	if d.value(tagPlanar, 1) == 2 {
		p.planes = p.samples
	}
	offsets, sizes := tagStripOffsets, tagStripSizes
	p.chunkWidth, p.chunkHeight = p.Width, min(cmp.Or(d.value(tagStripRows, 0), p.Height), p.Height)
	// Some writers store all the rows in one strip, whatever they say of its height.
	if d.find(offsets).count == 1 && !p.coder.compresses() && int64(d.value(sizes, 0)) >= p.storedSize() {
		p.chunkHeight = p.Height
	}
	p.tiled = d.has(tagTileWidth)
	if p.tiled {
		p.chunkWidth, p.chunkHeight = d.value(tagTileWidth, 0), d.value(tagTileHeight, 0)
		if d.has(tagTileOffsets) {
			offsets, sizes = tagTileOffsets, tagTileSizes
		}
	}
	if min(p.chunkWidth, p.chunkHeight) < 1 || max(p.chunkWidth, p.chunkHeight) > frame.MaxSide+1 ||
		p.chunkLayout(p.chunkHeight).Size() > frame.MaxSize || p.perPlane()*p.planes > maxChunks {
		return storage.Damaged("a picture of %v cannot be stored in strips or tiles of %d×%d", p.Layout, p.chunkWidth, p.chunkHeight)
	}
	if p.offsets, err = d.numbers(offsets, p.perPlane()*p.planes); err != nil {
		return err
	}
	if p.coder.compresses() {
		if p.sizes, err = d.numbers(sizes, len(p.offsets)); err != nil {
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

// sampleSize returns the number of bytes in a stored sample once it is unpacked.
func (p *page) sampleSize() int { return (p.depth + 7) / 8 }

func (p *page) rowSamples() int { return p.chunkWidth * p.samples / p.planes }

// chunkLayout treats each sample of a chunk as a grey pixel, or each byte if
// samples are wider than a frame's.
func (p *page) chunkLayout(rows int) frame.Layout {
	if p.depth > 16 {
		return frame.Layout{Width: p.rowSize(), Height: rows, Bits: 8, Pixel: frame.Grey}
	}
	return frame.Layout{Width: p.rowSamples(), Height: rows, Bits: p.depth, Pixel: frame.Grey}
}

func (p *page) rowSize() int { return (p.rowSamples()*p.depth + 7) / 8 }

func (p *page) storedSize() int64 { return int64(p.rowSize() * p.Height) }

// isOneBlock reports whether the page is storedSize bytes at its first offset.
func (p *page) isOneBlock() bool { return !p.coder.compresses() && len(p.offsets) == 1 && !p.tiled }

// checkChunks makes sure that the file can hold what the tags claim, and joins
// uncompressed strips that lie end to end.
func (p *page) checkChunks() error {
	joined, total := !p.coder.compresses() && !p.tiled && p.planes == 1, int64(0)
	for i, offset := range p.offsets {
		size := int64(p.rows(i) * p.rowSize())
		joined = joined && offset == p.offsets[0]+total
		stored := size
		total += size
		if p.coder.compresses() {
			stored = p.sizes[i]
		}
		if !p.Holds(offset, stored) || size > stored*p.coder.ratio || total > p.file.Size*p.coder.ratio {
			return storage.Damaged("the file is cut short: it lacks part of a picture of %v", p.Layout)
		}
	}
	if joined {
		p.offsets, p.chunkHeight = p.offsets[:1], p.Height
	}
	return nil
}
