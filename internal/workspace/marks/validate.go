package marks

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
)

// The sides of a patch that can be tracked, in pixels.
const (
	MinPatch = 5
	MaxPatch = 255
)

// MaxEach is the most measurements in a set, and the most tracks.
const MaxEach = 10_000

// Validate reports the first field that cannot be right, by its JSON path.
func (s Set) Validate() error {
	if err := s.Calibration.Validate(); err != nil {
		return fmt.Errorf("calibration.%w", err)
	}
	if err := s.Plane.Validate(); err != nil {
		return fmt.Errorf("plane.%w", err)
	}
	if !s.Calibration.IsZero() && !s.Plane.IsZero() {
		return errors.New("calibration and plane both set the scale: keep one")
	}
	if err := s.Lens.Validate(); err != nil {
		return fmt.Errorf("lens.%w", err)
	}
	if err := s.Units.Validate(); err != nil {
		return fmt.Errorf("units.%w", err)
	}
	if max(len(s.Measurements), len(s.Tracks)) > MaxEach {
		return fmt.Errorf("measurements and tracks may have %d entries each: remove some", MaxEach)
	}
	if s.Axes != nil {
		if err := s.Axes.validate(); err != nil {
			return fmt.Errorf("axes.%w", err)
		}
	}
	for i, m := range s.Measurements {
		if err := m.validate(); err != nil {
			return fmt.Errorf("measurements[%d].%w", i, err)
		}
	}
	for i, t := range s.Tracks {
		if err := t.validate(); err != nil {
			return fmt.Errorf("tracks[%d].%w", i, err)
		}
	}
	return cmp.Or(s.validateDerived(), s.validateAnnotations(), s.Style.validate())
}

// Validate reports the first field that cannot be right.
func (c Calibration) Validate() error {
	if c.IsZero() {
		return nil
	}
	if err := c.From.validate(); err != nil {
		return fmt.Errorf("from: %w", err)
	}
	if err := c.To.validate(); err != nil {
		return fmt.Errorf("to: %w", err)
	}
	if c.Pixels(1) < 1e-3 {
		return errors.New("to: the line has no length; put its ends on two different marks")
	}
	return cmp.Or(validateLength("metres", c.Metres), c.Precision.validate())
}

func validateLength(field string, metres float64) error {
	if !(metres >= 1e-15 && metres <= 1e15) {
		return fmt.Errorf("%s: %g is no length; give the true length in metres, above zero", field, metres)
	}
	return nil
}

func (p Precision) validate() error {
	if !(p >= 0 && p <= frame.MaxSide) {
		return fmt.Errorf("precision: %g is not from 0 to %d pixels", p, frame.MaxSide)
	}
	return nil
}

func (a Axes) validate() error {
	if err := a.Origin.validate(); err != nil {
		return fmt.Errorf("origin: %w", err)
	}
	if !(math.Abs(a.Degrees) <= 360) {
		return fmt.Errorf("degrees: %g is not from -360 to 360", a.Degrees)
	}
	if !(a.Reach >= 0 && a.Reach <= 8*frame.MaxSide) {
		return fmt.Errorf("reach: %g is no distance in a picture; leave it out", a.Reach)
	}
	return nil
}

func (m Measurement) validate() error {
	for i, p := range m.Points {
		if err := p.validate(); err != nil {
			return fmt.Errorf("points[%d]: %w", i, err)
		}
	}
	return m.Precision.validate()
}

func (f Fit) validate() error {
	if f != (Fit{}) && f.Of != FitSpeed && f.Of != FitAcceleration {
		return fmt.Errorf("fit.of: %q is unknown; choose speed or acceleration", f.Of)
	}
	return nil
}

func (t Track) validate() error {
	if t.Size < MinPatch || t.Size > MaxPatch {
		return fmt.Errorf("size: %d is not from %d to %d pixels", t.Size, MinPatch, MaxPatch)
	}
	if !slices.Contains(Models, t.Model) {
		return fmt.Errorf("model: %.40q is unknown; choose shift, rigid, affine, blob or quadrant, or leave it out", string(t.Model))
	}
	if err := t.Fit.validate(); err != nil {
		return err
	}
	for i, s := range t.Flaws {
		if !slices.Contains(flaw.Causes, s.Cause) {
			return fmt.Errorf("flaws[%d].cause: %.40q is unknown; choose %s or %s", i, s.Cause, flaw.CutShort, flaw.Unsteady)
		}
		if s.Last < s.First {
			return fmt.Errorf("flaws[%d].last: %d is before %d; swap the two", i, s.Last, s.First)
		}
	}
	for i, f := range t.Fixes {
		if err := f.validate(); err != nil {
			return fmt.Errorf("fixes[%d]: %w", i, err)
		}
		if math.IsNaN(f.Degrees) || math.IsInf(f.Degrees, 0) {
			return fmt.Errorf("fixes[%d].degrees: %g is no angle; leave it out", i, f.Degrees)
		}
		if i > 0 && f.Frame <= t.Fixes[i-1].Frame {
			return fmt.Errorf("fixes[%d].frame: %d follows %d; put the frames in rising order", i, f.Frame, t.Fixes[i-1].Frame)
		}
	}
	return nil
}

func (p Point) validate() error {
	const reach = 2 * frame.MaxSide
	if !(math.Abs(p.X) <= reach && math.Abs(p.Y) <= reach) {
		return fmt.Errorf("%g,%g lies outside any picture; give pixels from the top left", p.X, p.Y)
	}
	return nil
}
