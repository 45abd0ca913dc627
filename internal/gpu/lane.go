package gpu

import (
	"context"
	"errors"
	"sync/atomic"

	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/gpu/driver"
)

// A lane takes one job at a time through its steps.
type lane struct {
	device  *Device
	number  int
	slots   driver.Slots
	replies chan driver.Reply
	// owed says that a reply has yet to be taken. A job that is given up leaves it to the next.
	owed bool
	// waited is 0, or one more than the watch's ticks since a request that has no reply yet.
	waited atomic.Int32

	reference reference
}

var errUnsuited = errors.New("such frames do not fit the GPU")

func (l *lane) decode(ctx context.Context, g offload.Grid, frames []offload.Frame) error {
	for rest := frames; len(rest) > 0; {
		done, err := l.decodeFirst(ctx, g, rest)
		if err != nil {
			return err
		}
		rest = rest[done:]
	}
	err := l.reference.compareOne(ctx, g, frames)
	if errors.Is(err, errDiffers) {
		l.device.fail(l.device.wrong())
	}
	if err != nil {
		return err
	}
	// Another lane may have shown the device to be wrong.
	return context.Cause(l.device.life)
}

// decodeFirst decodes as many frames as the device has room for.
func (l *lane) decodeFirst(ctx context.Context, g offload.Grid, frames []offload.Frame) (done int, err error) {
	lengths := make([]int, len(frames))
	for i, f := range frames {
		// No code word has more than two bytes. A longer block goes as an empty one, which is as unsound.
		if len(f.Block) <= 2*g.Width*g.Height {
			lengths[i] = len(f.Block)
		}
	}
	if err := l.send(ctx, driver.Request{Step: driver.Begin, Grid: g, Lengths: lengths}); err != nil {
		return 0, err
	}
	begun, err := l.reply(ctx)
	if err != nil {
		return 0, err
	}
	frames = frames[:begun.Shape.Frames]
	if len(frames) == 0 {
		return 0, errUnsuited
	}
	if err := l.upload(ctx, frames, lengths); err != nil {
		return 0, err
	}
	return len(frames), l.download(ctx, g, begun.Shape, frames)
}

// upload fills each slot while the device takes the other.
func (l *lane) upload(ctx context.Context, frames []offload.Frame, lengths []int) error {
	piece := driver.Request{Step: driver.Upload}
	for i, f := range frames {
		for rest := f.Block[:lengths[i]]; len(rest) > 0; {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			slot := l.slots.Of(piece.Number)
			copied := copy(slot[piece.Size:], rest)
			rest, piece.Size = rest[copied:], driver.PaddedLength(piece.Size+copied)
			if piece.Size < len(slot) {
				continue
			}
			if err := l.send(ctx, piece); err != nil {
				return err
			}
			piece.Number, piece.Size = piece.Number+1, 0
		}
	}
	if piece.Size == 0 {
		return nil
	}
	return l.send(ctx, piece)
}

// download empties each slot while the device fills the other, and then takes the verdicts.
func (l *lane) download(ctx context.Context, g offload.Grid, shape driver.Shape, frames []offload.Frame) error {
	if err := l.send(ctx, driver.Request{Step: driver.Download}); err != nil {
		return err
	}
	for n := range shape.Bands(g) {
		next := driver.Request{Step: driver.Download, Number: n + 1}
		if next.Number == shape.Bands(g) {
			next = driver.Request{Step: driver.Finish}
		}
		if err := l.send(ctx, next); err != nil {
			return err
		}
		first, rows := shape.Band(g, n)
		band, size := l.slots.Of(n), rows*g.Width
		for i, f := range frames {
			// The first touch of a frame's memory is slow.
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			copy(f.Pix[first*g.Width:], band[i*size:][:size])
		}
	}
	finished, err := l.reply(ctx)
	for i, sound := range finished.Sound {
		frames[i].Sound = sound
	}
	return err
}

// send waits for the step before to end, and begins the next.
func (l *lane) send(ctx context.Context, r driver.Request) error {
	if l.owed {
		if _, err := l.reply(ctx); err != nil {
			return err
		}
	}
	if err := pace.Yield(ctx); err != nil {
		return err
	}
	r.Lane = l.number
	l.expectReply()
	// There is room for a request of each lane.
	l.device.requests <- r
	return nil
}

func (l *lane) expectReply() {
	l.owed = true
	l.waited.Store(1)
}

func (l *lane) reply(ctx context.Context) (driver.Reply, error) {
	select {
	case r := <-l.replies:
		l.owed = false
		return r, nil
	case <-l.device.life.Done():
		return driver.Reply{}, context.Cause(l.device.life)
	case <-ctx.Done():
		return driver.Reply{}, ctx.Err()
	}
}
