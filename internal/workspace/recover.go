package workspace

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
)

// A Recovery writes a sound copy of a cut or damaged recording, which need not be open.
type Recovery struct {
	Name    string
	Reading Reading
	Output  string
	Options archive.Options
	// Opened hears what was found, and Lost of each frame that is left out.
	Opened func(*frame.Info)
	Lost   func(frame.Number, error)
}

// Recover may be called by any goroutine.
func (w *Workspace) Recover(ctx context.Context, r Recovery) (archive.Result, error) {
	source, err := OpenSource(ctx, r.Name, r.Reading)
	if err != nil {
		var found bool
		source, found = archive.OpenHeadless(ctx, r.Name)
		if !found {
			return archive.Result{}, err
		}
	}
	defer source.Close()
	r.Opened(source.Info())
	stream := w.scheduler.Open(source)
	defer stream.Close()
	in := archive.Input{Source: AsStored(source), Stream: stream, Frames: source.Info().All(), Path: r.Name}
	return archive.Recover(ctx, in, r.Output, r.Options, r.Lost)
}
