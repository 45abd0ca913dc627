// Package pngfile encodes frames as PNG files, many times faster than zlib.
//
// Camera noise leaves a search for repeats nothing to find, so most frames are
// only predicted and Huffman coded. A trial on a few rows picks the prediction,
// and finds the frames that do repeat themselves.
package pngfile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"github.com/klauspost/compress/flate"

	"example.org/jlx/frame"
)

const (
	// blockSize bytes share one Huffman code, and stay in the processor's cache.
	blockSize   = 48 << 10
	searchLevel = 6
)

// An Encoder keeps its working memory from frame to frame. Its zero value is
// ready for use.
type Encoder struct {
	rows         rowFilter
	huffman      huffmanCoder
	searcher     *flate.Writer
	block, trial []byte
}

// Append appends the file of f to dst. Samples are stored unscaled, in 8 or 16
// bits, and a mosaic as grey. The text, in Latin-1, is stored under keyword.
func (e *Encoder) Append(dst []byte, f *frame.Frame, keyword, text string) []byte {
	dst = append(dst, "\x89PNG\r\n\x1a\n"...)
	dst = appendChunk(dst, "IHDR", func(b []byte) []byte { return appendHeader(b, f.Layout) })
	dst = appendChunk(dst, "tEXt", func(b []byte) []byte { return append(b, keyword+"\x00"+text...) })
	dst = appendChunk(dst, "IDAT", func(b []byte) []byte { return e.appendPixels(b, f) })
	return appendChunk(dst, "IEND", func(b []byte) []byte { return b })
}

func appendChunk(dst []byte, kind string, appendData func([]byte) []byte) []byte {
	start := len(dst)
	dst = appendData(append(append(dst, 0, 0, 0, 0), kind...))
	binary.BigEndian.PutUint32(dst[start:], uint32(len(dst)-start-8))
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start+4:]))
}

func appendHeader(dst []byte, l frame.Layout) []byte {
	const truecolour = 2
	colour := byte(0)
	if l.Pixel == frame.RGB {
		colour = truecolour
	}
	dst = binary.BigEndian.AppendUint32(dst, uint32(l.Width))
	dst = binary.BigEndian.AppendUint32(dst, uint32(l.Height))
	return append(dst, byte(8*l.SampleBytes()), colour, 0, 0, 0)
}

// appendPixels appends the zlib stream of the filtered rows.
func (e *Encoder) appendPixels(dst []byte, f *frame.Frame) []byte {
	e.rows.reset(f)
	kind, search := e.choose(f)
	out := bytes.NewBuffer(append(dst, 0x78, 0x01))
	if search {
		e.searcher.Reset(out)
	} else {
		e.huffman.reset(out.Bytes())
	}
	check := adler{low: 1}
	for y := 0; y < f.Height; {
		for e.block = e.block[:0]; y < f.Height && len(e.block) < blockSize; y++ {
			e.block = e.rows.append(e.block, y, kind)
		}
		check.add(e.block)
		if search {
			_, _ = e.searcher.Write(e.block) // a Buffer takes everything
		} else {
			e.huffman.writeBlock(e.block, y == f.Height)
		}
	}
	if search {
		_ = e.searcher.Close()
		return binary.BigEndian.AppendUint32(out.Bytes(), check.sum())
	}
	return binary.BigEndian.AppendUint32(e.huffman.finish(), check.sum())
}
