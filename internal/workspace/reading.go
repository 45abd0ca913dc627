package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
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

func (w *Workspace) reopen(change func(*Reading)) {
	q := Request{Name: w.Leader.Name, Reading: w.Leader.Reading}
	change(&q.Reading)
	if q.Reading.Fields != w.Leader.Reading.Fields {
		// A supplied rate or time zero is that of other frames.
		q.Reading.Rate, q.Reading.Zero = 0, nil
	}
	w.Open(q, func(_ *Recording, err error) {
		if err != nil && !errors.Is(err, context.Canceled) {
			w.Fail(err)
		}
	})
}

// NextSeries returns the one after the recording's, or the first after the last.
func (r *Recording) NextSeries() int {
	return (r.FileInfo().Series + 1) % max(r.FileInfo().SeriesCount, 1)
}

// withOtherReading has a warning offer in the window what it names a flag for.
func (r *Recording) withOtherReading(n Notice) Notice {
	var accept func()
	switch info := r.FileInfo(); {
	case info.SeriesCount > 1:
		n.Offer, accept = fmt.Sprint("Show series ", r.NextSeries()), func() { r.w.ShowSeries(r.NextSeries()) }
	case !r.Reading.Fields && slices.ContainsFunc(info.Warnings, func(text string) bool { return strings.Contains(text, "--fields") }):
		n.Offer, accept = "Split the fields", r.w.ToggleFields
	default:
		return n
	}
	n.Accept = func() {
		if r.IsLeader() {
			accept()
		}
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
