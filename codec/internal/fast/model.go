package fast

const (
	// levelBits is the number of fraction bits in a level.
	levelBits = 4
	// maxLevelResidual is the greatest residual that a level can tell apart.
	maxLevelResidual = 1<<(wordBits-levelBits) - 1
	// firstActivity, shifted by the scale, is the level above the picture.
	firstActivity = 24
)

// classStarts holds the least scaled activity of each class from 1 on. From 16
// on they are multiples of 8, so that two vector shuffles find the class.
var classStarts = [classCount - 1]int{0, 2, 3, 4, 6, 8, 10, 13, 16, 24, 32, 40, 56, 80, 120}

var classOf = func() (classes [128]uint8) {
	for class, start := range classStarts {
		for activity := start; activity < len(classes); activity++ {
			classes[activity] = uint8(class + 1)
		}
	}
	return classes
}()

// A span holds what is known of its samples before they are coded.
type span struct {
	predictions [lanes]int16
	activities  [lanes]uint16
	classes     [lanes]uint8
}

func (s *span) predict(p *plane, at *site, first int) {
	var sums [lanes]int32
	w := &p.weights[first/lanes]
	for t := 0; t < tapCount; t += 4 {
		addTaps(&sums, (*[4]int16)(w[t:]), at.span(at.taps[t], first), at.span(at.taps[t+1], first), at.span(at.taps[t+2], first), at.span(at.taps[t+3], first))
	}
	ceiling := int32(p.ceiling)
	for i, sum := range &sums {
		s.predictions[i] = int16(min(max((sum+unitWeight/2)>>weightBits, -bias), ceiling))
	}
}

func addTaps(sums *[lanes]int32, w *[4]int16, a, b, c, d *[lanes]int16) {
	wa, wb, wc, wd := int32(w[0]), int32(w[1]), int32(w[2]), int32(w[3])
	for i := range sums {
		sums[i] += wa*int32(a[i]) + wb*int32(b[i]) + wc*int32(c[i]) + wd*int32(d[i])
	}
}

func mean(a, b uint16) uint16 { return uint16((uint32(a) + uint32(b) + 1) >> 1) }

// classify gives class 0 to the lanes beyond the line's end.
func (s *span) classify(p *plane, at *site, first int) {
	a, b, c := at.span(at.probes[0], first), at.span(at.probes[1], first), at.span(at.probes[2], first)
	scale := p.scale & 15
	for i := range s.activities {
		activity := mean(uint16(a[i]), mean(uint16(b[i]), uint16(c[i])))
		s.activities[i], s.classes[i] = activity, classOf[min(activity>>scale, 127)]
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

var levelMode = 0

func level(activity, residual uint16) int16 {
	if levelMode == 0 {
		return int16(mean(activity, min(residual, maxLevelResidual)<<levelBits))
	}
	return int16(mean(activity, mean(activity, min(residual, maxLevelResidual)<<levelBits)))
}

// fold maps 0, −1, 1, −2, 2 to 0, 1, 2, 3, 4.
func fold(difference int16) uint16 { return uint16(difference<<1 ^ difference>>15) }

func unfold(residual uint16) int16 { return int16(residual>>1) ^ -int16(residual&1) }
