package container

import (
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// OpenStored opens a file that need not be on a disk.
func OpenStored(f *storage.File) (frame.Source, error) {
	return openFile(context.Background(), f, Options{})
}
