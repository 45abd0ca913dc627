package storage

import (
	"context"

	"example.org/jlx/internal/base/pace"
)

// A Reader reads a file in order, and yields before each read. To pass the file's
// end is damage, since the data says where it ends.
type Reader struct {
	ctx  context.Context
	file *File
	// Offset is that of the next read.
	Offset int64
}

// Reader returns one that begins at offset.
func (f *File) Reader(ctx context.Context, offset int64) *Reader { return &Reader{ctx, f, offset} }

func (r *Reader) Read(p []byte) (int, error) {
	p = p[:min(int64(len(p)), max(1, r.file.Size-r.Offset))]
	if err := pace.Yield(r.ctx); err != nil {
		return 0, err
	}
	if err := r.file.Fill(p, r.Offset); err != nil {
		return 0, err
	}
	r.Offset += int64(len(p))
	return len(p), nil
}
