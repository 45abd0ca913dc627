package guess

import (
	"cmp"
	"image"
	"math"
	"slices"
)

const leastHeight, mostHeight = 8, 6144

// Evidence for a height is in points, of which a sign gives three more for twice the strength.
const (
	forDividing, forUsualSize = 4, 2
	// A file that is cut short seldom ends just with a row.
	againstCutAtRow = 3
	// forOneFrame is what chance gives to the best of many heights. A file that has no better is one frame.
	forOneFrame = 13
	// A height is beyond doubt with so many points, and such a lead over any that is not its multiple.
	enoughPoints, clearLead = 15, 4
)

func points(strength float64) float64 { return 3 * math.Log2(1+max(strength, 0)/2) }

type rankedHeight struct {
	height int
	// seam is its share of the points.
	points, seam float64
}

// findHeight has three signs to go by: each frame is an echo of the one before, there is a
// seam where one ends and the next begins, and the file is likely to be whole frames.
func (b *band) findHeight() (height int, others []int, isSure bool) {
	ranking := b.rankHeights()
	if len(ranking) == 0 {
		return len(b.roughness), nil, false
	}
	// Frames that come in pairs, as in PIV, are likest two apart.
	isHalf := func(r rankedHeight) bool {
		return 2*r.height == ranking[0].height && r.seam > ranking[0].seam && r.points > ranking[0].points-clearLead
	}
	if i := slices.IndexFunc(ranking, isHalf); i > 0 {
		ranking[0], ranking[i] = ranking[i], ranking[0]
	}
	best := ranking[0]
	isRival := func(r rankedHeight) bool {
		return r.points > best.points || r.height%best.height != 0 && r.points > best.points-clearLead
	}
	if best.points >= enoughPoints && !slices.ContainsFunc(ranking, isRival) {
		return best.height, nil, true
	}
	const offered = 4
	for _, r := range ranking[1:min(len(ranking), 1+offered)] {
		others = append(others, r.height)
	}
	return best.height, others, false
}

func (b *band) rankHeights() (ranking []rankedHeight) {
	rows := len(b.roughness)
	if b.total <= mostHeight && b.isWhole {
		ranking = append(ranking, rankedHeight{height: rows, points: forOneFrame + b.usualness(rows)})
	}
	if rows < 2*leastHeight {
		return ranking
	}
	echoes, seams := b.echoes(min(mostHeight, rows-leastHeight/2)), b.seams()
	least := leastHeight
	if b.isOdd {
		least++
	}
	for height := least; height < len(echoes); height += b.step {
		seam := points(b.seam(seams, height))
		// A scene that drifts up or down moves the echo.
		drift, sum := 2, seam
		if b.divides(height) {
			drift, sum = drift+height/16, sum+forDividing
		} else if b.isWhole {
			sum -= againstCutAtRow
		}
		echo := max(echoes[height], slices.Max(echoes[height-drift:min(height+drift+1, len(echoes))])/3)
		// The smoothness of a picture leaves faint echoes at the shortest lags.
		echo *= min(1, float64(height)/32)
		ranking = append(ranking, rankedHeight{height, sum + points(echo) + b.usualness(height), seam})
	}
	slices.SortStableFunc(ranking, func(a, b rankedHeight) int { return cmp.Compare(b.points, a.points) })
	return ranking
}

func (b *band) usualness(height int) float64 {
	if slices.Contains(usualSizes, image.Pt(b.width, height)) {
		return forUsualSize
	}
	return 0
}

func (b *band) echoes(longest int) cepstrum {
	signals := make([][]float64, len(b.columns))
	for i, column := range b.columns {
		signals[i] = changes(column)
	}
	return cepstrumOf(signals, longest)
}

// seams says for each row how much rougher the way into it is than into its neighbours, in units of the usual difference.
func (b *band) seams() []float64 {
	const strongest = 60
	r := b.roughness
	seams, sizes := make([]float64, len(r)), []float64{0}
	for y := b.step + 1; y < len(r)-b.step; y++ {
		seams[y] = r[y] + r[y+b.step-1] - r[y-1] - r[y+b.step]
		sizes = append(sizes, math.Abs(seams[y]))
	}
	usual := max(median(sizes)/medianOfNormal, 1)
	for y, seam := range seams {
		seams[y] = max(-strongest, min(seam/usual, strongest))
	}
	return seams
}

// seam returns the joint strength of those that frames of a height would have. Of three or more
// the strongest does not count, as it may be an edge in the scene, or the seam of taller frames.
func (b *band) seam(seams []float64, height int) float64 {
	var sum, count, strongest float64
	for y := height - int(b.first%int64(height)); y < len(seams); y += height {
		sum, count, strongest = sum+seams[y], count+1, max(strongest, seams[y])
	}
	if count >= 3 {
		sum, count = sum-strongest, count-1
	}
	return sum / math.Sqrt(max(count, 1))
}
