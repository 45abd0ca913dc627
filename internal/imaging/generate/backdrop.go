package generate

import (
	"context"
	"math"

	"example.org/jlx/frame"
)

// A backdrop is all that never moves: the lamp, its reflection in the still
// pool, and the ruler.
type backdrop struct {
	light *frame.Frame
	// water has an entry for each pixel from row shore down.
	shore int
	water []waterPixel
}

type waterPixel struct {
	// ring indexes a frame's waves; 0 is never disturbed.
	ring uint16
	// clarity is how much of the water shows, and facing how much of a wave's
	// slope, both in 128ths.
	facing  int8
	clarity uint8
}

// horizon is the height in the picture at which the pool fades into the lamp.
const horizon = 11.0

func newBackdrop(c camera, l frame.Layout) *backdrop {
	b := &backdrop{light: frame.New(l), shore: max(0, int(c.y-horizon*c.scale))}
	b.water = make([]waterPixel, (l.Height-b.shore)*l.Width)
	glow := make([]float64, l.Width)
	for x := range glow {
		across, _ := c.plane(x, 0)
		glow[x] = 1 / (1 + math.Pow(math.Abs(across)/34, 2.6))
	}
	for y := range l.Height {
		_, up := c.plane(0, y)
		// Water reflects less the more steeply it is seen.
		lamp := (1 - 0.1*smoothStep(18, 50, up)) * (1 - 0.07*smoothStep(horizon+1, horizon-4, up) - 0.52*smoothStep(7, -19, up))
		row := b.light.Row(y)
		for x := range row {
			row[x] = grey(lamp * (26 + 196*glow[x]))
		}
		if y >= b.shore {
			b.mapWater(c, y)
		}
	}
	b.paintRuler(c)
	needle := canvas{Frame: b.light, camera: c, behind: b.light}
	needle.darken(c.ball(point{z: dropHeight(-fallTime) + dropRadius}, 0.6), ball{c.x, min(0, c.y-200*c.scale), 0.6 * c.scale})
	return b
}

func (b *backdrop) waterRow(y int) []waterPixel {
	return b.water[(y-b.shore)*b.light.Width:][:b.light.Width]
}

func (b *backdrop) mapWater(c camera, y int) {
	_, up := c.plane(0, y)
	// Perspective spreads the near water and crowds the far.
	nearness := 1 - up/(3.2*horizon)
	depth, clarity := up/tilt/nearness, smoothStep(horizon, 2, up)
	row := b.waterRow(y)
	for x := range row {
		across, _ := c.plane(x, y)
		across /= nearness
		if r := math.Sqrt(across*across+depth*depth) + 1e-9; r*ringsPerMillimetre < rings-1 {
			row[x] = waterPixel{uint16(r*ringsPerMillimetre) + 1, int8(127 * clarity * (0.96*depth + 0.28*across) / r), uint8(128 * clarity)}
		}
	}
}

// paint draws the scene at time t, apart from the liquid above the pool.
func (b *backdrop) paint(ctx context.Context, f *frame.Frame, t float64) error {
	var w waves
	rough := w.at(t)
	return eachRow(ctx, f, func(y int, row []byte) {
		copy(row, b.light.Row(y))
		if rough && y >= b.shore {
			w.shade(row, b.waterRow(y))
		}
	})
}

// shade brightens and darkens a row of the pool, but never up to saturation.
func (w *waves) shade(row []byte, water []waterPixel) {
	const one, brightest = 1024 * 128, 246
	for x, p := range water[:len(row)] {
		ring := &w[p.ring%rings]
		gain := one + int32(ring.slope)*int32(p.facing) - int32(ring.shadow)*int32(p.clarity)
		row[x] = byte(min((uint32(row[x])*uint32(gain&^(gain>>31))+one/2)/one, brightest))
	}
}
