package activity

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/stat/distuv"

	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/measure/digest"
)

// falseAlarms is the probability that noise alone gives an event in a recording.
const falseAlarms = 1e-4

// A detector scores the chunks of one recording. Its windows are two cells
// square, and overlap by one.
type detector struct {
	digest.Grid
	// trials counts the comparisons in which noise could pass the threshold.
	trials  float64
	scorers []*scorer
	// minNoise is the least that each window has shown so far, and the other two
	// are the least of any chunk so far.
	minNoise        []float64
	minTypicalNoise float64
	minNoiseGain    [scales]float64
	// active bounds, in cells, the windows above the threshold at each place of
	// the pass that has any.
	active map[int]image.Rectangle
	// ongoing has, for each place of the pass, the evidence that windows gave at other
	// times for a motion which is still going on in them.
	ongoing []float32

	// These describe the chunk in hand.
	sums   []float32
	frames int
	// threshold is in standard deviations.
	threshold float64
	lamp      regressor
	// typicalNoise is the white noise of most windows, and noiseGain how many
	// times more than that they vary, by scale.
	typicalNoise float64
	noiseGain    [scales]float64
}

func newDetector(grid digest.Grid, frames, threads int) *detector {
	d := &detector{Grid: grid, trials: 2 * scales * float64(frames) * float64(grid.Cells())}
	d.active, d.ongoing = map[int]image.Rectangle{}, make([]float32, frames)
	d.minNoise = slices.Repeat([]float64{math.Inf(1)}, grid.Cells())
	for range threads {
		d.scorers = append(d.scorers, &scorer{detector: d})
	}
	return d
}

func (d *detector) windows() (across, down int) { return max(1, d.Columns-1), max(1, d.Rows-1) }

// scoreChunk writes the part of the curve that a chunk is responsible for.
func (d *detector) scoreChunk(ctx context.Context, c chunk, s span, curve Curve) {
	d.sums, d.frames = c.sums, len(c.places)
	if d.frames < MinFrames {
		return
	}
	first, last := c.find(s.first), c.find(s.last+1)-1
	d.calibrate()

	var next atomic.Int64
	var group sync.WaitGroup
	_, down := d.windows()
	for _, sc := range d.scorers {
		group.Go(func() {
			sc.begin(first, last)
			for y := int(next.Add(1)) - 1; y < down && pace.Yield(ctx) == nil; y = int(next.Add(1)) - 1 {
				sc.scoreRow(y)
			}
		})
	}
	group.Wait()

	for t := first; t <= last; t++ {
		var level [scales]float32
		for scale := range level {
			var all evidence
			for _, sc := range d.scorers {
				e := sc.found[scale][t]
				all = evidence{max(all.peak, e.peak), all.excess + e.excess, all.cells.Union(e.cells)}
			}
			if !all.cells.Empty() {
				d.active[c.places[t]] = d.active[c.places[t]].Union(all.cells)
			}
			level[scale] = float32(all.peak + all.excess)
		}
		for _, sc := range d.scorers {
			d.ongoing[c.places[t]] += float32(sc.ongoing[t])
		}
		curve.Sharp[c.places[t]], curve.Level[c.places[t]] = level[0], max(level[0], level[1])
	}
}

// calibrate finds the threshold, the lamp and the typical noise of the chunk in hand.
func (d *detector) calibrate() {
	// Noise is estimated from a chunk's frames, which are worth about half as
	// many independent ones.
	d.threshold = -distuv.StudentsT{Sigma: 1, Nu: float64(d.frames) / 2}.Quantile(falseAlarms / d.trials)
	d.lamp = findLamp(d.Grid, d.sums)
	d.typicalNoise, d.noiseGain = d.scorers[0].sampleNoise()
	d.minTypicalNoise = min(d.typicalNoise, cmp.Or(d.minTypicalNoise, d.typicalNoise))
	for scale, gain := range d.noiseGain {
		// An event that fills the picture must not pass for a change of camera.
		d.minNoiseGain[scale] = min(gain, cmp.Or(d.minNoiseGain[scale], gain))
		d.noiseGain[scale] = min(gain, 1.5*d.minNoiseGain[scale])
	}
}

// evidence is what the windows show in one frame, in units of the threshold.
type evidence struct {
	// peak is the highest score, up to 1, and excess the sum of all above that.
	peak, excess float64
	// cells bounds the windows above the threshold.
	cells image.Rectangle
}

// add counts a window. One that is busy must do more to pass the threshold, and
// its weight then makes up for that.
func (e *evidence) add(at image.Point, score, weight float64) {
	e.peak = max(e.peak, min(1, score))
	if score >= 1 {
		e.excess += weight * (score - 1)
		e.cells = e.cells.Union(image.Rect(0, 0, 2, 2).Add(at))
	}
}
