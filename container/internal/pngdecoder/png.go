// Package pngdecoder decodes the usual kinds of PNG straight into a frame: grey or
// RGB, of 8 or 16 bits, opaque and not interlaced. The other kinds, and saying
// what is wrong with a damaged file, are left to image/png.
package pngdecoder

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"

	"example.org/jlx/container/internal/inflate"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// Signature begins every PNG file.
const Signature = "\x89PNG\r\n\x1a\n"

// Decode reports whether file begins with a sound picture of a usual kind and of dst's layout,
// whose samples dst then holds. It spoils file, and gives up when ctx ends.
func Decode(ctx context.Context, dst *frame.Frame, file []byte) bool {
	return decode(ctx, active, dst, file)
}

func decode(ctx context.Context, unfilter unfilterer, dst *frame.Frame, file []byte) bool {
	rest, isPNG := bytes.CutPrefix(file, []byte(Signature))
	first, rest := cutChunk(rest)
	if !isPNG || string(first.kind) != "IHDR" || !describes(first.data, dst.Layout) {
		return false
	}
	stream := joinImageData(ctx, rest)
	filtered := spare.Bytes((1 + dst.Stride()) * dst.Height)
	defer spare.Return(filtered)
	size, ok := inflate.Zlib(ctx, filtered.Pix, stream)
	if !ok || size != len(stream) || !reconstruct(ctx, unfilter, dst, filtered.Pix) {
		return false
	}
	if dst.Bits > 8 {
		packing.Packing{Depth: 16, BigEndian: true, Stride: dst.Stride()}.Unpack(dst, dst.Pix)
	}
	return true
}

type chunk struct{ kind, data []byte }

// cutChunk returns a chunk of no kind if the next one is cut short or fails its checksum.
func cutChunk(file []byte) (c chunk, rest []byte) {
	const framing = 12
	if len(file) < framing {
		return chunk{}, nil
	}
	size := binary.BigEndian.Uint32(file)
	if int64(size) > min(int64(len(file)-framing), 1<<31-1) {
		return chunk{}, nil
	}
	summed, rest := file[4:8+size], file[8+size:]
	if crc32.ChecksumIEEE(summed) != binary.BigEndian.Uint32(rest) {
		return chunk{}, nil
	}
	return chunk{summed[:4], summed[4:]}, rest[4:]
}

// describes reports whether an IHDR is that of a usual picture with this layout.
func describes(header []byte, l frame.Layout) bool {
	const truecolour = 2
	want := [13]byte{8: byte(8 * l.SampleBytes())}
	binary.BigEndian.PutUint32(want[0:], uint32(l.Width))
	binary.BigEndian.PutUint32(want[4:], uint32(l.Height))
	if l.Pixel == frame.RGB {
		want[9] = truecolour
	}
	return bytes.Equal(header, want[:])
}

// joinImageData moves the data of the IDAT chunks together. It returns nil
// unless they are consecutive, and all chunks up to IEND are sound and usual.
func joinImageData(ctx context.Context, chunks []byte) (stream []byte) {
	hasEnded := false
	for pace.Yield(ctx) == nil {
		var c chunk
		c, chunks = cutChunk(chunks)
		switch kind := string(c.kind); {
		case kind == "IDAT" && stream == nil:
			stream = c.data
		case kind == "IDAT" && !hasEnded:
			stream = append(stream, c.data...)
		case kind == "IEND" && len(c.data) == 0:
			return stream
		case kind == "" || kind == "IDAT" || kind == "IEND" || kind == "IHDR" || kind == "PLTE" || kind == "tRNS":
			return nil
		default:
			hasEnded = stream != nil
		}
	}
	return nil
}
