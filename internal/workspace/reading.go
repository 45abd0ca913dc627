package workspace

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
)

// ShowSeries opens another of the recordings in the leader's files, in its place.
func (w *Workspace) ShowSeries(series int) {
	w.reopen(func(reading *Reading) { reading.Series = series })
}

// ToggleFields opens the leader again, with its fields as frames or woven together.
func (w *Workspace) ToggleFields() {
	w.reopen(func(reading *Reading) { reading.Fields = !reading.Fields })
}

// ToggleColour opens the leader again, with images whose channels are equal in colour or as grey.
func (w *Workspace) ToggleColour() {
	w.reopen(func(reading *Reading) { reading.Colour = !reading.Colour })
}

// ScanValues opens the leader again, with a scale that holds the values of all its frames.
func (w *Workspace) ScanValues() {
	w.reopen(func(reading *Reading) { reading.Scan = true })
}

// SetByteOrder opens the leader again, with the high or the low byte of each sample first.
func (w *Workspace) SetByteOrder(highFirst bool) {
	w.reopen(func(reading *Reading) { reading.ByteOrder = byteOrder(highFirst) })
}

func byteOrder(highFirst bool) container.ByteOrder {
	if highFirst {
		return container.BigEndian
	}
	return container.LittleEndian
}

// HasByteOrder reports whether the recording was asked to be read in an order.
func (r *Recording) HasByteOrder(highFirst bool) bool {
	return r.Reading.ByteOrder == byteOrder(highFirst)
}

// IsRaw reports whether the recording is frames without a header.
func (r *Recording) IsRaw() bool { return r.FileInfo().Format == bare.Format }

// TakesByteOrder reports whether the recording's files leave it in doubt.
func (r *Recording) TakesByteOrder() bool {
	return r.FileInfo().Bits > 8 && (r.IsRaw() && !r.Reading.Bare().Packing.SharesBytes() || r.FileInfo().Format == "ser")
}

func (w *Workspace) reopen(change func(*Reading)) {
	q := Request{Name: w.Leader.Name, Reading: w.Leader.Reading}
	change(&q.Reading)
	if q.Reading.Fields != w.Leader.Reading.Fields {
		// A supplied rate or time zero is that of other frames.
		q.Reading = q.Reading.AsStored()
	}
	isSameClip, shown, frames := q.Reading.Series == w.Leader.Reading.Series, w.Playhead(), w.Leader.Info().Frames
	w.Open(q, func(r *Recording, err error) {
		switch {
		case err == nil && isSameClip:
			// Fields are twice as many as the frames woven of them.
			w.GoTo(shown * r.Info().Frames / max(1, frames))
		case err != nil && !errors.Is(err, context.Canceled):
			w.Fail(err)
		}
	})
}

// NextSeries returns the one after the recording's, or the first after the last.
func (r *Recording) NextSeries() int {
	return (r.FileInfo().Series + 1) % max(r.FileInfo().SeriesCount, 1)
}

// OfferFor returns a warning about the recording as the window words it, with an offer of the way out that it names.
func (r *Recording) OfferFor(warning string) Notice {
	n, w := Notice{Severity: Caution}, r.w
	var way remedy.Remedy
	var accept func()
	n.Text, way = remedy.ForWindow(warning)
	switch way {
	case remedy.NextSeries:
		n.Offer, accept = fmt.Sprint("Show series ", r.NextSeries()), func() { w.ShowSeries(r.NextSeries()) }
	case remedy.SplitFields:
		n.Offer, accept = "Split the fields", w.ToggleFields
	case remedy.HighByteFirst, remedy.LowByteFirst:
		n.Offer, accept = "Use the other order", func() { w.SetByteOrder(way == remedy.HighByteFirst) }
	case remedy.Scan:
		n.Offer, accept = "Scan the values", w.ScanValues
	case remedy.SetRate:
		n.Offer, accept = "Set the rate…", func() { w.Want(way) }
	case remedy.RawLayout:
		n.Offer, accept = "Change the size…", func() { w.Want(way) }
	default:
		return n
	}
	n.Accept = func() {
		w.Promote(r)
		if r.IsLeader() {
			accept()
		}
	}
	return n
}

// withOtherReading gives a notice about the recording's warnings the first way out that one of them names.
func (r *Recording) withOtherReading(n Notice) Notice {
	for _, warning := range r.Warnings() {
		if way := r.OfferFor(warning); way.Offer != "" {
			n.Offer, n.Accept = way.Offer, way.Accept
			break
		}
	}
	return n
}

// ForWindow returns any notice as the window words it. One that names recovery offers it.
func (w *Workspace) ForWindow(n Notice) Notice {
	var way remedy.Remedy
	n.Text, way = remedy.ForWindow(n.Text)
	if way == remedy.Recover && n.Offer == "" {
		n.Offer, n.Accept = "Recover…", func() { w.Want(way) }
	}
	return n
}

// SupplyRate replaces the recording's own rate, or goes back to it for zero.
func (r *Recording) SupplyRate(rate frame.Rate) error {
	// This is the main goroutine, which takes the times that are at hand.
	if err := input.CheckRate(r.Info(), rate); err != nil {
		return err
	}
	r.Edit("Capture rate", func(next *recipe.Recipe) { next.Rate = rate })
	return nil
}

// ReadingOf returns reading with the series and the fields that give the frames on which a
// recipe was made. It finds them by content, so it needs nothing that an old recipe lacks.
// If none do, or the recording cannot be read, reading stays as it is. Any goroutine may call it.
func ReadingOf(ctx context.Context, name string, reading Reading, origin recipe.Origin) Reading {
	if origin.Content == "" {
		return reading
	}
	for series, count := 0, 1; series < count && ctx.Err() == nil; series++ {
		for _, fields := range []bool{false, true} {
			trial := reading.AsStored()
			trial.Series, trial.Fields = series, fields
			source, err := input.Open(ctx, name, trial)
			if err != nil {
				break
			}
			count = max(count, source.Info().SeriesCount)
			isOwn, _ := identity.Of(source).Has(ctx, origin.Content)
			source.Close()
			if isOwn {
				reading.Options = trial.Options
				return reading
			}
		}
	}
	return reading
}
