package marks

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/jlx/frame"
)

// The limits of annotations.
const (
	MaxAnnotations   = 1000
	MaxText          = 200
	MinSize, MaxSize = 0.5, 4
)

// A Figure is what an annotation draws.
type Figure string

// The figures.
const (
	FigureArrow  Figure = "arrow"
	FigureText   Figure = "text"
	FigureLine   Figure = "line"
	FigureBox    Figure = "box"
	FigureCircle Figure = "circle"
)

// Figures lists them all.
var Figures = []Figure{FigureArrow, FigureText, FigureLine, FigureBox, FigureCircle}

// Title begins the names of annotations of this figure.
func (f Figure) Title() string { return strings.ToUpper(string(f[:1])) + string(f[1:]) }

// An Annotation points something out to a viewer, and measures nothing.
type Annotation struct {
	Name   string `json:"name"`
	Figure Figure `json:"figure"`
	// From and To are an arrow's tail and point, a line's ends, a box's opposite corners,
	// or a circle's centre and a point on it. A text has its middle at From.
	From Point `json:"from"`
	To   Point `json:"to,omitzero"`
	// Degrees is the direction of one side of a box among the recorded pixels, clockwise from the right.
	Degrees float64 `json:"degrees,omitzero"`
	// Text is written beside any other figure.
	Text   string `json:"text,omitzero"`
	Colour Colour `json:"colour,omitzero"`
	// Size multiplies the width of lines and the height of letters; 0 means 1.
	Size float64 `json:"size,omitzero"`
	// Frames are those in which it shows.
	Frames Span `json:"frames,omitzero"`
	// Track may name one to follow. From and To then hold while the feature is at Anchor.
	Track  string `json:"track,omitzero"`
	Anchor Point  `json:"anchor,omitzero"`
}

// Matches reports whether two are alike, whatever their names.
func (a Annotation) Matches(other Annotation) bool {
	other.Name = a.Name
	return a == other
}

// Moved returns a, moved by a step.
func (a Annotation) Moved(step Point) Annotation {
	a.From = a.From.Add(step)
	if a.Figure != FigureText {
		a.To = a.To.Add(step)
	}
	return a
}

// A Colour is written as #rrggbb. Its zero value is the first of [Palette].
type Colour string

// A Swatch is a colour with a name.
type Swatch struct {
	Name   string
	Colour Colour
}

// Palette has the colours that the window offers.
var Palette = []Swatch{
	{"Yellow", "#ffd60a"}, {"Red", "#ff453a"}, {"Green", "#32d74b"}, {"Cyan", "#40d8f0"},
	{"Blue", "#3d8bff"}, {"Magenta", "#f060e0"}, {"White", "#ffffff"}, {"Black", "#000000"},
}

// NRGBA is transparent unless the colour is valid.
func (c Colour) NRGBA() color.NRGBA {
	var digits [6]byte
	var rgb [3]byte
	c = cmp.Or(c, Palette[0].Colour)
	if len(c) != 1+len(digits) || c[0] != '#' {
		return color.NRGBA{}
	}
	copy(digits[:], c[1:])
	if _, err := hex.Decode(rgb[:], digits[:]); err != nil {
		return color.NRGBA{}
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 0xff}
}

// Annotation returns the one of a name, within s, or nil.
func (s Set) Annotation(name string) *Annotation {
	if i := slices.IndexFunc(s.Annotations, func(a Annotation) bool { return a.Name == name }); i >= 0 {
		return &s.Annotations[i]
	}
	return nil
}

// Annotate adds an annotation under a new name, and returns that.
func (s *Set) Annotate(a Annotation) string {
	a.Name = freeName(a.Figure.Title(), func(name string) bool { return s.Annotation(name) != nil })
	s.Annotations = append(slices.Clip(s.Annotations), a)
	return a.Name
}

// RemoveAnnotation deletes the one of a name.
func (s *Set) RemoveAnnotation(name string) {
	s.Annotations = slices.DeleteFunc(s.Annotations, func(a Annotation) bool { return a.Name == name })
}

// Shift returns how far an annotation's track has carried it in a frame, in a picture with a
// stabilized rectangle or none. It is not found where the track has no place in that picture.
func (s Set) Shift(a Annotation, n frame.Number, stabilized string) (step Point, found bool) {
	if a.Track == "" {
		return Point{}, true
	}
	place, found := s.Track(a.Track).PlaceIn(n, stabilized)
	if !found {
		return Point{}, false
	}
	return place.Sub(a.Anchor), true
}

// PlaceIn returns where the feature is in a frame of a picture with a stabilized rectangle,
// or none. A nil track is nowhere.
func (t *Track) PlaceIn(n frame.Number, stabilized string) (place Point, found bool) {
	if t == nil || t.Stabilized != stabilized {
		return Point{}, false
	}
	i, found := t.Find(n)
	if !found {
		return Point{}, false
	}
	return t.Fixes[i].Point, true
}

// moveFollowers makes the annotations of one track follow another, or none.
func (s *Set) moveFollowers(old, name string) {
	for i := range s.Annotations {
		if a := &s.Annotations[i]; a.Track == old && old != "" {
			a.Track = name
		}
	}
}

func (s Set) validateAnnotations() error {
	if len(s.Annotations) > MaxAnnotations {
		return fmt.Errorf("annotations may have %d entries: remove some", MaxAnnotations)
	}
	for i, a := range s.Annotations {
		err := a.Validate()
		switch {
		case a.Name == "" || s.Annotation(a.Name) != &s.Annotations[i]:
			err = fmt.Errorf("name: %.40q is empty or comes twice; give each annotation a name of its own", a.Name)
		case a.Track != "" && s.Track(a.Track) == nil:
			err = fmt.Errorf("track: no track is named %.40q; name one of the recipe's tracks, or leave it out", a.Track)
		}
		if err != nil {
			return fmt.Errorf("annotations[%d].%w", i, err)
		}
	}
	return nil
}

// Validate reports the first field that cannot be right in any set.
func (a Annotation) Validate() error {
	for i, p := range [...]Point{a.From, a.To, a.Anchor} {
		if err := p.validate(); err != nil {
			return fmt.Errorf("%s: %w", [...]string{"from", "to", "anchor"}[i], err)
		}
	}
	switch {
	case !slices.Contains(Figures, a.Figure):
		return fmt.Errorf("figure: %.40q is unknown; choose arrow, text, line, box or circle", a.Figure)
	case a.Figure == FigureText && strings.TrimSpace(a.Text) == "":
		return errors.New("text: it is empty; give the words to write")
	case utf8.RuneCountInString(a.Text) > MaxText:
		return fmt.Errorf("text: it has %d characters; use %d at most", utf8.RuneCountInString(a.Text), MaxText)
	case a.Colour.NRGBA().A == 0:
		return fmt.Errorf("colour: %.40q is unknown; write it as in %q", a.Colour, Palette[0].Colour)
	case a.Size != 0 && !(a.Size >= MinSize && a.Size <= MaxSize):
		return fmt.Errorf("size: %g is not from %v to %v", a.Size, MinSize, MaxSize)
	case !(math.Abs(a.Degrees) <= 360):
		return fmt.Errorf("degrees: %g is not from -360 to 360", a.Degrees)
	case a.Frames.IsEmpty():
		return fmt.Errorf("frames: %v ends before it begins; swap the two", a.Frames)
	}
	return nil
}
