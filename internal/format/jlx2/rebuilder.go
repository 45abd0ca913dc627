package jlx2

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/format/rehash"
)

// An Output takes the originals, one after another.
type Output interface {
	io.Writer
	// EndFile says that what was written since the last call is a whole original,
	// with the right SHA-256.
	EndFile() error
}

// A Tie is what the script proves about a frame and the originals.
type Tie int

const (
	// Untied is a frame that no original is made from.
	Untied Tie = iota
	// Agrees is a frame whose samples are those in the original.
	Agrees
	// Disagrees is a frame in whose place the original has other samples.
	Disagrees
)

// A Rebuilder follows a file's script to write its originals, and checks
// their SHA-256.
type Rebuilder struct {
	description *Description
	frames      int
	script      *bufio.Reader
	out         Output

	file    int
	written int64
	digest  *rehash.Digest

	// Unless it is stepEnd, waiting is the step that needs nextFrame, packed in a form.
	waiting   step
	nextFrame int
	form      packing.Place
	// While a frame is loaded, pieces of packed are put together in asWritten.
	loaded                       bool
	packed, room, asWritten, buf []byte
}

// NewRebuilder returns a Rebuilder at the start of the script.
func (r *Reader) NewRebuilder(ctx context.Context, out Output) *Rebuilder {
	return &Rebuilder{
		description: r.Description(), frames: r.info.Frames, script: bufio.NewReader(r.script(ctx)),
		out: out, digest: rehash.Second(new(rehash.Notes)), buf: make([]byte, 1<<16),
	}
}

// Follow lets the Rebuilder hash faster, by the notes of the file's Writer. Call it before all else.
func (b *Rebuilder) Follow(notes *rehash.Notes) { b.digest = rehash.Second(notes) }

// Frame takes each frame of [Reader.Stored], in order.
func (b *Rebuilder) Frame(index int, f *frame.Frame) (Tie, error) {
	if err := b.advance(); err != nil || b.waiting == stepEnd || index != b.nextFrame {
		return Untied, err
	}
	kind, form := b.waiting, b.form
	b.waiting, b.nextFrame = stepEnd, index+1
	b.packed = form.Packed(&b.room, f)
	if kind == stepFrame {
		return Agrees, b.write(b.packed)
	}
	b.asWritten = resized(b.asWritten, len(b.packed))
	var err error
	if kind == stepPatchedFrame {
		err = b.writePiece(0, len(b.packed), true)
	} else {
		clear(b.asWritten)
		b.loaded = true
		err = b.advance()
		b.loaded = false
	}
	if bytes.Equal(b.asWritten, b.packed) || form.Holds(b.asWritten, f) {
		return Agrees, err
	}
	return Disagrees, err
}

// Finish writes what follows the last frame. Only if it succeeds has the output
// had all the originals.
func (b *Rebuilder) Finish() error {
	if err := b.advance(); err != nil || b.waiting == stepEnd {
		return err
	}
	return errScript
}

// advance follows the script until it ends or needs a frame.
func (b *Rebuilder) advance() error {
	for b.waiting == stepEnd && b.file < len(b.description.Originals) {
		kind, err := b.script.ReadByte()
		if err != nil {
			return err
		}
		if err := b.follow(step(kind)); err != nil {
			return err
		}
	}
	return nil
}

func (b *Rebuilder) follow(kind step) error {
	if kind == stepEnd {
		return b.endFile()
	}
	// A digest is still to come, so it is safe to look this far ahead.
	ahead, err := b.script.Peek(sha256.Size)
	if err != nil {
		return err
	}
	c := &cursor{data: ahead}
	act := b.parse(kind, c)
	if c.failed {
		return errScript
	}
	if _, err := b.script.Discard(len(ahead) - len(c.data)); err != nil {
		return err
	}
	return act()
}

// parse reads the operands of a step, and returns its action.
func (b *Rebuilder) parse(kind step, c *cursor) (act func() error) {
	switch {
	case kind == stepBytes:
		n := c.unsigned()
		return func() error { return b.copy(n) }
	case b.loaded && (kind == stepPiece || kind == stepPatchedPiece):
		from := c.count(len(b.packed))
		size := c.count(len(b.packed) - from)
		return func() error { return b.writePiece(from, size, kind == stepPatchedPiece) }
	case b.nextFrame < b.frames && kind <= stepLoad:
		skip := c.count(b.frames - b.nextFrame - 1)
		form := packing.Place{Packing: b.description.Packing}
		if kind == stepLoad {
			form = parseForm(c)
		}
		return func() error { return b.await(kind, skip, form) }
	}
	c.fail()
	return nil
}

func (b *Rebuilder) await(kind step, skip int, form packing.Place) error {
	// A frame lies in one file, so a small script cannot ask for much memory.
	l := b.description.Stored()
	if form.Validate(l) != nil || int64(form.Size(l)) > b.description.Originals[b.file].Size {
		return errScript
	}
	b.waiting, b.nextFrame, b.form = kind, b.nextFrame+skip, form
	return nil
}

func (b *Rebuilder) writePiece(from, size int, patched bool) error {
	piece := b.asWritten[from : from+size]
	copy(piece, b.packed[from:])
	for rest := piece; patched && len(rest) > 0; {
		patch, err := b.take(uint64(len(rest)))
		if err != nil {
			return err
		}
		rest = rest[subtle.XORBytes(rest, rest, patch):]
	}
	return b.write(piece)
}

// take returns the script's next bytes: n, or as many as the buffer holds.
func (b *Rebuilder) take(n uint64) ([]byte, error) {
	p := b.buf[:min(n, uint64(len(b.buf)))]
	_, err := io.ReadFull(b.script, p)
	return p, err
}

func (b *Rebuilder) copy(n uint64) error {
	for n > 0 {
		p, err := b.take(n)
		if err != nil {
			return err
		}
		if err := b.write(p); err != nil {
			return err
		}
		n -= uint64(len(p))
	}
	return nil
}

func (b *Rebuilder) write(p []byte) error {
	b.written += int64(len(p))
	if b.written > b.description.Originals[b.file].Size {
		return errScript
	}
	b.digest.Add(p)
	_, err := b.out.Write(p)
	return err
}

func (b *Rebuilder) endFile() error {
	want, err := b.take(sha256.Size)
	if err != nil {
		return err
	}
	if original := b.description.Originals[b.file]; b.written != original.Size || !bytes.Equal(b.digest.End(), want) {
		return blockfile.Damaged("the rebuilt %q does not have the SHA-256 of the original", original.Name)
	}
	b.file, b.written = b.file+1, 0
	return b.out.EndFile()
}
