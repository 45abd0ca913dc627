// Package input opens whatever a user can name as a recording: a file, a
// folder, a glob or a generator.
package input

import (
	"context"
	"fmt"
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
	// Zero is nil, or the frame from which times are counted.
	Zero *frame.Number
}

// AsStored returns the options without the rate and time zero, which a recipe can hold.
func (o Options) AsStored() Options { return Options{Options: o.Options} }

// Open opens the named recording.
func Open(ctx context.Context, name string, o Options) (src frame.Source, err error) {
	if strings.HasPrefix(name, generate.Prefix) {
		src, err = openGenerator(name)
	} else {
		src, err = container.OpenWith(ctx, name, o.Options)
		err = orSensorFile(ctx, name, err)
	}
	if err != nil {
		return nil, err
	}
	if err := CheckRate(src.Info(), o.Rate); err != nil {
		src.Close()
		return nil, err
	}
	timed, _, err := WithZero(WithRate(src, o.Rate), o.Zero)
	if err != nil {
		src.Close()
	}
	return timed, err
}

// OpenBeside opens a recording that goes with another, such as its flat field, by
// the other's options. Their series applies only if this one has several too.
func OpenBeside(ctx context.Context, name string, o Options) (frame.Source, error) {
	first := o
	first.Series = 0
	src, err := Open(ctx, name, first)
	if err != nil || o.Series == 0 || src.Info().SeriesCount < 2 {
		return src, err
	}
	src.Close()
	return Open(ctx, name, o)
}

// Part names what the options take from a recording's files, in a word that suits
// a file's name. It is empty for what opens by default.
func (o Options) Part() (part string) {
	if o.Series > 0 {
		part = fmt.Sprint(".series", o.Series)
	}
	if o.Fields {
		part += ".fields"
	}
	return part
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
