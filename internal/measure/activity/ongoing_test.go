package activity

import (
	"testing"

	"example.org/jlx/internal/testkit/scene"
)

func TestOnlyAMotionThatGoesOnJoinsEvents(t *testing.T) {
	swinging := func(t int) scene.Light { return scene.Flat(150).Disc(12+7*wave(t, 70), 12, 6, 40) }
	flashes := func(l scene.Light, t int, height float64) scene.Light {
		return l.Spot(56, 36, 3, height*(within(t, 80, 84)+within(t, 200, 204)))
	}
	for _, c := range []struct {
		name     string
		show     func(t int) scene.Light
		min, max int
	}{
		{"a steady swing", swinging, 0, 1},
		{"two faint flashes", func(t int) scene.Light { return flashes(scene.Flat(150), t, 12) }, 2, 2},
		{"a thing that moves, rests and moves", func(t int) scene.Light { return swinging(min(t, 70) + max(0, t-200)) }, 2, 2},
		{"two flashes beside a vibration", func(t int) scene.Light { return flashes(scene.Flat(150).Disc(12+wave(t, 17), 12, 6, 40), t, 100) }, 2, 2},
	} {
		if events := search(t, scene.Grey(64, 48, 280).Film(c.show)); len(events) < c.min || len(events) > c.max {
			t.Errorf("%s: got %+v", c.name, events)
		}
	}
}
