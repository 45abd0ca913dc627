package container

import (
	"context"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// OpenLaboratory opens data as a scientific camera's file, and asks no other reader.
func OpenLaboratory(ctx context.Context, name string, data []byte, series int) (frame.Source, error) {
	f := storage.Memory(name, data)
	format := recogniseLaboratory(f, data[:min(len(data), headSize)])
	if format == nil {
		return nil, frame.ErrUnsupported
	}
	return format.read(ctx, f, Options{Series: series})
}
