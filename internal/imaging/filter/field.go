package filter

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/selection"
)

// A FieldType says what a field holds.
type FieldType int

// Whole, Odd, FrameNumber and Decimal are numbers from Min to Max. FrameNumber and
// FrameRange are in the camera's numbers, Path names a recording or an image, and
// Band is two frequencies in hertz.
const (
	Whole FieldType = iota
	Odd
	FrameNumber
	FrameRange
	Choice
	Path
	Decimal
	Band
)

// A Field is one value of a filter.
type Field struct {
	// Name is that of the usage, and Label that of a form.
	Name, Label string
	Type        FieldType
	Min, Max    int
	Choices     []string
	// Default is empty where it depends on the recording: see [Kind.Defaults].
	Default string
	// Optional fields come last, and may be empty.
	Optional bool
}

// Allowed says in words which values the field takes.
func (f Field) Allowed() string {
	switch f.Type {
	case Whole:
		return fmt.Sprintf("a whole number from %d to %d", f.Min, f.Max)
	case Odd:
		return fmt.Sprintf("an odd number from %d to %d", f.Min, f.Max)
	case Decimal:
		return fmt.Sprintf("a number from %d to %d", f.Min, f.Max)
	case Band:
		return "two frequencies in hertz with a colon between, the lower first"
	case FrameNumber:
		return "a frame number"
	case FrameRange:
		return "the first and last frame numbers with a colon between, the lower first"
	case Choice:
		return "one of " + strings.Join(f.Choices, ", ")
	}
	return "the path of a recording or an image"
}

// tidy returns the usual spelling of a value, or why it is not allowed.
func (f Field) tidy(value string) (string, error) {
	tidy := value
	if f.Type != Path {
		tidy = strings.ToLower(strings.ReplaceAll(strings.TrimSpace(value), "−", "-"))
	}
	allowed := true
	switch {
	case tidy == "" && f.Optional:
	case tidy == "":
		return "", notAllowed(f.Name, "missing", "%s", f.Allowed())
	case f.Type == Choice:
		allowed = slices.Contains(f.Choices, tidy)
	case f.Type == FrameRange:
		_, err := selection.Parse(tidy)
		allowed = err == nil
	case f.Type == Decimal:
		n, err := strconv.ParseFloat(tidy, 64)
		tidy, allowed = decimal(n), err == nil && n >= float64(f.Min) && n <= float64(f.Max)
	case f.Type == Band:
		b, isBand := parseBand(tidy)
		tidy, allowed = b.String(), isBand
	case f.Type != Path:
		n, err := strconv.Atoi(tidy)
		tidy, allowed = strconv.Itoa(n), err == nil && n >= f.Min && n <= f.Max && (f.Type != Odd || n%2 == 1)
	}
	if !allowed {
		return "", notAllowed(f.Name, strconv.Quote(value), "%s", f.Allowed())
	}
	return tidy, nil
}

// notAllowed names a field, its wrong value and, by a format, the right ones.
func notAllowed[V int | string](field string, value V, allowed string, args ...any) error {
	return fmt.Errorf("%s is %v: use %s", field, value, fmt.Sprintf(allowed, args...))
}

// whole returns the number in a value that tidy has passed.
func whole(value string) int {
	n, _ := strconv.Atoi(value)
	return n
}

// number is whole for a Decimal.
func number(value string) float64 {
	n, _ := strconv.ParseFloat(value, 64)
	return n
}

// decimal adds zero to drop the sign of -0.
func decimal(n float64) string { return strconv.FormatFloat(n+0, 'f', -1, 64) }

// defaultBackground is about how many frames a new background is taken from.
const defaultBackground = 25

// Defaults returns values to start from, for a filter whose input info
// describes. Paths are left empty.
func (k Kind) Defaults(info *frame.Info) []string {
	if k.HasRectangle() {
		w, h := max(1, info.Width/2), max(1, info.Height/2)
		return []string{strconv.Itoa(w / 2), strconv.Itoa(h / 2), strconv.Itoa(w), strconv.Itoa(h)}
	}
	values := make([]string, len(k.Fields))
	for i, f := range k.Fields {
		values[i] = f.Default
		switch {
		case f.Type == FrameRange && !f.Optional && info.Frames > 0:
			values[i] = selection.Of(info, frame.Range{Last: min(info.Frames, defaultBackground) - 1}).String()
		case f.Type == Band:
			rate := max(1, float64(info.Rate))
			values[i] = band{rounded(rate/20, 2), rounded(rate/4, 2)}.String()
		}
	}
	return values
}
