package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile"
)

// prepared is a sensor file under its settings, but for the offset. It never changes, and
// the next is made from it off the main goroutine.
type prepared struct {
	// place is where read came from, and readErr says why there is nothing.
	place   string
	read    sensor.File
	readErr error

	attachment sensor.Attachment
	timed      sensor.File
	// err is readErr, or says that the file has no times.
	err   error
	shown []conditioned
	// refusals are the settings that could not be applied.
	refusals []string
}

// conditioned is a channel after its setting. Class is the one in force.
type conditioned struct {
	sensor.Channel
	setting sensor.Setting
	class   cfc.Class
}

func nameOf(a sensor.Attachment) string { return printable.Line(path.Base(a.Path)) }

func errCancelled(a sensor.Attachment) error {
	return fmt.Errorf("%s was not read: %w", nameOf(a), context.Canceled)
}

// A missingSignal is a sensor file that is at none of its places.
type missingSignal struct{ place string }

func (missingSignal) Unwrap() error { return fs.ErrNotExist }

func (m missingSignal) Error() string {
	return fmt.Sprintf("the sensor file %s is missing from %s", filepath.Base(m.place), filepath.Dir(m.place))
}

func readSignal(ctx context.Context, places []string, report progress.Func) prepared {
	for _, place := range places {
		file, err := sensorfile.Read(ctx, place, report)
		if !errors.Is(err, fs.ErrNotExist) {
			return prepared{place: place, read: file, readErr: err}
		}
	}
	return prepared{readErr: missingSignal{places[0]}}
}

func (p prepared) isRead() bool { return p.readErr != nil || p.place != "" }

func (p prepared) suits(a sensor.Attachment) bool {
	a.Offset = p.attachment.Offset
	return p.isRead() && a.Equal(p.attachment)
}

// under returns the file under other settings. It computes only the channels that change.
func (p prepared) under(ctx context.Context, a sensor.Attachment) prepared {
	next := prepared{place: p.place, read: p.read, readErr: p.readErr, attachment: a, timed: p.timed, err: p.readErr}
	if next.err != nil {
		return next
	}
	if a.Timing != p.attachment.Timing || p.timed.Channels == nil {
		p.shown = nil
		var err error
		next.timed, err = p.read.Timed(a.Timing)
		if err != nil {
			next.err = fmt.Errorf("%s %w", nameOf(a), err)
			return next
		}
	}
	for i, c := range next.timed.Channels {
		s := a.Setting(c.Name, i)
		if s.Hidden || ctx.Err() != nil {
			continue
		}
		shown := conditioned{setting: s, class: s.CFC}
		if err := c.CheckClass(s.CFC); err != nil {
			shown.class = cfc.None
			next.refusals = append(next.refusals, fmt.Sprintf("%s is not filtered. %s", c.Name, printable.Sentence(err)))
		}
		same := func(o conditioned) bool {
			return o.Name == c.Name && o.class == shown.class && o.setting.Scale == s.Scale
		}
		if k := slices.IndexFunc(p.shown, same); k >= 0 {
			shown.Channel = p.shown[k].Channel
		} else {
			// The class has been checked.
			filtered, _ := c.Filtered(shown.class)
			shown.Channel = filtered.Scaled(s.Scale)
		}
		shown.Unit = cmp.Or(printable.Line(s.Unit), c.Unit)
		next.shown = append(next.shown, shown)
	}
	for _, s := range a.Channels {
		if !s.Hidden && !slices.ContainsFunc(p.read.Channels, func(c sensor.Channel) bool { return c.Name == s.Name }) {
			next.refusals = append(next.refusals, fmt.Sprintf("it has no channel %q, which the recipe sets up", s.Name))
		}
	}
	return next
}
