package tiff

import (
	"bytes"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/image/tiff/lzw"

	"example.org/jlx/container/internal/storage"
)

type coder struct {
	name string
	// expand fills dst. It is nil if there is no compression.
	expand func(dst, src []byte) error
	// predicts says that the predictor tag applies.
	predicts bool
}

var coders = map[int]coder{
	1:     {name: "raw"},
	5:     {"lzw", expandLZW, true},
	8:     {"deflate", inflate, true},
	32946: {"deflate", inflate, true},
	32773: {"packbits", unpackBits, false},
}

var foreignCoders = map[int]string{
	2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "JPEG", 7: "JPEG", 34712: "JPEG 2000",
	34925: "LZMA", 50000: "Zstandard", 50001: "WebP", 50002: "JPEG XL",
}

func (c coder) run(dst, src []byte) error {
	if err := c.expand(dst, src); err != nil {
		return storage.Damaged("the %s data cannot be decoded: %v", c.name, err)
	}
	return nil
}

func expandLZW(dst, src []byte) error {
	_, err := io.ReadFull(lzw.NewReader(bytes.NewReader(src), lzw.MSB, 8), dst)
	return err
}

var inflaters sync.Pool

func inflate(dst, src []byte) (err error) {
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

func unpackBits(dst, src []byte) error {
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
