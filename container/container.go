// Package container opens recordings: camera files, video and folders of
// images, each recognised by its content.
package container

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/holdings"
)

// ByteOrder is the order of the two bytes in a deep sample.
type ByteOrder string

// The zero ByteOrder leaves the choice to the reader.
const (
	LittleEndian ByteOrder = "little"
	BigEndian    ByteOrder = "big"
)

// Options supply what a file does not say. The zero value suits every file
// that has a header.
type Options struct {
	// Width and Height describe a file of frames without a header. A file
	// that has a header of its own ignores them, and Bits, Packing and Pixel.
	Width, Height int
	// Bits is the depth of a file without a header; 0 means 8, or that of the Packing.
	Bits int
	// ByteOrder applies to a file without a header, which is little-endian
	// otherwise, and to SER, whose writers disagree about its flag.
	ByteOrder ByteOrder
	// Colour keeps images as RGB even if their three channels are equal.
	Colour bool
	// Series chooses among the recordings that share a file or folder, from 0.
	Series int
	// Fields opens interlaced video as twice the frames, each of the full height.
	Fields bool
	// Packing is how a file without a header stores its samples.
	Packing Packing
	// Pixel is what those samples mean; the zero value means grey.
	Pixel frame.Pixel
	// Scan reads all of a camera's floats or 32-bit integers to find their range, however many.
	// Otherwise that of more than 1 GiB comes from some frames, and a frame outside it is refused.
	Scan bool
}

func (o Options) pictures() picture.Options {
	return picture.Options{Colour: o.Colour, Series: o.Series}
}

// Open opens a file, a folder of images or a glob of images.
//
// Its errors name the path. They wrap [frame.ErrDamaged] for data that breaks
// the rules of its format, [frame.ErrUnsupported] for a kind of file that
// cannot be read, or else the error of the operating system.
func Open(path string) (frame.Source, error) {
	return OpenWith(context.Background(), path, Options{})
}

// OpenWith is [Open] with options. The context cancels the opening only.
func OpenWith(ctx context.Context, path string, options Options) (frame.Source, error) {
	if options.Scan {
		ctx = picture.WithScan(ctx)
	}
	src, err := openSeries(ctx, path, options)
	if err == nil && options.Fields {
		src, err = splitFields(ctx, src)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", printable.Line(path), err)
	}
	caution(src.Info())
	tidy(src.Info(), path)
	return src, nil
}

// openSeries refuses a series that the format has no notion of.
func openSeries(ctx context.Context, path string, options Options) (frame.Source, error) {
	src, err := open(ctx, path, options)
	if err != nil {
		return nil, err
	}
	if err := storage.CheckSeries(options.Series, src.Info().SeriesCount); err != nil {
		src.Close()
		return nil, err
	}
	return src, nil
}

func open(ctx context.Context, path string, options Options) (frame.Source, error) {
	if o := options.ByteOrder; o != "" && o != LittleEndian && o != BigEndian {
		return nil, fmt.Errorf("the byte order %q is unknown: choose %s or %s", o, LittleEndian, BigEndian)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	stat, err := os.Stat(path)
	switch {
	case err == nil && stat.IsDir():
		return openFolder(ctx, path, options)
	case err == nil && holdings.IsOfSpool(path) && options.Width == 0:
		return openSpoolAround(ctx, path)
	case err != nil && strings.ContainsAny(path, "*?["):
		return openGlob(ctx, path, options)
	}
	return openWith(path, func(f *storage.File) (frame.Source, error) { return openFile(ctx, f, options) })
}

// openWith hands a file to a reader, and closes it if the reader fails.
func openWith(path string, read func(*storage.File) (frame.Source, error)) (frame.Source, error) {
	f, err := storage.Open(path)
	if err != nil {
		return nil, err
	}
	src, err := read(f)
	if err != nil {
		f.Close()
		return nil, err
	}
	return src, nil
}

// tidy names a recording, and makes the text that came from its files safe to
// print on a terminal.
func tidy(info *frame.Info, path string) {
	if info.Name == "" {
		if whole, err := filepath.Abs(path); err == nil {
			path = whole
		}
		info.Name = filepath.Base(path)
	}
	info.Name, info.Codec = printable.Line(info.Name), printable.Line(info.Codec)
	for i, field := range info.Metadata {
		info.Metadata[i] = frame.Field{Name: printable.Line(field.Name), Value: printable.Line(field.Value)}
	}
	for i, warning := range info.Warnings {
		info.Warnings[i] = printable.Line(warning)
	}
	for i, what := range info.Omitted {
		info.Omitted[i] = printable.Line(what)
	}
	info.Inexact = printable.Line(info.Inexact)
}
