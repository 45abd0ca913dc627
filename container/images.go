package container

import (
	"context"
	"errors"

	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/frame"
)

func openFolder(ctx context.Context, dir string, options Options) (frame.Source, error) {
	names, err := sequence.Folder(dir)
	if err != nil {
		return nil, err
	}
	header, headerErr := photron.ForFolder(dir, names)
	src, err := sequence.Open(ctx, dir, names, options.pictures())
	switch {
	case errors.Is(err, sequence.ErrNoImages) && header != nil:
		return openPixels(ctx, header, options)
	case err != nil:
		return nil, err
	case headerErr != nil:
		warnOfHeader(src.Info(), headerErr)
	case header != nil && header.Pixels().Holds(src.Info().Files):
		header.Describe(src)
	}
	return src, nil
}

func openGlob(ctx context.Context, pattern string, options Options) (frame.Source, error) {
	dir, names, err := sequence.Glob(pattern)
	if err != nil {
		return nil, err
	}
	return sequence.Open(ctx, dir, names, options.pictures())
}
