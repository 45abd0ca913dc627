package strip

import (
	"context"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/internal/base/pace"
)

// A Plain is a format's coder in plain Go, which holds the state of one frame.
type Plain interface {
	// Reset begins a frame.
	Reset()
	// DecodeRow stops and returns false at an impossible code word.
	DecodeRow(r *Reader, rows Rows) bool
	EncodeRow(w *Writer, rows Rows)
}

// A plainCoder runs a Plain over the rows of a frame.
type plainCoder struct {
	Plain
	grid   Grid
	reader Reader
	writer Writer
}

func (p *plainCoder) encode(ctx context.Context, dst, pix []byte) ([]byte, error) {
	p.Reset()
	p.writer = Writer{Data: dst}
	defer func() { p.writer.Data = nil }()
	for y := range p.grid.Height {
		if err := pace.Yield(ctx); err != nil {
			return nil, err
		}
		p.EncodeRow(&p.writer, p.grid.Rows(pix, y))
	}
	return p.writer.Finish(), nil
}

func (p *plainCoder) decode(ctx context.Context, jobs []*block.Job, lengths []int) {
	for i, job := range jobs {
		pix := job.Pix
		if pix == nil {
			pix = make([]byte, p.grid.Size())
		}
		lengths[i], job.Err = p.decodeFrame(ctx, job.Block, pix)
	}
}

func (p *plainCoder) decodeFrame(ctx context.Context, data, pix []byte) (length int, err error) {
	p.Reset()
	p.reader = Reader{Data: data}
	defer func() { p.reader.Data = nil }()
	for y := range p.grid.Height {
		if err := pace.Yield(ctx); err != nil {
			return 0, err
		}
		if !p.DecodeRow(&p.reader, p.grid.Rows(pix, y)) || p.reader.Length() > len(data) {
			return 0, ErrWords
		}
	}
	return p.reader.Length(), nil
}
