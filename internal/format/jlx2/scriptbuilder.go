package jlx2

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"hash"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

// A ScriptBuilder writes the script of the original files while their frames are
// being stored. It reads each file once, in order, and keeps every byte that
// the frames do not explain.
type ScriptBuilder struct {
	script scriptWriter
	files  []blockfile.File
	// file and offset say how far the script reaches, and digest covers that
	// much of the file.
	file      int
	offset    int64
	digest    hash.Hash
	nextFrame int

	step             builder
	original, packed []byte
}

// NewScriptBuilder returns a ScriptBuilder for the files that the description lists as originals.
func (w *Writer) NewScriptBuilder(files []blockfile.File) *ScriptBuilder {
	return &ScriptBuilder{script: scriptWriter{w: w}, files: files, digest: sha256.New()}
}

// Frame notes that a stored frame lies at a place in the originals. Indices
// must rise. A frame out of the files' order is passed over, and its bytes are
// kept like any others.
func (s *ScriptBuilder) Frame(ctx context.Context, index int, f *frame.Frame, at packing.Extent) error {
	p := s.script.w.description.Packing
	size := p.Size(f.Layout)
	passed := at.File < s.file || at.File == s.file && at.Offset < s.offset
	if passed || at.Size < size || at.File >= len(s.files) || at.Offset < 0 || at.Offset > s.files[at.File].Size-int64(size) {
		return nil
	}
	if err := s.endFilesBefore(ctx, at.File); err != nil {
		return err
	}
	if err := s.keepUpTo(ctx, at.Offset); err != nil {
		return err
	}
	if err := s.read(size); err != nil {
		return err
	}
	if s.packed == nil {
		s.packed = make([]byte, size)
	}
	p.Pack(s.packed, f)
	if bytes.Equal(s.packed, s.original) {
		s.begin(stepFrame, index-s.nextFrame)
	} else {
		s.begin(stepPatchedFrame, index-s.nextFrame)
		subtle.XORBytes(s.packed, s.packed, s.original)
		s.script.write(s.packed)
	}
	s.nextFrame = index + 1
	return s.script.w.err
}

// Finish ends the script. Call it before the Writer's Finish.
func (s *ScriptBuilder) Finish(ctx context.Context) error {
	if err := s.endFilesBefore(ctx, len(s.files)); err != nil {
		return err
	}
	s.script.flush()
	return s.script.w.err
}

func (s *ScriptBuilder) begin(kind step, operands ...int) {
	s.step = append(s.step[:0], byte(kind))
	s.step.count(operands...)
	s.script.write(s.step)
}

// read puts the next bytes of the file into s.original.
func (s *ScriptBuilder) read(size int) (err error) {
	f := s.files[s.file]
	if s.original, err = f.Bytes(s.original, s.offset, size); err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	s.digest.Write(s.original)
	s.offset += int64(size)
	return nil
}

func (s *ScriptBuilder) keepUpTo(ctx context.Context, end int64) error {
	if s.offset < end {
		s.begin(stepBytes, int(end-s.offset))
	}
	for s.offset < end {
		if err := cmp.Or(ctx.Err(), s.script.w.err); err != nil {
			return err
		}
		if err := s.read(int(min(chunkSize, end-s.offset))); err != nil {
			return err
		}
		s.script.write(s.original)
	}
	return nil
}

func (s *ScriptBuilder) endFilesBefore(ctx context.Context, file int) error {
	for ; s.file < file; s.file, s.offset = s.file+1, 0 {
		if err := s.keepUpTo(ctx, s.files[s.file].Size); err != nil {
			return err
		}
		s.begin(stepEnd)
		s.script.write(s.digest.Sum(nil))
		s.digest.Reset()
	}
	return nil
}
