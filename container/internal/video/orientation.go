package video

import (
	"math"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/format/packing"
)

// A matrix takes a stored point to the screen, with y downwards in both:
// x becomes a·x + c·y, and y becomes b·x + d·y.
type matrix struct{ a, b, c, d float64 }

var identity = matrix{a: 1, d: 1}

// containerMatrix reads ffprobe's three rows, each a label and three numbers.
func containerMatrix(stream section) matrix {
	words := strings.Fields(stream["displaymatrix"])
	if len(words) < 8 {
		return identity
	}
	at := func(i int) float64 { v, _ := strconv.ParseInt(words[i], 10, 32); return float64(v) }
	if m := (matrix{at(1), at(2), at(5), at(6)}); m.a*m.d != m.b*m.c {
		return m
	}
	return identity
}

// codecMatrix follows the display orientation message of H.264 and HEVC, which
// flips first and then turns anticlockwise.
func codecMatrix(syntax map[string]int) matrix {
	const fullTurn = 1 << 16
	sin, cos := math.Sincos(2 * math.Pi * float64(syntax["anticlockwise_rotation"]) / fullTurn)
	x, y := float64(1-2*syntax["hor_flip"]), float64(1-2*syntax["ver_flip"])
	return matrix{x * cos, -x * sin, y * sin, y * cos}
}

// steps returns the flips and transposition that m makes. It reports false if m
// is none of those eight, and so would have to resample the picture.
func (m matrix) steps() (p packing.Packing, exact bool) {
	const slack = 1e-4
	straight, across := math.Abs(m.a)+math.Abs(m.d), math.Abs(m.b)+math.Abs(m.c)
	switch {
	case across <= slack*straight:
		return packing.Packing{FlipH: m.a < 0, FlipV: m.d < 0}, true
	case straight <= slack*across:
		return packing.Packing{FlipH: m.b < 0, FlipV: m.c < 0, Transpose: true}, true
	}
	return p, false
}

// orient returns the steps that make the stored picture upright, and tells what
// the file asks for beyond them.
func orient(info *storage.Facts, stream section, s sample) packing.Packing {
	var none, chosen packing.Packing
	for _, m := range []matrix{containerMatrix(stream), codecMatrix(s.syntax)} {
		switch p, exact := m.steps(); {
		case !exact:
			mirrored := map[bool]string{true: "mirrored and "}[m.a*m.d < m.b*m.c]
			info.Warn("the file asks for the picture to be %sturned by %.4g° clockwise, which would change its samples; that is not done", mirrored, math.Atan2(-m.c, m.d)*180/math.Pi)
		case chosen == none:
			chosen = p
		case p != none && p != chosen:
			info.Warn("the container and the video in it ask for different orientations; the container's is used")
		}
	}
	if s.turned != "" && stream["displaymatrix"] == "" && codecMatrix(s.syntax) == identity {
		info.Warn("a tag in the pictures asks for them to be turned by %s° anticlockwise; that is not done", s.turned)
	}
	return chosen
}
