package fast

const (
	tapCount   = 12
	probeCount = 4
)

// A tap is a sample near the one being coded: dx columns to the right, dy rows
// down and dc channels on, in this frame or the key frame.
type tap struct {
	dx, dy, dc int
	inKey      bool
}

// A stencil lists the samples that predict one, and those whose levels choose
// its code.
type stencil struct {
	alone, keyed [tapCount]tap
	probes       [probeCount]tap
}

func own(dx, dy int) tap    { return tap{dx: dx, dy: dy} }
func key(dx, dy int) tap    { return tap{dx: dx, dy: dy, inKey: true} }
func before(dx, dy int) tap { return tap{dx: dx, dy: dy, dc: -1} }

// Each pair of stencils is for the even columns and the odd ones.
var (
	greyStencils = [2]stencil{{
		alone:  [...]tap{own(0, -1), own(-1, -1), own(1, -1), own(0, -2), own(-1, -2), own(1, -2), own(-2, -1), own(2, -1), own(-2, -2), own(2, -2), own(0, -3), own(3, -1)},
		keyed:  [...]tap{own(0, -1), own(-1, -1), own(1, -1), own(0, -2), key(0, 0), key(0, -1), key(-1, -1), key(1, -1), key(-1, 0), key(1, 0), key(0, 1), key(0, -2)},
		probes: [...]tap{own(0, -1), own(-1, -1), own(1, -1), own(2, -1)},
	}, {
		alone:  [...]tap{own(-1, 0), own(1, 0), own(0, -1), own(-1, -1), own(1, -1), own(0, -2), own(-2, -1), own(2, -1), own(-1, -2), own(1, -2), own(-3, 0), own(-3, -1)},
		keyed:  [...]tap{own(-1, 0), own(1, 0), own(0, -1), own(-1, -1), own(1, -1), key(0, 0), key(-1, 0), key(1, 0), key(0, -1), key(-1, -1), key(1, -1), key(0, 1)},
		probes: [...]tap{own(-1, 0), own(1, 0), own(0, -1), own(-2, -1)},
	}}
	bayerStencils  = greyStencils
	colourStencils = greyStencils
)

func (s *shape) stencil(line int) *stencil {
	switch {
	case s.Pixel.IsBayer():
		return &bayerStencils[line]
	case line >= 2:
		return &colourStencils[line&1]
	}
	return &greyStencils[line]
}
