package reference

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"

	"github.com/klauspost/compress/zstd"
)

const maxChunk = 1 << 20

// The steps of a script.
const (
	stepEnd = iota
	stepBytes
	stepFrame
	stepPatchedFrame
	stepLoad
	stepPiece
	stepPatchedPiece
)

// The flags of a load.
const (
	greyAsRGB = 1 << iota
	inverted
)

// Restore follows "Restoring the originals", and gives the content of each of rec.Originals.
func (rec *Recording) Restore() (originals [][]byte, err error) {
	defer catch(&err)
	s := script{byteReader: byteReader{rec.joinChunks()}, rec: rec}
	for _, original := range rec.Originals {
		originals = append(originals, s.write(original))
	}
	require(len(s.rest) == 0, "the script ends with the last original")
	return originals, nil
}

func (rec *Recording) joinChunks() []byte {
	var joined []byte
	for number, chunk := range rec.chunks {
		require(chunk.intact && chunk.fields.uint() == uint64(number), "every chunk is intact and in its place")
		joined = append(joined, decompress(chunk.body.rest, maxChunk)...)
	}
	return joined
}

func decompress(compressed []byte, limit uint64) []byte {
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(limit))
	require(err == nil, "Zstandard is available")
	defer decoder.Close()
	plain, err := decoder.DecodeAll(compressed, nil)
	require(err == nil, "a Zstandard frame is sound and within its limit")
	return plain
}

type script struct {
	byteReader
	rec    *Recording
	next   int
	loaded []byte
}

// write runs the steps of one original.
func (s *script) write(original Original) []byte {
	var out []byte
	for step := s.u8(); step != stepEnd; step = s.u8() {
		require(step <= stepPatchedPiece, "the step is known")
		switch step {
		case stepBytes:
			out = append(out, s.text()...)
		case stepFrame:
			out = append(out, s.packedFrame()...)
		case stepPatchedFrame:
			out = append(out, s.patched(s.packedFrame())...)
		case stepLoad:
			s.load()
		case stepPiece:
			out = append(out, s.piece()...)
		case stepPatchedPiece:
			out = append(out, s.patched(s.piece())...)
		}
	}
	sum := sha256.Sum256(out)
	require(uint64(len(out)) == original.Size && bytes.Equal(sum[:], s.bytes(len(sum))), "an original has its size and SHA-256")
	return out
}

func (s *script) patched(data []byte) []byte {
	out := make([]byte, len(data))
	subtle.XORBytes(out, data, s.bytes(len(data)))
	return out
}

func (s *script) nextSamples() []uint16 {
	index := s.next + s.uintTo(maxFrames)
	s.next, s.loaded = index+1, nil
	return s.rec.storedSamples(s.rec.frame(index))
}

func (s *script) packedFrame() []byte { return s.rec.packing.pack(s.rec.Layout, s.nextSamples()) }

func (s *script) load() {
	layout, samples := s.rec.Layout, s.nextSamples()
	packing, flags := readPacking(&s.byteReader, layout), s.uintTo(greyAsRGB|inverted)
	if flags&greyAsRGB != 0 {
		require(layout.Pixel != rgb, "only a picture of one channel is stored three times")
		var tripled []uint16
		for _, sample := range samples {
			tripled = append(tripled, sample, sample, sample)
		}
		layout.Pixel, samples = rgb, tripled
	}
	s.loaded = packing.pack(layout, samples)
	if flags&inverted != 0 {
		for i := range s.loaded {
			s.loaded[i] ^= 0xFF
		}
	}
}

func (s *script) piece() []byte {
	start := s.uintTo(len(s.loaded))
	return s.loaded[start:][:s.uintTo(len(s.loaded)-start)]
}
