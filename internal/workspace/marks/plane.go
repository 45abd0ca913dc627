package marks

import (
	"cmp"
	"errors"
	"fmt"
)

// A Plane is a rectangle of known size in the plane of motion. Its zero value is none.
type Plane struct {
	// Corners are the origin, the corner along the width, the opposite one, and the
	// one along the height.
	Corners [4]Point `json:"corners"`
	// Width and Height are in metres.
	Width     float64   `json:"width"`
	Height    float64   `json:"height"`
	Precision Precision `json:"precision,omitempty"`
}

// IsZero reports whether there is no rectangle.
func (p Plane) IsZero() bool { return p == Plane{} }

// Validate reports the first field that cannot be right.
func (p Plane) Validate() error {
	if p.IsZero() {
		return nil
	}
	if err := p.CheckCorners(); err != nil {
		return fmt.Errorf("corners: %w", err)
	}
	return cmp.Or(validateLength("width", p.Width), validateLength("height", p.Height), p.Precision.validate())
}

// CheckCorners fails unless they could be a picture of a rectangle: convex, and in order round it.
func (p Plane) CheckCorners() error {
	// A corner must stand this many pixels clear of the line through its neighbours.
	const leastBulge = 1
	turns := 0
	for i, corner := range p.Corners {
		if err := corner.validate(); err != nil {
			return err
		}
		before, after := p.Corners[(i+3)%4], p.Corners[(i+1)%4]
		switch bulge := corner.Sub(before).Cross(after.Sub(corner)) / after.Sub(before).Length(); {
		case bulge >= leastBulge:
			turns++
		case bulge <= -leastBulge:
			turns--
		}
	}
	if turns != 4 && turns != -4 {
		return errors.New("no view of a rectangle has these corners; take them in order round it, with no three in a line")
	}
	return nil
}
