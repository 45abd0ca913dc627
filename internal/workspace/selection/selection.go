// Package selection turns a choice of frames in the camera's numbers, A:B:STEP,
// into indices and back.
package selection

import (
	"fmt"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// A Frames is a choice of frames that holds for any recording. Its zero value
// chooses them all. As text it is A, or A:B[:STEP] with either end left out.
type Frames struct {
	first, last       frame.Number
	hasFirst, hasLast bool
	step              int
}

// Parse reads the text form.
func Parse(text string) (Frames, error) {
	var s Frames
	parts := strings.Split(strings.ReplaceAll(text, "−", "-"), ":")
	if len(parts) == 1 {
		parts = append(parts, parts[0])
	}
	if len(parts) > 3 {
		return s, syntaxError(text)
	}
	for i, part := range parts {
		part = strings.TrimSpace(part)
		if part == "" {
			continue
		}
		n, err := strconv.ParseInt(part, 10, 48)
		switch {
		case err != nil || i == 2 && n < 1:
			return s, syntaxError(text)
		case i == 0:
			s.first, s.hasFirst = frame.Number(n), true
		case i == 1:
			s.last, s.hasLast = frame.Number(n), true
		default:
			s.step = int(n)
		}
	}
	if s.hasFirst && s.hasLast && s.first > s.last {
		return s, fmt.Errorf("frames %q run backwards: put the lower number first", text)
	}
	return s, nil
}

func syntaxError(text string) error {
	return fmt.Errorf("frames %q: write A, A:B or A:B:STEP with whole numbers and a STEP of 1 or more; either end may be left out", text)
}

// Of returns the choice that names r.
func Of(info *frame.Info, r frame.Range) Frames {
	return Frames{first: info.Number(r.First), last: info.Number(r.Last), hasFirst: true, hasLast: true, step: r.Step}
}

// Resolve returns the chosen frames that the recording has, or an error if it
// has none of them.
func (s Frames) Resolve(info *frame.Info) (frame.Range, error) {
	if info.Frames == 0 {
		return frame.Range{}, fmt.Errorf("%s has no frames", info.Name)
	}
	r := frame.Range{Last: info.Frames - 1, Step: max(s.step, 1)}
	if s.hasFirst {
		r.First, _ = info.Index(s.first)
	}
	if s.hasLast {
		after, _ := info.Index(s.last + 1)
		r.Last = after - 1
	}
	if r.Len() == 0 {
		return r, fmt.Errorf("%s has no frames in %v: choose from %d to %d", info.Name, s, info.Number(0), info.Number(info.Frames-1))
	}
	r.Last = r.At(r.Len() - 1)
	return r, nil
}

// IsZero reports whether s chooses every frame of any recording.
func (s Frames) IsZero() bool { return !s.hasFirst && !s.hasLast && s.step <= 1 }

func (s Frames) String() string {
	if s.IsZero() {
		return ""
	}
	end := func(n frame.Number, given bool) string {
		if !given {
			return ""
		}
		return strconv.FormatInt(int64(n), 10)
	}
	text := end(s.first, s.hasFirst) + ":" + end(s.last, s.hasLast)
	if s.step > 1 {
		text += ":" + strconv.Itoa(s.step)
	}
	return text
}

// Set makes Frames a command-line flag.
func (s *Frames) Set(text string) (err error) {
	*s, err = Parse(text)
	return err
}

// Type names the flag's value in help.
func (s *Frames) Type() string { return "A:B[:STEP]" }

// MarshalText implements encoding.TextMarshaler.
func (s Frames) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (s *Frames) UnmarshalText(text []byte) error { return s.Set(string(text)) }

// Renumbered returns s with the numbers of its ends replaced.
func (s Frames) Renumbered(to func(frame.Number) frame.Number) Frames {
	if s.hasFirst {
		s.first = to(s.first)
	}
	if s.hasLast {
		s.last = to(s.last)
	}
	return s
}
