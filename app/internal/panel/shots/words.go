//go:build !nogui

package shots

import (
	"fmt"
	"image/color"
	"slices"
	"sort"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// cardLines is how many lines a card has under the shot's name.
const cardLines = 4

type line struct {
	text string
	ink  color.NRGBA
}

// describe gives a shot's length, its activity, its faults and its note.
func describe(s *workspace.Shot, width float32) (lines [cardLines]line) {
	wrap := func(into []line, l line) {
		for i, text := range wrapCaption(l.text, width, len(into)) {
			into[i] = line{text, l.ink}
		}
	}
	switch s.State {
	case workspace.Unread:
		lines[0] = line{"Reading…", look.Faint}
	case workspace.Saving:
		lines[0] = line{"Being saved…", look.Accent}
	case workspace.Unreadable:
		room := lines[:]
		if s.Review.Note != "" {
			room, lines[cardLines-1] = lines[:cardLines-1], line{s.Review.Note, look.Text}
		}
		wrap(room, line{cause(s, s.Err), look.Danger})
	case workspace.Readable:
		lines[0], lines[1] = line{lengthOf(s.Facts), look.Muted}, activityOf(s)
		if s.Review.Note == "" {
			wrap(lines[2:], faultsOf(s))
		} else {
			lines[2], lines[3] = faultsOf(s), line{s.Review.Note, look.Text}
		}
	}
	for i := range lines {
		lines[i].text = shortCaption(lines[i].text, width)
	}
	return lines
}

func lengthOf(f workspace.ShotFacts) string {
	if f.Rate == 0 {
		return units.Count(f.Frames, "frame") + " · rate unknown"
	}
	return fmt.Sprintf("%s · %s · %s", units.Rate(f.Rate), units.Duration(f.Length), units.Count(f.Frames, "frame"))
}

func activityOf(s *workspace.Shot) line {
	switch g := s.Glance; {
	case g.Err != nil:
		return line{"Cannot be searched", look.Danger}
	case g.Events == 1:
		return line{"Event at " + g.PeakPlace, look.Good}
	case g.Events > 1:
		return line{fmt.Sprintf("%d events, strongest at %s", g.Events, g.PeakPlace), look.Good}
	case s.IsQuiet():
		return line{"Nothing happens", look.Warning}
	case g.Depth == workspace.Searched:
		return line{"Too short to judge activity", look.Muted}
	case g.Depth == workspace.Skimmed:
		return line{"Nothing so far; searching…", look.Muted}
	}
	return line{"Searching…", look.Faint}
}

// troubles are a shot's faults and warnings, in a sentence each.
func troubles(s *workspace.Shot) (sentences []string) {
	if len(s.Glance.Faults) > 0 {
		sentences = append(sentences, printable.Capitalised(strings.Join(s.Glance.Faults, ", "))+".")
	}
	for _, warning := range s.Facts.Warnings {
		sentences = append(sentences, printable.AsSentence(remedy.Text(warning)))
	}
	if s.Glance.Err != nil {
		sentences = append(sentences, cause(s, s.Glance.Err))
	}
	return sentences
}

func faultsOf(s *workspace.Shot) line {
	switch sentences := troubles(s); {
	case len(sentences) > 0:
		return line{strings.TrimSuffix(strings.Join(sentences, " "), "."), look.Warning}
	case s.Glance.Depth == workspace.Searched:
		return line{"No faults", look.Muted}
	}
	return line{}
}

// cause is an error without the shot's name, and without advice for the command line.
func cause(s *workspace.Shot, err error) string {
	text := strings.TrimPrefix(err.Error(), printable.Line(s.Path)+": ")
	return printable.AsSentence(remedy.Text(strings.TrimPrefix(text, frame.ErrDamaged.Error()+": ")))
}

// showDetails says in full what a card cuts short.
func (p *panel) showDetails(s *workspace.Shot) {
	rows := []dialog.Outcome{{Name: "File", Text: printable.Line(s.Path), Ink: look.Muted}}
	add := func(name string, l line) { rows = append(rows, dialog.Outcome{Name: name, Text: l.text, Ink: l.ink}) }
	switch s.State {
	case workspace.Saving:
		add("Being saved", line{"Its files are still changing, or are not complete yet.", look.Accent})
	case workspace.Unreadable:
		add("Does not open", line{cause(s, s.Err), look.Danger})
	case workspace.Readable:
		add("Recording", line{fmt.Sprint(s.Facts.Layout, " · ", lengthOf(s.Facts)), look.Muted})
		add("Activity", activityOf(s))
		add("Faults", faultsOf(s))
	}
	add("Note", line{s.Review.Note, look.Muted})
	p.Dialogs.ShowOutcomes("Details of the shot", slices.DeleteFunc(rows, func(o dialog.Outcome) bool { return o.Text == "" }))
}

// A count is of the shots that are something.
type count struct {
	shots int
	are   string
}

func nonZero(counts ...count) (texts []string) {
	for _, c := range counts {
		if c.shots > 0 {
			texts = append(texts, fmt.Sprint(c.shots, " ", c.are))
		}
	}
	return texts
}

func countUnusable(t workspace.Tally) []string {
	return nonZero(count{t.Saving, "being saved"}, count{t.Unreadable, "unreadable"})
}

func describeTally(shots int, t workspace.Tally) string {
	counts := append(nonZero(count{t.Kept, "marked Keep"}, count{t.Rejected, "rejected"}, count{t.Unmarked, "unmarked"}), countUnusable(t)...)
	text := units.Count(shots, "shot") + "."
	if len(counts) > 0 {
		text = units.Count(shots, "shot") + ": " + strings.Join(counts, ", ") + ". Unmarked shots count as kept, and nothing is ever deleted."
	}
	if t.Subfolders > 0 {
		text += " Not listed: " + units.Count(t.Subfolders, "subfolder") + "."
	}
	return text
}

func fitsCaption(text string, width float32) bool {
	return fyne.MeasureText(text, look.CaptionSize, fyne.TextStyle{}).Width <= width
}

// shortCaption cuts the end off a text that is wider than width.
func shortCaption(text string, width float32) string {
	text = printable.Line(text)
	if fitsCaption(text, width) {
		return text
	}
	runes := []rune(text)
	keep := func(n int) string { return strings.TrimSpace(string(runes[:n])) + "…" }
	return keep(max(0, sort.Search(len(runes), func(n int) bool { return !fitsCaption(keep(n), width) })-1))
}

// wrapCaption leaves whatever does not fit in the last line.
func wrapCaption(text string, width float32, most int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last < 0 || len(lines) < most && !fitsCaption(lines[last]+" "+word, width) {
			lines = append(lines, word)
		} else {
			lines[last] += " " + word
		}
	}
	return lines
}
