package seq

import (
	"example.org/jlx/container/internal/blocks"
)

// firstFrame returns where uncompressed frames begin. The version says, but
// StreamPix 5.19 writes version 5 with the older start, so the file is asked.
func (s *file) firstFrame(size, distance int64) int64 {
	usual, other := int64(headerSize), int64(modernStart)
	if s.isModern() {
		usual, other = other, usual
	}
	stamped := func(start int64) bool {
		return distance >= size+shortStamp && s.looksStamped(blocks.Every(start+size, distance))
	}
	fillsFile := func(start int64) bool { return start+int64(s.header.U32(atCount))*distance == s.Size }
	switch usualStamped, otherStamped := stamped(usual), stamped(other); {
	case usualStamped && !otherStamped:
		return usual
	case otherStamped && !usualStamped, fillsFile(other):
		return other
	case usualStamped && !fillsFile(usual):
		// Both starts lie on a frame, so the earlier one is the first.
		return headerSize
	}
	return usual
}

// inOrder returns the place in the file of each frame. A loop recording is a
// ring, which begins at its oldest frame. StampAt is nil if there are no stamps.
func (s *file) inOrder(stampAt locator) func(index int) int {
	oldest, frames := s.header.U32(atOldest), s.info.Frames
	isRing := oldest > 0 && oldest < frames
	if isRing && stampAt != nil {
		before, _ := s.stamp(stampAt, oldest-1)
		after, _ := s.stamp(stampAt, oldest)
		// A ring that was put in order when it was saved may keep the field.
		isRing = !before.isDate() || !after.isDate() || after.micros(true) < before.micros(true)
	}
	if !isRing {
		return func(index int) int { return index }
	}
	s.info.Notef("Loop recording", "begins at stored frame %d", oldest)
	return func(index int) int { return (oldest + index) % frames }
}

// count is [storage.Facts.Count], and tells of frames beyond the header's count.
// The room that StreamPix sets aside for more has no stamps.
func (s *file) count(held int64, stampAt locator) error {
	if err := s.info.Count(int64(s.header.U32(atCount)), held); err != nil {
		return err
	}
	if stampAt == nil || held == int64(s.info.Frames) {
		return nil
	}
	if next, _ := s.stamp(stampAt, s.info.Frames); next.isDate() {
		s.info.OmitSurplus(held - int64(s.info.Frames))
	}
	return nil
}
