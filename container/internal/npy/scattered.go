package npy

import (
	"context"
	"slices"
	"sync"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/spare"
)

// slabSize is the most bytes of neighbouring frames that are read together from an array in Fortran order.
const slabSize = 48 << 20

// A scattered is the pictures of a view whose elements must be gathered.
type scattered struct {
	view
	frames    int
	isFortran bool

	mu sync.Mutex
	// slabs are the last two that were read, so that readers on both sides of a border do not evict each other's.
	slabs [2]*slab
}

// A slab is some neighbouring frames in memory, in Fortran order.
type slab struct {
	first int
	axes
	data []byte
}

// File implements [picture.Pages].
func (*scattered) File(int) int { return 0 }

// Name implements [picture.Pages].
func (*scattered) Name(int) string { return "" }

// Picture implements [picture.Pages].
func (s *scattered) Picture(f *storage.File, index int) (*picture.Picture, error) {
	return s.form().Coded("raw", func(ctx context.Context, dst []byte) error {
		if err := s.fill(ctx, dst, f, index); err != nil {
			return err
		}
		if s.element.needsSwap() {
			for value := range slices.Chunk(dst, s.element.size) {
				slices.Reverse(value)
			}
		}
		return nil
	}), nil
}

func (s *scattered) fill(ctx context.Context, dst []byte, f *storage.File, index int) error {
	if s.isFortran {
		held, err := s.slabWith(ctx, f, index)
		if err == nil {
			held.gather(dst, held.data[(index-held.first)*s.element.size:], s.element.size)
		}
		return err
	}
	stored := spare.Bytes(int(s.span()))
	defer spare.Return(stored)
	if err := f.Fill(stored.Pix, s.start+int64(index)*s.time.stride); err != nil {
		return err
	}
	s.gather(dst, stored.Pix, s.element.size)
	return nil
}

// gather fills dst, row by row, with the elements of the picture that src begins with.
func (a axes) gather(dst, src []byte, size int) {
	for y := range a.rows.length {
		for x := range a.columns.length {
			for c := range a.colours.length {
				copy(dst[:size], src[y*a.rows.stride+x*a.columns.stride+c*a.colours.stride:])
				dst = dst[size:]
			}
		}
	}
}

func (s *scattered) slabWith(ctx context.Context, f *storage.File, index int) (*slab, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	together := max(1, slabSize/s.form().Size())
	first := index / together * together
	if i := slices.IndexFunc(s.slabs[:], func(held *slab) bool { return held != nil && held.first == first }); i >= 0 {
		return s.slabs[i], nil
	}
	read, err := s.readSlab(ctx, f, first, min(together, s.frames-first))
	if err == nil {
		s.slabs = [2]*slab{read, s.slabs[0]}
	}
	return read, err
}

// readSlab reads each element's values in some frames, which lie together.
func (s *scattered) readSlab(ctx context.Context, f *storage.File, first, count int) (*slab, error) {
	size := count * s.element.size
	read := &slab{first: first, axes: s.axes, data: make([]byte, 0, count*s.form().Size())}
	read.rows.stride = int64(size)
	read.columns.stride = read.rows.stride * s.rows.length
	read.colours.stride = read.columns.stride * s.columns.length
	window, start := storage.NewWindow(f), s.start+int64(first)*s.time.stride
	for c := range s.colours.length {
		for x := range s.columns.length {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for y := range s.rows.length {
				values, err := window.Bytes(start+c*s.colours.stride+x*s.columns.stride+y*s.rows.stride, size)
				if err != nil {
					return nil, err
				}
				read.data = append(read.data, values...)
			}
		}
	}
	return read, nil
}
