package container

import (
	"context"
	"errors"

	"example.org/jlx/container/internal/andor"
	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/holdings"
)

func openFolder(ctx context.Context, dir string, options Options) (frame.Source, error) {
	names, folders, err := sequence.Folder(dir)
	if err != nil {
		return nil, err
	}
	src, err := openHoldings(ctx, dir, names, holdings.Of(dir, names, folders), options)
	if err != nil {
		return nil, err
	}
	if info := storage.FactsOf(src); info != nil {
		sequence.OmitFolders(info, dir, folders)
	}
	return src, nil
}

// openHoldings keeps a stray picture, or one header among others, from standing for a folder of recordings.
func openHoldings(ctx context.Context, dir string, names []string, held holdings.Folder, options Options) (frame.Source, error) {
	if held.IsSpool {
		return andor.OpenSpool(ctx, dir, names)
	}
	if held.Strays || held.Several && holdings.Images.Count(names) == 0 {
		if header, _ := photron.ForFolder(dir, names); held.IsOne && header != nil {
			return openPixels(ctx, header, options)
		}
		return nil, &holdings.NotOneError{Folder: held}
	}
	src, err := openImages(ctx, dir, names, options)
	if errors.Is(err, sequence.ErrNoImages) {
		return nil, &holdings.NotOneError{Folder: held, Cause: err}
	}
	return src, err
}

// openImages opens the images among the files of a folder, or else whatever its
// Photron header describes.
func openImages(ctx context.Context, dir string, names []string, options Options) (frame.Source, error) {
	src, err := sequence.Open(ctx, dir, names, options.pictures())
	if errors.Is(err, sequence.ErrNoImages) {
		if header, _ := photron.ForFolder(dir, names); header != nil {
			return openPixels(ctx, header, options)
		}
	}
	if err != nil {
		return nil, err
	}
	if header, err := photron.ForImages(dir, names, src.Info().Files); err != nil {
		warnOfHeader(src.Info(), err)
	} else if header != nil {
		header.Describe(src)
		return src, nil
	}
	return withPhantomHeader(ctx, src, dir, names, names, options)
}

func openGlob(ctx context.Context, pattern string, options Options) (frame.Source, error) {
	dir, names, err := sequence.Glob(pattern)
	if err != nil {
		return nil, err
	}
	src, err := sequence.Open(ctx, dir, names, options.pictures())
	if err != nil {
		return nil, err
	}
	all, _, _ := sequence.Folder(dir)
	return withPhantomHeader(ctx, src, dir, names, all, options)
}
