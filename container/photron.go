package container

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
)

func openHeader(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	header, err := photron.Parse(f)
	if err != nil {
		return nil, err
	}
	f.Close()
	return openPixels(ctx, header, options)
}

// openPixels opens whatever holds the frames that a Photron header describes.
func openPixels(ctx context.Context, header *photron.Header, options Options) (src frame.Source, err error) {
	switch pixels := header.Pixels(); {
	case pixels.MRAW != "":
		return openPart(pixels.MRAW, header.OpenMRAW)
	case pixels.File != "":
		src, err = openDescribed(ctx, pixels.File, options)
	default:
		src, err = sequence.Open(ctx, pixels.Dir, pixels.Images, options.pictures())
		if errors.Is(err, sequence.ErrNoImages) {
			return header.Alone()
		}
	}
	if err != nil {
		return nil, err
	}
	header.Describe(src)
	return src, nil
}

// openDescribed opens the stack or video of a header, and looks for no other header.
func openDescribed(ctx context.Context, path string, options Options) (frame.Source, error) {
	return openPart(path, func(f *storage.File) (frame.Source, error) {
		head, _ := f.Head(headSize)
		if format := recognise(head); format != nil {
			return format.read(ctx, f, options)
		}
		return openVideo(ctx, f, options)
	})
}

func openPart(path string, open func(*storage.File) (frame.Source, error)) (frame.Source, error) {
	src, err := openWith(path, open)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", printable.Line(filepath.Base(path)), err)
	}
	return src, nil
}

// describeByHeaderBeside gives a picture, stack or video the times of the header that
// was saved with it, if there is one.
func describeByHeaderBeside(src frame.Source, path string) {
	describeByPhotronHeader(src, path)
	describeByPhantomHeader(src, path)
}

func describeByPhotronHeader(src frame.Source, path string) {
	info := src.Info()
	if info.Format != "avi" && info.Format != "tiff" && info.Format != "mov" {
		return
	}
	if header, err := photron.Beside(path); err != nil {
		warnOfHeader(info, err)
	} else if header != nil && header.Pixels().Holds(info.Files) {
		header.Describe(src)
	}
}

func warnOfHeader(info *frame.Info, err error) {
	info.Warnings = append(info.Warnings, "the camera's times are not used, because of "+err.Error())
}
