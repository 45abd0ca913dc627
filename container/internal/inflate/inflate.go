// Package inflate expands a whole zlib stream (RFC 1950 and 1951) whose size is
// known. It does not say what is wrong with one: a streaming reader can.
package inflate

import (
	"context"
	"encoding/binary"
	"sync"

	"example.org/jlx/internal/base/pace"
)

// yieldEvery is the most bytes that are read or written between two yields.
const yieldEvery = 1 << 16

// A stream is the state of one expansion.
type stream struct {
	*kernels
	dst, src []byte
	// bit may pass the end of src, which reads as zeros.
	bit, written int
	dynamic      codes
}

var streams = sync.Pool{New: func() any { return new(stream) }}

// Zlib reports whether src begins with a sound stream of exactly len(dst) bytes,
// and returns that stream's size. It gives up when ctx ends.
func Zlib(ctx context.Context, dst, src []byte) (size int, ok bool) {
	return active.zlib(ctx, dst, src)
}

func (k *kernels) zlib(ctx context.Context, dst, src []byte) (size int, ok bool) {
	const headerSize, sumSize = 2, 4
	if len(src) < headerSize || !isHeader(src[0], src[1]) {
		return 0, false
	}
	s := streams.Get().(*stream)
	s.kernels, s.dst, s.src, s.bit, s.written = k, dst, src, 8*headerSize, 0
	ok = s.readBlocks(ctx)
	size = (s.bit+7)/8 + sumSize
	s.dst, s.src = nil, nil
	streams.Put(s)
	return size, ok && size <= len(src) && k.checksum(dst) == binary.BigEndian.Uint32(src[size-sumSize:])
}

func isHeader(method, flags byte) bool {
	const deflate, maxWindow, hasDictionary = 8, 7, 0x20
	return method&15 == deflate && method>>4 <= maxWindow && flags&hasDictionary == 0 && (int(method)<<8|int(flags))%31 == 0
}

func (s *stream) readBlocks(ctx context.Context) bool {
	const stored, fixed, dynamic = 0, 1, 2
	for isFinal := false; !isFinal; {
		isFinal = s.take(1) == 1
		ok := false
		switch s.take(2) {
		case stored:
			ok = s.copyStored() && pace.Yield(ctx) == nil
		case fixed:
			ok = s.expandBlock(ctx, fixedCodes())
		case dynamic:
			ok = s.readCodes() && s.expandBlock(ctx, &s.dynamic)
		}
		if !ok {
			return false
		}
	}
	return s.written == len(s.dst)
}

// peek returns the next 57 bits or more.
func (s *stream) peek() uint64 {
	rest := s.src[min(s.bit/8, len(s.src)):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.LittleEndian.Uint64(rest) >> (s.bit & 7)
}

func (s *stream) take(count int) int {
	value := s.peek() & (1<<count - 1)
	s.bit += count
	return int(value)
}

// symbol returns noSymbol if no code word comes next.
func (s *stream) symbol(c *canonicalCode) int {
	symbol, length := c.decode(s.peek())
	s.bit += length
	return symbol
}

func (s *stream) copyStored() bool {
	s.bit = (s.bit + 7) &^ 7
	size := s.take(16)
	complement := s.take(16)
	if size^complement != 0xffff || size > len(s.src)-s.bit/8 || size > len(s.dst)-s.written {
		return false
	}
	s.written += copy(s.dst[s.written:], s.src[s.bit/8:][:size])
	s.bit += 8 * size
	return true
}

// expandBlock leaves to the kernel all that it can take, and takes one symbol each time that it stops.
func (s *stream) expandBlock(ctx context.Context, c *codes) bool {
	for s.bit <= 8*len(s.src) && pace.Yield(ctx) == nil {
		dst, src := s.dst[:min(len(s.dst), s.written+yieldEvery)], s.src[:min(len(s.src), s.bit/8+yieldEvery)]
		if s.written+outputMargin < len(dst) && s.bit/8+inputMargin < len(src) {
			s.written, s.bit = s.expand(dst, src, &c.tables, s.written, s.bit)
		}
		switch symbol := s.symbol(&c.literals); {
		case symbol == endOfBlock:
			return true
		case symbol < endOfBlock && s.written < len(s.dst):
			s.dst[s.written] = byte(symbol)
			s.written++
		case symbol < endOfBlock || symbol >= literalSymbols || !s.copyMatch(c, symbol):
			return false
		}
	}
	return false
}

func (s *stream) copyMatch(c *codes, symbol int) bool {
	length, extra := lengthRange(symbol)
	length += s.take(extra)
	symbol = s.symbol(&c.distances)
	if symbol >= distanceSymbols {
		return false
	}
	distance, extra := distanceRange(symbol)
	distance += s.take(extra)
	if distance > s.written || length > len(s.dst)-s.written {
		return false
	}
	repeat(s.dst[s.written-distance:s.written+length], distance)
	s.written += length
	return true
}

// repeat fills p with copies of its first period bytes.
func repeat(p []byte, period int) {
	for period < len(p) {
		period += copy(p[period:], p[:period])
	}
}

// readCodes reads the header of a dynamic block (RFC 1951, 3.2.7).
func (s *stream) readCodes() bool {
	order := [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	literals := 257 + s.take(5)
	distances := 1 + s.take(5)
	var lengths [len(order)]uint8
	for _, symbol := range order[:4+s.take(4)] {
		lengths[symbol] = uint8(s.take(3))
	}
	var lengthCode canonicalCode
	if literals > literalSymbols || distances > distanceSymbols || !lengthCode.assign(lengths[:]) {
		return false
	}
	var all [literalSymbols + distanceSymbols]uint8
	return s.readLengths(all[:literals+distances], &lengthCode) && s.dynamic.assign(all[:literals], all[literals:][:distances])
}

func (s *stream) readLengths(lengths []uint8, c *canonicalCode) bool {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	for at := 0; at < len(lengths); {
		length, count := uint8(0), 1
		switch symbol := s.symbol(c); {
		case symbol < repeatLast:
			length = uint8(symbol)
		case symbol == repeatLast && at > 0:
			length, count = lengths[at-1], 3+s.take(2)
		case symbol == fewZeros:
			count = 3 + s.take(3)
		case symbol == manyZeros:
			count = 11 + s.take(7)
		default:
			return false
		}
		if at+count > len(lengths) {
			return false
		}
		for range count {
			lengths[at] = length
			at++
		}
	}
	return true
}
