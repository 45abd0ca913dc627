// Package lzw expands the LZW of TIFF 6.0, section 13. Every string of the code
// table has been written before, so it is copied from the output.
package lzw

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"example.org/jlx/internal/base/pace"
)

const (
	clearCode, endCode = 256, 257
	minWidth, maxWidth = 9, 12
	// lastCode is the highest that can be defined, since codes widen one early.
	lastCode = 1<<maxWidth - 2
	wordSize = 8
)

var errInvalidCode = errors.New("lzw: invalid code")

// A span is where the string of a code lies in the output. A literal has only its length.
type span struct{ start, length uint32 }

type table [1 << maxWidth]span

var tables = sync.Pool{New: func() any {
	t := new(table)
	for code := range clearCode {
		t[code].length = 1
	}
	return t
}}

// A cursor is the progress through one stream.
type cursor struct {
	bit, written uint
	// newest is the highest code that is defined.
	newest, width uint
}

// Expand fills dst, which is under 4 GiB, and ignores whatever src holds beyond that.
func Expand(ctx context.Context, dst, src []byte) error {
	const yieldEvery = 1 << 17
	t := tables.Get().(*table)
	defer tables.Put(t)
	c := cursor{newest: endCode, width: minWidth}
	for c.written < uint(len(dst)) {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		for stop := min(c.written+yieldEvery, uint(len(dst))); c.written < stop; {
			c.expandRun(t, dst, src)
			if err := c.expandOne(t, dst, src); err != nil {
				return err
			}
		}
	}
	return nil
}

// expandRun takes codes for as long as they keep their width, are far from the
// buffers' ends and stand for strings. It leaves room in dst.
func (c *cursor) expandRun(t *table, dst, src []byte) {
	bit, written, newest, width := c.bit, c.written, c.newest, c.width
	dst, src = dst[:len(dst):len(dst)], src[:len(src):len(src)]
	for last := uint(1)<<width - 2; newest < last && bit/8+wordSize <= uint(len(src)); bit += width {
		code := uint(binary.BigEndian.Uint64(src[bit/8:bit/8+wordSize]) << (bit % 8) >> (-width % 64))
		s := t[code%uint(len(t))]
		start, length := uint(s.start), uint(s.length)
		if code > newest || length == 0 || written+length+wordSize > uint(len(dst)) {
			break
		}
		word := binary.LittleEndian.Uint64(dst[start : start+wordSize])
		// In a noisy picture literals come at random, so this has to compile to a conditional move.
		if code < clearCode {
			word = uint64(code)
		}
		binary.LittleEndian.PutUint64(dst[written:written+wordSize], word)
		if length > wordSize || code == newest {
			for i := uint(wordSize); i < length; i += wordSize {
				binary.LittleEndian.PutUint64(dst[written+i:], binary.LittleEndian.Uint64(dst[start+i:]))
			}
			// The newest string ends with its own first byte, which was not there to be read.
			dst[written+length-1] = dst[start+length-1]
		}
		newest++
		t[newest%uint(len(t))] = span{uint32(written), uint32(length + 1)}
		written += length
	}
	c.bit, c.written, c.newest = bit, written, newest
}

// expandOne takes any code.
func (c *cursor) expandOne(t *table, dst, src []byte) error {
	if c.bit+c.width > 8*uint(len(src)) {
		return io.ErrUnexpectedEOF
	}
	var window [4]byte
	copy(window[:], src[c.bit/8:])
	code := uint(binary.BigEndian.Uint32(window[:]) << (c.bit % 8) >> (32 - c.width))
	c.bit += c.width
	s, to := t[code], dst[c.written:]
	switch {
	case code < clearCode:
		to[0] = byte(code)
	case code == clearCode:
		c.newest, c.width = endCode, minWidth
		return nil
	case code == endCode:
		return io.ErrUnexpectedEOF
	case code > c.newest:
		return errInvalidCode
	default:
		from := dst[s.start:][:s.length]
		to[0] = from[0]
		copy(to, from)
	}
	if c.newest < lastCode {
		c.newest++
		t[c.newest] = span{uint32(c.written), s.length + 1}
	}
	if c.newest+1 == 1<<c.width {
		c.width++
	}
	c.written += uint(s.length)
	return nil
}
