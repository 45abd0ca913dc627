package container

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/container/internal/avi"
	"example.org/jlx/container/internal/fields"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/video"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/ffmpeg"
)

func openAVI(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	src, err := avi.Open(ctx, f, options.Series)
	if !errors.Is(err, avi.ErrCompressed) {
		return src, err
	}
	src, err = openVideo(ctx, f, options)
	if err == nil {
		// ffmpeg does not read what an AVI's header says of fields.
		fields.Declare(storage.FactsOf(src), avi.FieldOrder(f, options.Series))
	}
	return src, err
}

func openVideo(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	src, err := video.Open(ctx, f, options.Series)
	if errors.Is(err, video.ErrNotVideo) {
		return nil, storage.Damaged("%w; it may be cut short, as when recording or copying is interrupted", err)
	}
	return src, err
}

// openUnknown asks ffmpeg, which knows more containers than are recognised here.
func openUnknown(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	src, err := video.Open(ctx, f, options.Series)
	const advice = "if it is bare frames, give --size WxH and --bits N"
	switch {
	case errors.Is(err, video.ErrNotVideo):
		return nil, &bare.UnknownError{Path: f.Path, Err: storage.Unsupported("this is not a recording in any known format, and %v; %s", video.ErrNotVideo, advice)}
	case errors.Is(err, ffmpeg.ErrMissing):
		return nil, &bare.UnknownError{Path: f.Path, Err: fmt.Errorf("%w; %s", err, advice)}
	}
	return src, err
}

// splitFields closes src if it fails.
func splitFields(ctx context.Context, src frame.Source) (frame.Source, error) {
	split, err := fields.Split(ctx, src)
	if err != nil {
		src.Close()
	}
	return split, err
}
