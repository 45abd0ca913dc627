package container

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"

	"example.org/jlx/container/internal/avi"
	"example.org/jlx/container/internal/cine"
	"example.org/jlx/container/internal/npy"
	"example.org/jlx/container/internal/phantom"
	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/raw"
	"example.org/jlx/container/internal/seq"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/ser"
	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/container/internal/unread"
	"example.org/jlx/container/internal/video"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/jlx1"
	"example.org/jlx/internal/format/jlx2"
)

// headSize is the most bytes that a format is recognised by.
const headSize = 1024

// A format is a kind of file that begins with a signature.
type format struct {
	recognise func(head []byte) bool
	// open returns a source that owns f. If it fails, the caller closes f and
	// adds its name to the error.
	open func(ctx context.Context, f *storage.File, options Options) (frame.Source, error)
}

// formats are asked in order. JLX2 comes first, since it is recognised even with
// its first bytes damaged, and SER last, since it needs no signature.
var formats = []format{
	{jlx2.Recognise, openJLX(jlx2.Open)},
	{jlx1.Recognise, openJLX(jlx1.Open)},
	{cine.Recognise, func(_ context.Context, f *storage.File, _ Options) (frame.Source, error) {
		return cine.Open(f)
	}},
	{seq.Recognise, func(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
		return seq.Open(ctx, f)
	}},
	{tiff.Recognise, func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		return tiff.Open(ctx, f, o.pictures())
	}},
	{still.Recognise, func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		return sequence.OpenImage(ctx, f, o.pictures())
	}},
	{npy.Recognise, func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		return npy.Open(ctx, f, o.Series)
	}},
	{avi.Recognise, openAVI},
	{video.Recognise, openVideo},
	{ser.Recognise, func(_ context.Context, f *storage.File, o Options) (frame.Source, error) {
		return ser.Open(f, map[ByteOrder]binary.ByteOrder{LittleEndian: binary.LittleEndian, BigEndian: binary.BigEndian}[o.ByteOrder])
	}},
}

// read opens f, and fails if the drive did meanwhile.
func (format *format) read(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	src, err := format.open(ctx, f, options)
	if failure := f.Failure(); failure != nil {
		return nil, failure
	}
	return src, err
}

func recognise(head []byte) *format {
	for i := range formats {
		if formats[i].recognise(head) {
			return &formats[i]
		}
	}
	return nil
}

func openFile(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	head, err := f.Head(headSize)
	if !jlx2.Recognise(head) && hasLostItsStart(f, head) {
		return openHeadless(ctx, f, options, head)
	}
	if err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, storage.Damaged("the file is empty; copy or save the recording again")
	}
	return openByHead(ctx, f, options, head)
}

func openByHead(ctx context.Context, f *storage.File, options Options, head []byte) (frame.Source, error) {
	// Bare pixels can begin like anything, so a .mraw is asked about first.
	if holdings.IsMRAW(f.Path) {
		if header, err := photron.Beside(f.Path); err != nil {
			return nil, err
		} else if header != nil {
			return header.OpenMRAW(f)
		}
	}
	if phantom.Recognise(f.Path, head) {
		return openPhantomHeader(ctx, f, options)
	}
	format := recognise(head)
	if format == nil {
		format = recogniseLaboratory(f, head)
	}
	switch {
	case format != nil:
		return openKnown(ctx, f, format, options)
	case photron.Recognise(head):
		return openHeader(ctx, f, options)
	case options.Width != 0 || options.Height != 0:
		return raw.Open(f, options.bare())
	case holdings.IsMRAW(f.Path):
		return nil, &bare.UnknownError{Path: f.Path, Err: storage.Unsupported(
			"a .mraw has no header of its own; put its .cih or .cihx beside it under the same name, or give --size WxH and --bits N")}
	case bytes.HasPrefix(head, []byte("\xff\x0a")) || bytes.HasPrefix(head, []byte("\x00\x00\x00\x0cJXL \r\n\x87\n")):
		return nil, storage.Unsupported("this is a JPEG XL image (.jxl), which is unrelated to JLX recordings (.jlx); convert it to PNG with djxl")
	}
	if err := unread.Refusal(f.Path, head); err != nil {
		return nil, err
	}
	return openUnknown(ctx, f, options)
}

func openKnown(ctx context.Context, f *storage.File, format *format, options Options) (frame.Source, error) {
	src, err := format.read(ctx, f, options)
	switch {
	case err == nil:
		describeByHeaderBeside(src, f.Path)
	// Bare frames may begin with a short signature by chance.
	case options.Width != 0 && cmp.Or(ctx.Err(), f.Failure()) == nil && raw.Fits(f, options.bare()):
		return raw.Open(f, options.bare())
	}
	return src, err
}
