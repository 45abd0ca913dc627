package player

// Compressed video is decoded in groups, each from its key frame on, whichever of its
// frames are shown. These are the ways in which play allows for that.

const (
	// boundStride is the frames to a picture from which most decoding is of those between.
	boundStride = 4
	// longestSweep bounds the coming pictures that are listed for the sake of a whole group.
	longestSweep = 4 * lookAhead
	// backwardPreroll is the pictures that last while the group before theirs is decoded.
	backwardPreroll = 64
)

// isGrouped reports whether a frame, or the one after it, is reached only by decoding others.
func (p *Player) isGrouped(index int) bool {
	video := p.leader().source
	return video.KeyFrame(index) != index || video.KeyFrame(index+1) != index+1
}

// groupPreroll returns the pictures that must be ready before play starts.
func (p *Player) groupPreroll() int {
	if !p.state.Reverse || p.state.EveryFrame {
		return preroll
	}
	leader := p.leader()
	affordable := leader.source.Scheduler().Usage().Budget / int64(4*len(p.streams)*leader.info.Size())
	return int(max(preroll, min(affordable, backwardPreroll/int64(max(1, p.run.stride)))))
}

// firstWorthMaking returns the slot that is due, or an earlier one on the decoder's way
// to it. So a decoder that is too slow gives late pictures, and catches up at each key frame.
func (p *Player) firstWorthMaking() int {
	r := &p.run
	k := max(0, r.overdue-1)
	if k == 0 {
		return 0
	}
	key := p.leader().source.KeyFrame(r.index(k))
	for k > 0 && key <= r.index(k-1) && r.index(k-1) < r.index(k) {
		k--
	}
	return k
}

// isBoundByDecoder reports whether, around slot k, the decoder goes forwards through
// mostly frames that are not shown.
func (p *Player) isBoundByDecoder(k int) bool {
	r := &p.run
	return !r.course.backwards(r.slots[k].frame) && r.stride*float64(r.thinning.every) >= boundStride && p.isGrouped(r.index(k))
}

// endsWithinSweep reports whether coming frames go backwards, and stop short of leaving
// a group after the first. Listed whole, each is decoded once, while the one before is shown.
func (p *Player) endsWithinSweep(frames []int) bool {
	before, last := frames[len(frames)-2], frames[len(frames)-1]
	video := p.leader().source
	return last < before && len(frames) < longestSweep && (video.KeyFrame(before) <= last || video.KeyFrame(frames[0]) <= before)
}
