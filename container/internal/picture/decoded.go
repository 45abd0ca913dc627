package picture

import (
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

// Explain gives its kind to an error from a decoder of the standard library.
func Explain(err error) error {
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

// LayoutOf returns the layout of what a decoder of the standard library gives.
func LayoutOf(config image.Config) frame.Layout {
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

func paletteOf(colours color.Palette) *Palette {
	var palette Palette
	for i, c := range colours[:min(len(colours), len(palette))] {
		plain := color.NRGBAModel.Convert(c).(color.NRGBA)
		palette[i] = [3]uint8{plain.R, plain.G, plain.B}
	}
	return &palette
}

// FromImage copies the samples of img to dst. Transparency is left out.
func FromImage(dst *frame.Frame, img image.Image) {
	switch img := img.(type) {
	case *image.Gray:
		packing.Packing{Depth: 8, Stride: img.Stride}.Unpack(dst, img.Pix)
	case *image.Gray16:
		packing.Packing{Depth: 16, BigEndian: true, Stride: img.Stride}.Unpack(dst, img.Pix)
	case *image.Paletted:
		packing.Packing{Depth: 8, Stride: img.Stride}.Unpack(Indices(dst), img.Pix)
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
