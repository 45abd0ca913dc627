package jlx1

import (
	"encoding/binary"
	"fmt"
	"io"

	"example.org/jlx/frame"
)

// A Writer appends blocks to a JLX1 file. Until Finish, the header counts no
// frames.
type Writer struct {
	w      io.Writer
	header header
}

// NewWriter writes the header for blocks of the JLX codec with this layout
// and number of segments.
func NewWriter(w io.Writer, l frame.Layout, segments int) (*Writer, error) {
	h := header{layout: l, segments: segments}
	_, err := w.Write(h.bytes())
	return &Writer{w: w, header: h}, err
}

// WriteBlock appends a frame.
func (w *Writer) WriteBlock(block []byte) error {
	if w.header.count == MaxFrames {
		return errTooManyFrames
	}
	w.header.count++
	if _, err := w.w.Write(block); err != nil {
		return err
	}
	_, err := w.w.Write(binary.LittleEndian.AppendUint32(nil, uint32(len(block))))
	return err
}

// Finish puts the frame count into the header of the file, which by now holds
// all that was written.
func (w *Writer) Finish(file io.WriterAt) error {
	_, err := file.WriteAt(w.header.bytes(), 0)
	return err
}

var errTooManyFrames = fmt.Errorf("more than %d frames are %w in a JLX1 file: JLX2 holds longer recordings", MaxFrames, frame.ErrUnsupported)
