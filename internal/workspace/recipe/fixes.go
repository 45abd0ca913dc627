package recipe

import (
	"bytes"
	"encoding/json"
	"strconv"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// parseFixes reads a list of fixes as the viewer writes it, many times faster than
// a strictDecoder does: a version 1 recipe may have a million. It reports false for
// any other spelling, and for every mistake. The text begins after the field's name.
func parseFixes(text []byte) (fixes []marks.Fix, ok bool) {
	s := scanner{text}
	if !s.skip(":", "[") {
		return nil, false
	}
	for {
		var f marks.Fix
		ok = s.skip("{", `"frame"`, ":") && s.whole(&f.Frame) &&
			s.skip(",", `"x"`, ":") && s.number(&f.X) &&
			s.skip(",", `"y"`, ":") && s.number(&f.Y) &&
			s.skip(",", `"quality"`, ":") && s.number(&f.Quality)
		f.Manual = s.skip(",", `"manual"`, ":", "true")
		f.HasAngle = s.skip(",", `"has_angle"`, ":", "true")
		if s.skip(",", `"degrees"`, ":") {
			ok = ok && s.number(&f.Degrees)
		}
		if !ok || !s.skip("}") {
			return nil, false
		}
		fixes = append(fixes, f)
		if !s.skip(",") {
			return fixes, s.skip("]")
		}
	}
}

// A scanner has the JSON text that is left to read.
type scanner struct{ rest []byte }

// skip passes over all of the tokens or none.
func (s *scanner) skip(tokens ...string) bool {
	rest, found := s.rest, true
	for i := 0; i < len(tokens) && found; i++ {
		rest, found = bytes.CutPrefix(afterSpace(rest), []byte(tokens[i]))
	}
	if found {
		s.rest = rest
	}
	return found
}

func afterSpace(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\n' || text[0] == '\r' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

// value returns the text up to the next space, comma or brace, or nil if that is no JSON.
func (s *scanner) value() []byte {
	text, n := afterSpace(s.rest), 0
	for n < len(text) && text[n] > ' ' && text[n] != ',' && text[n] != '}' {
		n++
	}
	if !json.Valid(text[:n]) {
		return nil
	}
	s.rest = text[n:]
	return text[:n]
}

func (s *scanner) whole(into *frame.Number) bool {
	n, err := strconv.ParseInt(string(s.value()), 10, 64)
	*into = frame.Number(n)
	return err == nil
}

func (s *scanner) number(into *float64) bool {
	var err error
	*into, err = strconv.ParseFloat(string(s.value()), 64)
	return err == nil
}
