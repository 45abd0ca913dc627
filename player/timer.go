package player

import (
	"time"

	"example.org/jlx/frame"
)

// screenTick is the shortest time for which a picture is shown.
const screenTick = time.Second / 60

// A stretchTimer paces every-frame play. It lengthens its interval while
// frames are late and shortens it again when they are ready, so that slow
// decoding gives slow, even motion instead of bursts.
type stretchTimer struct {
	nominal, interval time.Duration
	last              time.Time
}

func newStretchTimer(rate frame.Rate, now time.Time) stretchTimer {
	nominal := max(screenTick, time.Duration(float64(time.Second)/float64(rate)))
	return stretchTimer{nominal: nominal, interval: nominal, last: now}
}

func (t *stretchTimer) due() time.Time { return t.last.Add(t.interval) }

// tick records that a frame was shown, and whether it had to be waited for.
func (t *stretchTimer) tick(now time.Time, late bool) {
	due := t.due()
	if late {
		t.interval += min(now.Sub(due)/8, t.interval/2)
	} else {
		t.interval = max(t.nominal, t.interval-t.interval/32)
	}
	// Counting from when the frame was due keeps small delays from adding up.
	t.last = due
	if now.Sub(due) > t.interval {
		t.last = now
	}
}

const (
	thinningWindow = 500 * time.Millisecond
	maxThinning    = 64
	// fluent is the fewest pictures a second that look like motion.
	fluent = 20
)

// A thinningTimer paces real-time play when decoding cannot keep up: it asks
// for every second slot, then every fourth, so that the drops are even and no
// time goes into frames that would come too late.
type thinningTimer struct {
	// every is a power of two, so that thinning keeps the frames under way.
	every int64
	since time.Time
	// due and late count the slots asked for in this window, and shown its pictures.
	due, late, shown int
	// calm counts the windows with nothing late, and patience how many it
	// takes to try for more frames.
	calm, patience int
}

func newThinningTimer(now time.Time) thinningTimer {
	return thinningTimer{every: 1, since: now, patience: 1}
}

func (t *thinningTimer) wants(slot int64) bool { return slot%t.every == 0 }

// record notes whether a wanted slot was ready by the time the next one was due.
// Bound says that asking for half as many would save little time.
func (t *thinningTimer) record(now time.Time, late, bound bool) {
	t.due++
	if late {
		t.late++
	}
	if now.Sub(t.since) < thinningWindow || t.due < 4 {
		return
	}
	t.calm++
	if t.late > 0 {
		t.calm = 0
	}
	staysFluent := float64(t.shown)/now.Sub(t.since).Seconds() >= 2*fluent
	switch {
	case 2*t.late > t.due && t.every < maxThinning && (!bound || staysFluent):
		t.every, t.patience = 2*t.every, min(t.patience+1, 8)
	case t.calm >= t.patience && t.every > 1:
		t.every, t.calm = t.every/2, 0
	}
	t.since, t.due, t.late, t.shown = now, 0, 0, 0
}

// A meter measures the rate achieved, about once a second.
type meter struct {
	since  time.Time
	passed int64
	rate   frame.Rate
}

func (m *meter) pass(frames ordinal, now time.Time) {
	m.passed += int64(frames)
	window := time.Second
	if m.rate == 0 {
		window /= 2
	}
	if elapsed := now.Sub(m.since); elapsed >= window {
		*m = meter{since: now, rate: frame.Rate(float64(m.passed) / elapsed.Seconds())}
	}
}
