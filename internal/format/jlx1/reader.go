package jlx1

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// A Reader is an open JLX1 file.
type Reader struct {
	file   blockfile.File
	codec  *codec.Codec
	blocks []span
	info   frame.Info
}

// Open reads the index of a file, which the Reader then owns. A damaged file
// opens with the frames that can be found, and has warnings.
func Open(ctx context.Context, f blockfile.File) (*Reader, error) {
	h, err := readHeader(f)
	if err != nil {
		return nil, err
	}
	c, err := codec.New(codec.JLX, h.layout, h.segments)
	if err != nil {
		return nil, err
	}
	blocks, warnings, err := buildIndex(ctx, f, h, c)
	if err != nil {
		return nil, err
	}
	return &Reader{file: f, codec: c, blocks: blocks, info: frame.Info{
		Layout: h.layout, Format: "jlx1", Codec: string(codec.JLX),
		Frames: len(blocks), Timeline: frame.Steady{},
		Metadata: []frame.Field{{Name: "Segments", Value: strconv.Itoa(h.segments)}},
		Warnings: warnings, Files: []string{f.Path}, StoredBytes: f.Size,
	}}, nil
}

// Info implements [frame.Source].
func (r *Reader) Info() *frame.Info { return &r.info }

// BatchSize implements [frame.Source].
func (r *Reader) BatchSize() int { return r.codec.BatchSize() }

// Close implements [frame.Source].
func (r *Reader) Close() error { return r.file.Close() }

// Audit returns what is wrong with the file, apart from damage inside blocks.
func (r *Reader) Audit(context.Context) ([]string, error) { return slices.Clone(r.info.Warnings), nil }

var errLost = fmt.Errorf("%w: its place in the file cannot be found", frame.ErrDamaged)

// ReadBlock implements [frame.BlockSource].
func (r *Reader) ReadBlock(index int, buf []byte) ([]byte, error) {
	block := r.blocks[index]
	if block.isLost() {
		return nil, errLost
	}
	return r.file.Bytes(buf, block.start, int(block.length))
}

// Read implements [frame.Source].
func (r *Reader) Read(ctx context.Context, requests []frame.Request) {
	batch := blockfile.NewBatch()
	defer batch.Release()
	for i := range requests {
		request := &requests[i]
		var block []byte
		if block, request.Err = batch.Fetch(r, request); request.Err == nil {
			batch.Add(request, block, nil)
		}
	}
	batch.Decode(ctx, r.codec)
}
