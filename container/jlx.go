package container

import (
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

func openJLX[R frame.Source](open func(context.Context, blockfile.File) (R, error)) func(context.Context, *storage.File, Options) (frame.Source, error) {
	return func(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
		r, err := open(ctx, f.File)
		if err != nil {
			return nil, err
		}
		return r, nil
	}
}
