package container

import (
	"bytes"
	"context"

	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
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

var formats = []format{
	{tiff.Recognise, func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		return tiff.Open(ctx, f, o.Colour)
	}},
	{still.Recognise, func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		return sequence.OpenImage(ctx, f, o.Colour)
	}},
}

func openFile(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	head, err := f.Head(headSize)
	if err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, storage.Damaged("the file is empty; copy or save the recording again")
	}
	for _, format := range formats {
		if format.recognise(head) {
			return format.open(ctx, f, options)
		}
	}
	if bytes.HasPrefix(head, []byte("\xff\x0a")) || bytes.HasPrefix(head, []byte("\x00\x00\x00\x0cJXL \r\n\x87\n")) {
		return nil, storage.Unsupported("this is a JPEG XL image (.jxl), which is unrelated to JLX recordings (.jlx); convert it to PNG with djxl")
	}
	return nil, storage.Unsupported("this is not a recording in any known format")
}

func openFolder(ctx context.Context, dir string, options Options) (frame.Source, error) {
	names, err := sequence.Folder(dir)
	if err != nil {
		return nil, err
	}
	return sequence.Open(ctx, dir, names, options.Colour)
}

func openGlob(ctx context.Context, pattern string, options Options) (frame.Source, error) {
	dir, names, err := sequence.Glob(pattern)
	if err != nil {
		return nil, err
	}
	return sequence.Open(ctx, dir, names, options.Colour)
}
