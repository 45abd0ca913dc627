package jlx2

import (
	"errors"
	"io"

	"example.org/jlx/internal/format/blockfile"
)

// A file is an input with a second, slower way to read it, for bytes that have
// proved damaged or unreadable. Sound files never pay for that.
type file struct {
	blockfile.File
	// mended is nil if there is no second way.
	mended io.ReaderAt
}

// try calls read with the file as it is, and if that fails, with the file as mended.
func (f file) try(read func(blockfile.File) error) error {
	err := read(f.File)
	if err == nil || f.mended == nil || errors.Is(err, blockfile.ErrShrunk) {
		return err
	}
	return read(f.asMended())
}

func (f file) asMended() blockfile.File {
	return blockfile.File{ReaderAt: f.mended, Path: f.Path, Size: f.Size}
}

// body fetches and checks a record's body of up to limit bytes.
func (f file) body(r record, limit int) (body []byte, err error) {
	err = f.try(func(f blockfile.File) error {
		body, err = r.readBody(f, limit)
		return err
	})
	return body, err
}

// sector is the unit in which reading fails.
const sector = 4096

// A lenient reader gives zeros for unreadable sectors, and leaves it to checksums
// to tell what they cost. It still fails if the whole drive does.
type lenient struct {
	file blockfile.File
	// failure is the first error that was passed over.
	failure error
}

func (l *lenient) asFile() blockfile.File {
	return blockfile.File{ReaderAt: l, Path: l.file.Path, Size: l.file.Size}
}

func (l *lenient) ReadAt(p []byte, offset int64) (int, error) {
	n, err := l.file.ReadAt(p, offset)
	if n == len(p) || err == io.EOF || !answers(l.file) {
		return n, err
	}
	for rest := p; len(rest) > 0; {
		part := rest[:min(int64(len(rest)), sector-offset%sector)]
		if err := l.file.Fill(part, offset); err != nil {
			clear(part)
			if l.failure == nil {
				l.failure = err
			}
		}
		rest, offset = rest[len(part):], offset+int64(len(part))
	}
	return len(p), nil
}

// answers tells bad sectors from a drive that has gone away.
func answers(f blockfile.File) bool {
	for _, offset := range []int64{f.Size / 2, 0, f.Size - 1} {
		if f.Fill(make([]byte, 1), offset) == nil {
			return true
		}
	}
	return false
}
