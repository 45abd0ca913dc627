package lavision

import (
	"context"
	"encoding/binary"

	"example.org/jlx/container/internal/storage"
)

// The bytes that are not a difference from the sample before.
const (
	oneWord      = 0x80
	manyWords    = 0x7f
	beginNibbles = 0x81
	// endNibbles counts only in the low half of a byte.
	endNibbles = 8
)

// A deltaDecoder turns differences back into samples. Its state carries over rows and pictures.
type deltaDecoder struct {
	*storage.Reader
	buffer [1 << 16]byte
	// unread is the rest of the buffer.
	unread []byte
	err    error

	sample uint16
	// words is the number of whole samples that follow.
	words     int
	inNibbles bool
	// low is the half of a byte that is still to be used, if hasLow is set.
	low    byte
	hasLow bool
}

// sumDifferences passes over a number of samples, and then fills dst with the next ones.
// It returns the offset after the last byte that it used.
func (b *buffer) sumDifferences(ctx context.Context, skip int64, dst []byte) (end int64, err error) {
	preview, err := b.file.Bytes(nil, headerSize, 2)
	if err != nil {
		return 0, err
	}
	s := &deltaDecoder{Reader: b.file.Reader(ctx, headerSize+2+int64(preview[0])*int64(preview[1]))}
	var skipped [4096]byte
	for ; skip > 0 && s.err == nil; skip -= int64(len(skipped) / 2) {
		s.fill(skipped[:min(2*skip, int64(len(skipped)))])
	}
	s.fill(dst)
	return s.Offset - int64(len(s.unread)), s.err
}

func (s *deltaDecoder) next() byte {
	if len(s.unread) == 0 {
		s.refill()
	}
	b := s.unread[0]
	s.unread = s.unread[1:]
	return b
}

// refill gives zeros once there is an error.
func (s *deltaDecoder) refill() {
	n := 0
	if s.err == nil {
		n, s.err = s.Read(s.buffer[:])
	}
	if s.err != nil {
		clear(s.buffer[:])
		n = len(s.buffer)
	}
	s.unread = s.buffer[:n]
}

func (s *deltaDecoder) fill(dst []byte) {
	for len(dst) >= 2 {
		if !s.hasLow && s.words == 0 {
			dst = s.fillUsual(dst)
		}
		switch {
		case s.hasLow && s.low == endNibbles:
			s.hasLow, s.inNibbles = false, false
			continue
		case s.hasLow:
			s.sample, s.hasLow = s.sample+uint16(int8(s.low<<4)>>4), false
		case s.inNibbles:
			both := s.next()
			s.sample, s.low, s.hasLow = s.sample+uint16(int8(both)>>4), both&15, true
		case s.words > 0:
			s.sample, s.words = uint16(s.next())|uint16(s.next())<<8, s.words-1
		default:
			if !s.takeByte() {
				continue
			}
		}
		binary.LittleEndian.PutUint16(dst, s.sample)
		dst = dst[2:]
	}
}

// fillUsual sums the differences in the buffer, up to the next whole sample. It returns
// the rest of dst, which has room for a sample if dst had.
func (s *deltaDecoder) fillUsual(dst []byte) []byte {
	sample, inNibbles, used := s.sample, s.inNibbles, 0
	for _, code := range s.unread {
		if len(dst) < 6 || !inNibbles && (code == oneWord || code == manyWords) {
			break
		}
		used++
		switch {
		case inNibbles && code&15 != endNibbles:
			first := sample + uint16(int8(code)>>4)
			sample = first + uint16(int8(code<<4)>>4)
			binary.LittleEndian.PutUint32(dst, uint32(first)|uint32(sample)<<16)
			dst = dst[4:]
			continue
		case inNibbles:
			sample, inNibbles = sample+uint16(int8(code)>>4), false
		case code == beginNibbles:
			inNibbles = true
			continue
		default:
			sample += uint16(int8(code))
		}
		binary.LittleEndian.PutUint16(dst, sample)
		dst = dst[2:]
	}
	s.sample, s.inNibbles, s.unread = sample, inNibbles, s.unread[used:]
	return dst
}

// takeByte reports whether the next byte was a difference, and not a change of mode.
func (s *deltaDecoder) takeByte() bool {
	switch code := s.next(); code {
	case oneWord:
		s.words = 1
	case manyWords:
		// DaVis counts down in a byte, so 0 is 256.
		s.words = int(s.next()-1) + 1
	case beginNibbles:
		s.inNibbles = true
	default:
		s.sample += uint16(int8(code))
		return true
	}
	return false
}
