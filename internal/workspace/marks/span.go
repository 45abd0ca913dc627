package marks

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// A Span is a range of frames, written FIRST:LAST. Either end may be open, as both are in its zero value.
type Span struct{ First, Last Bound }

// A Bound is one end of a span.
type Bound struct {
	Frame frame.Number
	IsSet bool
}

// BoundAt returns the bound at a frame.
func BoundAt(n frame.Number) Bound { return Bound{n, true} }

// ParseBound reads a frame's number, or nothing for an open end.
func ParseBound(text string) (Bound, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return Bound{}, nil
	}
	n, err := strconv.ParseInt(strings.Replace(text, "−", "-", 1), 10, 64)
	if err != nil {
		return Bound{}, fmt.Errorf("%.40q is no frame: give its number", text)
	}
	return BoundAt(frame.Number(n)), nil
}

func (b Bound) String() string {
	if !b.IsSet {
		return ""
	}
	return strconv.FormatInt(int64(b.Frame), 10)
}

// Has reports whether a frame lies within s.
func (s Span) Has(n frame.Number) bool {
	return (!s.First.IsSet || n >= s.First.Frame) && (!s.Last.IsSet || n <= s.Last.Frame)
}

// Meets reports whether any frame from first to last lies within s.
func (s Span) Meets(first, last frame.Number) bool {
	n := s.Nearest(first)
	return n >= first && n <= last
}

// IsEmpty reports whether s ends before it begins.
func (s Span) IsEmpty() bool { return s.First.IsSet && !s.Has(s.First.Frame) }

// From returns s with another beginning. An end that lies before that is opened.
func (s Span) From(first Bound) Span {
	s.First = first
	if s.IsEmpty() {
		s.Last = Bound{}
	}
	return s
}

// Until returns s with another end. A beginning that lies after that is opened.
func (s Span) Until(last Bound) Span {
	s.Last = last
	if s.IsEmpty() {
		s.First = Bound{}
	}
	return s
}

// Nearest returns the frame of s that is nearest to n.
func (s Span) Nearest(n frame.Number) frame.Number {
	if s.First.IsSet {
		n = max(n, s.First.Frame)
	}
	if s.Last.IsSet {
		n = min(n, s.Last.Frame)
	}
	return n
}

func (s Span) String() string { return s.First.String() + ":" + s.Last.String() }

// MarshalText implements encoding.TextMarshaler.
func (s Span) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler. One number is that frame alone.
func (s *Span) UnmarshalText(text []byte) error {
	from, to, isRange := strings.Cut(string(text), ":")
	if !isRange {
		to = from
	}
	first, firstErr := ParseBound(from)
	last, lastErr := ParseBound(to)
	*s = Span{first, last}
	return cmp.Or(firstErr, lastErr)
}
