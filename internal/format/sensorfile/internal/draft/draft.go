// Package draft gathers the channels that a reader finds, and holds all readers to the
// same limits and the same promises of [sensor.File].
package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
)

// MaxValues is the most that are read from one file. Each takes 8 bytes.
const MaxValues = 200_000_000

// ErrTooWide is for a file with more than [sensor.MaxChannels].
var ErrTooWide = fmt.Errorf("it has more than %d channels or columns: save fewer, with each channel in a column", sensor.MaxChannels)

// A Draft is a file that is being read.
type Draft struct {
	Format      string
	UnitAssumed bool

	file  sensor.File
	named map[string]int
	empty []string
	// room is how many more values may be read.
	room, limit int
	unsaid      int
}

// New starts a file of a size in bytes.
func New(size int64) *Draft {
	// A bit is the least that a value takes; rows that leave out cells take less.
	limit := int(min(MaxValues, 16*size+1<<16))
	return &Draft{room: limit, limit: limit, named: map[string]int{}}
}

// Take returns how many of so many rows, of a number of values each, may still be read.
func (d *Draft) Take(rows, each int) int {
	if rows*each > d.room {
		rows = d.room / each
		d.Warn("only its first %d values are read, which is the limit", d.limit)
	}
	d.room -= rows * each
	return rows
}

// Warn tells of something that was guessed or left out, once.
func (d *Draft) Warn(format string, args ...any) {
	const most = 12
	switch text := printable.Line(fmt.Sprintf(format, args...)); {
	case slices.Contains(d.file.Warnings, text):
	case len(d.file.Warnings) < most:
		d.file.Warnings = append(d.file.Warnings, text)
	default:
		d.unsaid++
	}
}

// Clean makes a file's text fit for one line of a label.
func Clean(text string) string {
	const longest = 200
	runes := []rune(strings.TrimSpace(printable.Line(strings.ToValidUTF8(text, "\ufffd"))))
	if len(runes) > longest {
		runes = append(runes[:longest], '…')
	}
	return string(runes)
}

// Add adds a channel, unless it has only gaps. One whose times are zero has none.
func (d *Draft) Add(c sensor.Channel) {
	c.Name, c.Unit = cmp.Or(Clean(c.Name), fmt.Sprint("Channel ", len(d.file.Channels)+1)), Clean(c.Unit)
	if !slices.ContainsFunc(c.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		d.empty = append(d.empty, c.Name)
		return
	}
	for given := c.Name; d.named[c.Name] > 0; {
		d.named[given]++
		c.Name = fmt.Sprintf("%s (%d)", given, d.named[given])
	}
	d.named[c.Name] = 1
	// The bound keeps sums and differences of times finite.
	const farthest = 1e18
	if first, last := c.Span(); !sensor.IsRate(1/c.Times.Interval) || !(math.Abs(first) < farthest && math.Abs(last) < farthest) {
		c.Times = sensor.Times{Interval: 1}
		d.file.Untimed = append(d.file.Untimed, c.Name)
	}
	d.file.Channels = append(d.file.Channels, c)
}

// Finish returns the file.
func (d *Draft) Finish() (sensor.File, error) {
	if len(d.file.Channels) == 0 {
		return sensor.File{}, errors.New(strings.Join(append([]string{"it has no samples"}, d.file.Warnings...), "; "))
	}
	if len(d.file.Channels) > sensor.MaxChannels {
		return sensor.File{}, ErrTooWide
	}
	if len(d.empty) > 0 {
		d.Warn("left out for having no values: %s", sensor.List(d.empty))
	}
	if d.unsaid > 0 {
		d.file.Warnings = append(d.file.Warnings, "there are more faults than these")
	}
	d.file.Format, d.file.UnitAssumed = d.Format, d.UnitAssumed && len(d.file.Untimed) < len(d.file.Channels)
	return d.file, nil
}
