// Package recipe saves what a person set up for a recording as a small JSON
// file: range, filters, display settings, overlays and marks. The window and
// the command line run the same recipes.
package recipe

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/review"
	"example.org/jlx/internal/workspace/selection"
)

// version is the one written. Version 1 lacks origin, and the kind and apart of a track.
// Version 2 lacks time zero, the plane, the lens, the units, the filter class, a track's model
// and angles, and measurements between tracks. Version 3 lacks annotations, sensor files,
// the plot and the review.
const version = 4

// A Recipe is all that is set up for one recording. Its zero value leaves the
// recording as it is.
type Recipe struct {
	// Recording names the one that the recipe was made on, and Origin identifies it.
	// They are set only on the way to and from a file.
	Recording string `json:"recording,omitzero"`
	Origin    Origin `json:"origin,omitzero"`
	// Rate is the capture rate that the user supplied.
	Rate frame.Rate `json:"fps,omitzero"`
	// Zero is nil, or the frame from which times are counted. It is never changed in place.
	Zero     *frame.Number    `json:"zero_frame,omitempty"`
	Frames   selection.Frames `json:"frames,omitzero"`
	Filters  []Filter         `json:"filters,omitempty"`
	Display  render.Settings  `json:"display,omitzero"`
	Overlays render.Overlays  `json:"overlays,omitzero"`
	Marks    marks.Set        `json:"marks,omitzero"`
	// Sensors are the sensor files that go with the recording.
	Sensors sensor.Attachments `json:"sensors,omitempty"`
	Plot    plotted.Choice     `json:"plot,omitzero"`
	Review  review.Review      `json:"review,omitzero"`
}

// A file is a recipe as it is stored.
type file struct {
	Version int `json:"version"`
	Recipe
}

// IsZero reports whether r leaves a recording as it is.
func (r Recipe) IsZero() bool { return r.Equal(Recipe{}) }

// Equal reports whether two recipes set up the same, whatever they were made on.
func (r Recipe) Equal(other Recipe) bool {
	return r.Rate == other.Rate && SameZero(r.Zero, other.Zero) && r.Frames.String() == other.Frames.String() && slices.Equal(r.Filters, other.Filters) &&
		r.Display == other.Display && r.Overlays == other.Overlays && r.Marks.Equal(other.Marks) &&
		r.Sensors.Equal(other.Sensors) && r.Plot.Equal(other.Plot) && r.Review == other.Review
}

// SameZero compares two that may be nil.
func SameZero(a, b *frame.Number) bool { return a == b || a != nil && b != nil && *a == *b }

// Clone returns a copy that may be changed without changing r.
func (r Recipe) Clone() Recipe {
	r.Filters, r.Marks = slices.Clone(r.Filters), r.Marks.Clone()
	r.Sensors, r.Plot.Curves = slices.Clone(r.Sensors), slices.Clone(r.Plot.Curves)
	return r
}

// Validate names the first field that is out of range, as JSON spells it.
func (r Recipe) Validate() error {
	if c := r.Origin.Content; c != "" && !c.IsValid() {
		return fmt.Errorf("origin.content is %.40q: leave it as the viewer wrote it, or leave origin out", c)
	}
	if !(r.Rate >= 0 && r.Rate <= MaxRate) {
		return fmt.Errorf("fps is %v: use a rate above 0 and up to %g, or leave it out", r.Rate, MaxRate)
	}
	if len(r.Filters) > filter.MaxChain {
		return fmt.Errorf("filters has %d entries: use %d at most", len(r.Filters), filter.MaxChain)
	}
	if i := slices.IndexFunc(r.Filters, func(f Filter) bool { return f.Spec == filter.Spec{} }); i >= 0 {
		return fmt.Errorf(`filters[%d] is empty: use a filter in quotes, such as "mean=5"`, i)
	}
	if err := r.Review.Validate(); err != nil {
		return fmt.Errorf("review.%w", err)
	}
	if err := r.Display.Validate(); err != nil {
		return fmt.Errorf("display.%w", err)
	}
	if err := r.Overlays.Validate(); err != nil {
		return fmt.Errorf("overlays.%w", err)
	}
	if err := cmp.Or(r.Marks.Validate(), analyses.Validate(r.Marks)); err != nil {
		return fmt.Errorf("marks.%w", err)
	}
	if err := r.Sensors.Validate(); err != nil {
		return fmt.Errorf("sensors%w", err)
	}
	if err := r.Plot.Validate(); err != nil {
		return fmt.Errorf("plot.%w", err)
	}
	return nil
}

// Parse reads the text of a recipe file.
func Parse(text []byte) (Recipe, error) {
	if err := checkLimits(text); err != nil {
		return Recipe{}, err
	}
	var f file
	err := decodeStrictly(bytes.TrimPrefix(text, []byte("\ufeff")), &f)
	switch {
	case f.Version > version:
		return Recipe{}, fmt.Errorf("version %d is %w: this program reads up to version %d; get a newer one", f.Version, frame.ErrUnsupported, version)
	case err != nil:
		return Recipe{}, err
	case f.Version < 1:
		return Recipe{}, fmt.Errorf(`version is missing or wrong: begin a recipe with "version": %d`, version)
	}
	if err := f.Validate(); err != nil {
		return Recipe{}, err
	}
	f.Origin.isVersion1 = f.Version == 1 && f.Recording != ""
	return f.Recipe, nil
}

// Read reads a recipe file, and the computed fixes that lie beside it.
func Read(path string) (Recipe, error) {
	text, err := readFile(path)
	if err != nil {
		return Recipe{}, err
	}
	r, err := parseFile(path, text)
	joinTracks(&r, TracksPath(path))
	return r, err
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the recipe: %w", err)
	}
	defer f.Close()
	text, err := readText(f)
	if err != nil {
		return nil, fmt.Errorf("cannot read the recipe %s: %w", path, err)
	}
	return text, nil
}

func parseFile(path string, text []byte) (Recipe, error) {
	r, err := Parse(text)
	if err != nil {
		return Recipe{}, fmt.Errorf("recipe %s: %w", path, err)
	}
	return r, nil
}

// IsOneFile reports whether Write puts all of r in one file, to be handed on. With
// more fixes it writes the computed ones to [TracksPath].
func (r Recipe) IsOneFile() bool {
	const mostFixes = 100_000
	fixes := 0
	for _, t := range r.Marks.Tracks {
		fixes += len(t.Fixes)
	}
	return fixes <= mostFixes
}

// Write writes a recipe file, unless Read would refuse it.
func (r Recipe) Write(path string, policy atomicfile.Policy) error {
	if err := policy.Check(path); err != nil {
		return err
	}
	var d draft
	var err error
	if r.IsOneFile() {
		d.text, err = r.text()
	} else {
		d, err = new(splitter).draft(r)
	}
	if err != nil {
		return fmt.Errorf("cannot save the recipe %s: %w", path, err)
	}
	return d.write(path, d.text, nil, policy)
}

func (r Recipe) text() ([]byte, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	text, err := json.MarshalIndent(file{version, r}, "", "  ")
	if len(text) >= MaxSize {
		text, err = json.Marshal(file{version, r})
	}
	if len(text) >= MaxSize || checkLimits(text) != nil {
		return nil, fmt.Errorf("it has more than %d MiB or %d entries; export some tracks and remove them", MaxSize>>20, MaxEntries)
	}
	return append(text, '\n'), err
}
