package workspace

import "context"

// A scrubber keeps the shot under the pointer open, and draws the frame that was last wished for.
type scrubber struct {
	wishes chan int
	cancel context.CancelFunc
}

// ScrubTo shows the frame at a part of a shot's length, from 0 to 1. A nil shot ends that.
func (b *Browser) ScrubTo(s *Shot, part float64) {
	if s != nil && s.State != Readable {
		s = nil
	}
	if s != b.Scrubbed {
		if b.scrubber != nil {
			b.scrubber.cancel()
		}
		b.Scrubbed, b.Scrub, b.scrubber = s, Thumbnail{}, nil
		b.changed.Request()
	}
	if s == nil {
		return
	}
	if b.scrubber == nil {
		b.startScrubber(s)
	}
	select {
	case <-b.scrubber.wishes:
	default:
	}
	b.scrubber.wishes <- s.IndexAt(part)
}

func (b *Browser) startScrubber(s *Shot) {
	ctx, cancel := context.WithCancel(b.ctx)
	wishes := make(chan int, 1)
	b.scrubber = &scrubber{wishes, cancel}
	// The poster's levels are kept, so that a flash looks like one.
	q, room, display := b.timedRequest(s), b.view.Room, s.Poster.display
	b.w.Spawn(func() func() {
		r, err := b.load(ctx, q, nil)
		if err != nil {
			return nil
		}
		defer r.Close()
		for {
			select {
			case <-ctx.Done():
				return nil
			case index := <-wishes:
				t := r.thumbnail(ctx, min(index, r.Info().Frames-1), room, &display)
				b.w.Post(func() {
					if ctx.Err() == nil {
						b.Scrub = t
						b.changed.Request()
					}
				})
			}
		}
	})
}
