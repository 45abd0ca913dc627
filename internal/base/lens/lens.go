// Package lens models how a lens bends straight lines, and stores that model.
package lens

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/frame"
)

// Parameters are those of the Brown-Conrady model, named and ordered as in OpenCV.
type Parameters struct {
	// FX and FY are the focal length, and CX and CY the principal point, in pixels
	// from the centre of the top left pixel.
	FX float64 `json:"fx"`
	FY float64 `json:"fy"`
	CX float64 `json:"cx"`
	CY float64 `json:"cy"`
	// The K are radial terms, and the P tangential ones.
	K1 float64 `json:"k1"`
	K2 float64 `json:"k2"`
	P1 float64 `json:"p1"`
	P2 float64 `json:"p2"`
	K3 float64 `json:"k3"`
}

// Terms returns the address of each parameter, in order.
func (p *Parameters) Terms() [9]*float64 {
	return [...]*float64{&p.FX, &p.FY, &p.CX, &p.CY, &p.K1, &p.K2, &p.P1, &p.P2, &p.K3}
}

// Plus returns p with a multiple of a change added, term by term.
func (p Parameters) Plus(times float64, change Parameters) Parameters {
	for i, term := range p.Terms() {
		*term += times * *change.Terms()[i]
	}
	return p
}

// A Model is one lens on one camera, at one zoom and focus. It is never changed
// in place, so recipes share it. A nil *Model is an ideal lens.
type Model struct {
	// Width and Height are those of the pictures that it describes.
	Width  int `json:"width"`
	Height int `json:"height"`
	// Fisheye says that the parameters act on a ray's angle to the axis, as in the
	// Kannala-Brandt model, and not on its slope.
	Fisheye bool `json:"fisheye,omitzero"`
	Parameters
	// Residual is the root mean square distance of the checkerboard's corners from
	// where the model puts them, in pixels, over so many Views.
	Residual float64 `json:"residual,omitzero"`
	Views    int     `json:"views,omitzero"`
	// Errors are independent changes of the parameters, of one standard uncertainty
	// each. Their outer products sum to the covariance.
	Errors []Parameters `json:"errors,omitempty"`
}

// Equal compares two that may be nil.
func (m *Model) Equal(other *Model) bool {
	if m == nil || other == nil {
		return m == other
	}
	return m.Width == other.Width && m.Height == other.Height && m.Fisheye == other.Fisheye && m.Parameters == other.Parameters &&
		m.Residual == other.Residual && m.Views == other.Views && slices.Equal(m.Errors, other.Errors)
}

// Distort returns the recorded pixel that shows what an ideal lens, of the same
// focal length, would show at x, y.
func (m *Model) Distort(x, y float64) (float64, float64) {
	if m == nil {
		return x, y
	}
	return m.Project((x-m.CX)/m.FX, (y-m.CY)/m.FY)
}

// Project returns the recorded pixel of a ray, given as its slopes to the optical axis.
func (m *Model) Project(u, v float64) (x, y float64) {
	if slope := math.Sqrt(u*u + v*v); m.Fisheye && slope > 0 {
		shrink := math.Atan(slope) / slope
		u, v = u*shrink, v*shrink
	}
	u, v = m.bend(u, v)
	return m.CX + m.FX*u, m.CY + m.FY*v
}

func (p *Parameters) bend(u, v float64) (float64, float64) {
	r2 := u*u + v*v
	radial := 1 + r2*(p.K1+r2*(p.K2+r2*p.K3))
	return u*radial + 2*p.P1*u*v + p.P2*(r2+2*u*u), v*radial + p.P1*(r2+2*v*v) + 2*p.P2*u*v
}

// jacobian returns that of bend, which is symmetric.
func (p *Parameters) jacobian(u, v float64) (uu, uv, vv float64) {
	r2 := u*u + v*v
	radial, slope := 1+r2*(p.K1+r2*(p.K2+r2*p.K3)), 2*(p.K1+r2*(2*p.K2+3*r2*p.K3))
	return radial + slope*u*u + 2*p.P1*v + 6*p.P2*u, slope*u*v + 2*p.P1*u + 2*p.P2*v, radial + slope*v*v + 6*p.P1*v + 2*p.P2*u
}

// unfolded reports whether rays further out still land further out.
func (p *Parameters) unfolded(u, v float64) bool {
	uu, uv, vv := p.jacobian(u, v)
	return uu > 0 && uu*vv > uv*uv
}

// Undistort is the inverse of Distort. Far from the axis a polynomial may fold back
// on itself; a pixel beyond that, or 90° from the axis, has no inverse, and gives NaN.
func (m *Model) Undistort(x, y float64) (float64, float64) {
	if m == nil {
		return x, y
	}
	// Newton's method from the axis, in steps too short to leap over a fold.
	const mostSteps, longestStep, tolerance = 60, 0.25, 1e-12
	wantU, wantV := (x-m.CX)/m.FX, (y-m.CY)/m.FY
	var u, v float64
	for range mostSteps {
		gotU, gotV := m.bend(u, v)
		missU, missV := wantU-gotU, wantV-gotV
		if missU*missU+missV*missV < tolerance*tolerance {
			return m.ideal(u, v)
		}
		uu, uv, vv := m.jacobian(u, v)
		determinant := uu*vv - uv*uv
		du, dv := (vv*missU-uv*missV)/determinant, (uu*missV-uv*missU)/determinant
		shorten := min(1, longestStep/math.Sqrt(du*du+dv*dv))
		u, v = u+shorten*du, v+shorten*dv
		if !m.unfolded(u, v) {
			break
		}
	}
	return math.NaN(), math.NaN()
}

// ideal returns the pixel at which an ideal lens shows what is given to bend.
func (m *Model) ideal(u, v float64) (x, y float64) {
	if angle := math.Sqrt(u*u + v*v); m.Fisheye && angle > 0 {
		if angle >= math.Pi/2 {
			return math.NaN(), math.NaN()
		}
		grow := math.Tan(angle) / angle
		u, v = u*grow, v*grow
	}
	return m.CX + m.FX*u, m.CY + m.FY*v
}

// CheckSize fails unless the model is for pictures of this size.
func (m *Model) CheckSize(width, height int) error {
	if m == nil || m.Width == width && m.Height == height {
		return nil
	}
	return fmt.Errorf("the lens model is for pictures of %d×%d, and these are %d×%d: record the checkerboard at this size", m.Width, m.Height, width, height)
}

// Validate reports the first field that cannot be right, as JSON spells it.
func (m *Model) Validate() error {
	if m == nil {
		return nil
	}
	if min(m.Width, m.Height) < 1 || max(m.Width, m.Height) > frame.MaxSide {
		return fmt.Errorf("width and height are %d and %d: give the picture's, from 1 to %d", m.Width, m.Height, frame.MaxSide)
	}
	if !(min(m.FX, m.FY) >= 1 && max(m.FX, m.FY) <= 1e9) {
		return fmt.Errorf("fx and fy are %g and %g: give the focal length in pixels, from 1 up", m.FX, m.FY)
	}
	if !(math.Abs(m.CX) <= 2*frame.MaxSide && math.Abs(m.CY) <= 2*frame.MaxSide) {
		return fmt.Errorf("cx and cy are %g and %g: give pixels from the top left", m.CX, m.CY)
	}
	if !(m.Residual >= 0) || m.Views < 0 {
		return errors.New("residual or views is below zero: leave it out")
	}
	if most := len(m.Terms()); len(m.Errors) > most {
		return fmt.Errorf("errors has %d entries: use %d at most", len(m.Errors), most)
	}
	return nil
}
