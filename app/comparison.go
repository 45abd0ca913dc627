//go:build !nogui

package app

import (
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/scheduler"
)

// A comparison is a second recording, locked to the document's. It has the
// display settings, rate and filters that were last used with it.
type comparison struct {
	recording
	doc     *document
	pairing compare.Pairing
	layout  compare.Layout
	// shown goes with the document's. Covered is false if the second recording
	// does not reach that moment, and its nearer end is shown instead.
	shown   picture
	covered bool

	cursor *scheduler.Cursor
	clock  units.Clock
	// stop ends the goroutine that waits for the cursor.
	stop chan struct{}
	text []byte
}

// compareWith opens a second recording, and calls then, if it is not nil.
func (d *document) compareWith(q request, then func(*comparison)) {
	d.w.fetch(d.ctx, q, nil, func(r *recording) {
		if c := d.startComparing(r); then != nil {
			then(c)
		}
	})
}

func (d *document) startComparing(r *recording) *comparison {
	d.stopComparing()
	c := &comparison{recording: *r, doc: d, layout: compare.Layout{Split: 0.5}, stop: make(chan struct{}),
		pairing: compare.Pairing{First: d.info(), Second: r.info()},
		cursor:  r.streams.filtered.NewCursor(scheduler.Interactive), clock: units.ClockOf(r.info())}
	last := d.w.locks[lockKey(d.name, r.name)]
	c.pairing.Offset, c.pairing.Shift = last.Offset, last.Shift
	d.comparison = c
	d.w.spawn(func() func() {
		for {
			select {
			case <-c.cursor.Ready():
				d.changed.send()
			case <-c.stop:
				return nil
			}
		}
	})
	d.w.remember(r.request)
	d.w.showRemarks(r)
	if !c.pairing.Timed() {
		d.w.warn("A recording has no rate, so frames are paired by number. To pair them by time, set its rate in the Info panel; swap first if it is the second.")
	}
	d.comparisonChanged()
	return c
}

func (d *document) stopComparing() {
	c := d.comparison
	if c == nil {
		return
	}
	d.comparison = nil
	close(c.stop)
	c.cursor.Close()
	c.shown.lease.Release()
	d.w.letGo(c.streams)
	d.comparisonChanged()
}

func (d *document) comparisonChanged() {
	d.changed.send()
	d.w.compared.call(d)
	d.w.picture.viewChanged()
}

// catchUp shows the frame that goes with one of the first recording, and
// reports false if it is not ready. The first then waits, so they never part.
func (c *comparison) catchUp(first int) bool {
	index, covered := c.pairing.Index(first)
	if !c.shown.exists() || index != c.shown.index {
		lease, err := c.cursor.Try(index)
		if errors.Is(err, scheduler.ErrNotReady) {
			return false
		}
		c.shown.become(picture{index: index, info: c.info(), lease: lease, err: err})
	}
	c.covered = covered
	return true
}

func (c *comparison) setPairing(p compare.Pairing) {
	c.pairing = p
	// A lock has no Info, which would keep both recordings in memory.
	lock, locks := compare.Pairing{Offset: p.Offset, Shift: p.Shift}, c.doc.w.locks
	locks[lockKey(c.name, c.doc.name)] = lock.Swapped()
	locks[lockKey(c.doc.name, c.name)] = lock
	c.doc.comparisonChanged()
}

func lockKey(first, second string) [2]string {
	first, _ = filepath.Abs(first)
	second, _ = filepath.Abs(second)
	return [2]string{first, second}
}

func (c *comparison) setLayout(l compare.Layout) {
	c.layout = l
	c.doc.w.compared.call(c.doc)
	c.doc.w.picture.viewChanged()
}

func (c *comparison) setSplit(split float64) {
	c.setLayout(compare.Layout{Wipe: c.layout.Wipe, Split: max(0, min(1, split))})
}

// onWipe reports whether a position is on the line between the two pictures.
func (v *pictureView) onWipe(at fyne.Position) bool {
	const reach = 8
	if v.w.doc == nil || v.w.doc.comparison == nil || !v.w.doc.comparison.layout.Wipe {
		return false
	}
	apart := at.X - float32(v.panes[1].Part.Min.X)/v.scale
	return max(apart, -apart) <= reach
}

func (v *pictureView) drawComparison(s paint.Surface, d *document, c *comparison) {
	size, x := s.Size(), float32(v.panes[1].Part.Min.X)/s.Scale
	if c.shown.exists() {
		second := partOf(s, v.panes[1].Part, &v.clip)
		markDamage(second, v.panes[1].View, &c.shown)
		if !c.covered {
			second.FillPixels(v.panes[1].View.Bounds(sizeOf(c.info().Layout)), look.Shade)
			second.Label(fyne.NewPos((x+size.Width)/2, size.Height/2), "Not recorded at this moment", centred)
		}
		c.drawCaption(s, size.Width-look.Gap, fyne.TextAlignTrailing, &c.shown, c.clock)
	}
	c.drawCaption(s, look.Gap, fyne.TextAlignLeading, &d.shown, d.clock)
	if !c.layout.Wipe {
		s.Fill(x, 0, 1, size.Height, look.Rule)
		return
	}
	middle := fyne.NewPos(x+0.5, size.Height/2)
	s.Fill(x, 0, 1, size.Height, look.Accent)
	s.Disc(middle, 11, look.Accent)
	for _, side := range [2]float32{-1, 1} {
		tip := middle.AddXY(6*side, 0)
		s.Line(tip, middle.AddXY(3*side, -4), 1.5, look.Backdrop)
		s.Line(tip, middle.AddXY(3*side, 4), 1.5, look.Backdrop)
	}
}

func (c *comparison) drawCaption(s paint.Surface, x float32, align fyne.TextAlign, p *picture, clock units.Clock) {
	c.text = appendPlace(append(c.text[:0], "Frame "...), p.info, clock, p.index)
	s.Label(fyne.NewPos(x, 17), p.info.Name, paint.Style{Align: align, Colour: look.Muted})
	s.Label(fyne.NewPos(x, 38), string(c.text), paint.Style{Align: align})
}
