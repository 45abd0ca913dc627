package jlx1

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// A span is the place of one block. A boundary is where a block starts, and so
// where the length of the one before it ends.
type span struct {
	start  int64
	length uint32
	state  state
}

type state uint8

const (
	chained state = iota
	// measured marks a whole block whose stored length is wrong or cut off.
	measured
	// lost marks bytes in which no block was found.
	lost
)

func (s span) end() int64 { return s.start + int64(s.length) + lengthSize }

func (s span) isLost() bool { return s.state == lost }

// An indexer finds the blocks of a file. The first failure to read, or the end
// of its context, is kept in err and makes every search come up empty.
type indexer struct {
	ctx               context.Context
	file              blockfile.File
	codec             *codec.Codec
	shortest, longest int64
	word, block       []byte
	err               error
}

// buildIndex follows the lengths backwards from the end of the file. Only
// where that chain breaks does it read and decode blocks.
func buildIndex(ctx context.Context, f blockfile.File, h header, c *codec.Codec) (blocks []span, warnings []string, err error) {
	x := &indexer{
		ctx: ctx, file: f, codec: c,
		// Every pixel takes at least one bit.
		shortest: int64(h.layout.Size()+7) / 8, longest: int64(c.MaxBlockSize()),
	}
	// A count that the file has no room for is damage, which the search overcomes.
	if h.count > MaxFrames && (f.Size-headerSize)/(x.shortest+lengthSize) >= int64(h.count) {
		return nil, nil, errTooManyFrames
	}
	for end := f.Size; end > headerSize && x.err == nil; {
		blocks, end = x.chain(blocks, end)
		if end > headerSize {
			blocks, end = x.bridge(blocks, end)
		}
	}
	slices.Reverse(blocks)
	blocks = x.unmerge(blocks, h.count)
	if x.err != nil {
		return nil, nil, x.err
	}
	return account(blocks, h.count, f.Size)
}

func (x *indexer) read(buf *[]byte, offset, size int64) []byte {
	if x.err == nil {
		x.err = x.ctx.Err()
	}
	if x.err != nil {
		return nil
	}
	*buf, x.err = x.file.Bytes(*buf, offset, int(size))
	return *buf
}

// blockBefore returns the block that a length describes, if one that long can
// end at this boundary.
func (x *indexer) blockBefore(end int64, length uint32) (span, bool) {
	s := span{start: end - lengthSize - int64(length), length: length}
	return s, int64(length) >= x.shortest && int64(length) <= x.longest && s.start >= headerSize
}

// hop returns the block that the length before a boundary describes.
func (x *indexer) hop(end int64) (span, bool) {
	word := x.read(&x.word, end-lengthSize, lengthSize)
	if word == nil {
		return span{}, false
	}
	return x.blockBefore(end, binary.LittleEndian.Uint32(word))
}

// chain appends blocks from end backwards, and returns the boundary reached.
func (x *indexer) chain(blocks []span, end int64) ([]span, int64) {
	known := len(blocks)
	for s, ok := x.hop(end); ok; s, ok = x.hop(end) {
		if len(blocks) == MaxFrames {
			x.err = errTooManyFrames
			break
		}
		blocks, end = append(blocks, s), s.start
	}
	// A wrong length leads a hop or so astray before the chain breaks.
	for end > headerSize && len(blocks) > known && !x.decodes(blocks[len(blocks)-1]) {
		blocks, end = blocks[:len(blocks)-1], blocks[len(blocks)-1].end()
	}
	return blocks, end
}

// bridge appends the blocks between a break in the chain and the next sure
// boundary, which it returns.
func (x *indexer) bridge(blocks []span, end int64) ([]span, int64) {
	start := x.boundaryBefore(end)
	gap := x.split(start, end)
	// Even the last hop's decoding may be chance. Blocks that run forwards
	// without a break to its end overrule it.
	if n := len(blocks); n > 0 && slices.ContainsFunc(gap, span.isLost) {
		if longer := x.split(start, blocks[n-1].end()); !slices.ContainsFunc(longer, span.isLost) {
			blocks, gap = blocks[:n-1], longer
		}
	}
	slices.Reverse(gap)
	return append(blocks, gap...), start
}

// measure returns the length of the block that starts data.
func (x *indexer) measure(data []byte) (length int64, ok bool) {
	if x.err != nil {
		return 0, false
	}
	n, err := x.codec.BlockLength(x.ctx, data)
	if err != nil && !errors.Is(err, frame.ErrDamaged) {
		x.err = err
	}
	return int64(n), err == nil
}

func (x *indexer) decodes(s span) bool {
	length, ok := x.measure(x.read(&x.block, s.start, int64(s.length)))
	return ok && length == int64(s.length)
}

// unmerge splits blocks while the header counts more than were found. A wrong
// length may lead to a true boundary by chance, and join two blocks into the
// longest one.
func (x *indexer) unmerge(blocks []span, count int) []span {
	for len(blocks) > 0 && len(blocks) < count {
		longest := slices.MaxFunc(blocks, func(a, b span) int { return cmp.Compare(a.length, b.length) })
		if longest.state != chained || x.decodes(longest) {
			break
		}
		parts := x.split(longest.start, longest.end())
		if len(parts) < 2 || parts[len(parts)-1].isLost() {
			break
		}
		i := slices.Index(blocks, longest)
		blocks = slices.Replace(blocks, i, i+1, parts...)
	}
	return blocks
}
