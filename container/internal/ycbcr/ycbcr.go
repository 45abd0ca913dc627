// Package ycbcr turns the planes of decoded video into upright RGB. Its samples are
// within one level of those of ffmpeg's accurate conversion: bicubic, with each
// chroma sample in the middle of its pixels.
package ycbcr

import (
	"math"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// A Matrix is the shares of red and of blue in luma.
type Matrix struct{ Red, Blue float64 }

// The matrices of the ITU's recommendations.
var (
	BT601  = Matrix{0.299, 0.114}
	BT709  = Matrix{0.2126, 0.0722}
	BT2020 = Matrix{0.2627, 0.0593}
)

// A Format is that of three planes, one after the other, with chroma of half the width.
type Format struct {
	Width, Height, Bits int
	// HalfHeight is 4:2:0, as against 4:2:2.
	HalfHeight bool
	Matrix     Matrix
	FullRange  bool
	// Turn has the flips and the transposition that make the picture upright.
	Turn packing.Packing
}

// IsSupported reports whether 16-bit arithmetic can convert the format.
func (f Format) IsSupported() bool {
	return f.Bits >= 8 && f.Bits <= 10 && f.Width%2 == 0 && f.Height%2 == 0 && f.Matrix != Matrix{} && f.Planes().Validate() == nil
}

func (f Format) chromaHeight() int {
	if f.HalfHeight {
		return f.Height / 2
	}
	return f.Height
}

// Planes returns the layout of a grey picture that holds the three planes.
func (f Format) Planes() frame.Layout {
	return frame.Layout{Width: f.Width, Height: f.Height + f.chromaHeight(), Bits: f.Bits, Pixel: frame.Grey}
}

func (f Format) split(planes *frame.Frame) (each [3]frame.Frame) {
	rest := planes.Pix
	for i := range each {
		l := frame.Layout{Width: f.Width, Height: f.Height, Bits: f.Bits, Pixel: frame.Grey}
		if i > 0 {
			l.Width, l.Height = f.Width/2, f.chromaHeight()
		}
		each[i], rest = frame.Frame{Layout: l, Pix: rest[:l.Size()]}, rest[l.Size():]
	}
	return each
}

// Convert overwrites dst, which has the upright picture's size. It is safe for concurrent use.
func (f Format) Convert(dst, planes *frame.Frame) { f.convert(kernelsFor(cpu.Active()), dst, planes) }

func (f Format) convert(k *kernels, dst, planes *frame.Frame) {
	turn := packing.Packing{Depth: 8 * dst.SampleBytes(), FlipH: f.Turn.FlipH, FlipV: f.Turn.FlipV, Transpose: f.Turn.Transpose}
	switch {
	case turn == packing.Plain(dst.Layout):
		f.mix(k, dst, planes)
	case f.HalfHeight:
		// The planes have half the samples of the picture, and are quicker to turn.
		upright := f
		upright.Width, upright.Height = dst.Width, dst.Height
		turned := spare.Frame(upright.Planes())
		defer spare.Return(turned)
		from, to := f.split(planes), upright.split(turned)
		for i := range from {
			turnPlane(k, &to[i], &from[i], turn)
		}
		upright.mix(k, dst, turned)
	default:
		stored := spare.Frame(turn.Stored(dst.Layout))
		defer spare.Return(stored)
		f.mix(k, stored, planes)
		turn.Unpack(dst, stored.Pix)
	}
}

// taps weigh the four chroma samples nearest to an even and to an odd pixel. They
// are the cubic with B = 0 and C = 0.6, in 15 fractional bits.
var taps = [2]weights{{-922, 7885, 28570, -2765}, {-2765, 28570, 7885, -922}}

// edgeTaps are for the first pixels. Where the farthest tap is outside, ffmpeg leaves it out of the even ones.
var edgeTaps = [3]weights{{0, 7669, 27788, -2689}, taps[1], {0, 7669, 27788, -2689}}

func tapsAt(pixel int) *weights {
	if pixel < len(edgeTaps) {
		return &edgeTaps[pixel]
	}
	return &taps[pixel%2]
}

// reach is the farthest that a tap lies from a pixel's own chroma sample.
const reach = 2

// factors returns the conversion's constants. Like ffmpeg, it takes deep samples
// of limited range for 8-bit ones with more places, so that white is 255 of those.
func (f Format) factors() factors {
	luma, chroma, black := 1.0, 1.0, 0
	if !f.FullRange {
		luma, chroma, black = 255.0/219, 255.0/224, 16<<(f.Bits-8)
	}
	m := f.Matrix
	green := 1 - m.Red - m.Blue
	fixed := func(v float64) int16 { return int16(math.Round(v * (1 << 14))) }
	return factors{
		black: int16(black), luma: fixed(luma),
		red: fixed(2 * (1 - m.Red) * chroma), halfBlue: fixed((1 - m.Blue) * chroma),
		greenOfBlue: fixed(-2 * m.Blue * (1 - m.Blue) / green * chroma), greenOfRed: fixed(-2 * m.Red * (1 - m.Red) / green * chroma),
		half: 1 << (workingBits - 2 - f.Bits), top: 1<<f.Bits - 1,
		widening: uint64(workingBits - f.Bits), narrowing: uint64(workingBits - 1 - f.Bits),
	}
}

// A scratch has the rows of chroma that one conversion works on.
type scratch struct {
	// across holds the latest rows of the planes by their number, each interpolated across.
	across [2 * reach]chroma
	// widened has reach samples to spare at each end.
	widened []int16
	memory  []int16
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (s *scratch) reset(width int) {
	size := chromaParts * width
	if need := len(s.across)*size + width + 2*reach; len(s.memory) < need {
		s.memory = make([]int16, need)
	}
	for i := range s.across {
		s.across[i] = s.memory[i*size:][:size]
	}
	s.widened = s.memory[len(s.across)*size:][:width+2*reach]
}

func (f Format) mix(k *kernels, dst, planes *frame.Frame) {
	each, c, rows := f.split(planes), f.factors(), f.chromaHeight()
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.reset(f.Width / 2)
	for y, next := 0, 0; y < f.Height; y++ {
		first := y + 1 - len(s.across)
		c.down = lastAlone
		if f.HalfHeight {
			first, c.down = y/2+y%2-reach, *tapsAt(y)
		}
		for ; next < min(first+len(s.across), rows); next++ {
			s.interpolateAcross(k, s.across[next%len(s.across)], each[1:], next)
		}
		var near [4]chroma
		for i := range near {
			near[i] = s.across[max(0, min(first+i, rows-1))%len(s.across)]
		}
		if f.Bits > 8 {
			k.mix16(packing.Words(dst.Row(y)), packing.Words(each[0].Row(y)), near, c)
		} else {
			k.mix8(dst.Row(y), each[0].Row(y), near, c)
		}
	}
}

// lastAlone is as near to 1 as weights come, which is exact for samples of workingBits.
var lastAlone = weights{3: math.MaxInt16}

// interpolateAcross repeats the ends of a row.
func (s *scratch) interpolateAcross(k *kernels, to chroma, planes []frame.Frame, y int) {
	row := s.widened
	inner := row[reach : len(row)-reach]
	for i := range planes {
		k.widen(inner, &planes[i], y)
		for j := range reach {
			row[j], row[len(row)-1-j] = inner[0], inner[len(inner)-1]
		}
		even, odd := to[2*i*len(inner):][:len(inner)], to[(2*i+1)*len(inner):][:len(inner)]
		k.double(even, odd, row, &taps[0])
		for x := range min((len(edgeTaps)+1)/2, len(even)) {
			even[x] = interpolate(row[x:], tapsAt(2*x))
		}
	}
}

func (k *kernels) widen(dst []int16, plane *frame.Frame, y int) {
	if plane.Bits > 8 {
		k.widen16(dst, packing.Words(plane.Row(y)), uint64(workingBits-plane.Bits))
	} else {
		k.widen8(dst, plane.Row(y))
	}
}
