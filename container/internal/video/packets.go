package video

import (
	"cmp"
	"errors"
	"slices"

	"example.org/jlx/container/internal/annexb"
	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A packet is one coded picture.
type packet struct {
	offset, stamp int64
	size          int32
	// rank is its place in the order of showing, and frame its index, or noFrame if it is not shown.
	rank, frame int32
	isKey       bool
}

const noFrame = -1

// packets are those of a video that can be read here, and fed to a decoder that is already running.
type packets struct {
	file   *storage.File
	codec  annexb.Codec
	stream *annexb.Stream
	// list is in the order of decoding, from the first key frame on.
	list []packet
	// of has the packet of each frame, and keyOf that of the key frame which it is decoded from.
	of, keyOf []int32
	// reordered is the most pictures that a decoder holds back to show them in order.
	reordered int
	// inBlocks says that a packet's offset is that of a Matroska block's header.
	inBlocks bool
}

// newPackets returns nil for a video that only ffmpeg itself can be trusted to seek in.
func newPackets(f *storage.File, format string, stream section, listed *listing, x *index, start sample) *packets {
	p := &packets{file: f, codec: annexb.Codec(stream["codec_name"]), reordered: min(stream.count("has_b_frames"), 16), inBlocks: format == "matroska"}
	isPlain := format == "mov" && !mp4.ChangesDescription(f) || p.inBlocks
	if !isPlain || x == nil || areShared(x.stamps) || listed.corrupt || fieldOrder(stream, start.labels[0]) != "" || start.hasOwnOrientation() {
		return nil
	}
	p.stream = annexb.New(p.codec, start.firstPacket)
	first := slices.IndexFunc(listed.packets, func(each packet) bool { return each.isKey })
	if p.stream == nil || first < 0 {
		return nil
	}
	p.list = listed.packets[first:]
	if !p.locate(x) {
		return nil
	}
	if _, _, err := p.appendPacket(nil, 0, true); err != nil {
		return nil
	}
	return p
}

// locate ranks the packets, and reports whether each frame has one of its own, after its key frame.
func (p *packets) locate(x *index) bool {
	order := make([]int32, len(p.list))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(p.list[a].stamp, p.list[b].stamp) })
	key := int32(noFrame)
	for rank, i := range order {
		each := &p.list[i]
		each.rank, each.frame = int32(rank), noFrame
		if each.isKey {
			key = i
		}
		if next := len(p.of); next < len(x.stamps) && x.stamps[next] == each.stamp {
			each.frame, p.of, p.keyOf = int32(next), append(p.of, i), append(p.keyOf, key)
		}
		if rank > 0 && p.list[order[rank-1]].stamp == each.stamp || each.frame != noFrame && (key == noFrame || key > i) {
			return false
		}
	}
	return len(p.of) == len(x.stamps)
}

// appendPacket adds a packet to a byte stream, as [annexb.Stream.Append] does.
func (p *packets) appendPacket(stream []byte, number int32, restart bool) (_ []byte, isDisposable bool, err error) {
	each := p.list[number]
	if p.inBlocks {
		// The header is the track's number, which is one byte for the first 126, a time and flags.
		each.offset += 4
	}
	if each.size <= 0 || each.size > frame.MaxSize {
		return nil, false, annexb.ErrMalformed
	}
	stored, err := p.file.Bytes(nil, each.offset, int(each.size))
	if errors.Is(err, frame.ErrDamaged) {
		err = annexb.ErrMalformed
	}
	if err != nil {
		return nil, false, err
	}
	return p.stream.Append(slices.Grow(stream, len(stored)), stored, restart)
}

// lowestRank returns the earliest that any picture from a key frame on is shown.
func (p *packets) lowestRank(key int32) int32 {
	lowest := p.list[key].rank
	for _, each := range p.list[key+1:] {
		if each.isKey {
			break
		}
		lowest = min(lowest, each.rank)
	}
	return lowest
}
