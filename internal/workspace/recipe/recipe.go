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
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/selection"
)

const version = 1

// A Recipe is all that is set up for one recording. Its zero value leaves the
// recording as it is.
type Recipe struct {
	// Recording is the name of the one that the recipe was made for.
	Recording string `json:"recording,omitzero"`
	// Rate is the capture rate that the user supplied.
	Rate     frame.Rate       `json:"fps,omitzero"`
	Frames   selection.Frames `json:"frames,omitzero"`
	Filters  []Filter         `json:"filters,omitempty"`
	Display  render.Settings  `json:"display,omitzero"`
	Overlays render.Overlays  `json:"overlays,omitzero"`
	Marks    marks.Set        `json:"marks,omitzero"`
}

// A file is a recipe as it is stored.
type file struct {
	Version int `json:"version"`
	Recipe
}

// IsZero reports whether r leaves a recording as it is.
func (r Recipe) IsZero() bool { return r.Equal(Recipe{Recording: r.Recording}) }

// Equal reports whether r and other would be saved alike.
func (r Recipe) Equal(other Recipe) bool {
	// A drag changes these many times a second, and tracks are slow to compare.
	if r.Display != other.Display || r.Frames.String() != other.Frames.String() {
		return false
	}
	a, errA := json.Marshal(r)
	b, errB := json.Marshal(other)
	return errA == nil && errB == nil && bytes.Equal(a, b)
}

// Clone returns a copy that may be changed without changing r.
func (r Recipe) Clone() Recipe {
	r.Filters, r.Marks = slices.Clone(r.Filters), r.Marks.Clone()
	return r
}

// RateFor returns the rate that r supplies to a recording, or zero. It overrides
// a camera's own rate only in the recording that it was made for.
func (r Recipe) RateFor(info *frame.Info) frame.Rate {
	if info.Rate > 0 && r.Recording != "" && r.Recording != info.Name {
		return 0
	}
	return r.Rate
}

// ApplyTo returns the recipe of a recording after r has been applied to it.
// Markers, measurements and tracks belong to the recording they were made on.
func (r Recipe) ApplyTo(own Recipe, info *frame.Info) Recipe {
	if r.Recording != info.Name {
		if !r.Marks.Calibration.IsZero() {
			own.Marks.Calibration, own.Marks.Axes = r.Marks.Calibration, r.Marks.Axes
		}
		r.Marks = own.Marks
	}
	r.Rate, r.Recording = cmp.Or(r.RateFor(info), own.Rate), info.Name
	return r
}

// Validate names the first field that is out of range, as JSON spells it.
func (r Recipe) Validate() error {
	if !(r.Rate >= 0 && r.Rate <= MaxRate) {
		return fmt.Errorf("fps is %v: use a rate above 0 and up to %g, or leave it out", r.Rate, MaxRate)
	}
	if len(r.Filters) > filter.MaxChain {
		return fmt.Errorf("filters has %d entries: use %d at most", len(r.Filters), filter.MaxChain)
	}
	if i := slices.IndexFunc(r.Filters, func(f Filter) bool { return f.Spec == filter.Spec{} }); i >= 0 {
		return fmt.Errorf(`filters[%d] is empty: use a filter in quotes, such as "mean=5"`, i)
	}
	if err := r.Display.Validate(); err != nil {
		return fmt.Errorf("display.%w", err)
	}
	if err := r.Overlays.Validate(); err != nil {
		return fmt.Errorf("overlays.%w", err)
	}
	if err := r.Marks.Validate(); err != nil {
		return fmt.Errorf("marks.%w", err)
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
		return Recipe{}, fmt.Errorf("version %d is %w: this program reads version %d; get a newer one", f.Version, frame.ErrUnsupported, version)
	case err != nil:
		return Recipe{}, err
	case f.Version != version:
		return Recipe{}, fmt.Errorf(`version is missing or wrong: begin a recipe with "version": %d`, version)
	}
	if err := f.Validate(); err != nil {
		return Recipe{}, err
	}
	return f.Recipe, nil
}

// Read reads a recipe file.
func Read(path string) (Recipe, error) {
	f, err := os.Open(path)
	if err != nil {
		return Recipe{}, fmt.Errorf("cannot read the recipe: %w", err)
	}
	defer f.Close()
	text, err := readText(f)
	if err != nil {
		return Recipe{}, fmt.Errorf("cannot read the recipe %s: %w", path, err)
	}
	r, err := Parse(text)
	if err != nil {
		return Recipe{}, fmt.Errorf("recipe %s: %w", path, err)
	}
	return r, nil
}

// Write writes a recipe file, unless Read would refuse it.
func (r Recipe) Write(path string, policy atomicfile.Policy) error {
	text, err := r.text()
	if err != nil {
		return fmt.Errorf("cannot save the recipe %s: %w", path, err)
	}
	return atomicfile.WriteFile(path, text, policy)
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
