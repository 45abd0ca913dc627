package container

import (
	"context"
	"errors"
	"slices"

	"example.org/jlx/container/internal/phantom"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// openPhantomHeader opens the export that a .chd or .xml describes.
func openPhantomHeader(ctx context.Context, f *storage.File, options Options) (src frame.Source, err error) {
	header, err := phantom.Parse(f)
	if err != nil {
		return nil, err
	}
	f.Close()
	file, dir, names := header.Export()
	if file != "" {
		src, err = openDescribed(ctx, file, options)
		if err == nil {
			header.Describe(src)
		}
		return src, err
	}
	src, err = sequence.Open(ctx, dir, names, options.pictures())
	if errors.Is(err, sequence.ErrNoImages) {
		return nil, storage.Unsupported("this Phantom header has no pixels; put the images or video that were saved with it in its folder, or open the .cine")
	}
	if err != nil {
		return nil, err
	}
	return describeSequence(ctx, src, header, dir, names, options)
}

// phantomExports are the formats of the files that Phantom's program saves with a header.
var phantomExports = []string{"tiff", "dng", "png", "jpeg", "bmp", "avi", "mov"}

// describeByPhantomHeader gives a picture, stack or video the times of the header beside it.
func describeByPhantomHeader(src frame.Source, path string) {
	if !slices.Contains(phantomExports, src.Info().Format) {
		return
	}
	if header, err := phantom.Beside(path); err != nil {
		warnOfHeader(src.Info(), err)
	} else if header != nil {
		header.Describe(src)
	}
}

// withPhantomHeader does so for a sequence, which was opened from some of the names in dir.
// All is every name there.
func withPhantomHeader(ctx context.Context, src frame.Source, dir string, names, all []string, options Options) (frame.Source, error) {
	header, err := phantom.ForImages(dir, all, src.Info().Files[0])
	if err != nil {
		warnOfHeader(src.Info(), err)
	}
	if header == nil {
		return src, nil
	}
	return describeSequence(ctx, src, header, dir, names, options)
}

// describeSequence opens the images again if the header shows that their numbers are negative.
func describeSequence(ctx context.Context, src frame.Source, header *phantom.Header, dir string, names []string, options Options) (_ frame.Source, err error) {
	if header.HasSignedNames(src) {
		src.Close()
		signed := options.pictures()
		signed.SignedNames = true
		if src, err = sequence.Open(ctx, dir, names, signed); err != nil {
			return nil, err
		}
		storage.FactsOf(src).Warn("the dash in the images' names is taken for a minus sign, as their header describes frames before the trigger, so they play from the highest number to the lowest; if that is backwards, rename them without the dash")
	}
	header.Describe(src)
	return src, nil
}
