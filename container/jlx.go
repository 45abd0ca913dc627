package container

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx2"
)

func openJLX[R frame.Source](open func(context.Context, blockfile.File) (R, error)) func(context.Context, *storage.File, Options) (frame.Source, error) {
	return func(ctx context.Context, f *storage.File, _ Options) (frame.Source, error) {
		r, err := open(ctx, f.File)
		if err != nil {
			return nil, err
		}
		recall(r.Info())
		return r, nil
	}
}

// hasLostItsStart reports whether a file that does not begin as a JLX2 file may be one
// even so. Its end says that; if that is lost too, only its name does.
func hasLostItsStart(f *storage.File, head []byte) bool {
	return jlx2.EndsAsOne(f.File) || f.Size > 0 && strings.EqualFold(filepath.Ext(f.Path), ".jlx") && recognise(head) == nil
}

// openHeadless opens such a file by a copy of its description.
func openHeadless(ctx context.Context, f *storage.File, options Options, head []byte) (frame.Source, error) {
	src, err := openJLX(jlx2.Open)(ctx, f, options)
	switch isBlank := len(bytes.Trim(head, "\x00")) == 0; {
	case !errors.Is(err, jlx2.ErrNoDescription):
		return src, err
	case isBlank && options.Width == 0:
		return nil, storage.Damaged("the start of this JLX file is blank, and it has no other copy of its header; copy the recording again")
	}
	return openByHead(ctx, f, options, head)
}
