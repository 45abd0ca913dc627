package jlx2

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/format/blockfile"
)

// A Reader is an open JLX2 file.
type Reader struct {
	index *index
	codec blockfile.Decoder
	keys  *keyCache
	table *Table
	info  frame.Info

	// file is all of it; the index's ends before the last repair data.
	file    file
	repairs *repairLog
	// faults are what Open found wrong with the end of the file.
	faults   []string
	finished bool
}

// Info implements [frame.Source].
func (r *Reader) Info() *frame.Info { return &r.info }

// BatchSize implements [frame.Source].
func (r *Reader) BatchSize() int { return r.codec.BatchSize() }

// Close implements [frame.Source].
func (r *Reader) Close() error { return r.file.Close() }

// Description returns what the file says of itself. Do not change it.
func (r *Reader) Description() *Description { return r.index.description }

// Finished reports whether the file's end was found, which proves that no frames
// are missing after the last.
func (r *Reader) Finished() bool { return r.finished }

// Stored returns a view of the file whose frames hold codes where r's hold the
// samples that a table makes of them. Close only one of the two.
func (r *Reader) Stored() *Reader {
	stored := *r
	stored.table, stored.info.Layout = nil, r.Description().Stored()
	return &stored
}

var errLost = blockfile.Damaged("its record cannot be found in the file")

// ReadBlock implements [frame.BlockSource]. It returns the frame's whole record.
func (r *Reader) ReadBlock(index int, buf []byte) (whole []byte, err error) {
	err = r.file.try(func(f blockfile.File) error {
		whole, err = r.readRecord(f, index, buf)
		return err
	})
	return whole, err
}

func (r *Reader) readRecord(f blockfile.File, index int, buf []byte) ([]byte, error) {
	e, err := r.index.entry(index)
	if err != nil {
		return nil, err
	}
	if e.size == 0 || e.size > maxHeaderSize+r.codec.MaxBlockSize()+sumSize {
		return nil, errLost
	}
	return f.Bytes(buf, e.offset, e.size)
}

// block fetches and checks the record of a request, and repairs it if need be.
func (r *Reader) block(batch *blockfile.Batch, request *frame.Request) (block []byte, keyDistance int, err error) {
	whole, err := batch.Fetch(r, request)
	if err != nil {
		return nil, 0, err
	}
	block, keyDistance, err = r.check(whole, request.Index)
	if err == nil || r.file.mended == nil {
		return block, keyDistance, err
	}
	if whole, err = r.readRecord(r.file.asMended(), request.Index, nil); err != nil {
		return nil, 0, err
	}
	return r.check(whole, request.Index)
}

func (r *Reader) check(whole []byte, index int) (block []byte, keyDistance int, err error) {
	header, sound := parseHeader(whole, r.index.seed)
	f, isFrame := header.frameFields()
	if !sound || !isFrame || f.index != index || f.keyDistance > 0 && !r.codec.UsesKey() {
		return nil, 0, errChecksum
	}
	block, err = header.body(whole)
	return block, f.keyDistance, err
}

// Read implements [frame.Source].
func (r *Reader) Read(ctx context.Context, requests []frame.Request) {
	batch := blockfile.NewBatch()
	defer batch.Release()
	type use struct {
		key   *key
		index int
	}
	held := make([]use, 0, 16)
	for i := range requests {
		var k *key
		k, requests[i].Err = r.queue(ctx, batch, &requests[i])
		if k != nil {
			held = append(held, use{k, requests[i].Index})
		}
	}
	batch.Decode(ctx, r.codec)
	for _, u := range held {
		r.decodeNextKey(ctx, u.key, u.index)
		r.keys.release(u.key)
	}
	for _, request := range requests {
		if r.table != nil && request.Err == nil {
			r.table.apply(request.Frame)
		}
	}
}

// queue adds a request to the batch, or answers it at once if it asks for a
// key frame. The caller releases the key after decoding.
func (r *Reader) queue(ctx context.Context, batch *blockfile.Batch, request *frame.Request) (*key, error) {
	// A GPU's batch has hundreds of checksums to compute.
	if err := pace.Yield(ctx); err != nil {
		return nil, err
	}
	block, keyDistance, err := r.block(batch, request)
	if err != nil {
		return nil, err
	}
	if !r.codec.UsesKey() {
		batch.Add(request, block, nil)
		return nil, nil
	}
	if keyDistance == 0 {
		k, err := r.key(ctx, request.Index, block)
		if err == nil {
			copy(request.Frame.Pix, k.request.Frame.Pix)
		}
		return k, err
	}
	k, err := r.key(ctx, request.Index-keyDistance, nil)
	if errors.Is(err, frame.ErrDamaged) {
		return nil, fmt.Errorf("it depends on frame %d, which is %w", r.index.Number(request.Index-keyDistance), frame.ErrDamaged)
	}
	if err == nil {
		batch.Add(request, block, k.request.Frame.Pix)
	}
	return k, err
}
