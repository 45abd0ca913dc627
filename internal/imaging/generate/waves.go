package generate

import "math"

const (
	rings              = 4096
	ringsPerMillimetre = 48
	// tension is water's surface tension over its density.
	tension = 0.072
	// calmTime is when the pool is still again.
	calmTime = 520.0
)

// waves holds, for each distance from the impact, how the surface changes the
// reflected light, in 1024ths: by its slope towards the camera, and all round.
type waves [rings]struct{ slope, shadow int16 }

// at sets the waves of time t, and reports whether there are any.
func (w *waves) at(t float64) bool {
	if t <= 0 || t >= calmTime {
		return false
	}
	fading := smoothStep(calmTime, 150, t)
	crater, craterDepth := crownRadius(t), smoothStep(0, 3, t)*smoothStep(crownTime+14, 16, t)
	mound := smoothStep(jetStart-8, jetStart+10, t) * smoothStep(jetEnd+6, jetEnd-40, t)
	for i := 1; i < rings; i++ {
		r := float64(i) / ringsPerMillimetre
		slope := ripple(r, t+22)*smoothStep(0, 14, t)*smoothStep(crater-2, crater+2, r+max(0, t-crownTime)/2) +
			0.9*ripple(r, t-jetStart-6) + 0.6*ripple(r, t-jetEnd+8) + 0.8*ripple(r, t-reboundEnd+3)
		shadow := 0.16 * slope * slope
		if r < 20 {
			bowl := craterDepth * smoothStep(crater+0.3, crater-1.2, r)
			skirt := craterDepth * bell(r-crater, 1.5)
			slope += -0.75*bowl*r/crater + 0.5*skirt + 0.9*mound*bell(r-4.5, 2.5)
			shadow += 0.42*bowl*smoothStep(0, crater, r+2) + 0.3*skirt + 0.62*mound*bell(r, 5.6)
		}
		edge := fading * smoothStep(rings, rings*0.7, float64(i))
		w[i].slope, w[i].shadow = int16(430*edge*slope), int16(1024*edge*shadow)
	}
	return true
}

// ripple is the slope of capillary waves at a distance and time from a splash.
// Short waves run fastest, and die first.
func ripple(r, t float64) float64 {
	if t <= 0 {
		return 0
	}
	number := 4 * r * r / (9 * tension * t * t)
	if number > 9 {
		return 0
	}
	strength := 2.6 * number * math.Exp(-0.85*number) * smoothStep(9, 5, number) / math.Sqrt(1+r/14)
	return strength * math.Sin(number*r/3+0.22*r)
}
