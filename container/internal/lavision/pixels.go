package lavision

import (
	"cmp"
	"context"
	"encoding/binary"

	"example.org/jlx/container/internal/inflate"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// The most that each coding can shrink its samples, so that a small file cannot ask for much memory.
const (
	differencesRatio = 4
	zlibRatio        = 1032
)

// maxStream is the most that is expanded at once.
const maxStream = 1 << 30

var errCut = storage.Damaged("the file is cut short before the end of this picture; copy or save it again")

func (b *buffer) picture() (*picture.Picture, error) {
	size := b.storedSize()
	before, all, rest := int64(b.index)*size, int64(b.count())*size, b.file.Size-headerSize
	switch {
	case b.coding == differences && before+size > rest*differencesRatio, b.coding == zlibStream && all > rest*zlibRatio:
		return nil, errCut
	case b.coding == zlibStream && all > maxStream:
		return nil, storage.Unsupported("the pictures in this .im7 are past the limit of %d MiB for zlib; save it with no compression", maxStream>>20)
	case b.coding == differences:
		return b.form.Coded("differences", func(ctx context.Context, dst []byte) error {
			_, err := b.sumDifferences(ctx, before/2, dst)
			return err
		}), nil
	case b.coding == zlibStream:
		return b.form.Coded("deflate", func(ctx context.Context, dst []byte) error { return b.inflate(ctx, before, dst) }), nil
	case b.coding == twelveBits && b.width%4 != 0:
		return b.ragged(headerSize+before, size)
	}
	return b.form.At(b.file, headerSize+before)
}

// storedSize is the number of bytes in a picture before it is compressed.
func (b *buffer) storedSize() int64 {
	if b.coding == twelveBits {
		return int64(b.width/4*6+b.width%4*2) * int64(b.height)
	}
	return int64(b.form.Size())
}

// pixelsEnd returns the offset that follows all the pictures.
func (b *buffer) pixelsEnd(ctx context.Context) (int64, error) {
	all := int64(b.count()) * b.storedSize()
	switch b.coding {
	case differences:
		return b.sumDifferences(ctx, all/2, nil)
	case zlibStream:
		length, err := b.file.Int(headerSize, 4)
		return headerSize + 4 + length, err
	}
	return headerSize + all, nil
}

// twelveBitForm is GenICam's Mono12p, unless rows end in up to three whole words.
func twelveBitForm(width, height int) strided.Form {
	form := strided.Samples(width, height, 12)
	if width%4 == 0 {
		form.Packing = packing.Mono12p.Packing()
	}
	return form
}

// ragged returns a picture whose rows end in words, after their packed groups of four.
func (b *buffer) ragged(offset, size int64) (*picture.Picture, error) {
	if !b.file.Holds(offset, size) {
		return nil, errCut
	}
	return b.form.Coded("packed12", func(_ context.Context, dst []byte) error {
		stored, err := b.file.Bytes(nil, offset, int(size))
		for y := 0; y < b.height && err == nil; y++ {
			for range b.width / 4 * 2 {
				pair := uint32(stored.U16(0)) | uint32(stored[2])<<16
				binary.LittleEndian.PutUint32(dst, pair&0xfff|pair>>12<<16)
				dst, stored = dst[4:], stored[3:]
			}
			words := copy(dst, stored[:b.width%4*2])
			dst, stored = dst[words:], stored[words:]
		}
		return err
	}), nil
}

// inflate fills dst with what follows skip bytes of the one stream that holds all the pictures.
func (b *buffer) inflate(ctx context.Context, skip int64, dst []byte) error {
	end, err := b.pixelsEnd(ctx)
	if err != nil {
		return err
	}
	const start = headerSize + 4
	coded, err := b.file.Bytes(nil, start, int(end-start))
	if err != nil {
		return err
	}
	all := spare.Bytes(b.count() * len(dst))
	defer spare.Return(all)
	if _, ok := inflate.Zlib(ctx, all.Pix, coded); !ok {
		return cmp.Or(ctx.Err(), storage.Damaged("the compressed pixels are broken; copy or save the file again"))
	}
	copy(dst, all.Pix[skip:])
	return nil
}
