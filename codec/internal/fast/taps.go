package fast

const (
	tapCount   = 8
	probeCount = 3
)

// A tap is a sample near the one being coded: dx columns to the right, dy rows
// down and dc channels on, in this frame or the key frame.
type tap struct {
	dx, dy, dc int
	inKey      bool
}

// A stencil lists the samples that predict one, in each mode, and those whose
// levels choose its code.
type stencil struct {
	alone, keyed [tapCount]tap
	probes       [probeCount]tap
}

func (s *stencil) taps(m mode) *[tapCount]tap {
	if m == modeKeyed {
		return &s.keyed
	}
	return &s.alone
}

func own(dx, dy int) tap    { return tap{dx: dx, dy: dy} }
func key(dx, dy int) tap    { return tap{dx: dx, dy: dy, inKey: true} }
func before(dx, dy int) tap { return tap{dx: dx, dy: dy, dc: -1} }

var keyBefore = tap{dc: -1, inKey: true}

// Each pair of stencils is for the even columns and the odd ones.
var (
	greyStencils = [2]stencil{{
		alone:  [...]tap{own(0, -1), own(-1, -1), own(1, -1), own(0, -2), own(-1, -2), own(1, -2), own(-2, -1), own(2, -1)},
		keyed:  [...]tap{own(0, -1), own(-1, -1), own(1, -1), own(0, -2), key(0, 0), key(0, -1), key(-1, -1), key(1, -1)},
		probes: [...]tap{own(0, -1), own(-1, -1), own(1, -1)},
	}, {
		alone:  [...]tap{own(-1, 0), own(1, 0), own(0, -1), own(-1, -1), own(1, -1), own(0, -2), own(-2, -1), own(2, -1)},
		keyed:  [...]tap{own(-1, 0), own(1, 0), own(0, -1), own(-1, -1), key(0, 0), key(-1, 0), key(1, 0), key(0, -1)},
		probes: [...]tap{own(0, -1), own(-1, 0), own(1, 0)},
	}}
	laterChannelStencils = [2]stencil{{
		alone:  [...]tap{own(0, -1), before(0, -1), before(0, 0), own(-1, -1), before(-1, -1), own(1, -1), before(1, -1), own(0, -2)},
		keyed:  [...]tap{own(0, -1), before(0, -1), before(0, 0), own(-1, -1), own(1, -1), key(0, 0), keyBefore, key(0, -1)},
		probes: greyStencils[0].probes,
	}, {
		alone:  [...]tap{own(-1, 0), before(-1, 0), before(0, 0), own(1, 0), before(1, 0), own(0, -1), before(0, -1), own(-1, -1)},
		keyed:  [...]tap{own(-1, 0), before(-1, 0), before(0, 0), own(1, 0), before(1, 0), own(0, -1), key(0, 0), keyBefore},
		probes: greyStencils[1].probes,
	}}
	greenStencils = [2]stencil{{
		alone:  [...]tap{own(0, -2), own(-1, -1), own(1, -1), own(0, -1), own(0, -3), own(-2, -2), own(2, -2), own(-2, -1)},
		keyed:  [...]tap{own(0, -2), own(-1, -1), own(1, -1), own(-2, -2), key(0, 0), key(0, -2), key(-1, -1), key(1, -1)},
		probes: [...]tap{own(0, -2), own(-1, -1), own(1, -1)},
	}, {
		alone:  [...]tap{own(0, -2), own(-1, -1), own(1, -1), own(-1, 0), own(1, 0), own(-1, -2), own(1, -2), own(1, -3)},
		keyed:  [...]tap{own(0, -2), own(-1, -1), own(1, -1), own(-1, 0), key(0, 0), key(-1, 0), key(-1, -1), key(1, -1)},
		probes: [...]tap{own(0, -2), own(-1, -1), own(1, -1)},
	}}
	redBlueStencils = [2]stencil{{
		alone:  [...]tap{own(0, -2), own(-2, -2), own(2, -2), own(0, -1), own(0, -3), own(-1, -2), own(1, -2), own(-2, -1)},
		keyed:  [...]tap{own(0, -2), own(-2, -2), own(2, -2), own(0, -1), own(0, -3), key(0, 0), key(0, -2), key(0, -1)},
		probes: [...]tap{own(0, -2), own(-2, -2), own(2, -2)},
	}, {
		alone:  [...]tap{own(0, -2), own(-1, 0), own(1, 0), own(-1, -2), own(1, -2), own(-2, -2), own(2, -2), own(2, -1)},
		keyed:  [...]tap{own(0, -2), own(-1, 0), own(1, 0), own(-1, -2), own(1, -2), key(0, 0), key(0, -2), key(-1, 0)},
		probes: [...]tap{own(0, -2), own(-2, -2), own(2, -2)},
	}}
)

const green = 1

// colour returns 0, 1 or 2, for red, green or blue, at a tap of the given line of row y.
func (s *shape) colour(y, line int, t tap) int {
	if !s.Pixel.IsBayer() {
		return line/2 + t.dc
	}
	redX, redY := s.Pixel.Red()
	return (line+t.dx+redX)&1 + (y+t.dy+redY)&1
}

// stencil returns that of the given line of row y.
func (s *shape) stencil(y, line int) *stencil {
	switch {
	case line >= 2:
		return &laterChannelStencils[line&1]
	case !s.Pixel.IsBayer():
		return &greyStencils[line]
	case s.colour(y, line, tap{}) == green:
		return &greenStencils[line]
	}
	return &redBlueStencils[line]
}

// reach returns the number of rows that stencils cover, the current one
// included. Probes reach as far as taps in the key frame.
func (s *shape) reach() (inFrame, inKey int) {
	if s.Pixel.IsBayer() {
		return 4, 3
	}
	return 3, 2
}
