// Package sequence reads image files, one for each frame, as a recording.
package sequence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/blockfile"
)

// Format names a recording of more than one image file.
const Format = "images"

// ErrNoImages is the failure of a folder or glob that holds no frames.
var ErrNoImages = fmt.Errorf("%w: there are no TIFF, PNG, BMP, JPEG or PGM images here; give a recording's file, or the folder that holds its images", frame.ErrUnsupported)

// Folder returns the names of the files in dir.
func Folder(dir string) ([]string, error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, blockfile.Cause(err)
	}
	defer folder.Close()
	entries, err := folder.ReadDir(0)
	if err != nil {
		return nil, blockfile.Cause(err)
	}
	names := make([]string, 0, len(entries))
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

// Glob returns the files that match a pattern, as names within a folder.
func Glob(pattern string) (dir string, names []string, err error) {
	// The longest start of the pattern that is a folder is taken literally, so
	// that brackets in its name need no escaping.
	for dir = filepath.Dir(pattern); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(dir); err == nil {
			break
		}
	}
	if pattern, err = filepath.Rel(dir, pattern); err != nil {
		return "", nil, err
	}
	names, err = fs.Glob(os.DirFS(dir), filepath.ToSlash(pattern))
	if err != nil || len(names) == 0 {
		return "", nil, fmt.Errorf("%w, and no file matches it as a pattern", fs.ErrNotExist)
	}
	return dir, names, nil
}

// Open returns the images among the named files of dir as a recording, in
// natural order. With colour set, RGB images stay RGB even if their channels
// are equal.
func Open(ctx context.Context, dir string, files []string, o picture.Options) (frame.Source, error) {
	names := make([]name, 0, len(files))
	for _, file := range files {
		if !isHidden(file) {
			names = append(names, newName(file))
		}
	}
	frames, others := choose(ctx, dir, names)
	if len(frames) == 0 {
		return nil, cmp.Or(ctx.Err(), ErrNoImages)
	}
	info := &storage.Facts{Info: frame.Info{Format: Format, Frames: len(frames), Timeline: frame.Steady{}}}
	info.Files = make([]string, len(frames))
	for i, n := range frames {
		info.Files[i] = filepath.Join(dir, n.path)
	}
	tags := orderByTags(ctx, info)
	warnOfNames(info, frames, others, tags)
	describeFiles(info)
	src, err := picture.Open(ctx, info, series(info.Files), tags, o.Colour)
	if err != nil {
		return nil, err
	}
	return src, nil
}

// OpenImage returns a file of one picture as a recording. It closes f, which
// is opened again for each reading, as the files of a folder are.
func OpenImage(ctx context.Context, f *storage.File, o picture.Options) (frame.Source, error) {
	info := f.Facts("")
	info.Frames = 1
	src, err := picture.Open(ctx, info, series(info.Files), orderByTags(ctx, info), o.Colour)
	if err != nil {
		return nil, err
	}
	return src, f.Close()
}

func warnOfNames(info *storage.Facts, frames, others []name, tags *picture.Tags) {
	if len(others) > 0 {
		info.Warn("%d other images, such as %s, were passed over as no part of the sequence", len(others), others[0].path)
	}
	numbers, outcome := counter(frames), "; the frames are counted without them"
	if tags != nil {
		numbers, outcome = make([]int64, len(frames)), ""
		for i := range numbers {
			numbers[i] = int64(tags.Number(i))
		}
	}
	if gaps := missing(numbers); gaps != "" {
		info.Warn("numbers are missing from the sequence: %s%s", gaps, outcome)
	}
	prefix := func(n name) string { before, _, _ := strings.Cut(n.shape, "\x00"); return before }
	if i := slices.IndexFunc(frames, func(n name) bool { return isNumbered(n) && prefix(n) != prefix(frames[0]) }); i >= 0 {
		info.Warn("%s and %s seem to begin different sequences; a quoted pattern such as '%s*' opens one alone",
			frames[0].path, frames[i].path, frames[i].path[:min(len(prefix(frames[i])), len(frames[i].path))])
	}
}

// maxMeasured is the most files whose sizes are added up on opening.
const maxMeasured = 20000

func describeFiles(info *storage.Facts) {
	info.Note("First image", filepath.Base(info.Files[0]))
	info.Note("Last image", filepath.Base(info.Files[len(info.Files)-1]))
	if f, err := storage.Open(info.Files[0]); err == nil {
		if _, more, _ := tiff.Parse(f); more {
			info.Warn("%s has several pages, and only the first page of each file is read; open the file itself for all of them", f.Name())
		}
		f.Close()
	}
	if len(info.Files) > maxMeasured {
		return
	}
	for _, path := range info.Files {
		if stat, err := os.Stat(path); err == nil {
			info.StoredBytes += stat.Size()
		}
	}
}

// A series is the paths of the frames.
type series []string

func (series) Close() error { return nil }

func (s series) Visit(index int, use func(*picture.Picture) error) error {
	err := visit(s[index], func(p *picture.Picture) error {
		p.File = index
		return use(p)
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w: it was moved or deleted while the recording was open", err)
	}
	if err != nil && len(s) > 1 {
		return fmt.Errorf("%s: %w", printable.Line(filepath.Base(s[index])), err)
	}
	return err
}

func visit(path string, use func(*picture.Picture) error) error {
	f, err := storage.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	head, err := f.Head(4)
	if err != nil {
		return err
	}
	var p *picture.Picture
	if tiff.Recognise(head) {
		p, _, err = tiff.Parse(f)
	} else {
		p, err = still.Parse(f)
	}
	if err != nil {
		return err
	}
	return use(p)
}
