// Package annexb turns the packets of H.264 and HEVC, as MP4 and Matroska store
// them, into the byte stream that a decoder takes without a container's help.
package annexb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// A Codec is named as ffmpeg names it.
type Codec string

// The codecs.
const (
	H264 Codec = "h264"
	HEVC Codec = "hevc"
)

var startCode = []byte{0, 0, 0, 1}

// The types of HEVC's units that are told apart.
const (
	hevcLastLeading   = 14
	hevcBLA           = 16
	hevcCRA           = 21
	hevcLastSlice     = 31
	hevcVPS           = 32
	hevcSPS           = 33
	hevcPPS           = 34
	hevcEndOfSequence = 36
	hevcEndOfStream   = 37
)

// The types of H.264's units that are told apart.
const (
	h264Slice       = 1
	h264IDR         = 5
	h264SPS         = 7
	h264PPS         = 8
	h264EndOfStream = 11
	h264Delimiter   = 9
)

// A role is what a unit does.
type role int

const (
	remark role = iota
	// A cleanStart needs no picture before it, and a disposable slice is needed by none.
	cleanStart
	slice
	disposable
	sequenceSet
	// state is any other unit that later pictures may depend on.
	state
)

// A Stream is one whose first sequence parameters hold throughout.
type Stream struct {
	codec Codec
	// sets are the parameter sets, with their start codes, and sequences those of the sequence.
	sets      []byte
	sequences [][]byte
	// layers is HEVC's number of temporal layers.
	layers int
}

// New takes the parameter sets from the start of a byte stream. It returns nil if there are none.
func New(codec Codec, start []byte) *Stream {
	s := &Stream{codec: codec}
	for unit := range bytes.SplitSeq(start, startCode[1:]) {
		unit = bytes.TrimRight(unit, "\x00")
		if len(unit) < 3 {
			continue
		}
		switch s.roleOf(unit) {
		case sequenceSet:
			s.sequences, s.layers = append(s.sequences, bytes.Clone(unit)), max(s.layers, int(unit[2]>>1&7)+1)
			fallthrough
		case state:
			s.sets = slices.Concat(s.sets, startCode, unit)
		}
	}
	if len(s.sequences) == 0 {
		return nil
	}
	return s
}

func (s *Stream) roleOf(unit []byte) role {
	if s.codec == H264 {
		switch kind, isReference := unit[0]&0x1f, unit[0]&0x60 != 0; {
		case kind == h264IDR:
			return cleanStart
		case kind == h264Slice && !isReference:
			return disposable
		case kind >= h264Slice && kind < h264IDR:
			return slice
		case kind == h264SPS:
			return sequenceSet
		case kind >= h264PPS && kind <= h264EndOfStream && kind != h264Delimiter:
			return state
		}
		return remark
	}
	// A picture that its own layer does not refer to may still serve a higher one.
	switch kind, layer := unit[0]>>1&0x3f, int(unit[1]&7); {
	case kind >= hevcBLA && kind <= hevcCRA:
		return cleanStart
	case kind <= hevcLastLeading && kind%2 == 0 && layer == s.layers:
		return disposable
	case kind <= hevcLastSlice:
		return slice
	case kind == hevcSPS:
		return sequenceSet
	case kind == hevcVPS || kind == hevcPPS || kind == hevcEndOfSequence || kind == hevcEndOfStream:
		return state
	}
	return remark
}

// The reasons why a packet cannot be passed on.
var (
	ErrMalformed = errors.New("the units of a packet do not add up to its size")
	ErrChanged   = errors.New("the sequence parameters change")
	ErrNoStart   = errors.New("the key frame depends on the state of its decoder")
)

// Append adds a packet to a byte stream, and reports whether it may be left out if its
// own picture is not wanted. With restart, the decoder forgets all that came before.
func (s *Stream) Append(stream, packet []byte, restart bool) (_ []byte, isDisposable bool, err error) {
	if restart {
		stream = append(stream, s.sets...)
	}
	var roles [state + 1]bool
	for len(packet) > 0 {
		const lengthSize, shortest = 4, 2
		if len(packet) < lengthSize+1 || int64(binary.BigEndian.Uint32(packet)) > int64(len(packet)-lengthSize) {
			return nil, false, ErrMalformed
		}
		unit := packet[lengthSize:][:binary.BigEndian.Uint32(packet)]
		if len(unit) == 0 || s.codec == HEVC && len(unit) < shortest {
			return nil, false, ErrMalformed
		}
		role := s.roleOf(unit)
		if role == sequenceSet && !slices.ContainsFunc(s.sequences, func(known []byte) bool { return bytes.Equal(known, bytes.TrimRight(unit, "\x00")) }) {
			return nil, false, ErrChanged
		}
		roles[role], packet = true, packet[lengthSize+len(unit):]
		stream = append(append(stream, startCode...), unit...)
		if header := &stream[len(stream)-len(unit)]; restart && s.codec == HEVC && *header>>1&0x3f == hevcCRA {
			// A broken link is the standard's own way to splice at a clean random access.
			*header = *header&0x81 | hevcBLA<<1
		}
	}
	if restart && (!roles[cleanStart] || roles[slice]) {
		return nil, false, ErrNoStart
	}
	return stream, roles[disposable] && !roles[cleanStart] && !roles[slice] && !roles[sequenceSet] && !roles[state], nil
}
