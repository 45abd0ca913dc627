package tiff

import (
	"bytes"
	giflzw "compress/lzw"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"example.org/jlx/container/internal/inflate"
	"example.org/jlx/container/internal/lzw"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

type coder struct {
	name string
	// expand fills dst. It is nil unless the coder gives bytes as they would be stored.
	expand func(ctx context.Context, dst, src []byte) error
	// predicts says that the predictor tag applies.
	predicts bool
	// ratio is more than the compression can reach.
	ratio int64
}

const jpegCoder = 7

// JPEG has no expand of its own, since it needs the tables of a page.
var coders = map[int]coder{
	1:         {name: "raw", ratio: 1},
	5:         {"lzw", expandLZW, true, 3000},
	jpegCoder: {name: "jpeg", ratio: 3000},
	8:         {"deflate", expandDeflate, true, 3000},
	32946:     {"deflate", expandDeflate, true, 3000},
	32773:     {"packbits", unpackBits, false, 3000},
	34926:     {"zstd", expandZstandard, true, 1 << 15},
	50000:     {"zstd", expandZstandard, true, 1 << 15},
}

var foreignCoders = map[int]string{
	2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "old-style JPEG", 33003: "JPEG 2000", 33005: "JPEG 2000", 34712: "JPEG 2000",
	34887: "LERC", 34892: "lossy JPEG", 34925: "LZMA", 34933: "PNG", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL",
}

// compresses reports whether chunks have sizes of their own.
func (c coder) compresses() bool { return c.ratio > 1 }

func (c coder) run(ctx context.Context, dst, src []byte) error {
	err := c.expand(ctx, dst, src)
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil && !errors.Is(err, frame.ErrUnsupported) {
		return storage.Damaged("the %s data cannot be decoded: %v", c.name, err)
	}
	return err
}

func expandLZW(ctx context.Context, dst, src []byte) error {
	// Before TIFF 5.0 the codes were those of GIF. The clear code that comes first tells.
	if len(src) >= 2 && src[0] == 0 && src[1]&1 != 0 {
		_, err := io.ReadFull(giflzw.NewReader(bytes.NewReader(src), giflzw.LSB, 8), dst)
		return err
	}
	return lzw.Expand(ctx, dst, src)
}

var zstandard = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

func expandZstandard(_ context.Context, dst, src []byte) error {
	decoder, err := zstandard()
	if err != nil {
		return err
	}
	out, err := decoder.DecodeAll(src, dst[:0:len(dst)])
	if err == nil && copy(dst, out) < len(dst) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func expandDeflate(ctx context.Context, dst, src []byte) error {
	if _, ok := inflate.Zlib(ctx, dst, src); ok {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return readDeflate(dst, src)
}

var inflaters sync.Pool

// readDeflate also takes a stream that is longer than dst or lacks its checksum, and explains damage.
func readDeflate(dst, src []byte) (err error) {
	r, ok := inflaters.Get().(io.Reader)
	if ok {
		err = r.(zlib.Resetter).Reset(bytes.NewReader(src), nil)
	} else {
		r, err = zlib.NewReader(bytes.NewReader(src))
	}
	if err != nil {
		return err
	}
	defer inflaters.Put(r)
	if _, err := io.ReadFull(r, dst); err != nil {
		return err
	}
	// The checksum is compared only on reaching the end.
	if _, err := r.Read(make([]byte, 1)); err == zlib.ErrChecksum {
		return err
	}
	return nil
}

func unpackBits(_ context.Context, dst, src []byte) error {
	for len(dst) > 0 {
		if len(src) < 2 {
			return io.ErrUnexpectedEOF
		}
		switch n := int(int8(src[0])); {
		case n >= 0:
			n = copy(dst, src[1:min(n+2, len(src))])
			dst, src = dst[n:], src[1+n:]
		case n > -128:
			n = min(1-n, len(dst))
			for i := range n {
				dst[i] = src[1]
			}
			dst, src = dst[n:], src[2:]
		default:
			src = src[1:]
		}
	}
	return nil
}
