package jlx1

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/format/blockfile"
)

// searchWindow is the number of bytes that a backward search reads at a time.
const searchWindow = 1 << 18

// boundaryBefore returns the last sure boundary before end: one whose length
// leads to another likely length, and to a block that decodes.
func (x *indexer) boundaryBefore(end int64) int64 {
	var buf []byte
	for last := end - 1; last > headerSize+lengthSize && x.err == nil; {
		first := max(headerSize, last-searchWindow)
		window := x.read(&buf, first, last-first)
		for i := len(window); i >= lengthSize; i-- {
			s, ok := x.blockBefore(first+int64(i), binary.LittleEndian.Uint32(window[i-lengthSize:]))
			if ok && x.startsAtBoundary(s) && x.decodes(s) {
				return s.end()
			}
		}
		last = first + lengthSize - 1
	}
	return headerSize
}

func (x *indexer) startsAtBoundary(s span) bool {
	_, ok := x.hop(s.start)
	return ok || s.start == headerSize
}

// split finds the blocks between a boundary and end, going forwards.
func (x *indexer) split(start, end int64) []span {
	var blocks []span
	for start < end && x.err == nil {
		s := x.blockAt(start, end)
		blocks, start = append(blocks, s), s.end()
	}
	return blocks
}

// blockAt returns the block at a boundary, or all up to end as lost. Almost
// any bits decode to something, so decoding alone proves nothing.
func (x *indexer) blockAt(start, end int64) span {
	data := x.read(&x.block, start, min(end-start, x.longest+lengthSize))
	if length, ok := x.measure(data); ok {
		s := span{start: start, length: uint32(length)}
		stored := data[length:min(int64(len(data)), length+lengthSize)]
		agrees := bytes.HasPrefix(binary.LittleEndian.AppendUint32(nil, s.length), stored)
		if agrees && len(stored) == lengthSize {
			return s
		}
		if agrees || s.end() == end || x.isBoundary(s.end(), end) {
			s.state = measured
			return s
		}
	}
	if length, ok := x.ownLength(data); ok {
		return span{start: start, length: length}
	}
	return span{start: start, length: uint32(min(max(0, end-start-lengthSize), math.MaxUint32)), state: lost}
}

// isBoundary reports whether a block and its true length start at an offset.
func (x *indexer) isBoundary(start, end int64) bool {
	if start >= end {
		return false
	}
	var buf []byte
	_, ok := x.ownLength(x.read(&buf, start, min(end-start, x.longest+lengthSize)))
	return ok
}

// ownLength finds the end of a block without decoding it: the first length
// that equals its own distance from the start.
func (x *indexer) ownLength(data []byte) (length uint32, ok bool) {
	for i := int(x.shortest); i+lengthSize <= len(data); i++ {
		if binary.LittleEndian.Uint32(data[i:]) == uint32(i) {
			return uint32(i), true
		}
	}
	return 0, false
}

// account turns lost bytes into lost frames, and says what is wrong with the file.
func account(blocks []span, count int, size int64) ([]span, []string, error) {
	whole := len(blocks)
	for whole > 0 && blocks[whole-1].isLost() {
		whole--
	}
	if whole == 0 {
		return nil, nil, blockfile.Damaged("the file holds no whole frame; copy or make the recording again")
	}
	var warnings []string
	tail := size - blocks[whole-1].end()
	if tail > 0 {
		warnings = append(warnings, fmt.Sprintf("the file is cut short or damaged: its last %d bytes hold no whole frame", tail))
	}
	blocks, guessed := countLost(blocks[:whole], count, tail > 0)
	if guessed {
		warnings = append(warnings, "a stretch of the file is damaged, and the frames in it could only be estimated: later frame numbers may be off")
	}
	if i := slices.IndexFunc(blocks, func(s span) bool { return s.state != chained }); i >= 0 {
		warnings = append(warnings, fmt.Sprintf("the stored length of frame %d is damaged; the frames after it were found by searching", i))
	}
	switch {
	case count == 0:
		warnings = append(warnings, fmt.Sprintf("the recording was not ended properly (its frame count is 0); frames found: %d", len(blocks)))
	case count != len(blocks):
		warnings = append(warnings, fmt.Sprintf("the file is cut short or damaged: its header counts %d frames, and it holds %d", count, len(blocks)))
	}
	return blocks, warnings, nil
}

// countLost repeats each lost span once for each frame that it held, so that
// later frames keep their numbers. The header's count settles a single gap;
// otherwise the mean size of a block gives a guess.
func countLost(blocks []span, count int, cut bool) (all []span, guessed bool) {
	var gaps int
	var foundBytes int64
	for _, s := range blocks {
		if s.isLost() {
			gaps++
		} else {
			foundBytes += s.end() - s.start
		}
	}
	if gaps == 0 {
		return blocks, false
	}
	found := len(blocks) - gaps
	for _, s := range blocks {
		frames := 1
		if s.isLost() {
			frames = max(1, int(math.Round(float64(s.end()-s.start)*float64(found)/float64(foundBytes))))
			// Blocks differ in size by a factor of 16 at most.
			if missing := count - found; gaps == 1 && !cut && missing > 0 && missing <= 16*frames {
				frames = missing
			} else {
				guessed = true
			}
		}
		for range min(frames, MaxFrames-len(all)) {
			all = append(all, s)
		}
	}
	return all, guessed
}
