package jlx2

import (
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	// MaxOriginals is the most files that an archive restores.
	MaxOriginals = 1 << 20
	// maxOriginalsV1 is that in version 1, which lists them uncompressed.
	maxOriginalsV1 = 16
	maxListSize    = 64 << 20
)

// An Original is a file that a recording was converted from.
type Original struct {
	// Name is untrusted text, meant to be a relative path with forward slashes.
	Name string
	Size int64
}

// The options are fixed and valid, so the constructor cannot fail.
var listDecompressor = sync.OnceValue(func() *zstd.Decoder {
	d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxListSize))
	return d
})

// appendOriginals compresses the list, whose names differ little in a folder of images.
func appendOriginals(b *builder, originals []Original) {
	if len(originals) == 0 {
		b.count(0)
		return
	}
	var list builder
	list.count(len(originals))
	for _, original := range originals {
		list.text(original.Name)
		list.count(int(original.Size))
	}
	b.text(string(compressor().EncodeAll(list, nil)))
}

func parseOriginals(c *cursor) []Original {
	compressed := c.bytes(c.count(len(c.data)))
	if len(compressed) == 0 {
		return nil
	}
	plain, err := listDecompressor().DecodeAll(compressed, nil)
	list := &cursor{data: plain}
	originals := parseList(list, MaxOriginals)
	if err != nil || list.failed {
		c.fail()
	}
	return originals
}

func parseList(c *cursor, limit int) (originals []Original) {
	for range c.count(min(limit, len(c.data))) {
		originals = append(originals, Original{Name: c.text(), Size: c.offset()})
	}
	return originals
}
