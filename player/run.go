package player

import (
	"slices"
	"time"

	"example.org/jlx/scheduler"
)

const (
	// Play starts when preroll pictures are ready, or after prerollPatience. In
	// compressed video they may lie at the end of a long group.
	preroll                        = 8
	prerollPatience, groupPatience = time.Second, 5 * time.Second
	// dropsInterval is how often the count of dropped frames is news by itself. Each
	// report costs a paint, when the cores are already too few.
	dropsInterval = 250 * time.Millisecond
)

// A run is a stretch of play with unchanged settings.
type run struct {
	// An active run is rolling once its preroll has ended and its clock has started.
	active, rolling bool
	began           time.Time
	// firstSerial is that of its first moment.
	firstSerial uint64
	schedule

	// stretch paces every-frame play, and waited says that its frame was late.
	stretch stretchTimer
	waited  bool
	// thinning paces real-time play.
	thinning thinningTimer
	// dropsReported is when that was last done without a picture.
	dropsReported time.Time
}

// beginRun reports false while the times that the run starts from are being read.
func (p *Player) beginRun(now time.Time) bool {
	planned, known := newSchedule(p.leader(), p.state, p.run.slots)
	if known {
		p.run = run{active: true, began: now, firstSerial: p.moment.serial + 1, schedule: planned, thinning: newThinningTimer(now)}
	}
	return known
}

// endRun leaves the playhead at the picture.
func (p *Player) endRun() {
	r := &p.run
	if r.rolling {
		p.state.Elapsed += max(0, time.Since(r.began))
		p.state.Dropped += max(0, r.overdue-1)
	}
	if r.active {
		p.seek.jump(p.state.Index)
		p.seek.direction = 1
		if p.state.Reverse {
			p.seek.direction = -1
		}
	}
	r.active, r.rolling = false, false
}

// advanceRun shows what is due, and returns when to look again.
func (p *Player) advanceRun(now time.Time) (next time.Time) {
	r := &p.run
	if !r.rolling {
		p.hintSlots()
		if until := p.awaitPreroll(now); !until.IsZero() {
			return until
		}
		p.startClock(now)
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

// awaitPreroll returns until when to wait for the first pictures, or the zero time.
func (p *Player) awaitPreroll(now time.Time) time.Time {
	r := &p.run
	if until := p.awaitPaint(now); !until.IsZero() {
		return until
	}
	pictures, patience := preroll, prerollPatience
	if r.plan(0) && p.isGrouped(r.index(0)-1) {
		pictures, patience = p.groupPreroll(), groupPatience
	}
	until := r.began.Add(patience)
	planned := r.plan(pictures-1) || r.isComplete()
	missing := func(s slot) bool { return !p.isReady(r.course.index(s.frame)) }
	if now.Before(until) && (!planned || slices.ContainsFunc(r.slots[:min(pictures, len(r.slots))], missing)) {
		return until
	}
	return time.Time{}
}

func (p *Player) startClock(now time.Time) {
	r := &p.run
	// Play often starts on a paint. Pictures that change midway between paints do
	// not race with them.
	r.rolling, r.began = true, now.Add(screenTick/2)
	r.stretch = newStretchTimer(p.state.Rate, r.began)
	p.meter = meter{since: r.began}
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
	p.countOverdue(now)
	// The latest overdue slot that is ready is shown.
	for k := r.overdue - 1; k >= 0; k-- {
		if p.show(k, now) {
			break
		}
	}
	// Frames this late are no longer worth waiting for.
	if stale := r.overdue - lookAhead; stale > 0 {
		p.pass(stale, stale, now)
	}
	if !r.plan(r.overdue) {
		return time.Time{}
	}
	return r.dueTime(r.overdue)
}

// countOverdue notes the slots whose time has come, and tells the thinning timer
// whether the one that it wanted before each was shown by then.
func (p *Player) countOverdue(now time.Time) {
	r := &p.run
	for r.plan(r.overdue) && !now.Before(r.dueTime(r.overdue)) {
		if s := r.slots[r.overdue]; r.thinning.wants(s.number) {
			late := r.shown.number < s.number-r.thinning.every
			r.thinning.record(now, late, p.isBoundByDecoder(r.overdue))
		}
		if r.overdue > 0 && min(now.Sub(r.dropsReported), now.Sub(p.offered)) >= dropsInterval {
			p.changed, r.dropsReported = true, now
		}
		r.overdue++
		r.hinted = false
	}
}

func (r *run) dueTime(k int) time.Time {
	return r.began.Add(time.Duration(r.slots[k].tick) * screenTick)
}

// show makes slot k the picture if it is ready, dropping those before it.
func (p *Player) show(k int, now time.Time) bool {
	r := &p.run
	index := r.index(k)
	if !p.offer(index, (*scheduler.Cursor).Peek, now) {
		return false
	}
	p.pass(k+1, k, now)
	r.thinning.shown++
	p.seek.target = index
	p.state.Reverse = r.course.backwards(r.shown.frame)
	return true
}

// pass leaves n slots behind, of which some were dropped.
func (p *Player) pass(n, dropped int, now time.Time) {
	frames := p.run.consume(n)
	p.state.Dropped += dropped
	p.state.Skipped += int(frames) - n
	p.meter.pass(frames, now)
}

// hintSlots tells the scheduler the frames of the coming slots, and no others.
func (p *Player) hintSlots() {
	r := &p.run
	if r.hinted {
		return
	}
	frames := p.forecast[:0]
	for k := p.firstWorthMaking(); (len(frames) < lookAhead || p.endsWithinSweep(frames)) && r.plan(k); k++ {
		if s := r.slots[k]; r.thinning.wants(s.number) || r.course.ends(s.frame) {
			frames = append(frames, r.index(k))
		}
	}
	// A short loop has nothing more to come once each of its frames is listed.
	more := len(frames) >= lookAhead && r.course.frames.Len() > len(frames)
	p.forecast, r.hinted = frames, true
	p.hint(scheduler.Hint{Frames: frames, More: more, Lap: r.lap()})
}
