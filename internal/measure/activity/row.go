package activity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A window is two cells square.
type window struct {
	// values is its brightness in each frame of the chunk, less the lamp and the banding.
	values []float64
	// lampSlope is the multiple of the lamp's signal that was taken out.
	lampSlope float64
	// banding is the noise of rows that was taken out, from peak to peak.
	banding float64
}

// loadRow fills row with the windows at y.
func (s *scorer) loadRow(y int) {
	s.resize()
	s.sumCells(y)
	for x := range s.row {
		w := &s.row[x]
		w.lampSlope = s.lamp.remove(w.values, s.maxLampSlope(w))
		w.banding = 0
	}
	s.removeBanding()
}

// maxLampSlope is the most that a window can follow the lamp: some times its own light.
func (s *scorer) maxLampSlope(w *window) float64 {
	n := len(w.values)
	light := max(w.values[0], w.values[n/2], w.values[n-1])
	// Even a black window is allowed a few levels in each sample.
	return 5 * (light + 4*s.samplesPerWindow())
}

// resize makes room for the frames of the chunk in hand.
func (s *scorer) resize() {
	if len(s.totals) == s.frames+1 {
		return
	}
	s.totals = make(series, s.frames+1)
	// An odd number of cache lines apart, the windows do not evict each other.
	const valuesPerLine = 8
	lines := (s.frames+valuesPerLine-1)/valuesPerLine | 1
	stride := lines * valuesPerLine
	across, _ := s.windows()
	s.row = s.row[:0]
	for values := range slices.Chunk(make([]float64, across*stride), stride) {
		s.row = append(s.row, window{values: values[:s.frames]})
	}
}

// sumCells turns the chunk's frames of cells into the values of each window. A
// grid of one row or one column counts it twice.
func (s *scorer) sumCells(y int) {
	top := y * s.Columns
	bottom := min(y+1, s.Rows-1) * s.Columns
	second := min(1, s.Columns-1)
	row := s.row
	for t := range s.frames {
		cells := s.sums[t*s.Cells():]
		topRight := cells[top+second:][:len(row)]
		bottomRight := cells[bottom+second:][:len(row)]
		left := cells[top] + cells[bottom]
		for x := range row {
			right := topRight[x] + bottomRight[x]
			row[x].values[t] = float64(left + right)
			left = right
		}
	}
}

// removeBanding takes out what the windows all along the row share. That is the
// median of five stretches of it, so an event in one or two of them stays.
func (s *scorer) removeBanding() {
	const stretches, maxSlope = 5, 3
	if len(s.row) < 2*stretches {
		return
	}
	var means [stretches][]float64
	for i := range means {
		from, to := i*len(s.row)/stretches, (i+1)*len(s.row)/stretches
		means[i] = centredMean(s.row[from:to])
	}
	shared := make([]float64, s.frames)
	var medians, gaps float64
	for t := range shared {
		low, high := middleTwo(means[0][t], means[1][t], means[2][t], means[3][t])
		shared[t] = max(low, min(high, means[4][t]))
		medians += math.Abs(shared[t])
		gaps += high - low
	}
	// Stretches that share nothing have a median about as large as the gap
	// between the middle two.
	if medians <= gaps {
		return
	}
	banding := newRegressor(shared, 0)
	size := banding.peakToPeak()
	for x := range s.row {
		w := &s.row[x]
		slope := banding.remove(w.values, maxSlope)
		w.banding = size * slope
	}
}

// centredMean returns the mean of some windows in each frame, less its own mean.
// Windows overlap by half, so every second one is enough.
func centredMean(windows []window) []float64 {
	mean := make([]float64, len(windows[0].values))
	count := (len(windows) + 1) / 2
	for x := 0; x < len(windows); x += 2 {
		floats.AddScaled(mean, 1/float64(count), windows[x].values)
	}
	floats.AddConst(-floats.Sum(mean)/float64(len(mean)), mean)
	return mean
}

// middleTwo drops the least and the greatest of four numbers.
func middleTwo(a, b, c, d float64) (low, high float64) {
	notLeast := max(min(a, b), min(c, d))
	notGreatest := min(max(a, b), max(c, d))
	return min(notLeast, notGreatest), max(notLeast, notGreatest)
}
