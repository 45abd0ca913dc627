package player

import (
	"math"
	"slices"
	"time"

	"example.org/jlx/scheduler"
)

const (
	// lookAhead is the number of coming pictures that the scheduler is told of.
	lookAhead = 96
	// Play starts when preroll pictures are ready, or after prerollPatience.
	preroll         = 8
	prerollPatience = time.Second
	// rounding keeps a frame that is due exactly on a tick from slipping past it.
	rounding = 1e-6
)

// A slot is a picture to be shown: the frame that is current at a tick of the
// screen, if it differs from the one before.
type slot struct {
	number, tick int64
	frame        ordinal
}

// A run is a stretch of play with unchanged settings.
type run struct {
	// An active run is rolling once its clock has started.
	active, rolling bool
	course          course
	began           time.Time
	// origin is the distance at which it began, and stride that of a tick.
	origin, stride float64
	firstSerial    uint64

	shown slot
	// slots follow the one shown. The time of the first overdue has come.
	slots   []slot
	overdue int
	hinted  bool

	stretch  stretchTimer
	waited   bool
	thinning thinningTimer
}

func (p *Player) beginRun(now time.Time) {
	s := &p.state
	c := newCourse(p.stream.Info(), s.Range, s.Reverse, s.Repeat)
	first := c.ordinalOf(p.picture.Index)
	p.run = run{
		active: true, course: c, began: now, origin: c.distance(first), stride: s.Rate / float64(time.Second/screenTick),
		firstSerial: p.picture.serial + 1, shown: slot{frame: first}, slots: p.run.slots[:0], thinning: newThinningTimer(now),
	}
}

// endRun leaves the playhead at the picture.
func (p *Player) endRun() {
	r := &p.run
	if r.rolling {
		p.state.Elapsed += max(0, time.Since(r.began))
		p.state.Dropped += max(0, r.overdue-1)
	}
	if r.active {
		p.approach.jump(p.picture.Index)
		p.approach.direction = 1
		if p.state.Reverse {
			p.approach.direction = -1
		}
	}
	r.active, r.rolling = false, false
}

func (p *Player) play(now time.Time) (next time.Time) {
	r := &p.run
	if !r.rolling {
		p.hintSlots()
		next = p.awaitStart(now)
		if !next.IsZero() {
			return next
		}
		// Play often starts on a paint. Pictures that change midway between
		// paints do not race with them.
		r.rolling, r.began = true, now.Add(screenTick/2)
		r.stretch, p.meter = newStretchTimer(p.state.Rate, r.began), meter{since: r.began}
	}
	if p.state.EveryFrame {
		next = p.playEveryFrame(now)
	} else {
		next = p.playRealTime(now)
	}
	if r.course.ends(r.shown.frame) {
		p.halt()
		p.changed = true
		return time.Time{}
	}
	p.hintSlots()
	return next
}

// awaitStart returns until when to wait for the first pictures, or the zero time.
func (p *Player) awaitStart(now time.Time) time.Time {
	r := &p.run
	if until := p.awaitPaint(now); !until.IsZero() {
		return until
	}
	until := r.began.Add(prerollPatience)
	if now.Before(until) && slices.ContainsFunc(r.slots[:min(preroll, len(r.slots))], func(s slot) bool { return !p.isReady(s) }) {
		return until
	}
	return time.Time{}
}

func (p *Player) playEveryFrame(now time.Time) time.Time {
	r := &p.run
	if now.Before(r.stretch.due()) || len(r.slots) == 0 {
		return r.stretch.due()
	}
	if until := p.awaitPaint(now); !until.IsZero() {
		return until
	}
	if !p.show(0, now) {
		r.waited = true
		return time.Time{}
	}
	r.stretch.tick(now, r.waited)
	r.waited = false
	return r.stretch.due()
}

func (p *Player) playRealTime(now time.Time) time.Time {
	r := &p.run
	for ; p.planSlot(r.overdue) && !now.Before(r.dueTime(r.overdue)); r.overdue++ {
		if s := r.slots[r.overdue]; r.thinning.wants(s.number) {
			r.thinning.record(now, r.shown.number < s.number-r.thinning.every)
		}
		r.hinted, p.changed = false, p.changed || r.overdue > 0
	}
	for k := r.overdue - 1; k >= 0; k-- {
		if p.show(k, now) {
			break
		}
	}
	// Frames this late are no longer worth waiting for.
	if stale := r.overdue - lookAhead; stale > 0 {
		p.pass(stale, stale, now)
	}
	if !p.planSlot(r.overdue) {
		return time.Time{}
	}
	return r.dueTime(r.overdue)
}

func (r *run) dueTime(k int) time.Time {
	return r.began.Add(time.Duration(r.slots[k].tick) * screenTick)
}

// show makes slot k the picture if it is ready, dropping those before it.
func (p *Player) show(k int, now time.Time) bool {
	r := &p.run
	index := r.course.index(r.slots[k].frame)
	if !p.shows(index) {
		if lease, err := p.cursor.Peek(index); !p.offer(index, lease, err, now) {
			return false
		}
	}
	p.pass(k+1, k, now)
	p.approach.goal, p.state.Reverse = index, r.course.backwards(r.shown.frame)
	return true
}

// pass leaves n slots behind, of which some were dropped.
func (p *Player) pass(n, dropped int, now time.Time) {
	r := &p.run
	last := r.slots[n-1]
	p.state.Dropped += dropped
	p.state.Skipped += int(last.frame-r.shown.frame) - n
	p.meter.pass(last.frame-r.shown.frame, now)
	r.shown, r.slots = last, slices.Delete(r.slots, 0, n)
	r.overdue, r.hinted = max(0, r.overdue-n), false
}

// planSlot makes sure that slot k exists, unless the course ends before it.
func (p *Player) planSlot(k int) bool {
	r := &p.run
	for len(r.slots) <= k {
		last := r.shown
		if len(r.slots) > 0 {
			last = r.slots[len(r.slots)-1]
		}
		if r.course.ends(last.frame) {
			return false
		}
		next := slot{number: last.number + 1, frame: last.frame + 1}
		if !p.state.EveryFrame {
			ticks := (r.course.distance(next.frame) - r.origin) / r.stride
			next.tick = max(last.tick+1, int64(math.Ceil(ticks-rounding)))
			next.frame = max(next.frame, r.course.at(r.origin+(float64(next.tick)+rounding)*r.stride))
		}
		r.slots = append(r.slots, next)
	}
	return true
}

// hintSlots tells the scheduler the frames of the coming slots, and no others.
func (p *Player) hintSlots() {
	r := &p.run
	if r.hinted {
		return
	}
	frames, more := p.forecast[:0], true
	for k := max(0, r.overdue-1); len(frames) < lookAhead && more; k++ {
		more = p.planSlot(k)
		if more {
			if s := r.slots[k]; r.thinning.wants(s.number) || r.course.ends(s.frame) {
				frames = append(frames, r.course.index(s.frame))
			}
		}
	}
	// A short loop has nothing more to come once each of its frames is listed.
	more = more && r.course.frames.Len() > len(frames)
	p.forecast, r.hinted = frames, true
	p.cursor.Hint(scheduler.Hint{Frames: frames, More: more})
}

func (p *Player) isReady(s slot) bool {
	lease, err := p.cursor.Peek(p.run.course.index(s.frame))
	lease.Release()
	return err != scheduler.ErrNotReady
}
