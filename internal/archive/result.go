package archive

import (
	"fmt"
	"strings"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
)

// A Result describes a file that was written.
type Result struct {
	Frames int
	// Bytes is the size of the file. Before is that of the originals if they
	// can be restored, and otherwise that of the raw samples.
	Bytes, Before int64
	// Originals names the recording's files that can be restored, and Companions
	// the others. If there are none, Unrestorable may say why.
	Originals, Companions []string
	Unrestorable          string
	// Shortfalls say, each in a clause, what the file does not hold of its input.
	Shortfalls []string
	// Filtered says that the frames are not those of the input.
	Filtered bool
	// CopyOf names the input if it is an archive, which may itself hold only part of a recording.
	CopyOf string
	// Warnings say what else is amiss.
	Warnings []string
}

// Ratio returns how many times smaller the file is.
func (r Result) Ratio() float64 { return float64(r.Before) / float64(max(r.Bytes, 1)) }

// Sizes says how much was stored, in how little.
func (r Result) Sizes() string {
	before := "of samples"
	if len(r.Originals) > 0 {
		before = "of original"
	}
	return fmt.Sprintf("%s, %s %s in %s, ratio %.2f", units.Count(r.Frames, "frame"), units.Bytes(r.Before), before, units.Bytes(r.Bytes), r.Ratio())
}

// Promise says whether the originals can be had back, and ends with what the file
// does not hold. People delete their originals on these words.
func (r Result) Promise() string {
	promise := restores(r.Originals, r.Companions)
	if len(r.Originals) == 0 {
		promise = "cannot restore the original: " + r.Unrestorable
	}
	if len(r.Originals) == 0 && len(r.Shortfalls) == 0 && !r.Filtered {
		promise += "; the frames are exact"
		if r.CopyOf != "" {
			promise += " copies of those in " + r.CopyOf
		}
	}
	return strings.Join(append([]string{promise}, r.Shortfalls...), "; ")
}

func restores(originals, companions []string) string {
	text := "restores " + ListFiles(originals) + " byte for byte"
	if len(companions) > 0 {
		text += ", with " + ListFiles(companions)
	}
	return text
}

// ListFiles names a few files, or counts many.
func ListFiles(names []string) string { return list(names, "file") }

func list(names []string, noun string) string {
	const mostNamed = 4
	last := len(names) - 1
	switch {
	case last < 1:
		return printable.Line(strings.Join(names, ""))
	case last < mostNamed:
		return printable.Line(strings.Join(names[:last], ", ") + " and " + names[last])
	}
	return printable.Line(fmt.Sprintf("%s (%s to %s)", units.Count(len(names), noun), names[0], names[last]))
}

// A Tally sums up the conversions of a batch.
type Tally struct {
	total                 Result
	converted, restorable int
	// short names the files that have shortfalls.
	short []string
}

// Add counts a file that was written.
func (t *Tally) Add(name string, r Result) {
	t.converted, t.restorable = t.converted+1, t.restorable+min(1, len(r.Originals))
	t.total.Before, t.total.Bytes = t.total.Before+r.Before, t.total.Bytes+r.Bytes
	if len(r.Shortfalls) > 0 {
		t.short = append(t.short, name)
	}
}

// IsComplete reports whether so many recordings can be restored, with nothing left out.
func (t *Tally) IsComplete(recordings int) bool {
	return t.restorable == recordings && len(t.short) == 0
}

// Summary says what became of so many recordings.
func (t *Tally) Summary(recordings int) string {
	text := fmt.Sprintf("Converted %d of %s", t.converted, units.Count(recordings, "recording"))
	if t.converted > 0 {
		text += fmt.Sprintf(", at a ratio of %.2f; %d can be restored byte for byte", t.total.Ratio(), t.restorable)
	}
	if len(t.short) > 0 {
		text += "; something is left out of " + list(t.short, "archive")
	}
	return text + "."
}
