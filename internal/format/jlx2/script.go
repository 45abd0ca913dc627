package jlx2

import (
	"cmp"
	"context"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"example.org/jlx/internal/format/blockfile"
)

// A script rebuilds the original files, one after another, in steps. It is
// stored in compressed chunks.
type step byte

const (
	// stepEnd is followed by the file's SHA-256.
	stepEnd step = iota
	// stepBytes is followed by a count, and so many bytes of the file.
	stepBytes
	// stepFrame is followed by the number of frames to pass over before the
	// one that is packed into the file.
	stepFrame
	// stepPatchedFrame is stepFrame, followed by bytes to XOR onto the packed frame.
	stepPatchedFrame
	// stepLoad is followed by the number of frames to pass over, and the form in which
	// the next is packed. It writes nothing.
	stepLoad
	// stepPiece is followed by the start and size of a part of the loaded frame.
	stepPiece
	// stepPatchedPiece is stepPiece, followed by bytes to XOR onto that part.
	stepPatchedPiece
)

const (
	chunkSize           = 1 << 20
	maxCompressedChunk  = 2 * chunkSize
	maxCompressionReach = 8 * chunkSize
)

// The options are fixed and valid, so neither constructor can fail.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(chunkSize), zstd.WithEncoderCRC(false))
		return e
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxWindow(maxCompressionReach))
		return d
	})
)

func (w *Writer) writeChunk(compressed []byte) error {
	w.keepUp()
	w.numbered(kindScript, w.chunks, compressed)
	w.chunks++
	return w.err
}

// CopyScript appends the script of a file that holds the same frames.
func (w *Writer) CopyScript(ctx context.Context, from *Reader) error {
	chunks := from.script(ctx)
	for {
		compressed, err := chunks.next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = w.writeChunk(compressed)
		}
		if err != nil {
			return err
		}
	}
}

// A scriptWriter cuts a script into chunks.
type scriptWriter struct {
	w                 *Writer
	plain, compressed []byte
}

func (s *scriptWriter) write(p []byte) {
	for len(p) > 0 {
		n := min(len(p), chunkSize-len(s.plain))
		s.plain, p = append(s.plain, p[:n]...), p[n:]
		if len(s.plain) == chunkSize {
			s.flush()
		}
	}
}

// flush leaves a failure in the Writer.
func (s *scriptWriter) flush() {
	if len(s.plain) > 0 {
		s.compressed = compressor().EncodeAll(s.plain, s.compressed[:0])
		s.plain = s.plain[:0]
		_ = s.w.writeChunk(s.compressed)
	}
}

// A scriptReader joins the chunks of a script.
type scriptReader struct {
	ctx    context.Context
	walker *walker
	index  *index
	// frames counts those that the walk has passed.
	frames, chunks int
	plain, rest    []byte
}

func (r *Reader) script(ctx context.Context) *scriptReader {
	return &scriptReader{ctx: ctx, index: r.index, walker: newWalker(r.index.file, r.index.seed, dataStart)}
}

var errScript = blockfile.Damaged("the data for restoring the original is incomplete or wrong")

// next returns the next compressed chunk.
func (s *scriptReader) next() ([]byte, error) {
	s.passFrames()
	for r := range s.walker.records(s.ctx) {
		if r.kind == kindScript {
			if r.fields.unsigned() != uint64(s.chunks) {
				return nil, errScript
			}
			s.chunks++
			compressed, err := s.walker.file.body(r, maxCompressedChunk)
			if err == errChecksum {
				err = errScript
			}
			return compressed, err
		}
		s.passFrames()
	}
	return nil, cmp.Or(s.walker.err, io.EOF)
}

// passFrames moves the walk over the frames that the index has at its place. Reading their
// headers instead would cost the disk a seek for each.
func (s *scriptReader) passFrames() {
	for ; s.frames < s.index.frames && s.ctx.Err() == nil; s.frames++ {
		e, err := s.index.entry(s.frames)
		if err != nil {
			s.frames = s.index.frames
		}
		if err != nil || e.offset > s.walker.offset {
			return
		}
		if e.offset == s.walker.offset {
			s.walker.offset += int64(e.size)
		}
	}
}

// Read takes the end of the chunks for damage: a script says itself where it ends.
func (s *scriptReader) Read(p []byte) (int, error) {
	for len(s.rest) == 0 {
		compressed, err := s.next()
		if err == io.EOF {
			err = errScript
		}
		if err != nil {
			return 0, err
		}
		if s.plain == nil {
			s.plain = make([]byte, 0, chunkSize)
		}
		if s.rest, err = decompressor().DecodeAll(compressed, s.plain); err != nil {
			return 0, errScript
		}
	}
	n := copy(p, s.rest)
	s.rest = s.rest[n:]
	return n, nil
}
