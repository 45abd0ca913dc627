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
	decoder, err := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
	require(err == nil, "Zstandard is available")
	defer decoder.Close()

	var joined []byte
	for number, chunk := range rec.chunks {
		require(chunk.intact && chunk.fields.uint() == uint64(number), "every chunk is intact and in its place")
		part, err := decoder.DecodeAll(chunk.body.rest, make([]byte, 0, maxChunk))
		require(err == nil, "a chunk is a Zstandard frame of at most 1 MiB")
		joined = append(joined, part...)
	}
	return joined
}

type script struct {
	byteReader
	rec  *Recording
	next int
}

// write runs the steps of one original.
func (s *script) write(original Original) []byte {
	var out []byte
	for step := s.u8(); step != stepEnd; step = s.u8() {
		require(step <= stepPatchedFrame, "the step is known")
		switch step {
		case stepBytes:
			out = append(out, s.text()...)
		case stepFrame:
			out = append(out, s.packedFrame()...)
		case stepPatchedFrame:
			packed := s.packedFrame()
			subtle.XORBytes(packed, packed, s.bytes(len(packed)))
			out = append(out, packed...)
		}
	}
	sum := sha256.Sum256(out)
	require(uint64(len(out)) == original.Size && bytes.Equal(sum[:], s.bytes(len(sum))), "an original has its size and SHA-256")
	return out
}

func (s *script) packedFrame() []byte {
	index := s.next + s.uintTo(maxFrames)
	s.next = index + 1
	return s.rec.packing.pack(s.rec.Layout, s.rec.storedSamples(s.rec.frame(index)))
}
