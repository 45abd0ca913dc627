package workspace

import (
	"context"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/player"
)

// A Picture is a recording's frame that is on screen, or about to be. All that names
// a frame reads it from here, so the number on screen is that of the picture.
type Picture struct {
	Index int
	// Info describes the streams that it came from, and has its number and time.
	Info *frame.Info
	// Frame is nil if there is none yet, or Err says why it cannot be read. It is
	// valid until the main goroutine returns to its loop.
	Frame *frame.Frame
	Err   error
	// Outside says that the camera was not recording then, and shows its nearer end.
	Outside bool
	// Serial changes whenever the pixels may have, and differs between recordings.
	Serial uint64

	content Content
}

// Content returns what a [Drawing] knows the picture by.
func (p *Picture) Content() Content { return p.content }

// Exists reports whether the first picture has arrived.
func (p *Picture) Exists() bool { return p.Serial != 0 }

// Number returns the camera's.
func (p *Picture) Number() frame.Number { return p.Info.Number(p.Index) }

// Totals are the figures of playback, over all the recordings that were closed.
type Totals struct {
	Shown, Skipped, Dropped int
	Elapsed                 time.Duration
}

// playback carries pictures from the player to the recordings.
type playback struct {
	Totals Totals
	// NewDrawing may be nil. A client sets it before the first recording opens.
	NewDrawing func() Drawing

	pipeline      *pipeline
	serial        uint64
	playerChanged *Update
	overdue       overdue
	hold          hold
}

func (w *Workspace) startPlayer() {
	marked := w.Leader.Marked()
	w.pipeline = newPipeline(w.NewDrawing)
	w.Player = player.New(w.Leader.streams.Filtered, w.pipeline.request)
	if len(w.Followers) > 0 {
		w.setStreams()
	}
	w.Player.SetRange(marked)
	w.Player.Seek(marked.First)
	w.State = w.Player.State()
	w.pipeline.start(w.Player, w.playerChanged.Request)
}

func (w *Workspace) stopPlayer() {
	state, t := w.Player.State(), &w.Totals
	t.Shown += state.Shown
	t.Skipped += state.Skipped
	t.Dropped += state.Dropped
	t.Elapsed += state.Elapsed
	w.pipeline.stop()
	w.Player.Close()
	w.Player, w.pipeline, w.State, w.hold = nil, nil, player.State{}, hold{}
}

// present shows the newest pictures that have been drawn, all at once.
func (w *Workspace) present() {
	if w.Leader == nil {
		return
	}
	w.endHoldIfMoved()
	w.State = w.pipeline.advance(w.accept)
	if pictures := w.pipeline.shown.moment.Pictures; w.isOfOpenStreams(pictures) {
		outside := w.isLeaderOutside(pictures[0].Index)
		w.show(w.Leader, pictures[0])
		w.Leader.Shown.Outside = outside
		for i, r := range w.Followers {
			w.show(r, pictures[i+1])
		}
	}
	w.watchPicture()
	if w.Leader.Shown.Exists() {
		w.Shown.call(w.Leader)
	}
}

// isOfOpenStreams reports false for pictures from before a change of filters or followers.
func (w *Workspace) isOfOpenStreams(pictures []player.Picture) bool {
	if len(pictures) != 1+len(w.Followers) || pictures[0].Stream != w.Leader.streams.Filtered {
		return false
	}
	for i, r := range w.Followers {
		if pictures[i+1].Stream != r.streams.Filtered {
			return false
		}
	}
	return true
}

func (w *Workspace) show(r *Recording, p player.Picture) {
	before := r.Shown
	content := contentOf(p)
	r.Shown = Picture{Index: p.Index, Info: r.Info(), Frame: content.Frame, Err: p.Err, Outside: p.Outside, Serial: before.Serial, content: content}
	if r.Shown.Index != before.Index || r.Shown.Info != before.Info || r.Shown.Frame != before.Frame {
		w.serial++
		r.Shown.Serial = w.serial
	}
}

// Painted says that the pictures have reached the screen.
func (w *Workspace) Painted() { w.Player.Painted(&w.pipeline.shown.moment) }

// Drawing returns the one that came with the leader's picture. It is the main
// goroutine's until that returns to its loop.
func (w *Workspace) Drawing() Drawing { return w.pipeline.shown.drawing }

// GoTo pauses at a frame of the leader.
func (w *Workspace) GoTo(index int) {
	w.Player.Pause()
	w.Player.Seek(index)
}

// GoToNumber goes to the frame with a camera's number, or the next that there is.
func (w *Workspace) GoToNumber(n frame.Number) {
	index, _ := w.Leader.Info().Index(n)
	w.GoTo(index)
}

// GoToPlace goes to a frame number, or to a time with its unit.
func (w *Workspace) GoToPlace(text string) error {
	times := w.Leader.streams.times
	times.Missed()
	index, err := units.ParsePlace(w.Leader.Info(), text)
	if err != nil {
		return err
	}
	if !times.Missed() {
		w.GoTo(index)
		return nil
	}
	w.StartJob(Job{Title: "Reading time stamps",
		Run: func(_ context.Context, s *Streams, _ progress.Func) (err error) {
			index, err = units.ParsePlace(s.Filtered.Info(), text)
			return err
		},
		Done: func(err error) {
			w.Fail(err)
			if err == nil {
				w.GoTo(index)
			}
		}})
	return nil
}

// GoToTrigger goes there, or says why not.
func (w *Workspace) GoToTrigger() {
	index, found := w.Leader.Trigger()
	switch {
	case found:
		w.GoTo(index)
	case w.Leader.FileInfo().Triggered:
		w.GoTo(index)
		w.Notify("The trigger is outside the recording. This frame is the nearest.")
	default:
		w.Notify("This recording has no trigger.")
	}
}

// Playhead is the frame on screen, or the one that commands already given lead to.
func (w *Workspace) Playhead() int {
	if s := w.Player.State(); !s.Playing {
		return s.Target
	}
	return w.Leader.Shown.Index
}

// MarkIn sets the in point at the playhead.
func (w *Workspace) MarkIn() {
	r := w.Leader.Marked()
	r.First = w.Playhead()
	if r.Last < r.First {
		r.Last = w.Leader.Info().Frames - 1
	}
	w.Leader.Mark(r)
}

// MarkOut sets the out point at the playhead.
func (w *Workspace) MarkOut() {
	r := w.Leader.Marked()
	r.Last = w.Playhead()
	if r.Last < r.First {
		r.First = 0
	}
	w.Leader.Mark(r)
}
