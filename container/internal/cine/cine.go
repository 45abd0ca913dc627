// Package cine reads the .cine files of Phantom cameras.
package cine

import (
	"bytes"
	"cmp"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// The fields of the file header.
const (
	headerSize    = 44
	atCompression = 4
	atVersion     = 6
	atTotalCount  = 12
	atFirstNumber = 16
	atCount       = 20
	atBitmap      = 24
	atSetup       = 28
	atPositions   = 32
	atTrigger     = 36
)

// The fields of the bitmap header.
const (
	bitmapSize  = 40
	atWidth     = 4
	atHeight    = 8
	atBitCount  = 14
	atPacking   = 16
	atImageSize = 20
)

// Recognise reports whether head is the start of a cine file.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("CI\x2c\x00")) }

// A file is a cine whose three headers have been read.
type file struct {
	*storage.File
	header, bitmap, setup storage.Record
	positions             *storage.Table
}

// Open reads the headers of a cine file.
func Open(f *storage.File) (frame.Source, error) {
	c, info := &file{File: f}, f.Facts("cine")
	if err := c.readHeaders(); err != nil {
		return nil, err
	}
	p, err := c.picture(info)
	if err != nil {
		return nil, err
	}
	first, _ := c.image(0)
	p.Stride = cmp.Or(blocks.Stride(p, info.Layout, first.size), blocks.Stride(p, info.Layout, c.bitmap.U32(atImageSize)))
	locate := c.locator(p.Size(info.Layout))
	held := storage.Held(c.positions.Len(), func(index int) bool { _, err := locate(index); return err != nil })
	if err := info.Count(int64(c.header.U32(atCount)), int64(held)); err != nil {
		return nil, err
	}
	c.describe(info)
	c.readLevels(info, p)
	if err := c.readTimes(info); err != nil {
		return nil, err
	}
	return blocks.Packed(f, info, p, locate), nil
}

func (c *file) readHeaders() (err error) {
	if c.header, err = c.Bytes(nil, 0, headerSize); err != nil {
		return err
	}
	if c.bitmap, err = c.Bytes(nil, int64(c.header.U32(atBitmap)), bitmapSize); err != nil {
		return err
	}
	start := int64(c.header.U32(atSetup))
	if c.setup, err = c.Bytes(nil, start, atLength+2); err != nil {
		return err
	}
	if c.setup.Text(atMark, 2) == "ST" {
		length := min(int64(c.setup.U16(atLength)), c.Size-start)
		if room := int64(c.header.U32(atPositions)) - start; room > 0 {
			length = min(length, room)
		}
		if c.setup, err = c.Bytes(nil, start, int(length)); err != nil {
			return err
		}
	}
	width := 8
	if version := c.header.U16(atVersion); version == 0 {
		width = 4
	} else if version != 1 {
		return storage.Unsupported("this cine has version %d, and only 0 and 1 are known", version)
	}
	c.positions = storage.NewTable(c.File, int64(c.header.U32(atPositions)), c.header.U32(atCount), width)
	return nil
}

// picture sets the layout, and returns the packing but for its stride.
func (c *file) picture(info *storage.Facts) (packing.Packing, error) {
	stored, p, err := c.samples()
	if err != nil {
		return p, err
	}
	if stored.Pixel == frame.Grey {
		if stored.Pixel, err = c.mosaic(); err != nil {
			return p, err
		}
	}
	// The mosaic is named for the picture with its top row first, so the order
	// of the rows counts only after the camera's own flips have been applied.
	bottomUp := p.FlipV
	p.FlipH, p.FlipV = c.setup.U32(atFlipH) != 0, c.setup.U32(atFlipV) != 0
	if angle := c.setup.I32(atRotate); angle%90 == 0 {
		p = p.Rotate(-angle / 90)
	} else {
		info.Warn("the rotation of %d° that the file asks for is not applied", angle)
	}
	info.Layout = p.Upright(stored)
	p.FlipV = p.FlipV != bottomUp
	return p, p.Validate(info.Layout)
}

func (c *file) samples() (l frame.Layout, p packing.Packing, err error) {
	const unpacked, packed10, packed12 = 0, 256, 1024
	l = frame.Layout{Width: c.bitmap.I32(atWidth), Height: c.bitmap.I32(atHeight), Bits: 8, Pixel: frame.Grey}
	bitCount, kind := c.bitmap.U16(atBitCount), c.bitmap.U32(atPacking)
	if bitCount == 24 || bitCount == 48 {
		l.Pixel, p.BGR, bitCount = frame.RGB, true, bitCount/3
	}
	switch {
	case kind == packed10:
		l.Bits, p.Depth, p.Companded = packing.LinearBits, 10, true
	case kind == packed12:
		l.Bits, p.Depth = 12, 12
	case kind != unpacked:
		err = storage.Unsupported("this cine has packing %d; save it again uncompressed, or packed to 10 or 12 bits", kind)
	case bitCount == 8 || bitCount == 16:
		l.Bits, p.Depth, p.FlipV = bitCount, bitCount, true
		if stated := c.setup.U32(atRealBits); stated > 8 && stated < bitCount {
			l.Bits = stated
		}
	default:
		err = storage.Unsupported("this cine has %d bits a pixel, where 8, 16, 24 and 48 are known", bitCount)
	}
	if compression := c.header.U16(atCompression); compression == 1 {
		err = storage.Unsupported("this cine is JPEG-compressed; save it again from the camera's program as Cine Raw")
	} else if compression > 2 {
		err = storage.Unsupported("this cine has compression %d; save it again as Cine Raw", compression)
	}
	return l, p, err
}

func (c *file) mosaic() (frame.Pixel, error) {
	const raw = 2
	switch cfa := c.setup.U32(atCFA) & 0xffffff; {
	case c.header.U16(atCompression) != raw || cfa == 0:
		return frame.Grey, nil
	case cfa == 3:
		return frame.BayerGBRG, nil
	case cfa == 4:
		return frame.BayerRGGB, nil
	default:
		return "", storage.Unsupported("this cine has colour filter pattern %d, which is not a known Bayer pattern; save it again as an interpolated cine", cfa)
	}
}

// plainAnnotation is the size of one that holds only its own size and the picture's.
const plainAnnotation = 8

// An image is where a frame's pixels begin, and how many bytes they claim to take.
type image struct {
	offset int64
	size   int
	// plain says that its annotation is, which shows that a frame begins here.
	plain bool
}

// image finds a frame's pixels, which follow its annotation.
func (c *file) image(index int) (image, error) {
	if index >= c.positions.Len() {
		return image{}, storage.Damaged("the table of frames is cut short")
	}
	position, err := c.positions.At(index)
	if err != nil {
		return image{}, err
	}
	annotation, err := c.Int(position, 4)
	if err != nil {
		return image{}, err
	}
	if position < headerSize || annotation < plainAnnotation {
		return image{}, storage.Damaged("the table of frames points to byte %d, where no frame begins", position)
	}
	stored, err := c.Int(position+annotation-4, 4)
	return image{position + annotation, int(stored), annotation == plainAnnotation}, err
}

// locator does not rely on a frame's own byte count, in which some cameras leave junk.
func (c *file) locator(size int) func(index int) (int64, error) {
	return func(index int) (int64, error) {
		found, err := c.image(index)
		credible := found.size >= size && c.Holds(found.offset, int64(found.size))
		if err == nil && !credible && !(found.plain && c.Holds(found.offset, int64(size))) {
			err = storage.Damaged("the frame at byte %d claims %d bytes, where a picture takes %d", found.offset, found.size, size)
		}
		return found.offset, err
	}
}
