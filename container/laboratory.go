package container

import (
	"context"
	"path/filepath"

	"example.org/jlx/container/internal/andor"
	"example.org/jlx/container/internal/dcimg"
	"example.org/jlx/container/internal/fmf"
	"example.org/jlx/container/internal/hpv"
	"example.org/jlx/container/internal/lavision"
	"example.org/jlx/container/internal/pco"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/ptw"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/spe"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// recogniseLaboratory returns the format of a scientific camera's file, or nil. Those
// without a signature at their start come last, and check that the file's sizes add up.
func recogniseLaboratory(f *storage.File, head []byte) *format {
	switch {
	case pco.Recognise(head):
		return &format{open: openMoment(pco.Read)}
	case andor.Recognise(head):
		return &format{open: func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
			return andor.Open(ctx, f, o.Series)
		}}
	case ptw.Recognise(head):
		return &format{open: withoutOptions(ptw.Open)}
	case dcimg.Recognise(head):
		return &format{open: withoutOptions(dcimg.Open)}
	case fmf.Recognise(head):
		return &format{open: withoutOptions(fmf.Open)}
	case hpv.Recognise(f, head):
		return &format{open: withoutOptions(hpv.Open)}
	case lavision.Recognise(f, head):
		return &format{open: openMoment(lavision.Read)}
	case spe.Recognise(f):
		return &format{open: func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
			return spe.Open(ctx, f, o.Series)
		}}
	case f.Failure() != nil:
		// Some of them read on, and the drive failed.
		return &format{open: func(context.Context, *storage.File, Options) (frame.Source, error) { return nil, f.Failure() }}
	}
	return nil
}

type opener = func(context.Context, *storage.File, Options) (frame.Source, error)

func withoutOptions(open func(context.Context, *storage.File) (frame.Source, error)) opener {
	return func(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) { return open(ctx, f) }
}

// openMoment opens by itself a file of the kind whose folder is a recording.
func openMoment(read func(context.Context, *storage.File, picture.Options) (*picture.Stack, error)) opener {
	return func(ctx context.Context, f *storage.File, o Options) (frame.Source, error) {
		stack, err := read(ctx, f, o.pictures())
		if err != nil {
			return nil, err
		}
		stack.MayEstimate = true
		src, err := picture.Open(ctx, stack, f, false)
		if err != nil {
			return nil, err
		}
		return src, nil
	}
}

// openSpoolAround opens the Andor spool that a file is part of.
func openSpoolAround(ctx context.Context, path string) (frame.Source, error) {
	dir := filepath.Dir(path)
	names, _, err := sequence.Folder(dir)
	if err != nil {
		return nil, err
	}
	return andor.OpenSpool(ctx, dir, names)
}
