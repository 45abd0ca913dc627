// Package jpegfile writes 8-bit pictures as JPEG files, for looking at.
package jpegfile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"

	"example.org/jlx/frame"
)

// MaxSide is the most pixels on a side that libjpeg, and so nearly every viewer, opens.
const MaxSide = 65500

// quality keeps the edges of text and of thin lines clean.
const quality = 95

// head is the start of the image, and a JFIF segment that states square pixels.
const head = "\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x02\x00\x00\x01\x00\x01\x00\x00"

// An Encoder keeps its memory between pictures. Its zero value is ready for use.
type Encoder struct {
	colour  image.RGBA
	encoded bytes.Buffer
}

// Append adds the file of a grey or RGB picture, with a comment, to file.
func (e *Encoder) Append(file []byte, picture *frame.Frame, comment string) ([]byte, error) {
	const startOfImage, lengthField = 2, 2
	e.encoded.Reset()
	if err := jpeg.Encode(&e.encoded, e.imageOf(picture), &jpeg.Options{Quality: quality}); err != nil {
		return nil, err
	}
	file = append(file, head+"\xff\xfe"...)
	file = binary.BigEndian.AppendUint16(file, uint16(lengthField+len(comment)))
	file = append(file, comment...)
	return append(file, e.encoded.Bytes()[startOfImage:]...), nil
}

func (e *Encoder) imageOf(picture *frame.Frame) image.Image {
	area := image.Rect(0, 0, picture.Width, picture.Height)
	if picture.Pixel == frame.Grey {
		return &image.Gray{Pix: picture.Pix, Stride: picture.Width, Rect: area}
	}
	if e.colour.Rect != area {
		e.colour = *image.NewRGBA(area)
	}
	for rgb, rgba := picture.Pix, e.colour.Pix; len(rgb) >= 3 && len(rgba) >= 4; rgb, rgba = rgb[3:], rgba[4:] {
		rgba[0], rgba[1], rgba[2], rgba[3] = rgb[0], rgb[1], rgb[2], 0xff
	}
	return &e.colour
}
