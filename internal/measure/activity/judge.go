package activity

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// notable is the share of the threshold from which a window is looked at closely.
	notable = 0.62
	// restless is the most by which a window's noise exceeds that of its calmest
	// stretch. What goes beyond is activity, however long it lasts.
	restless = 4
)

// A judge looks at rows of windows, on one goroutine.
type judge struct {
	*detector
	first, last int
	found       [scales][]evidence

	// row holds a series for each window of the row in hand, less the lamp.
	// slopes says what the lamp did to each, and bands how much banding it had.
	row           [][]float64
	slopes, bands []float64
	totals        series
	scratch       []float64
	ratios        []ratio
}

func (j *judge) begin(first, last int) {
	j.first, j.last = first, last
	for scale := range j.found {
		j.found[scale] = make([]evidence, j.frames)
	}
}

func (j *judge) judgeRow(y int) {
	j.loadRow(y)
	for x, values := range j.row {
		noise := max(j.totals.accumulate(values), j.leastNoise())
		var limits [scales]float64
		for scale := range limits {
			limits[scale] = notable * j.threshold * noise * j.colour[scale]
		}
		calm := &j.calm[y*j.Columns+x]
		*calm = min(*calm, noise)
		if noise > restless*j.usual || j.totals.exceeds(limits, j.first, j.last) {
			j.examine(image.Pt(x, y), values, j.slopes[x], j.bands[x], calm)
		}
	}
}

func (j *judge) samples() float64 { return float64(4 * j.Side * j.Side * j.Channels()) }

// leastNoise is what rounding to whole levels gives a window.
func (j *judge) leastNoise() float64 { return math.Sqrt(j.samples() / 12) }

// examine scores a window with estimates that its own events do not sway.
func (j *judge) examine(window image.Point, values []float64, slope, band float64, calm *float64) {
	j.ratios = slices.Grow(j.ratios, j.frames)
	more := max(-slope, min(j.steepest(values)-slope, j.lamp.robustSlope(values, j.ratios)))
	floats.AddScaled(values, -more, j.lamp.signal)
	slope += more
	white := trimNoise(values, j.totals.accumulate(values))
	swing := slope * j.lamp.swing()
	least := j.leastNoise()
	if white < 1.5*least {
		// Without noise to blur them, a window's samples all round the same way
		// as the lamp changes.
		least = max(least, min(swing, j.samples()/3))
	}
	*calm = min(*calm, j.totals.calmest())
	// A little of whatever was taken out may be left.
	leftover := swing/150 + band/5
	for scale, found := range j.found {
		// What a window does all the time, such as vibrating, is its noise. A
		// thing that moves slowly through it has contrasts that cancel.
		habit := j.typical(scale, func(before, after float64) float64 { return (before + after) / 2 })
		noise := min(max(white*j.colour[scale], habit), restless*max(*calm, j.usual*j.colour[scale]))
		limit := max(j.threshold*max(noise, least*j.colour[scale]), leftover/spread(2*halves[scale]+1, flank))
		weight := max(1, limit/j.threshold/max(*calm, j.leastUsual*j.leastColour[scale]))
		for t := j.first; t <= j.last; t++ {
			if score := j.totals.change(scale, t) / limit; score > notable {
				found[t].add(window, score, weight)
			}
		}
	}
}

// typical returns the usual size of a combination of the contrasts in totals.
func (j *judge) typical(scale int, combine func(before, after float64) float64) float64 {
	j.scratch = j.scratch[:0]
	// A stride with no small factor does not keep step with a vibration.
	for t := reach; t < j.frames-reach; t += 1 + 6*(t&1) {
		j.scratch = append(j.scratch, combine(j.totals.contrasts(scale, t)))
	}
	if len(j.scratch) < flank {
		return 0
	}
	return deviation(j.scratch)
}

// sampleNoise returns the median white noise of some windows, and how much more
// they vary than that explains. Compression, filters and drift all make them do so.
func (j *judge) sampleNoise() (usual float64, colour [scales]float64) {
	const rows, columns = 3, 12
	var whites []float64
	var ratios [scales][]float64
	across, down := j.windows()
	for i := range rows {
		j.loadRow((2*i + 1) * down / (2 * rows))
		for k := range columns {
			values := j.row[k*across/columns]
			white := max(trimNoise(values, j.totals.accumulate(values)), j.leastNoise())
			whites = append(whites, white)
			for scale := range ratios {
				ratios[scale] = append(ratios[scale], j.typical(scale, func(before, _ float64) float64 { return before })/white)
			}
		}
	}
	for scale := range colour {
		colour[scale] = max(1, median(ratios[scale]))
	}
	return median(whites), colour
}

// loadRow fills row with the windows at y, less the lamp and the noise of rows.
func (j *judge) loadRow(y int) {
	j.resize()
	j.gather(y)
	for x, values := range j.row {
		j.slopes[x] = j.lamp.remove(values, j.steepest(values))
	}
	j.removeBanding()
}

// steepest is the most that a window can follow the lamp: some times its own light.
func (j *judge) steepest(values []float64) float64 {
	return 5 * (max(values[0], values[len(values)/2], values[len(values)-1]) + 4*j.samples())
}

func (j *judge) resize() {
	if len(j.totals) == j.frames+1 {
		return
	}
	across, _ := j.windows()
	j.totals, j.row = make(series, j.frames+1), j.row[:0]
	j.slopes, j.bands = make([]float64, across), make([]float64, across)
	// An odd number of cache lines apart, the series do not evict each other.
	stride := (j.frames+7)&^7 | 8
	for values := range slices.Chunk(make([]float64, across*stride), stride) {
		j.row = append(j.row, values[:j.frames])
	}
}

// gather turns the chunk's frames of cells into a series for each window.
func (j *judge) gather(y int) {
	below, right := min(y+1, j.Rows-1), min(1, j.Columns-1)
	for t := range j.frames {
		cells := j.sums[t*j.Cells():]
		top, bottom := cells[y*j.Columns+right:][:len(j.row)], cells[below*j.Columns+right:][:len(j.row)]
		left := cells[y*j.Columns] + cells[below*j.Columns]
		for x, values := range j.row {
			next := top[x] + bottom[x]
			values[t], left = float64(left+next), next
		}
	}
}

// removeBanding takes out what the windows all along the row share, as the
// median of five stretches of it.
func (j *judge) removeBanding() {
	const stretches, steepest = 5, 3
	clear(j.bands)
	if len(j.row) < 2*stretches {
		return
	}
	var means [stretches][]float64
	for i := range means {
		means[i] = make([]float64, j.frames)
		part := j.row[i*len(j.row)/stretches : (i+1)*len(j.row)/stretches]
		for x := 0; x < len(part); x += 2 {
			floats.AddScaled(means[i], 1/float64((len(part)+1)/2), part[x])
		}
		floats.AddConst(-floats.Sum(means[i])/float64(j.frames), means[i])
	}
	shared := make([]float64, j.frames)
	var together, apart float64
	for t := range shared {
		a, b, c, d, e := means[0][t], means[1][t], means[2][t], means[3][t], means[4][t]
		low, high := max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
		shared[t] = max(min(low, high), min(max(low, high), e))
		together, apart = together+math.Abs(shared[t]), apart+math.Abs(high-low)
	}
	// Stretches that share nothing have a median about as large as the gap
	// between the middle two.
	if together <= apart {
		return
	}
	banding := newInfluence(shared, 0)
	swing := banding.swing()
	for x, values := range j.row {
		j.bands[x] = swing * banding.remove(values, steepest)
	}
}
