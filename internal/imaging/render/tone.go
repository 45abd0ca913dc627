package render

import (
	"image/color"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/bayer"
)

// A pixel is R, G, B and A from the low byte up, as image.RGBA stores them.
type pixel = uint32

const opaque pixel = 0xFF << 24

func pack(c color.RGBA) pixel {
	return pixel(c.R) | pixel(c.G)<<8 | pixel(c.B)<<16 | pixel(c.A)<<24
}

// warningColour returns the colour that marks saturated samples: red, unless
// the picture may have red of its own.
func (s Settings) warningColour(l frame.Layout) color.RGBA {
	if l.Pixel == frame.Grey && !s.Resolved(l).Map.isFalseColour() {
		return color.RGBA{R: 255, G: 32, B: 32, A: 255}
	}
	return color.RGBA{R: 255, B: 255, A: 255}
}

// A tone takes mean sample values to screen pixels: white balance, levels,
// gamma and colour map, all in one table for each channel. Its products are converted,
// which forbids fused multiply-adds, so that all processors draw alike.
type tone struct {
	settings Settings
	layout   frame.Layout

	// tables has one table of whole pixels, or three that each fill their own
	// byte. All are equally long, and larger values take the last entry.
	tables [3][]pixel
	// steps is the number of entries from one sample value to the next.
	steps float32
	// inColour says that three tables are in use.
	inColour bool
	// luma weighs a colour picture's channels when one table is in use.
	luma [3]float32
	// saturated is the least sample that draws warning.
	saturated float32
	warning   pixel
	// ramps give the same as the tables, without looking anything up, if linear is set.
	ramps  [3]ramp
	linear bool
}

// Means of 8-bit samples keep a fraction, for stretched levels to show.
const shallowSteps = 1 << bayer.ShallowFraction

// A ramp takes the number of a table's entry to its level, before gamma.
type ramp struct {
	// black is the last entry at or below the black level, or else 0.
	black         uint16
	slope, offset float32
}

func (r *ramp) at(entry uint16) uint8 {
	light := float32(max(entry, r.black) - r.black)
	level := int32(float32(light*r.slope) + r.offset)
	return uint8(max(0, min(level, math.MaxUint8)))
}

func (t *tone) rampFor(gain float64) ramp {
	// A level that is halfway must round up in spite of float32's error.
	const half = 0.5 + 1.0/8192
	s := t.settings
	slope := 255 * gain / float64(t.steps) / float64(s.White-s.Black)
	zero := float64((float64(s.Black) - s.balanced(0, gain)) / gain * float64(t.steps))
	black := max(0, min(math.Floor(zero), math.MaxUint16))
	return ramp{uint16(black), float32(slope), float32(float64((black-zero)*slope) + half)}
}

// prepare rebuilds the tables if the settings or the kind of sample changed.
func (t *tone) prepare(s Settings, l frame.Layout) {
	l.Width, l.Height = 0, 0
	s = s.Resolved(l)
	if s == t.settings && l == t.layout {
		return
	}
	t.settings, t.layout = s, l
	t.inColour = l.Pixel != frame.Grey && !s.Map.isFalseColour()
	t.linear = s.Gamma == 1 && s.Map == Grey && !s.WarnSaturated
	t.saturated, t.warning = math.MaxFloat32, pack(s.warningColour(l))
	if s.WarnSaturated {
		t.saturated = float32(s.saturation(l))
	}

	gains := [3]float64{s.RedGain, 1, s.BlueGain}
	entries := math.MaxUint8*shallowSteps + 1
	t.steps = shallowSteps
	if l.Bits > 8 {
		whitest := math.Ceil(float64(s.White) / min(s.RedGain, 1, s.BlueGain))
		t.steps, entries = 1, int(min(max(whitest, float64(l.Max())), MaxLevel))+1
	}
	switch {
	case t.inColour:
		for c, gain := range gains {
			t.fill(c, entries, gain, 0xFF<<(8*c))
		}
	case l.Pixel == frame.Grey:
		t.fill(0, entries, 1, math.MaxUint32)
	default:
		t.fill(0, entries, t.weighLuma(gains), math.MaxUint32)
	}
}

// weighsLuma reports whether a colour picture is shown by its brightness alone.
func (t *tone) weighsLuma() bool { return !t.inColour && t.layout.Pixel != frame.Grey }

// weighLuma sets weights that add up to 1, and returns the gain left over.
func (t *tone) weighLuma(gains [3]float64) float64 {
	red, green, blue := float64(0.299*gains[0]), float64(0.587*gains[1]), float64(0.114*gains[2])
	sum := red + green + blue
	t.luma = [3]float32{float32(red / sum), float32(green / sum), float32(blue / sum)}
	return sum
}

// fill builds one table, of the bits of each colour that are in mask.
func (t *tone) fill(channel, entries int, gain float64, mask pixel) {
	s := t.settings
	var palette [256]pixel
	for i := range palette {
		palette[i] = pack(s.Map.At(float64(i)/255)) & mask
	}
	table := resized(t.tables[channel], entries)
	t.ramps[channel] = t.rampFor(gain)
	for i := range table {
		if s.Gamma == 1 {
			table[i] = palette[t.ramps[channel].at(uint16(i))]
			continue
		}
		level := 255 * max(0, s.balanced(float64(i)/float64(t.steps), gain)-float64(s.Black)) / float64(s.White-s.Black)
		if level < 255 {
			level = float64(255 * math.Pow(level/255, 1/s.Gamma))
		}
		table[i] = palette[int(min(level+0.5, 255))]
	}
	if s.WarnSaturated {
		// One channel's table cannot overrule the others' bytes, but its
		// alpha tells the kernel to.
		table[entries-1] = t.warning
	}
	t.tables[channel] = table
}

// paint writes the pixels of one row, given each channel's mean values. It may
// change them.
func (t *tone) paint(k *kernels, out []pixel, means *[3][]float32) {
	red, green, blue := means[0], means[1], means[2]
	if t.inColour {
		k.colour(out, red, green, blue, t.tables[0], t.tables[1], t.tables[2], t.steps, t.warning)
		return
	}
	if t.weighsLuma() {
		for i := range out {
			red[i] = float32(t.luma[0]*red[i]) + float32(t.luma[1]*green[i]) + float32(t.luma[2]*blue[i])
		}
	}
	k.lookUp(out, red, t.tables[0], t.steps)
}
