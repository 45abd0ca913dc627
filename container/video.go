package container

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/container/internal/avi"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/video"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
)

func openAVI(ctx context.Context, f *storage.File, options Options) (frame.Source, error) {
	src, err := avi.Open(ctx, f)
	if errors.Is(err, avi.ErrCompressed) {
		return openVideo(ctx, f, options)
	}
	return src, err
}

func openVideo(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
	src, err := video.Open(ctx, f)
	if errors.Is(err, video.ErrNotVideo) {
		return nil, storage.Damaged("%w; it may be cut short, as when recording or copying is interrupted", err)
	}
	return src, err
}

// openUnknown asks ffmpeg, which knows more containers than are recognised here.
func openUnknown(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
	src, err := video.Open(ctx, f)
	const advice = "if it is bare frames, give --size WxH and --bits N"
	switch {
	case errors.Is(err, video.ErrNotVideo):
		return nil, storage.Unsupported("this is not a recording in any known format, and %v; %s", video.ErrNotVideo, advice)
	case errors.Is(err, ffmpeg.ErrMissing):
		return nil, fmt.Errorf("%w; %s", err, advice)
	}
	return src, err
}
