package input

import (
	"context"
	"errors"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/format/sensorfile"
)

// orSensorFile returns why a file did not open, which may be that it is a sensor file.
func orSensorFile(ctx context.Context, name string, err error) error {
	unknown := errors.Is(err, frame.ErrUnsupported) || errors.Is(err, ffmpeg.ErrMissing)
	if unknown && sensorfile.Is(ctx, name) {
		return sensorfile.Mistaken{Path: name}
	}
	return err
}
