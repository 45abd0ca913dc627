package container

import (
	"bytes"
	"context"

	"example.org/jlx/container/internal/storage"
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

var formats []format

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

func openFolder(context.Context, string, Options) (frame.Source, error) {
	return nil, storage.Unsupported("folders")
}

func openGlob(context.Context, string, Options) (frame.Source, error) {
	return nil, storage.Unsupported("globs")
}
