package still

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"image"
	"image/png"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/pngdecoder"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/internal/format/frametag"
)

const pngSignature = pngdecoder.Signature

// maxExif is the most bytes of a PNG's Exif that are read.
const maxExif = 1 << 16

var pngLibrary = library{"png", png.DecodeConfig, png.Decode, pngdecoder.Decode}

// A chunk is the place of a PNG chunk's data.
type chunk struct {
	kind   [4]byte
	offset int64
	size   int
}

func (c chunk) is(kind string) bool { return string(c.kind[:]) == kind }

// end returns the offset after the chunk's checksum.
func (c chunk) end() int64 { return c.offset + int64(c.size) + 4 }

// data returns up to most bytes of the chunk.
func (c chunk) data(f *storage.File, most int) []byte {
	data, _ := f.Bytes(nil, c.offset, min(c.size, most))
	return data
}

// eachChunk calls use with the whole chunks from an offset in the file, while it
// returns true. It returns the offset after IEND, or 0 if that was not reached.
func eachChunk(f *storage.File, at int64, use func(chunk) bool) int64 {
	w := storage.NewWindow(f)
	for {
		head, err := w.Bytes(at, 8)
		if err != nil {
			return 0
		}
		c := chunk{[4]byte(head[4:]), at + 8, int(binary.BigEndian.Uint32(head))}
		switch {
		case c.end() > f.Size || !use(c):
			return 0
		case c.is("IEND"):
			return c.end()
		}
		at = c.end()
	}
}

func parsePNG(t tail) (*header, error) {
	const bestDeflate, depthAt, colourTypeAt, alphaBit = 1032, 24, 25, 4
	head, err := t.head(HeadSize)
	if err != nil {
		return nil, err
	}
	p, err := pngLibrary.parse(t, bestDeflate*8/max(head.U16(depthAt)&0xff, 1))
	if err != nil {
		return nil, err
	}
	h := &header{Picture: p}
	var exif tiff.Exif
	hasAlpha, isAnimated := head[colourTypeAt]&alphaBit != 0, false
	h.end = eachChunk(t.file, t.start+int64(len(pngSignature)), func(c chunk) bool {
		switch {
		case c.is("tRNS"):
			hasAlpha = true
		case c.is("acTL"):
			isAnimated = true
		case c.is("eXIf") && exif == tiff.Exif{}:
			exif = tiff.ParseExif(bytes.TrimPrefix(c.data(t.file, maxExif), []byte(exifPrefix)))
		// ImageMagick keeps the orientation in a chunk of its own.
		case c.is("orNT"):
			p.Orientation = picture.Orientation(append(c.data(t.file, 1), 0)[0])
		case c.is("pHYs"):
			h.pixelSize = pngPixelSize(c.data(t.file, 9))
		}
		return true
	})
	p.Orientation, p.More = cmp.Or(exif.Orientation(), p.Orientation), isAnimated
	if hasAlpha {
		p.Transparent = func(context.Context) (bool, error) {
			img, err := pngLibrary.image(t, p.Layout)
			return err == nil && !isOpaque(img), err
		}
	}
	h.describe = func(ctx context.Context, stack *picture.Stack) error {
		exif.Describe(stack)
		if isAnimated {
			return readAnimation(ctx, stack, t.file, p)
		}
		start, _ := t.head(frametag.MaxSize)
		if tag, ok := frametag.FromPNG(start); ok {
			stack.Tags = new(picture.Tags)
			stack.Tags.Add(tag)
		}
		return nil
	}
	return h, nil
}

func pngPixelSize(data []byte) picture.PixelSize {
	if len(data) < 9 {
		return picture.PixelSize{}
	}
	return density(int(binary.BigEndian.Uint32(data)), int(binary.BigEndian.Uint32(data[4:])), data[8] != 0)
}

func isOpaque(img image.Image) bool { return img.(interface{ Opaque() bool }).Opaque() }
