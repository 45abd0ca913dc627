package health

import (
	"fmt"
	"math"

	"example.org/jlx/frame"
)

// A video that was brought to a higher rate shows each picture several times, and
// compression then makes the copies differ a little. Such a hold is known by the
// motion round it, which stops dead and then goes on to pictures not seen before.
// At the end of a swing, or between two things that pass, a picture comes back.
const (
	// longestHold is the most copies of one picture, and holdSpan the frames on each
	// side of them that must differ from it.
	longestHold, holdSpan = 8, 12
	// holdRatio is the least by which the steps into and out of a hold exceed those in it.
	holdRatio = 5
	// fewestHolds tells a recording's habit from chance.
	fewestHolds = 3
)

const thumbnailColumns, thumbnailRows = 32, 16

// A thumbnail is the sums of some rows of each block of a frame.
type thumbnail [thumbnailColumns * thumbnailRows]float32

func shrink[S uint8 | uint16](t *thumbnail, pix []S, width int) {
	height := len(pix) / width
	step := rowStep(width, height)
	for y := step / 2; y < height; y += step {
		row, blocks := pix[y*width:][:width], t[y*thumbnailRows/height*thumbnailColumns:][:thumbnailColumns]
		for i := range blocks {
			sum := 0
			for _, s := range row[i*width/thumbnailColumns : (i+1)*width/thumbnailColumns] {
				sum += int(s)
			}
			blocks[i] += float32(sum)
		}
	}
}

func (t *thumbnail) distance(other *thumbnail) float32 {
	var squares float32
	for i, v := range t {
		squares += (v - other[i]) * (v - other[i])
	}
	return float32(math.Sqrt(float64(squares)))
}

// differsPlainly tells a motion from the faint change that each key frame brings to a still scene.
func (t *thumbnail) differsPlainly(other *thumbnail) bool {
	const ofBrightest = 0.125
	var brightest, most float32
	for i, v := range t {
		brightest, most = max(brightest, v), max(most, v-other[i], other[i]-v)
	}
	return most > ofBrightest*brightest
}

// A holdFinder is given the frames in order, and keeps only the latest thumbnails.
type holdFinder struct {
	recent [2*holdSpan + longestHold + 2]thumbnail
	// steps has each frame's distance from the one before.
	steps []float32
	// holds counts those that are beyond doubt, and longest the most copies in one.
	holds, longest int
}

func (h *holdFinder) at(k int) *thumbnail { return &h.recent[k%len(h.recent)] }

func (h *holdFinder) add(t *thumbnail) {
	k := len(h.steps)
	*h.at(k) = *t
	h.steps = append(h.steps, t.distance(h.at(max(0, k-1))))
	h.examine(k - holdSpan)
}

// examine counts the hold that ends with a frame, if the motion round it goes on.
func (h *holdFinder) examine(last int) {
	if first, step := h.stop(last, longestHold); step > 0 && first > 1 && h.movesOn(first-1, last, step) {
		h.holds, h.longest = h.holds+1, max(h.longest, last-first+1)
	}
}

// stop returns the first of up to so many copies that end with a frame, and the
// lesser of the steps round them. That is zero if the motion does not stop dead.
func (h *holdFinder) stop(last, most int) (first int, step float32) {
	var inside float32
	for first = last; first > max(0, last-most); first-- {
		inside, step = max(inside, h.steps[first]), math.MaxFloat32
		if first > 1 {
			step = h.steps[first-1]
		}
		if last+1 < len(h.steps) {
			step = min(step, h.steps[last+1])
		}
		if step > holdRatio*inside {
			return first, step
		}
	}
	return 0, 0
}

// movesOn reports whether the pictures round some frames are new, given the lesser step to them.
func (h *holdFinder) movesOn(first, last int, step float32) bool {
	for k := max(0, first-holdSpan); k < min(len(h.steps), last+holdSpan+1); k++ {
		if (k < first || k > last) && h.at(k).distance(h.at(last)) < step/3 {
			return false
		}
	}
	return h.at(first-1).distance(h.at(last+1)) > step*2/3 && h.at(last).differsPlainly(h.at(last+1))
}

// finish says of each frame whether it is a copy of the one before.
func (h *holdFinder) finish() []bool {
	n := len(h.steps)
	for last := n - holdSpan; last < n-1; last++ {
		h.examine(last)
	}
	held := make([]bool, n)
	if h.holds < fewestHolds {
		return held
	}
	// Once holds are the recording's habit, a picture that comes back is no excuse.
	for last := range held {
		first, step := h.stop(last, h.longest)
		for k := first; k <= last && step > 0; k++ {
			held[k] = true
		}
	}
	return held
}

// Condensed returns the findings among some frames as a person reads them: with all
// near-repeats, which may be most of a recording, as one.
func Condensed(findings []Finding, checked frame.Range) (listed []Finding) {
	summary, copies := -1, 0
	for _, f := range findings {
		if !f.Near || summary < 0 {
			listed = append(listed, f)
		}
		if !f.Near {
			continue
		}
		if summary < 0 {
			summary = len(listed) - 1
		}
		copies += frame.Range{First: f.First, Last: f.Last, Step: checked.Step}.Len()
		listed[summary].Last = f.Last
		listed[summary].Detail = fmt.Sprintf("%d of %d steps hardly change the picture, so speeds from frame to frame are wrong", copies, checked.Len()-1)
	}
	return listed
}
