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
	// unrest is the deviation of each fixed response.
	unrest []float32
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
	const rounding = 0.3
	d.noise = max(rounding, perMedian*median(changes))
	d.judgeFixed(all)
	return d
}

// perMedian is a standard deviation over the median of the absolute deviations.
const perMedian = 1.4826

// judgeFixed notes how much each fixed response varies. One that varies by most of its
// own size is no fixed feature, but the haunt of a front that swings to and fro.
func (d *detector) judgeFixed(rows []int) {
	const restless = 0.5
	d.unrest = make([]float32, len(d.fixed))
	changes := make([]float32, len(rows))
	for i, usual := range d.fixed {
		for k, row := range rows {
			changes[k] = abs(d.studied[row][i] - usual)
		}
		d.unrest[i] = perMedian * median(changes)
	}
	// A feature that only trembles also varies much where its response passes zero, so each is judged with its surroundings.
	reach, fixed, unrest := int(d.scale)+1, slices.Clone(d.fixed), slices.Clone(d.unrest)
	for i := range fixed {
		var size, change float32
		for j := max(0, i-reach); j < min(len(fixed), i+reach+1); j++ {
			size, change = max(size, abs(fixed[j])), max(change, unrest[j])
		}
		if change > max(3*d.noise, restless*size) {
			d.fixed[i], d.unrest[i] = 0, 0
		}
	}
}

// forget has the detector take nothing to be fixed.
func (d *detector) forget() {
	clear(d.fixed)
	clear(d.unrest)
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
	// What is no more than the noise of so few values would only add to it.
	usual := median(most)
	return usual * max(0, 1-9*d.noise*d.noise/(float32(len(most))*usual*usual+1e-9))
}

// exclude learns again what is fixed, from the rows in which a front was elsewhere. One
// that rests for most of the time, or hardly moves, was at first taken to be fixed itself.
func (d *detector) exclude(t trail) {
	path, clearance := t.path, 4*math.Hypot(d.scale, t.scale/2)+4
	isAway := func(row, sample int) bool {
		i, _ := slices.BinarySearchFunc(path, row, func(p peak, row int) int { return p.row - row })
		before, after := path[max(0, i-1)], path[min(i, len(path)-1)]
		if after.row == row {
			before = after
		}
		return min(math.Abs(before.at-float64(sample)), math.Abs(after.at-float64(sample))) > clearance
	}
	always, meanwhile := d.overRows(spread(0, len(d.rows)-1), isAway, d.mode), d.overRows(spread(path[0].row, path[len(path)-1].row), isAway, d.mode)
	d.fixed = always
	clear(d.unrest)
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
	// alone says that no other peak of its row is half as strong.
	alone bool
	// ghostly says that it may be only the absence of something that is usually there.
	ghostly bool
}

// flicker is the share by which a fixed feature may vary.
const flicker = 0.05

// faintest is the least strength of a peak.
const faintest = 3

// peaks returns those of a sign among a row's responses, strongest first.
func (d *detector) peaks(responses []float32, row int, sign float32) (peaks []peak) {
	value := func(i int) float64 { return float64(sign * (responses[i] - d.fixed[i])) }
	for i := 1; i <= d.samples; i++ {
		here, noise := value(i), float64(max(d.noise, d.unrest[i]/1.5)+flicker*abs(d.fixed[i]))
		if here < faintest*noise || i-1 <= d.first || i-1 >= d.last {
			continue
		}
		before, after := value(i-1), value(i+1)
		if here <= before || here < after {
			continue
		}
		p := peak{row: row, ghostly: float64(sign*responses[i]) < here/5, strength: here / noise, doubt: noise * 1.3 / d.scale / (2*here - before - after)}
		// An edge's response is a Gaussian, whose logarithm is a parabola.
		if !d.ridges && min(before, after) > here/4 {
			before, here, after = math.Log(before), math.Log(here), math.Log(after)
		}
		p.at = float64(i-1) + (after-before)/(2*(2*here-before-after))
		peaks = append(peaks, p)
	}
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(b.strength, a.strength) })
	if len(peaks) > 0 {
		peaks[0].alone = len(peaks) == 1 || !slices.ContainsFunc(peaks[1:], func(p peak) bool { return !p.ghostly && p.strength > peaks[0].strength/2 })
	}
	return peaks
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
