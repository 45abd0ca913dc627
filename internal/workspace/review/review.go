// Package review is what a person thought of a shot: keep or reject, and a note.
package review

import (
	"fmt"
	"unicode/utf8"
)

// A Flag is the verdict on a shot. No flag ever deletes or moves a file.
type Flag string

// The flags.
const (
	Unmarked Flag = ""
	Keep     Flag = "keep"
	Reject   Flag = "reject"
)

// MaxNote is the most characters in a note.
const MaxNote = 2000

// A Review belongs to one recording, and is never applied to another. Compare two with ==.
type Review struct {
	Flag Flag   `json:"flag,omitzero"`
	Note string `json:"note,omitzero"`
}

// Validate names the first field that is out of range, as JSON spells it.
func (r Review) Validate() error {
	if r.Flag != Unmarked && r.Flag != Keep && r.Flag != Reject {
		return fmt.Errorf("flag is %.40q: use %q or %q, or leave it out", r.Flag, Keep, Reject)
	}
	if length := utf8.RuneCountInString(r.Note); length > MaxNote {
		return fmt.Errorf("note has %d characters: use %d at most", length, MaxNote)
	}
	return nil
}
