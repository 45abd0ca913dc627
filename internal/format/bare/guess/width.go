package guess

import "math"

const (
	leastSide = 12
	mostWidth = 8192
	// An echo of the first strength is more than chance, and one of the second is beyond doubt.
	faintEcho, clearEcho = 7, 14
)

// findWidth returns 0 if the runs have no rows. Each row is an echo of the one above.
func findWidth(runs []run) (width int, isSure bool) {
	longest := min(2*mostWidth+2, len(runs[0].levels)/3)
	var signals [][]float64
	for _, r := range runs {
		signals = append(signals, changes(r.levels[:min(len(r.levels), 1<<17-longest)]))
	}
	c := cepstrumOf(signals, longest)
	lag := c.strongest(leastSide)
	if lag == 0 || c[lag] < faintEcho {
		return 0, false
	}
	lag = c.rowIn(lag, runs)
	// In a mosaic the row two above is the likest. Slanting texture moves the echo by a pixel or two.
	rows := 1
	for k := 2; k <= 4; k++ {
		if lag/k >= leastSide && c.near(lag/k) > max(faintEcho, c[lag]/8) && (k == 2 || isRow(runs, lag/k)) {
			rows = k
		}
	}
	width, isClear := aligned(runs, lag/rows)
	return width, c[lag] > clearEcho && (isClear || width*rows == lag)
}

// rowIn returns the echo of a row, if the one at a lag is that of a whole small frame.
func (c cepstrum) rowIn(lag int, runs []run) int {
	// Few frames are as small as a common row, so it takes more to believe that.
	const commonRow = 2048
	row, strongest := lag, float64(faintEcho)*2/3
	if lag <= commonRow {
		strongest = max(clearEcho, c[lag]/4)
	}
	for divisor := leastSide; divisor <= lag/leastHeight; divisor++ {
		if lag%divisor == 0 && c[divisor] > strongest && isRow(runs, divisor) {
			row, strongest = divisor, c[divisor]
		}
	}
	return row
}

// isRow tells a row from the period of a sensor's columns: the picture is more alike two rows apart than a little less.
func isRow(runs []run, length int) bool {
	return roughness(runs, 2*length) < 0.97*roughness(runs, 2*length-leastSide)
}

func roughness(runs []run, lag int) (sum float64) {
	for _, r := range runs {
		for i := lag; i < len(r.levels); i++ {
			sum += float64(distance(r.levels[i], r.levels[i-lag]))
		}
	}
	return sum
}

// aligned returns the width close to an estimate at which the columns are straightest.
func aligned(runs []run, estimate int) (width int, isClear bool) {
	const reach, lead = 3, 1.4
	contrasts := map[int]float64{}
	width = estimate
	for w := estimate - reach; w <= estimate+reach; w++ {
		contrasts[w] = columnContrast(runs, w)
	}
	for w := estimate - reach; w <= estimate+reach; w++ {
		if contrasts[w] > contrasts[width] {
			width = w
		}
	}
	if contrasts[width] < 1.2*contrasts[estimate] {
		width = estimate
	}
	for w, contrast := range contrasts {
		if w != width && contrast*lead > contrasts[width] {
			return width, false
		}
	}
	return width, true
}

// columnContrast measures how much the columns differ in roughness from their neighbours. At the
// true width the picture's edge, and whatever stands still in the scene, keep to their columns.
func columnContrast(runs []run, width int) (contrast float64) {
	sums, counts := make([]float64, width), make([]float64, width)
	for _, r := range runs {
		x := int(r.first % int64(width))
		for i := range len(r.levels) - 2 {
			sums[x] += math.Sqrt(float64(distance(r.levels[i], r.levels[i+2])))
			counts[x]++
			x++
			if x == width {
				x = 0
			}
		}
	}
	for x := range width {
		next := (x + 2) % width
		step := sums[x]/counts[x] - sums[next]/counts[next]
		contrast += step * step
	}
	return contrast
}
