//go:build !nogui

package app

import (
	"fmt"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/launch"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

// A picture is a frame that is on screen, or about to be.
type picture struct {
	index int
	// info describes the stream that it came from.
	info *frame.Info
	// Either lease or err is set, once the picture exists.
	lease *scheduler.Lease
	err   error
	// serial changes whenever the pixels may have.
	serial uint64
}

func (p *picture) exists() bool { return p.serial != 0 }

// frame returns nil if there is none yet, or it could not be read. It is valid
// until the main goroutine returns to Fyne; retain the lease to keep it longer.
func (p *picture) frame() *frame.Frame {
	if p.lease == nil {
		return nil
	}
	return p.lease.Frame()
}

func (p *picture) number() frame.Number { return p.info.Number(p.index) }

// become takes over the lease of next.
func (p *picture) become(next picture) {
	next.serial = p.serial
	if !p.exists() || next.lease != p.lease || next.index != p.index || next.info != p.info {
		next.serial++
	}
	p.lease.Release()
	*p = next
}

// The presenter carries pictures from the player to the screen. All that names
// a frame reads document.shown, so the number is always that of the picture.
type presenter struct {
	// taken is the player's picture that is shown, or that waits for the
	// comparison's, in which case waiting is set and it holds a lease of its own.
	taken   player.Picture
	waiting bool
	// missed counts the player's pictures that came and went during such waits.
	missed  int
	changed *nudge
	// retitle follows a repaint, so that the title is never ahead of the screen.
	retitle *nudge
	// onScreen is the frame last painted, and titled what the title says of it.
	onScreen, titled title
}

type title struct {
	number        frame.Number
	paused, valid bool
}

func (d *document) startPlayer() {
	d.changed, d.retitle = newNudge(d.present), newNudge(d.showTitle)
	d.player = player.New(d.streams.filtered, d.changed.send)
	d.player.SetRange(d.marked())
	d.player.Seek(d.marked().First)
	d.state = d.player.State()
}

func (d *document) stopPlayer() {
	state, stats := d.playerState(), &d.w.stats
	stats.Shown, stats.Skipped, stats.Dropped = stats.Shown+state.Shown, stats.Skipped+state.Skipped, stats.Dropped+state.Dropped
	stats.Seconds += state.Elapsed.Seconds()
	d.player.Close()
	if d.waiting {
		d.taken.Lease.Release()
	}
	d.shown.lease.Release()
	d.shown.lease = nil
}

// playerState counts as dropped what the second recording was too slow for. The
// player sees only that those pictures were never painted.
func (d *document) playerState() player.State {
	s := d.player.State()
	s.Dropped, s.Skipped = s.Dropped+d.missed, max(0, s.Skipped-d.missed)
	return s
}

func (d *document) present() {
	if d.isClosed() {
		return
	}
	late := d.waiting
	if !late {
		d.taken = d.player.Picture()
	}
	before := d.state.Index
	d.state = d.playerState()
	if late && d.state.Playing && before != d.state.Index && before != d.taken.Index {
		d.missed++
	}
	if d.taken.Stream == nil {
		return
	}
	d.waiting = d.comparison != nil && !d.comparison.catchUp(d.taken.Index)
	if d.waiting {
		d.w.transport.update(d)
		return
	}
	d.shown.become(picture{index: d.taken.Index, info: d.taken.Stream.Info(), lease: d.taken.Lease, err: d.taken.Err})
	d.w.picture.redraw()
	d.w.frameShown.call(d)
	d.w.syncButtons()
	if late {
		// The player may have moved on meanwhile.
		d.changed.send()
	}
}

// quality is the best only for a picture that stays.
func (d *document) quality() render.Quality {
	if d.state.Playing || d.w.timeline.scrub.grip == playhead {
		return render.Quick
	}
	return render.Fine
}

// painted is called while Fyne paints the picture.
func (d *document) painted() {
	w := d.w
	if !d.waiting {
		d.player.Painted(d.taken)
	}
	if w.stats.FirstFrameMS == 0 {
		w.stats.FirstFrameMS = float64(time.Since(launch.Time).Microseconds()) / 1000
		if w.options.ExitAfter > 0 {
			w.after(w.options.ExitAfter, w.quit)
		}
	}
	d.onScreen = (title{valid: true})
	if !d.state.Playing {
		d.onScreen.number, d.onScreen.paused = d.shown.number(), true
	}
	if d.onScreen != d.titled {
		d.retitle.send()
	}
}

func (d *document) showTitle() {
	if d.isClosed() {
		return
	}
	d.titled = d.onScreen
	if d.titled.paused {
		d.w.setTitle(fmt.Sprintf("%s · frame %d · %s", d.info().Name, d.titled.number, programName))
	} else {
		d.w.setTitle(d.info().Name + " · " + programName)
	}
}

// begin does what the command line asked for.
func (d *document) begin(o viewer.Options) {
	if o.Rate > 0 {
		d.player.SetRate(o.Rate)
	}
	if o.Loop {
		d.player.SetRepeat(player.Loop)
	}
	d.player.SetEveryFrame(o.EveryFrame)
	d.player.SetReverse(o.Reverse)
	if o.Reverse {
		d.player.Seek(d.marked().Last)
	}
	if o.Play {
		d.player.Play()
	}
}
