package activity

import "math"

const (
	// A change is sought in single frames, and in the means of bursts.
	scales = 2
	burst  = 5
	// flank is the number of frames on each side that it is compared with.
	flank = 16
	reach = burst/2 + flank
)

// halves are the frames that each scale takes on both sides of its centre.
var halves = [scales]int{0, burst / 2}

// A series is one window's brightness through a chunk, as running totals:
// element t is the sum of the frames before t.
type series []float64

func (s series) mean(from, to int) float64 { return (s[to] - s[from]) / float64(to-from) }

// contrasts returns how frame t, at a scale, differs from the frames before and
// from those after, in the units of one frame's white noise. At the ends of a
// recording, where one side is missing, they are zero.
func (s series) contrasts(scale, t int) (before, after float64) {
	n, from, to := len(s)-1, t-halves[scale], t+halves[scale]+1
	if from >= flank && to+flank <= n {
		w := &wholeFlanks[scale]
		here := w.here * (s[to] - s[from])
		return here - w.flank*(s[from]-s[from-flank]), here - w.flank*(s[to+flank]-s[to])
	}
	if from < 1 || to >= n {
		return 0, 0
	}
	start, end, here := max(0, from-flank), min(n, to+flank), s.mean(from, to)
	return (here - s.mean(start, from)) / spread(to-from, from-start), (here - s.mean(to, end)) / spread(to-from, end-to)
}

// wholeFlanks holds the weights of the sums in a contrast away from the ends,
// which saves its divisions and roots.
var wholeFlanks = func() (weights [scales]struct{ here, flank float64 }) {
	for scale, half := range halves {
		n := 2*half + 1
		weights[scale].here, weights[scale].flank = 1/(float64(n)*spread(n, flank)), 1/(flank*spread(n, flank))
	}
	return weights
}()

// spread is the deviation of the difference between two means of white noise.
func spread(a, b int) float64 { return math.Sqrt(float64(a+b) / float64(a*b)) }

// change is the lesser contrast. A passing thing differs from both sides, and so
// does a burst across a lasting step; a frame that is merely near one does not.
func (s series) change(scale, t int) float64 {
	before, after := s.contrasts(scale, t)
	return min(math.Abs(before), math.Abs(after))
}

// quietestNoise returns the noise of the stretch in which the series varies least.
func (s series) quietestNoise() float64 {
	const stretch = 2 * flank
	least := math.Inf(1)
	for start := 0; start+stretch < len(s); start += flank {
		var squares float64
		mean := s.mean(start, start+stretch)
		for t := start; t < start+stretch; t++ {
			squares += (s[t+1] - s[t] - mean) * (s[t+1] - s[t] - mean)
		}
		least = min(least, squares/(stretch-1))
	}
	return math.Sqrt(least)
}

// exceeds reports whether the change passes a scale's limit in any frame from
// first to last. Nearly all windows do not, so that is the quick case.
func (s series) exceeds(limits [scales]float64, first, last int) bool {
	for t := first; t <= last; t++ {
		if t >= reach {
			t = s.skipQuiet(limits, t, min(last, len(s)-1-reach))
		}
		if s.change(0, t) > limits[0] || s.change(1, t) > limits[1] {
			return true
		}
	}
	return false
}

// skipQuiet returns the first frame from t whose contrast with a whole flank
// before it passes a limit, or else end.
func (s series) skipQuiet(limits [scales]float64, t, end int) int {
	single, mean := flank*limits[0]*spread(1, flank), flank*limits[1]*spread(burst, flank)
	for ; t < end; t++ {
		v := (*[reach + burst/2 + 2]float64)(s[t-reach:])
		a := flank*(v[reach+1]-v[reach]) - (v[reach] - v[reach-flank])
		b := flank/float64(burst)*(v[flank+burst]-v[flank]) - (v[flank] - v[0])
		if a*a > single*single || b*b > mean*mean {
			break
		}
	}
	return t
}

// accumulate fills s with the running totals of values, and returns their white
// noise as the changes from frame to frame show it, with no allowance for events.
func (s series) accumulate(values []float64) float64 {
	var total, changes float64
	previous, totals := values[0], s[1:][:len(values)]
	for t, v := range values {
		total += v
		changes += math.Abs(v - previous)
		totals[t], previous = total, v
	}
	return changes / float64(len(values)-1) * math.SqrtPi / 2
}

// trimNoise corrects that estimate, by leaving out changes that it cannot explain.
func trimNoise(values []float64, noise float64) float64 {
	for range 4 {
		var changes, count float64
		for t := 1; t < len(values); t++ {
			if change := math.Abs(values[t] - values[t-1]); change <= 5*noise {
				changes, count = changes+change, count+1
			}
		}
		trimmed := changes / max(1, count) * math.SqrtPi / 2
		if trimmed >= 0.97*noise {
			return trimmed
		}
		noise = trimmed
	}
	return noise
}
