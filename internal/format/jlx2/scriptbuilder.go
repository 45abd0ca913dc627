package jlx2

import (
	"bytes"
	"cmp"
	"context"
	"crypto/subtle"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/format/rehash"
)

// Files gives the content of the description's originals.
type Files interface {
	// Fill reads bytes of the original with a number. Its errors name the file.
	Fill(buf []byte, file int, offset int64) error
	// Stored is told each run of bytes that goes into the script: all, in order.
	Stored(file int, run []byte)
}

// A ScriptBuilder writes the script of the original files while their frames are
// being stored. It goes through each file once, in order, and keeps every byte that
// the frames do not explain.
type ScriptBuilder struct {
	script      scriptWriter
	description *Description
	files       Files
	// file and offset say how far the script reaches, and digest covers that
	// much of the file.
	file      int
	offset    int64
	digest    *rehash.Digest
	nextFrame int

	step                            builder
	pieces                          []piece
	original, packed, room, between []byte
}

// A piece is the part of a packed frame that begins at from, and its place in a file.
type piece struct {
	packing.Extent
	from int
}

func (p piece) of(packed []byte) []byte { return packed[p.from : p.from+p.Size] }

// NewScriptBuilder returns a ScriptBuilder for the files that the description lists as originals.
func (w *Writer) NewScriptBuilder(files Files) *ScriptBuilder {
	return &ScriptBuilder{script: scriptWriter{w: w}, description: w.description, files: files, digest: rehash.First(&w.hashed)}
}

// Frame takes the claim that a stored frame lies at a place in the originals, and
// reports whether the script makes use of it. Indices must rise. If the claim is false,
// or out of the files' order, the bytes there are kept like any others.
func (s *ScriptBuilder) Frame(ctx context.Context, index int, f *frame.Frame, at packing.Place) (used bool, err error) {
	if len(at.Pieces) == 0 || at.Validate(f.Layout) != nil || !s.arrange(at.Pieces, at.Size(f.Layout)) {
		return false, nil
	}
	s.packed = at.Packed(&s.room, f)
	exact, err := s.matchesFiles()
	if err == nil && !exact {
		err = s.readOriginal()
	}
	if err != nil || !exact && !at.Holds(s.original, f) {
		return false, err
	}
	if err := s.endFilesBefore(ctx, s.pieces[0].File); err != nil {
		return false, err
	}
	skip := index - s.nextFrame
	s.nextFrame = index + 1
	if len(s.pieces) == 1 && at.Packing == s.description.Packing && !at.GreyAsRGB && !at.Inverted {
		return true, s.writePiece(ctx, s.pieces[0], exact, stepFrame, skip)
	}
	s.step = append(s.step[:0], byte(stepLoad))
	s.step.count(skip)
	appendForm(&s.step, at)
	s.script.write(s.step)
	for _, p := range s.pieces {
		if err := s.writePiece(ctx, p, exact, stepPiece, p.from, p.Size); err != nil {
			return false, err
		}
	}
	return true, nil
}

// compareStep is a number of bytes that stay in the processor's cache.
const compareStep = 128 << 10

// matchesFiles compares the packed frame with the files.
func (s *ScriptBuilder) matchesFiles() (bool, error) {
	for _, p := range s.pieces {
		offset := p.Offset
		for part := range slices.Chunk(p.of(s.packed), compareStep) {
			s.between = resized(s.between, len(part))
			if err := s.files.Fill(s.between, p.File, offset); err != nil || !bytes.Equal(s.between, part) {
				return false, err
			}
			offset += int64(len(part))
		}
	}
	return true, nil
}

func (s *ScriptBuilder) readOriginal() error {
	s.original = resized(s.original, len(s.packed))
	for _, p := range s.pieces {
		if err := s.files.Fill(p.of(s.original), p.File, p.Offset); err != nil {
			return err
		}
	}
	return nil
}

func resized(buf []byte, size int) []byte { return slices.Grow(buf[:0], size)[:size] }

// arrange puts the pieces of a packed frame in the order of their file, and joins
// neighbours. It reports whether they make up the frame, and lie ahead without overlap.
func (s *ScriptBuilder) arrange(extents []packing.Extent, size int) bool {
	file := extents[0].File
	if file < s.file || file >= len(s.description.Originals) {
		return false
	}
	s.pieces = s.pieces[:0]
	from := 0
	for _, e := range extents {
		e.Size = min(e.Size, size-from)
		last := len(s.pieces) - 1
		switch {
		case e.File != file || e.Size < 0 || e.Offset < 0 || e.Offset > s.description.Originals[file].Size-int64(e.Size):
			return false
		case last >= 0 && s.pieces[last].Offset+int64(s.pieces[last].Size) == e.Offset:
			s.pieces[last].Size += e.Size
		case e.Size > 0:
			s.pieces = append(s.pieces, piece{e, from})
		}
		from += e.Size
	}
	slices.SortFunc(s.pieces, func(a, b piece) int { return cmp.Compare(a.Offset, b.Offset) })
	var reached int64
	if file == s.file {
		reached = s.offset
	}
	for _, p := range s.pieces {
		if p.Offset < reached {
			return false
		}
		reached = p.Offset + int64(p.Size)
	}
	return from == size
}

// writePiece writes the script up to the end of a piece, for which it uses a step of
// this kind, or the patched kind that follows it.
func (s *ScriptBuilder) writePiece(ctx context.Context, p piece, exact bool, kind step, operands ...int) error {
	if err := s.keepUpTo(ctx, p.Offset); err != nil {
		return err
	}
	original, packed := p.of(s.packed), p.of(s.packed)
	if !exact {
		original = p.of(s.original)
	}
	s.note(original)
	if exact || bytes.Equal(original, packed) {
		s.begin(kind, operands...)
	} else {
		s.begin(kind+1, operands...)
		subtle.XORBytes(original, original, packed)
		s.script.write(original)
	}
	return s.script.w.err
}

// Finish ends the script. Call it before the Writer's Finish.
func (s *ScriptBuilder) Finish(ctx context.Context) error {
	if err := s.endFilesBefore(ctx, len(s.description.Originals)); err != nil {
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

// note takes the next bytes of the file.
func (s *ScriptBuilder) note(run []byte) {
	s.digest.Add(run)
	s.files.Stored(s.file, run)
	s.offset += int64(len(run))
}

func (s *ScriptBuilder) keepUpTo(ctx context.Context, end int64) error {
	if s.offset < end {
		s.begin(stepBytes, int(end-s.offset))
	}
	for s.offset < end {
		if err := cmp.Or(ctx.Err(), s.script.w.err); err != nil {
			return err
		}
		s.between = resized(s.between, int(min(chunkSize, end-s.offset)))
		if err := s.files.Fill(s.between, s.file, s.offset); err != nil {
			return err
		}
		s.note(s.between)
		s.script.write(s.between)
	}
	return nil
}

func (s *ScriptBuilder) endFilesBefore(ctx context.Context, file int) error {
	for ; s.file < file; s.file, s.offset = s.file+1, 0 {
		if err := s.keepUpTo(ctx, s.description.Originals[s.file].Size); err != nil {
			return err
		}
		s.begin(stepEnd)
		s.script.write(s.digest.End())
	}
	return nil
}
