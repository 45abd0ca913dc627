package container

import (
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/blockfile"
	"example.org/jlx/internal/jlx1"
	"example.org/jlx/internal/jlx2"
)

func init() {
	formats = append(formats,
		// JLX2 comes first, since it is recognised even with its first bytes damaged.
		format{recognise: jlx2.Recognise, open: openJLX(jlx2.Open)},
		format{recognise: jlx1.Recognise, open: openJLX(jlx1.Open)},
	)
}

func openJLX[R frame.Source](open func(context.Context, blockfile.File) (R, error)) func(context.Context, *storage.File, Options) (frame.Source, error) {
	return func(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
		r, err := open(ctx, blockfile.File{ReaderAt: f, Path: f.Path, Size: f.Size})
		if err != nil {
			return nil, err
		}
		return r, nil
	}
}
