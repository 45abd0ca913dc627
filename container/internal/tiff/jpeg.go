package tiff

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/jpeg"
	"io"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/base/units"
)

// maxJPEGTables is more than all the tables of a JPEG take.
const maxJPEGTables = 1 << 14

var startOfImage, endOfImage = []byte("\xff\xd8"), []byte("\xff\xd9")

// A jpegChunks decodes the strips or tiles of a page, each a JPEG of its own.
type jpegChunks struct {
	*page
	// tables are the segments that the chunks leave out.
	tables  []byte
	isYCbCr bool
}

func (p *page) readJPEGTables(d *directory) error {
	isYCbCr, isPlanar := d.value(tagPhotometric, blackIsZero) == yCbCr, d.value(tagPlanar, 1) == 2 && p.samples > 1
	if p.depth != 8 || isYCbCr && isPlanar || !isPlanar && p.samples != 1 && p.samples != 3 {
		return storage.Unsupported("this TIFF has JPEG compression with %s of %d bits; save it with none, LZW, Deflate or Zstandard",
			units.Count(p.samples, "channel"), p.depth)
	}
	tables, err := d.blob(tagJPEGTables, maxJPEGTables)
	tables = bytes.TrimSuffix(bytes.TrimPrefix(bytes.TrimRight(tables, "\x00"), startOfImage), endOfImage)
	p.coder.expand = jpegChunks{p, bytes.Clone(tables), isYCbCr}.expand
	return err
}

// checkJPEG refuses a kind of JPEG that the tags do not tell from the usual one.
func (p *page) checkJPEG() error {
	if p.coder.name != "jpeg" {
		return nil
	}
	chunk := spare.Frame(p.chunkLayout(p.rows(0)))
	defer spare.Return(chunk)
	if err := p.readChunk(context.Background(), chunk, 0); errors.Is(err, frame.ErrUnsupported) {
		return err
	}
	return nil
}

func (j jpegChunks) expand(_ context.Context, dst, src []byte) error {
	whole := func() io.Reader {
		return io.MultiReader(bytes.NewReader(startOfImage), bytes.NewReader(j.tables), bytes.NewReader(bytes.TrimPrefix(src, startOfImage)))
	}
	config, err := jpeg.DecodeConfig(whole())
	if err != nil {
		return unsupportedOrPlain(err)
	}
	// The last strip may be coded at the full height.
	l, rows := picture.LayoutOf(config), len(dst)/j.rowSize()
	if l.Width != j.chunkWidth || l.Stride() != j.rowSize() || l.Height < rows || l.Height > max(j.chunkHeight, 16) {
		return errors.New("its size is not that of its strip or tile")
	}
	img, err := jpeg.Decode(whole())
	if err != nil {
		return unsupportedOrPlain(err)
	}
	l.Height = rows
	// The library takes three components for YCbCr, unless the JPEG itself says otherwise.
	if planes, ok := img.(*image.YCbCr); ok && !j.isYCbCr && !bytes.Contains(src[:min(len(src), 16)], []byte("JFIF")) {
		interleave(&frame.Frame{Layout: l, Pix: dst}, planes)
	} else {
		picture.FromImage(&frame.Frame{Layout: l, Pix: dst}, img)
	}
	return nil
}

func unsupportedOrPlain(err error) error {
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return storage.Unsupported("this TIFF has lossless, arithmetic or other rare JPEG compression (%v); save it with none, LZW, Deflate or Zstandard", err)
	}
	return err
}

func interleave(dst *frame.Frame, planes *image.YCbCr) {
	for y := range dst.Height {
		for x, row := 0, dst.Row(y); x < dst.Width; x++ {
			c := planes.YCbCrAt(x, y)
			row[3*x], row[3*x+1], row[3*x+2] = c.Y, c.Cb, c.Cr
		}
	}
}
