//go:build !race

package activity

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/scene"
)

var (
	takes    = flag.Int("takes", 2, "recordings for each kind of lamp, half of them without an event")
	contrast = flag.Float64("contrast", 3, "of the faint event, in levels; the noise is about 2")
)

func TestFaintEventAmong5000FlickeringFrames(t *testing.T) {
	for _, contrast := range []float64{0, 2} {
		k := take{Camera: scene.Grey(64, 64, 5000), lamp: "mains", contrast: contrast, first: 3217, x: 22, y: 30}
		if events := search(t, k.film()); !k.found(events) {
			t.Errorf("contrast %g: got %+v", contrast, events)
		}
	}
}

func TestLampsAndSensorsAreNotEvents(t *testing.T) {
	for i, name := range slices.Sorted(maps.Keys(lamps)) {
		for seed := range *takes {
			random := rand.New(rand.NewPCG(uint64(i), uint64(seed)))
			k := take{Camera: scene.Grey(96, 48, 500), lamp: name, first: 5 + random.IntN(485), x: float64(random.IntN(84)), y: float64(random.IntN(24))}
			k.Seed, k.Bits = random.Uint64(), []int{8, 10, 12, 16}[random.IntN(4)]
			k.Pixel = []frame.Pixel{frame.Grey, frame.Grey, frame.BayerGBRG, frame.RGB}[random.IntN(4)]
			k.contrast = *contrast * []float64{1, 0, -1, 0}[seed%4]
			if events := search(t, k.film()); !k.found(events) {
				t.Errorf("%s, %v, contrast %g at %d: got %+v", name, k.Layout, k.contrast, k.first, events)
			}
		}
	}
}
