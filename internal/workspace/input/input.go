// Package input opens whatever a user can name as a recording: a file, a
// folder, a glob or a generator.
package input

import (
	"context"
	"path/filepath"
	"strings"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/imaging/generate"
)

// Options supply what a recording does not say, or says wrongly.
type Options struct {
	container.Options
	// Rate replaces that of the stored frames, unless it is zero.
	Rate frame.Rate
}

// Open opens the named recording.
func Open(ctx context.Context, name string, o Options) (src frame.Source, err error) {
	if strings.HasPrefix(name, generate.Prefix) {
		src, err = openGenerator(name)
	} else {
		src, err = container.OpenWith(ctx, name, o.Options)
	}
	if err != nil {
		return nil, err
	}
	if err := CheckRate(src.Info(), o.Rate); err != nil {
		src.Close()
		return nil, err
	}
	return WithRate(src, o.Rate), nil
}

func openGenerator(name string) (frame.Source, error) {
	src, err := generate.Open(name)
	if err == nil {
		timespan.Guard(src.Info())
	}
	return src, err
}

// Absolute returns a name that means the same from any folder.
func Absolute(name string) string {
	if path, err := filepath.Abs(name); err == nil && !strings.HasPrefix(name, generate.Prefix) {
		return path
	}
	return name
}
