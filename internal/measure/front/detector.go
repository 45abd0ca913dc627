package front

import (
	"cmp"
	"math"
	"slices"
)

// scales are the widths, as standard deviations in samples, at which a front is sought.
var scales = []float64{1, 2, 4, widestScale}

const widestScale = 8

// A detector is a derivative of a Gaussian: the first for edges, the second for ridges.
// It gives the strength of a front at each sample of the line, in deviations of the noise.
type detector struct {
	*kymograph
	ridges bool
	scale  float64
	kernel []float32
	// fixed is the response to what does not move, and noise that to what is random.
	fixed []float32
	noise float32
	// studied has the responses of some rows from all over the range, by row.
	studied map[int][]float32
}

func (k *kymograph) detector(ridges bool, scale float64) *detector {
	d := &detector{kymograph: k, ridges: ridges, scale: scale, studied: map[int][]float32{}}
	d.kernel = kernel(ridges, scale)
	all := spread(0, len(k.rows)-1)
	d.fixed = d.overRows(all, func(int, int) bool { return true }, median)
	var changes []float32
	for _, row := range all {
		for i := row % 3; i < len(d.fixed); i += 3 {
			changes = append(changes, abs(d.studied[row][i]-d.fixed[i]))
		}
	}
	if len(all) < 5 {
		// So few rows lie too near their own median.
		changes = changes[:0]
		for _, v := range d.studied[0] {
			changes = append(changes, abs(v))
		}
	}
	const perMedian, rounding = 1.4826, 0.3
	d.noise = max(rounding, perMedian*median(changes))
	return d
}

// kernel has a length of 1, so that all kernels pass as much white noise. It ignores an even brightness.
func kernel(ridges bool, scale float64) []float32 {
	reach := min(margin-1, int(math.Ceil(3.5*scale)))
	values := make([]float64, 2*reach+1)
	var mean, squares float64
	for i := range values {
		x := float64(i-reach) / scale
		values[i] = x * math.Exp(-x*x/2)
		if ridges {
			values[i] = (1 - x*x) * math.Exp(-x*x/2)
		}
		mean += values[i] / float64(len(values))
	}
	for _, v := range values {
		squares += (v - mean) * (v - mean)
	}
	out := make([]float32, len(values))
	for i, v := range values {
		out[i] = float32((v - mean) / math.Sqrt(squares))
	}
	return out
}

// spread returns some dozens of the rows from one to another.
func spread(first, last int) (rows []int) {
	count := min(61, last-first+1)
	for k := range count {
		rows = append(rows, first+k*(last-first)/max(1, count-1))
	}
	return rows
}

// respond returns the responses of a row, from one sample before the line to one after it.
func (d *detector) respond(out []float32, row int) []float32 {
	out = out[:0]
	for i := -1; i <= d.samples; i++ {
		var sum float32
		for j, v := range d.rows[row][margin+i-len(d.kernel)/2:][:len(d.kernel)] {
			sum += v * d.kernel[j]
		}
		out = append(out, sum)
	}
	return out
}

// fewest is the number of rows that must agree on what is fixed.
const fewest = 3

// overRows returns the usual value of each response in those of some rows that count there. It is zero where few do.
func (d *detector) overRows(rows []int, counts func(row, sample int) bool, usual func([]float32) float32) []float32 {
	for _, row := range rows {
		if d.studied[row] == nil {
			d.studied[row] = d.respond(nil, row)
		}
	}
	out := make([]float32, d.samples+2)
	var values []float32
	for i := range out {
		values = values[:0]
		for _, row := range rows {
			if counts(row, i-1) {
				values = append(values, d.studied[row][i])
			}
		}
		if len(values) >= fewest {
			out[i] = usual(values)
		}
	}
	return out
}

// mode returns the median of the most values that agree within the noise. Unlike the
// median of all, it is not swayed by other things that pass.
func (d *detector) mode(values []float32) float32 {
	slices.Sort(values)
	var most []float32
	for low, high := 0, 0; high < len(values); high++ {
		for values[high]-values[low] > 5*d.noise+2*flicker*abs(values[high]) {
			low++
		}
		if high+1-low > len(most) {
			most = values[low : high+1]
		}
	}
	if len(most) < fewest {
		return 0
	}
	return median(most)
}

// exclude learns again what is fixed, from the rows in which a front was elsewhere. One
// that rests for most of the time, or hardly moves, was at first taken to be fixed itself.
func (d *detector) exclude(path []peak) {
	isAway := func(row, sample int) bool {
		i, _ := slices.BinarySearchFunc(path, row, func(p peak, row int) int { return p.row - row })
		before, after := path[max(0, i-1)], path[min(i, len(path)-1)]
		if after.row == row {
			before = after
		}
		return min(math.Abs(before.at-float64(sample)), math.Abs(after.at-float64(sample))) > 3*d.scale+4
	}
	always, meanwhile := d.overRows(spread(0, len(d.rows)-1), isAway, d.mode), d.overRows(spread(path[0].row, path[len(path)-1].row), isAway, d.mode)
	d.fixed = always
	for i, v := range meanwhile {
		if abs(v-always[i]) > 3*d.noise {
			d.fixed[i] = v
		}
	}
}

// A peak is a possible front in one row.
type peak struct {
	row int
	// at counts samples from the line's start. Strength is in deviations of the noise,
	// and doubt is the standard error of at.
	at, strength, doubt float64
}

// flicker is the share by which a fixed feature may vary.
const flicker = 0.05

// faintest is the least strength of a peak.
const faintest = 3

// peaks returns the strongest few of a sign among a row's responses.
func (d *detector) peaks(responses []float32, row int, sign float32) (peaks []peak) {
	const most = 6
	value := func(i int) float64 { return float64(sign * (responses[i] - d.fixed[i])) }
	for i := 1; i <= d.samples; i++ {
		here, noise := value(i), float64(d.noise+flicker*abs(d.fixed[i]))
		if here < faintest*noise || i-1 <= d.first || i-1 >= d.last {
			continue
		}
		before, after := value(i-1), value(i+1)
		if here <= before || here < after {
			continue
		}
		p := peak{row: row, strength: here / noise, doubt: noise * 1.3 / d.scale / (2*here - before - after)}
		// An edge's response is a Gaussian, whose logarithm is a parabola.
		if !d.ridges && min(before, after) > here/4 {
			before, here, after = math.Log(before), math.Log(here), math.Log(after)
		}
		p.at = float64(i-1) + (after-before)/(2*(2*here-before-after))
		peaks = append(peaks, p)
	}
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(b.strength, a.strength) })
	return peaks[:min(most, len(peaks))]
}

func abs(v float32) float32 { return max(v, -v) }

// median sorts the values. That of none is zero.
func median[F float32 | float64](values []F) F {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
