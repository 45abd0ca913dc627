package still

import (
	"bytes"
	"context"
	"encoding/binary"
	"image/jpeg"

	"example.org/jlx/container/internal/jpegdecoder"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// The markers of JPEG's segments.
const (
	firstRestart = 0xd0
	lastRestart  = 0xd7
	startOfImage = 0xd8
	endOfImage   = 0xd9
	startOfScan  = 0xda
	jfifSegment  = 0xe0
	exifSegment  = 0xe1
	mpfSegment   = 0xe2
	jpegLSFrame  = 0xf7
)

var jpegLibrary = library{"jpeg", jpeg.DecodeConfig, jpeg.Decode, jpegdecoder.Decode}

// JPEG reads the header of a JPEG picture that is a frame of some other format,
// which is to say how it is turned.
func JPEG(f *storage.File) (*picture.Picture, error) { return tail{f, 0}.jpeg() }

func (t tail) jpeg() (*picture.Picture, error) {
	// Each block of 8×8 takes at least a bit.
	p, err := jpegLibrary.parse(t, 8*8*8)
	if err == nil {
		// ffmpeg writes grey as YCbCr.
		p.TryGrey = func(ctx context.Context, dst *frame.Frame) bool { return jpegLibrary.tryOwn(ctx, dst, t) }
	}
	if err != nil && t.jpegSegments().isJPEGLS {
		return nil, storage.Unsupported("this is JPEG-LS, which jlx writes for other programs but does not read; PNG and TIFF exports and JLX files open again")
	}
	return p, err
}

func parseJPEG(t tail) (*header, error) {
	p, err := t.jpeg()
	if err != nil {
		return nil, err
	}
	segments := t.jpegSegments()
	p.Orientation = segments.exif.Orientation()
	h := &header{Picture: p, pixelSize: segments.pixelSize, findEnd: t.jpegEnd}
	h.describe = func(_ context.Context, stack *picture.Stack) error {
		segments.exif.Describe(stack)
		if segments.isMultiPicture && t.isFollowed() {
			stack.Omit("the other pictures in this multi-picture JPEG, such as a preview or a second view", "")
			stack.Pages = onlyFirst()
		}
		start, _ := t.head(frametag.MaxSize)
		if tag, ok := frametag.FromJPEG(start); ok && !t.isFollowed() {
			stack.Tags = new(picture.Tags)
			stack.Tags.Add(tag)
		}
		return nil
	}
	return h, nil
}

func (t tail) isFollowed() bool {
	end, err := t.jpegEnd()
	return err == nil && end < t.file.Size
}

func onlyFirst() *stream {
	s := new(stream)
	s.starts.Add(0)
	return s
}

// jpegSegments is what the segments before the first scan say.
type jpegSegments struct {
	exif                     tiff.Exif
	pixelSize                picture.PixelSize
	isJPEGLS, isMultiPicture bool
}

func (t tail) jpegSegments() (found jpegSegments) {
	const maxSegments = 256
	w, at := storage.NewWindow(t.file), t.start+2
	for range maxSegments {
		head, err := w.Bytes(at, 4)
		if err != nil || head[0] != 0xff || head[1] == startOfScan {
			break
		}
		marker, size := head[1], int(binary.BigEndian.Uint16(head[2:]))
		found.isJPEGLS = found.isJPEGLS || marker == jpegLSFrame
		if marker >= jfifSegment && marker <= mpfSegment && size > 2 {
			body, _ := w.Bytes(at+4, size-2)
			found.add(marker, body)
		}
		at += 2 + int64(size)
	}
	return found
}

func (s *jpegSegments) add(marker byte, body []byte) {
	switch {
	case marker == jfifSegment && bytes.HasPrefix(body, []byte("JFIF\x00")) && len(body) >= 12:
		s.pixelSize = density(int(binary.BigEndian.Uint16(body[8:])), int(binary.BigEndian.Uint16(body[10:])), body[7] != 0)
	case marker == exifSegment && bytes.HasPrefix(body, []byte(exifPrefix)) && s.exif == tiff.Exif{}:
		s.exif = tiff.ParseExif(bytes.Clone(body[len(exifPrefix):]))
	case marker == mpfSegment && bytes.HasPrefix(body, []byte("MPF\x00")):
		s.isMultiPicture = true
	}
}

const exifPrefix = "Exif\x00\x00"

// jpegEnd returns the offset after the marker that ends the picture.
func (t tail) jpegEnd() (int64, error) {
	const stride = 1 << 12
	w := storage.NewWindow(t.file)
	for at := t.start + 2; ; {
		data, err := w.Bytes(at, int(max(min(stride, t.file.Size-at), 2)))
		if err != nil {
			return 0, err
		}
		skipped := bytes.IndexByte(data[:len(data)-1], 0xff)
		if skipped < 0 {
			at += int64(len(data) - 1)
			continue
		}
		at += int64(skipped)
		switch marker := data[skipped+1]; {
		case marker == endOfImage:
			return at + 2, nil
		case marker == startOfImage:
			return at, nil
		case marker == 0 || marker == 0xff || marker >= firstRestart && marker <= lastRestart:
			at++
		default:
			size, err := w.Bytes(at+2, 2)
			if err != nil {
				return 0, err
			}
			at += 2 + int64(binary.BigEndian.Uint16(size))
		}
	}
}
