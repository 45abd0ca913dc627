package still

import (
	"context"

	"example.org/jlx/container/internal/dib"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

func parseBMP(t tail) (*header, error) {
	const fileHeader = 14
	head, err := t.head(fileHeader + dib.MaxHeader)
	if err != nil {
		return nil, err
	}
	info, offset := head[fileHeader:max(fileHeader, min(head.U32(10), len(head)))], t.start+int64(head.U32(10))
	bitmap, err := dib.Parse(info)
	if err != nil {
		return nil, err
	}
	var h *header
	if bitmap.RunLength {
		h, err = t.runs(bitmap, offset, info.U32(20))
	} else {
		h, err = t.raw("bmp", bitmap.Layout, offset, bitmap.StoredSize(), bitmap.Decode)
	}
	if err != nil {
		return nil, err
	}
	h.Place = func() packing.Place { return bitmap.Place(offset) }
	h.pixelSize = picture.Density(float64(info.I32(24)), float64(info.I32(28)))
	if bitmap.HasSpareBits() {
		h.Transparent = func(context.Context) (found bool, err error) {
			err = t.withBytes(offset, bitmap.StoredSize(), func(stored []byte) error {
				found = bitmap.IsTransparent(stored)
				return nil
			})
			return found, err
		}
	}
	h.describe = func(_ context.Context, stack *picture.Stack) error {
		stack.Note("Samples", bitmap.Widening())
		return nil
	}
	return h, nil
}

// runs returns a run-length coded picture, whose stated size may be 0.
func (t tail) runs(bitmap *dib.Bitmap, offset int64, stated int) (*header, error) {
	// A run takes two bytes for 1 to 255 pixels.
	pixels, held := int64(bitmap.Width*bitmap.Height), t.file.Size-offset
	if held < 2 || pixels > 256*held {
		return nil, tooShort(bitmap.Layout)
	}
	size := min(held, 4*(pixels+int64(bitmap.Height)))
	p := &picture.Picture{Layout: bitmap.Layout, Format: "bmp", Codec: "rle", Decode: func(_ context.Context, dst *frame.Frame) error {
		return t.withBytes(offset, int(size), func(stored []byte) error { return bitmap.DecodeRuns(dst, stored) })
	}}
	if stated == 0 {
		return &header{Picture: p}, nil
	}
	return &header{Picture: p, end: offset + min(int64(stated), held)}, nil
}
