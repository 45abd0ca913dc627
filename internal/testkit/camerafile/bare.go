package camerafile

import (
	"math/rand/v2"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Bare is frames with no header.
type Bare struct {
	Recording
	Packing packing.Packing
}

func (b Bare) write(w *writer) {
	for i := range b.Frames {
		w.picture(b.Recording, b.Packing, i)
	}
}

// Texture paints a scene that is smooth over a few pixels, and stands still under noise.
// A mosaic sees it in greenish light. The picture is not RGB.
func Texture(index int, f *frame.Frame) {
	scene, noise := rand.New(rand.NewPCG(0, 0)), rand.New(rand.NewPCG(1, uint64(index)))
	above := make([]float64, f.Width+1)
	redX, redY := f.Pixel.Red()
	for y := range f.Height {
		for x := range f.Width {
			above[x+1] = 0.48*(above[x]+above[x+1]) + 0.02*scene.NormFloat64()
			level := 0.6 + above[x+1] + 0.002*noise.NormFloat64()
			if f.Pixel.IsBayer() {
				level *= [3]float64{0.8, 1, 0.5}[(x^redX)&1+(y^redY)&1]
			}
			f.SetSample(x, y, 0, uint16(level*float64(f.Max())))
		}
	}
}
