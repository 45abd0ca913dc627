package still

import (
	"bufio"
	"context"
	"image"
	"io"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A library is a decoder of the standard library, which takes whatever our own declines.
type library struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	own    func(ctx context.Context, dst *frame.Frame, file []byte) bool
}

// parse refuses a header that claims more pixels a byte than the format can
// reach, since the library allocates for whatever is claimed.
func (lib library) parse(t tail, pixelsPerByte int) (*picture.Picture, error) {
	config, err := lib.config(bufio.NewReader(t.reader()))
	if err != nil {
		return nil, picture.Explain(err)
	}
	l := picture.LayoutOf(config)
	if err := l.Validate(); err != nil {
		return nil, err
	}
	if int64(l.Width*l.Height) > t.size()*int64(pixelsPerByte) {
		return nil, tooShort(l)
	}
	return &picture.Picture{Layout: l, Format: lib.name, Codec: lib.name, Decode: func(ctx context.Context, dst *frame.Frame) error {
		if lib.tryOwn(ctx, dst, t) {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		img, err := lib.image(t, l)
		if err == nil {
			picture.FromImage(dst, img)
		}
		return err
	}}, nil
}

// tryOwn reports whether our own decoder has filled dst.
func (lib library) tryOwn(ctx context.Context, dst *frame.Frame, t tail) (ok bool) {
	// The rest of the file may be many more pictures. One of its own is seldom larger than this.
	const maxNotes = 1 << 17
	size := min(t.size(), int64(2*dst.Size()+maxNotes))
	err := t.withBytes(t.start, int(size), func(file []byte) error {
		ok = lib.own(ctx, dst, file)
		return nil
	})
	return ok && err == nil
}

func (lib library) image(t tail, l frame.Layout) (image.Image, error) {
	img, err := lib.decode(bufio.NewReaderSize(t.reader(), 1<<16))
	if err != nil {
		return nil, picture.Explain(err)
	}
	if img.Bounds() != image.Rect(0, 0, l.Width, l.Height) {
		return nil, storage.Damaged("the picture changed while it was being read")
	}
	return img, nil
}

// density returns the pixel size that JFIF or pHYs gives. Where those have no
// unit, ffmpeg writes the pixel's own sides in their place, in lowest terms.
func density(across, down int, hasUnit bool) picture.PixelSize {
	if !hasUnit && picture.CommonDivisor(across, down) == 1 {
		return picture.PixelSize{Width: float64(across), Height: float64(down)}
	}
	return picture.Density(float64(across), float64(down))
}
