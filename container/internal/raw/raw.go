// Package raw reads files that are nothing but frames, back to back.
package raw

import (
	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Open returns f as frames of layout l.
func Open(f *storage.File, l frame.Layout, bigEndian bool) (frame.Source, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	info, size := f.Facts("raw"), int64(l.Size())
	info.Layout = l
	if f.Size < size {
		return nil, storage.Damaged("the file has %d bytes, and one frame of %v takes %d; check --size and --bits", f.Size, l, size)
	}
	if err := info.Count(f.Size/size, f.Size/size); err != nil {
		return nil, err
	}
	if rest := f.Size % size; rest != 0 {
		info.Fault("%d bytes are left after the last whole frame: the file is cut short, or --size or --bits is wrong", rest)
	}
	p := packing.Plain(l)
	p.BigEndian = bigEndian && l.Bits > 8
	return blocks.Packed(f, info, p, blocks.Every(0, size)), nil
}
