package still

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

// A library is a decoder of the standard library.
type library struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

func parsePNG(f *storage.File) (*picture.Picture, error) {
	const bestDeflate = 1032
	head, err := f.Head(HeadSize)
	if err != nil {
		return nil, err
	}
	depth := max(head.U16(24)&0xff, 1)
	return library{"png", png.DecodeConfig, png.Decode}.parse(f, bestDeflate*8/depth)
}

// JPEG reads the header of a JPEG picture.
func JPEG(f *storage.File) (*picture.Picture, error) {
	// Each block of 8×8 takes at least a bit.
	p, err := library{"jpeg", jpeg.DecodeConfig, jpeg.Decode}.parse(f, 8*8*8)
	if err != nil && isJPEGLS(f) {
		return nil, storage.Unsupported("this is JPEG-LS, which jlx writes for other programs but does not read; PNG and TIFF exports and JLX files open again")
	}
	return p, err
}

// isJPEGLS looks for the frame header of T.87 among the first segments.
func isJPEGLS(f *storage.File) bool {
	const startOfFrame, maxSegments = 0xf7, 64
	at := int64(2)
	for range maxSegments {
		segment, err := f.Bytes(nil, at, 4)
		if err != nil || segment[0] != 0xff {
			break
		}
		if segment[1] == startOfFrame {
			return true
		}
		at += 2 + int64(binary.BigEndian.Uint16(segment[2:]))
	}
	return false
}

// parse refuses a header that claims more pixels a byte than the format can
// reach, since the library allocates for whatever is claimed.
func (lib library) parse(f *storage.File, pixelsPerByte int) (*picture.Picture, error) {
	config, err := lib.config(bufio.NewReader(io.NewSectionReader(f, 0, f.Size)))
	if err != nil {
		return nil, explain(err)
	}
	l := layoutOf(config)
	if err := l.Validate(); err != nil {
		return nil, err
	}
	if int64(l.Width*l.Height) > f.Size*int64(pixelsPerByte) {
		return nil, tooShort(l)
	}
	return &picture.Picture{Layout: l, Format: lib.name, Codec: lib.name, Decode: func(_ context.Context, dst *frame.Frame) error {
		img, err := lib.decode(bufio.NewReaderSize(io.NewSectionReader(f, 0, f.Size), 1<<16))
		if err != nil {
			return explain(err)
		}
		if img.Bounds() != image.Rect(0, 0, l.Width, l.Height) {
			return storage.Damaged("the picture changed while it was being read")
		}
		convert(dst, img)
		return nil
	}}, nil
}

func explain(err error) error {
	_, isPNG := errors.AsType[png.UnsupportedError](err)
	_, isJPEG := errors.AsType[jpeg.UnsupportedError](err)
	_, isSystem := errors.AsType[*fs.PathError](err)
	switch {
	case isPNG || isJPEG:
		return storage.Unsupported("%v", err)
	case isSystem:
		return blockfile.Cause(err)
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return storage.Damaged("the picture is cut short")
	}
	return storage.Damaged("%v", err)
}

func layoutOf(config image.Config) frame.Layout {
	l := frame.Layout{Width: config.Width, Height: config.Height, Bits: 8, Pixel: frame.RGB}
	if colours, ok := config.ColorModel.(color.Palette); ok {
		l.Pixel = paletteOf(colours).Pixel()
		return l
	}
	switch config.ColorModel {
	case color.GrayModel:
		l.Pixel = frame.Grey
	case color.Gray16Model:
		l.Bits, l.Pixel = 16, frame.Grey
	case color.RGBA64Model, color.NRGBA64Model:
		l.Bits = 16
	}
	return l
}

func paletteOf(colours color.Palette) *picture.Palette {
	var palette picture.Palette
	for i, c := range colours[:min(len(colours), len(palette))] {
		plain := color.NRGBAModel.Convert(c).(color.NRGBA)
		palette[i] = [3]uint8{plain.R, plain.G, plain.B}
	}
	return &palette
}

// convert copies the samples of img to dst. Transparency is left out.
func convert(dst *frame.Frame, img image.Image) {
	switch img := img.(type) {
	case *image.Gray:
		packing.Packing{Depth: 8, Stride: img.Stride}.Unpack(dst, img.Pix)
	case *image.Gray16:
		packing.Packing{Depth: 16, BigEndian: true, Stride: img.Stride}.Unpack(dst, img.Pix)
	case *image.Paletted:
		packing.Packing{Depth: 8, Stride: img.Stride}.Unpack(picture.Indices(dst), img.Pix)
		paletteOf(img.Palette).Apply(dst)
	case *image.RGBA:
		dropAlpha(dst, img.Pix, img.Stride)
	case *image.NRGBA:
		dropAlpha(dst, img.Pix, img.Stride)
	case *image.RGBA64:
		dropAlpha(dst, img.Pix, img.Stride)
	case *image.NRGBA64:
		dropAlpha(dst, img.Pix, img.Stride)
	case *image.YCbCr:
		convertYCbCr(dst, img)
	default:
		for y := range dst.Height {
			for x, row := 0, dst.Row(y); x < dst.Width; x++ {
				r, g, b, _ := img.At(x, y).RGBA()
				row[3*x], row[3*x+1], row[3*x+2] = uint8(r>>8), uint8(g>>8), uint8(b>>8)
			}
		}
	}
}

func convertYCbCr(dst *frame.Frame, img *image.YCbCr) {
	for y := range dst.Height {
		row := dst.Row(y)
		for x, luma := range img.Y[img.YOffset(0, y):][:dst.Width] {
			c := img.COffset(x, y)
			row[3*x], row[3*x+1], row[3*x+2] = color.YCbCrToRGB(luma, img.Cb[c], img.Cr[c])
		}
	}
}

// dropAlpha copies the first channels of pixels that have four, big-endian.
func dropAlpha(dst *frame.Frame, pix []byte, stride int) {
	size := dst.SampleBytes()
	kept, swap := dst.Channels()*size, size-1
	for y := range dst.Height {
		for to, from := dst.Row(y), pix[y*stride:]; len(to) > 0; to, from = to[kept:], from[4*size:] {
			for i := range kept {
				to[i] = from[i^swap]
			}
		}
	}
}
