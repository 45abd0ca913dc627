package picture

import "math"

// A PixelSize is what a file states of a stored pixel's sides, in any one unit.
type PixelSize struct {
	Width, Height float64
	// Calibrated says that it was measured. Otherwise it is a density for
	// printing, which writers fill with anything.
	Calibrated bool
}

// Density returns the size that numbers of pixels to a unit of length give.
func Density(across, down float64) PixelSize { return PixelSize{Width: 1 / across, Height: 1 / down} }

// SetPixelSize gives the stack the pixel aspect that its picture p states, if
// that is credible.
func (s *Stack) SetPixelSize(p *Picture, size PixelSize) {
	// Densities are often rounded, and cameras bin by 4 at most.
	rounding, extreme := 0.005, 4.0
	if size.Calibrated {
		rounding, extreme = 1e-5, 100
	}
	aspect := size.Width / size.Height
	if !(size.Width > 0 && size.Height > 0 && aspect > 0) || math.IsInf(aspect, 0) || math.Abs(aspect-1) <= rounding {
		return
	}
	isPictureSize := !size.Calibrated && math.Round(1/size.Width) == float64(p.Width) && math.Round(1/size.Height) == float64(p.Height)
	if orientations[p.Orientation].transpose {
		aspect = 1 / aspect
	}
	switch {
	case isPictureSize:
	case max(aspect, 1/aspect) > extreme*(1+rounding):
		s.Warn("the file states pixels %.4g times as wide as high, which is not credible; they are taken to be square", aspect)
	default:
		s.PixelAspect = aspect
		s.Warn("the file states pixels %.4g times as wide as high; the picture, lengths and angles allow for it", aspect)
	}
}

// CommonDivisor returns the greatest one of two numbers that are not negative.
func CommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
