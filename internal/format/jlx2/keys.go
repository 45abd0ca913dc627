package jlx2

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// GroupLength is the most frames that we let share a key frame, and so the most
// that one damaged byte can cost. Only the speed of reading relies on it.
const GroupLength = 16

// key returns a decoded key frame; block is its checked block, or nil. A key
// that another goroutine is decoding is decoded again, since that goroutine
// may be held up in pace.Yield until this one is done.
func (r *Reader) key(ctx context.Context, index int, block []byte) (*key, error) {
	k, found := r.keys.acquire(index)
	if found {
		return k, nil
	}
	if err := r.decodeKey(ctx, &k.request, block); err != nil {
		r.keys.release(k)
		return nil, err
	}
	r.keys.keep(k)
	return k, nil
}

func (r *Reader) decodeKey(ctx context.Context, request *frame.Request, block []byte) (err error) {
	batch := blockfile.NewBatch()
	defer batch.Release()
	if block == nil {
		var keyDistance int
		if block, keyDistance, err = r.block(batch, request); err != nil {
			return err
		}
		if keyDistance != 0 {
			return errChecksum
		}
	}
	batch.Add(request, block, nil)
	batch.Decode(ctx, r.codec)
	return request.Err
}

// decodeNextKey decodes the key of the neighbouring group, once a run of reads
// is seen to head there. Otherwise each thread that enters that group before its
// key is ready would decode the key again. Errors are left for those who need it.
func (r *Reader) decodeNextKey(ctx context.Context, k *key, index int) {
	noteRead := r.keys.noteRead(k, index)
	if noteRead == 0 {
		return
	}
	probe := frame.Request{Index: k.request.Index - 1}
	if noteRead > 0 {
		probe.Index = min(k.request.Index+GroupLength, r.info.Frames-1)
	}
	if probe.Index < 0 {
		return
	}
	batch := blockfile.NewBatch()
	defer batch.Release()
	block, keyDistance, err := r.block(batch, &probe)
	if err != nil {
		return
	}
	if keyDistance > 0 {
		block = nil
	}
	if next, err := r.key(ctx, probe.Index-keyDistance, block); err == nil {
		r.keys.release(next)
	}
}
