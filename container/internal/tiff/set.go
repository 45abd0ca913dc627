package tiff

import (
	"context"
	"os"
	"path/filepath"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// A member is one of the files that hold a recording between them.
type member struct {
	*contents
	// err is why the file cannot be read, if so.
	err error
}

// inFile calls use with the first directory of a file, which is open during the call.
func (r *reader) inFile(path string, use func(head *directory) error) error {
	if path == r.head.Path {
		return use(r.head)
	}
	f, err := storage.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	head, err := readHead(f, r.options)
	if err != nil {
		return err
	}
	// Only one of the files may have the description that says so.
	head.tableIsForDisplay = head.tableIsForDisplay || r.head.tableIsForDisplay
	if err := use(head); err != nil {
		return err
	}
	return f.Failure()
}

func (r *reader) walkMember(ctx context.Context, path string) (m member) {
	m.err = r.inFile(path, func(head *directory) (err error) {
		m.contents, err = head.walk(ctx, false)
		return err
	})
	return m
}

// beside returns the path of a file in the folder of the one that was opened. A
// name never leads out of that folder.
func (r *reader) beside(name string) string {
	if !filepath.IsLocal(name) {
		name = filepath.Base(name)
	}
	if name == filepath.Base(r.head.Path) {
		return r.head.Path
	}
	return filepath.Join(filepath.Dir(r.head.Path), name)
}

// takeFrames makes the stack of frames in several files, and more files that describe them.
func (r *reader) takeFrames(frames *scattered, describers []string, size picture.PixelSize) error {
	r.Pages, r.Files, r.StoredBytes = frames, nil, 0
	listed := make(map[string]bool)
	for _, t := range frames.files {
		r.Files, r.StoredBytes, listed[t.Path] = append(r.Files, t.Path), r.StoredBytes+t.Size, true
	}
	for _, path := range describers {
		if stat, err := os.Stat(path); err == nil && !listed[path] {
			r.Files, r.StoredBytes, listed[path] = append(r.Files, path), r.StoredBytes+stat.Size(), true
		}
	}
	return r.inFile(r.Files[0], func(head *directory) error {
		d, err := head.directoryAt(frames.directories.At(0))
		if err != nil {
			return err
		}
		p, err := d.page()
		if err != nil {
			return err
		}
		return r.describePage(d, p, size)
	})
}
