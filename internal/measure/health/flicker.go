package health

import (
	"fmt"
	"math"
)

const (
	// leastSwing is the relative change of light, from trough to crest, that
	// counts if it keeps coming back, and loneSwing one that counts by itself.
	leastSwing, loneSwing = 0.015, 0.1
	// flickerFrames is the fewest in which a lamp can be judged.
	flickerFrames = 16
)

// A swing is a change of the whole picture's light between two sound frames.
type swing struct {
	from, to int
	size     float64
}

// flicker finds the stretches of the sound frames in which the light goes up
// and down.
func flicker(frames []frameStats, sound []int) (findings []Finding) {
	if len(sound) < flickerFrames {
		return nil
	}
	all := swings(frames, sound)
	for len(all) > 0 {
		n := 1
		for n < len(all) && all[n].from-all[n-1].to <= flickerFrames+4*(all[n-1].to-all[n-1].from) {
			n++
		}
		size := medianOf(n, func(i int) float64 { return all[i].size })
		if n >= 4 || n >= 2 && size >= loneSwing {
			detail := fmt.Sprintf("the light swings by %.1f%%", 100*size)
			findings = append(findings, Finding{Kind: Flicker, First: all[0].from + 1, Last: max(all[0].from+1, all[n-1].to-1), Detail: detail})
		}
		all = all[n:]
	}
	return findings
}

// swings cuts the light's course at its crests and troughs.
func swings(frames []frameStats, sound []int) (found []swing) {
	var usual frameStats
	for field := mean; field < len(usual); field++ {
		usual[field] = medianOf(len(sound), func(i int) float32 { return frames[sound[i]][field] })
	}
	least := max(leastSwing, 4*float64(usual[roughness]/usual[mean]))
	light := make([]float64, len(sound))
	for i, k := range sound {
		light[i] = medianOf(tiles, func(t int) float64 { return rise(&usual, &frames[k], t) })
	}
	add := func(from, to int) {
		// The swing proper leaves out the steady light at its ends.
		size := math.Abs(light[to] - light[from])
		start, end := from, to
		for i := from; i < to; i++ {
			if math.Abs(light[i]-light[from]) < size/4 {
				start = i
			}
		}
		for end = start + 1; end < to && math.Abs(light[end]-light[to]) >= size/4; {
			end++
		}
		if size >= least && isGlobal(&frames[sound[from]], &frames[sound[to]], light[to]-light[from]) {
			found = append(found, swing{sound[start], sound[end], size})
		}
	}
	turn, extreme := 0, 0
	for i, v := range light {
		heading := light[extreme] - light[turn]
		if onward := v - light[extreme]; onward*heading >= 0 {
			extreme = i
		} else if math.Abs(onward) >= least {
			add(turn, extreme)
			turn, extreme = extreme, i
		}
	}
	add(turn, extreme)
	return found
}

// rise returns the relative change of a tile from a to b.
func rise(a, b *frameStats, tile int) float64 {
	return math.Log(float64((b[firstTile+tile] + 0.5) / (a[firstTile+tile] + 0.5)))
}

// isGlobal reports whether most tiles take part in a change, and hardly any
// goes against it as they do when things move.
func isGlobal(a, b *frameStats, change float64) bool {
	with, against := 0, 0
	for tile := range tiles {
		if share := rise(a, b, tile) / change; share > 0.5 && share < 2 {
			with++
		} else if share < -0.4 {
			against++
		}
	}
	return with > tiles/2 && against <= 1
}
