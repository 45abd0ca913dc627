package fast

const (
	// levelBits is the number of fraction bits in a level.
	levelBits = 4
	// firstActivity, shifted by the scale, is the level above the picture.
	firstActivity = 24
)

// classStarts holds the least scaled activity of each class from 1 on. From 16
// on they are multiples of 8, so that two vector shuffles find the class.
var classStarts = [classCount - 1]int{0, 2, 3, 4, 6, 8, 10, 13, 16, 24, 32, 40, 56, 80, 120}

// classOf gives the class of each scaled activity.
var classOf = func() (classes [1 << (wordBits - minScale)]uint8) {
	for class, start := range classStarts {
		classes[start] = uint8(class + 1)
	}
	for activity := 1; activity < len(classes); activity++ {
		classes[activity] = max(classes[activity], classes[activity-1])
	}
	return classes
}()

// A span holds what is known of its samples before they are coded.
type span struct {
	predictions, activities [quadsPerSpan]quad
	classes                 [lanes]uint8
}

// Sums of weighted samples take 32 bits, so a quad holds two. Adding sumZero
// keeps each positive, and so out of its neighbour's way.
const (
	eachSum     quad = 0x0000_0001_0000_0001
	sumZeroBits      = 30
	sumZero          = 1 << sumZeroBits
)

func (s *span) predict(p *plane, at *site, first int) {
	var sums [quadsPerSpan][2]quad
	w := &p.weights[first/lanes]
	for t := 0; t < tapCount; t += 4 {
		addTaps(&sums, (*[4]int16)(w[t:]), at.quads(at.taps[t], first), at.quads(at.taps[t+1], first), at.quads(at.taps[t+2], first), at.quads(at.taps[t+3], first))
	}
	ceiling := quad(uint16(p.ceiling)^bias) * eachSum
	for i := range sums {
		s.predictions[i] = clampSums(sums[i][0], ceiling) | clampSums(sums[i][1], ceiling)<<16 ^ each*bias
	}
}

func addTaps(sums *[quadsPerSpan][2]quad, w *[4]int16, a, b, c, d *[quadsPerSpan]quad) {
	_, _, _, _, _ = *sums, *a, *b, *c, *d // keeps the nil checks out of the loop
	wa, wb, wc, wd := quad(w[0]), quad(w[1]), quad(w[2]), quad(w[3])
	for i := range sums {
		a, b, c, d := a[i]^each*bias, b[i]^each*bias, c[i]^each*bias, d[i]^each*bias
		sums[i][0] += a&alternate*wa + b&alternate*wb + c&alternate*wc + d&alternate*wd
		sums[i][1] += a>>16&alternate*wa + b>>16&alternate*wb + c>>16&alternate*wc + d>>16&alternate*wd
	}
}

// clampSums rounds two sums, and limits them to 0 and the ceiling.
func clampSums(sums, ceiling quad) quad {
	const bits, ones = sumZeroBits - weightBits, 1<<(sumZeroBits-weightBits) - 1
	v := (sums + eachSum*(sumZero+unitWeight/2)) >> weightBits
	v &= v >> bits & eachSum * ones
	return v ^ (v^ceiling)&((v+eachSum*ones-ceiling)>>bits&eachSum*ones)
}

// classify gives class 0 to the lanes beyond the line's end.
func (s *span) classify(p *plane, at *site, first int) {
	a, b, c := at.quads(at.probes[0], first), at.quads(at.probes[1], first), at.quads(at.probes[2], first)
	for i := range s.activities {
		s.activities[i] = a[i].mean(b[i].mean(c[i]))
	}
	const last = quad(len(classOf) - 1)
	scale := p.scale & 15
	kept := each * (0xffff >> scale)
	for i := 0; i < lanes; i += 4 {
		q := s.activities[i>>2&(quadsPerSpan-1)] >> scale & kept
		s.classes[i], s.classes[i+1], s.classes[i+2], s.classes[i+3] = classOf[q&last], classOf[q>>16&last], classOf[q>>32&last], classOf[q>>48&last]
	}
	clear(s.classes[min(p.length-first, lanes):])
}

// skip gives class 0 to the groups whose bits are set.
func skip(classes *[lanes]uint8, groups uint8) {
	for first := 0; groups != 0; first, groups = first+groupSize, groups>>1 {
		if groups&1 == 1 {
			clear(classes[first:][:groupSize])
		}
	}
}

func level(activities, residuals quad) quad {
	return activities.mean(residuals.saturate(wordBits-levelBits) << levelBits)
}
