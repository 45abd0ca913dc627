package archive

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// Restore writes the files that an archive was converted from, and returns
// their paths. They appear only if each has the SHA-256 of its original. Out
// is a folder, or the name of the file; the other file of a pair gets the same
// stem. Of the options, the policy and the progress apply.
func Restore(ctx context.Context, s *scheduler.Scheduler, src frame.Source, out string, o Options) ([]string, error) {
	name := src.Info().Name
	archive, ok := src.(*jlx2.Reader)
	if !ok || len(archive.Description().Originals) == 0 {
		return nil, fmt.Errorf("%s holds no original to restore: only a whole, unfiltered camera file converted to JLX2 does; jlx export writes its frames", name)
	}
	paths, err := restoredPaths(archive.Description().Originals, out)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if isFolder(out, len(paths)) {
		if err := MakeFolder(out); err != nil {
			return nil, err
		}
	}
	o.Policy.Inputs = slices.Concat(o.Policy.Inputs, src.Info().Files)
	files := make([]*atomicfile.File, len(paths))
	for i, path := range paths {
		if files[i], err = atomicfile.Create(path, o.Policy); err != nil {
			return nil, err
		}
		defer files[i].Abort()
	}
	if err := rebuild(ctx, s, archive, files, o); errors.Is(err, frame.ErrDamaged) {
		return nil, fmt.Errorf("%s cannot be restored: %w; jlx recover saves its intact frames", name, err)
	} else if err != nil {
		return nil, err
	}
	for _, file := range files {
		if err := file.Commit(); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// rebuild leaves all files flushed, so that a full disk shows before any has its name.
func rebuild(ctx context.Context, s *scheduler.Scheduler, archive *jlx2.Reader, files []*atomicfile.File, o Options) error {
	buffers, outputs := make([]*bufio.Writer, len(files)), make([]io.Writer, len(files))
	for i, file := range files {
		buffers[i] = bufio.NewWriterSize(file, 1<<16)
		outputs[i] = buffers[i]
	}
	rebuilder := archive.NewRebuilder(ctx, outputs)
	err := eachFrame(ctx, s, archive.Stored(), "Restoring", o.Progress, func(index int, f *frame.Frame, err error) error {
		if err != nil {
			return err
		}
		return rebuilder.Frame(index, f)
	})
	if err != nil {
		return err
	}
	if err := rebuilder.Finish(); err != nil {
		return err
	}
	for i, file := range files {
		if err := errors.Join(buffers[i].Flush(), file.Sync()); err != nil {
			return err
		}
	}
	return nil
}

// MakeFolder creates a folder for outputs, unless it exists.
func MakeFolder(path string) error {
	if err := os.MkdirAll(filepath.Clean(path), 0o777); err != nil {
		return fmt.Errorf("cannot create the folder %s: %w", path, errors.Unwrap(err))
	}
	return nil
}

// Originals names the files that Restore would write from a source.
func Originals(src frame.Source) (names []string) {
	if archive, ok := src.(*jlx2.Reader); ok {
		for _, original := range archive.Description().Originals {
			names = append(names, original.Name)
		}
	}
	return names
}
