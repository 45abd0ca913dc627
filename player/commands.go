package player

import (
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/scheduler"
)

// Play starts playing. From outside the range, or from its end, it starts over.
func (p *Player) Play() {
	p.command(func() {
		if p.state.Playing {
			return
		}
		p.state.Playing = true
		start, end := p.state.Range.First, p.state.Range.Last
		if p.state.Reverse {
			start, end = end, start
		}
		if target := p.seek.target; !p.inRange(target) || target == end && p.state.Repeat == Once {
			p.seek.jump(start)
		}
	})
}

// Pause stops at the picture on screen.
func (p *Player) Pause() { p.command(p.halt) }

// Seek goes to a frame at once, giving up an earlier seek. Play goes on from
// there, if it is within the range.
func (p *Player) Seek(index int) {
	p.command(func() { p.seek.jump(p.leaveFor(index)) })
}

// Drag is Seek for a pointer that is still moving: the nearest frame that is
// ready is shown at once, and the exact one follows.
func (p *Player) Drag(index int) {
	p.command(func() { p.seek.drag(p.leaveFor(index)) })
}

// Step pauses and moves by n frames. Single steps queue up, and each of their
// frames is painted.
func (p *Player) Step(n int) {
	p.command(func() {
		p.halt()
		if index := p.clamp(p.seek.target + n); n == 1 || n == -1 {
			p.seek.step(index)
		} else {
			p.seek.jump(index)
		}
	})
}

// SetRate sets the recorded frames a second, within MinRate and MaxRate.
func (p *Player) SetRate(rate frame.Rate) {
	if !math.IsNaN(float64(rate)) {
		p.adjust(func() { p.state.Rate = max(MinRate, min(MaxRate, rate)) })
	}
}

// SetReverse sets the direction of play.
func (p *Player) SetReverse(reverse bool) { p.adjust(func() { p.state.Reverse = reverse }) }

// SetRepeat sets what happens at the end of the range.
func (p *Player) SetRepeat(r Repeat) { p.adjust(func() { p.state.Repeat = r }) }

// SetEveryFrame chooses between every-frame and real-time play.
func (p *Player) SetEveryFrame(on bool) { p.adjust(func() { p.state.EveryFrame = on }) }

// SetRange sets the in and out points, which bound play but not seeking.
func (p *Player) SetRange(r frame.Range) { p.adjust(func() { p.setRange(r) }) }

// SetStreams shows other streams at the same place, as after a change of filter
// or of an offset. A follower needs at least one frame. Streams that are left out
// may be closed when it returns.
func (p *Player) SetStreams(leader *scheduler.Stream, followers ...Follower) {
	p.adjust(func() {
		old := p.streams
		// A stream that stays keeps its cursor, and so its prefetched frames.
		take := func(source *scheduler.Stream) *stream {
			i := slices.IndexFunc(old, func(s *stream) bool { return s.source == source })
			if i < 0 {
				return p.openStream(source)
			}
			s := old[i]
			old = slices.Delete(old, i, i+1)
			return s
		}
		first := take(leader)
		first.leader = nil
		p.streams = []*stream{first}
		for _, f := range followers {
			s := take(f.Stream)
			s.leader = first
			s.pairing = pairing.Pairing{First: first.info, Second: s.info, Offset: f.Offset, Shift: f.Shift}
			p.streams = append(p.streams, s)
		}
		for _, s := range old {
			s.close()
		}
		p.current = false
		p.seek.jump(p.clamp(p.seek.target))
		p.setRange(p.state.Range)
	})
}

func (p *Player) setRange(r frame.Range) {
	r.First = p.clamp(r.First)
	r.Last = max(r.First, p.clamp(r.Last))
	r.Last = r.At(r.Len() - 1)
	p.state.Range = r
	if p.state.Playing && !p.inRange(p.seek.target) {
		p.seek.jump(max(r.First, min(r.Last, p.seek.target)))
	}
}

// adjust changes a setting; play goes on from the present picture.
func (p *Player) adjust(change func()) {
	p.command(func() {
		p.endRun()
		change()
	})
}

func (p *Player) halt() {
	p.endRun()
	p.state.Playing = false
}

func (p *Player) leaveFor(index int) int {
	p.endRun()
	index = p.clamp(index)
	p.state.Playing = p.state.Playing && p.inRange(index)
	return index
}

func (p *Player) clamp(index int) int { return max(0, min(p.leader().info.Frames-1, index)) }

func (p *Player) inRange(index int) bool {
	return index >= p.state.Range.First && index <= p.state.Range.Last
}
