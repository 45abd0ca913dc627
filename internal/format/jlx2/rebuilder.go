package jlx2

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/binary"
	"hash"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// A Rebuilder follows a file's script to write its originals, and checks
// their SHA-256.
type Rebuilder struct {
	description *Description
	frames      int
	script      *bufio.Reader
	outputs     []io.Writer

	file    int
	written int64
	digest  hash.Hash

	// While waiting, the script needs nextFrame, which is patched or not.
	waiting, patched bool
	nextFrame        int
	packed, buf      []byte
}

// NewRebuilder returns a Rebuilder with one output for each original.
func (r *Reader) NewRebuilder(ctx context.Context, outputs []io.Writer) *Rebuilder {
	return &Rebuilder{
		description: r.Description(), frames: r.info.Frames, script: bufio.NewReader(r.script(ctx)),
		outputs: outputs, digest: sha256.New(), buf: make([]byte, 1<<16),
	}
}

// Frame takes each frame of [Reader.Stored], in order.
func (b *Rebuilder) Frame(index int, f *frame.Frame) error {
	if err := b.advance(); err != nil || !b.waiting || index != b.nextFrame {
		return err
	}
	p := b.description.Packing
	if b.packed == nil {
		b.packed = make([]byte, p.Size(f.Layout))
	}
	p.Pack(b.packed, f)
	for rest := b.packed; b.patched && len(rest) > 0; {
		patch, err := b.take(uint64(len(rest)))
		if err != nil {
			return err
		}
		rest = rest[subtle.XORBytes(rest, rest, patch):]
	}
	b.waiting, b.nextFrame = false, index+1
	return b.write(b.packed)
}

// Finish writes what follows the last frame. Only if it succeeds are the
// outputs the originals.
func (b *Rebuilder) Finish() error {
	if err := b.advance(); err != nil || !b.waiting {
		return err
	}
	return errScript
}

// advance follows the script until it ends or needs a frame.
func (b *Rebuilder) advance() error {
	for !b.waiting && b.file < len(b.outputs) {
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
	operand, err := b.operand()
	switch {
	case err != nil:
		return err
	case kind == stepBytes:
		return b.copy(operand)
	case kind > stepPatchedFrame || !b.description.packs() || operand >= uint64(b.frames-b.nextFrame):
		return errScript
	}
	b.waiting, b.patched = true, kind == stepPatchedFrame
	b.nextFrame += int(operand)
	return nil
}

// operand may look ahead, since a digest is still to come.
func (b *Rebuilder) operand() (uint64, error) {
	ahead, err := b.script.Peek(binary.MaxVarintLen64)
	if err != nil {
		return 0, err
	}
	v, n := binary.Uvarint(ahead)
	if n <= 0 {
		return 0, errScript
	}
	_, err = b.script.Discard(n)
	return v, err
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
	b.digest.Write(p)
	_, err := b.outputs[b.file].Write(p)
	return err
}

func (b *Rebuilder) endFile() error {
	want, err := b.take(sha256.Size)
	if err != nil {
		return err
	}
	if original := b.description.Originals[b.file]; b.written != original.Size || !bytes.Equal(b.digest.Sum(nil), want) {
		return blockfile.Damaged("the rebuilt %q does not have the SHA-256 of the original", original.Name)
	}
	b.file, b.written = b.file+1, 0
	b.digest.Reset()
	return nil
}
