package track

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// An alignment lays a template on a frame by inverse compositional Gauss-Newton steps.
// Points that fit far worse than most lose their weight, so that what passes in
// front of a feature, or behind it, does not pull on it.
type alignment struct {
	*template
	b    *workbench
	pose pose
	// trust is each point's share of its weight, or nil for all of it.
	trust []float64
	// These describe the latest step.
	basis  [][]float64
	factor cholesky
	z      vector
	energy float64
}

// align returns the nearest best fit, or no match. It frees the pose as far as most,
// where that explains the frame much better.
func (t *template) align(b *workbench, f *frame.Frame, start pose, trust []float64, most freedom) match {
	const (
		steps   = 16
		settled = 2e-3
	)
	reach := 3 + t.reach()/10
	b.load(f, around(start.at, 1.1*t.extent(start)+reach))
	a := alignment{template: t, b: b, pose: start, trust: slices.Clone(trust)}
	damping, moved, previous := 1.0, 0.0, marks.Point{}
	for k := range steps {
		// Whether it deforms is costly to ask, once the weights are no longer the template's own.
		a.measure(a.trust == nil || a.pose.freedom == deforms || k%4 == 0)
		x := a.solve()
		if !(x[lookColumn] > 1e-3) || a.z[lookColumn] <= 0 {
			return match{}
		}
		before := a.pose.at
		earlier := moved
		moved = a.step(x, damping)
		// A feature that has grown sharper than its template makes steps overshoot.
		step := a.pose.at.Sub(before)
		if step.Dot(previous) < 0 && step.Length() > 0.7*previous.Length() && step.Length() > moved/2 {
			damping *= 0.6
		}
		previous = step
		if !a.plausible(start, reach) {
			return match{}
		}
		// Most guesses of a search are wrong, and are best given up early.
		if k >= 3 && a.misfit() > 4 {
			return match{}
		}
		changed := false
		if moved < 0.5 || k > 2 {
			changed = a.reweigh(x) && k < steps/2
			changed = a.free(most) || changed
		}
		// Steps that shrink quickly leave little for the next.
		left := moved
		if moved < min(0.05, earlier/4) {
			left = 2 * moved * moved / earlier
		}
		if !changed && left < settled+0.3*min(0.2, a.excess()) {
			break
		}
	}
	if moved > 0.15 {
		return match{}
	}
	return a.match()
}

// compare returns the match in a pose, as it is.
func (t *template) compare(b *workbench, f *frame.Frame, p pose) match {
	b.load(f, around(p.at, t.extent(p)))
	a := alignment{template: t, b: b, pose: p}
	a.measure(false)
	return a.match()
}

// measure reads the frame in the present pose, and projects it on the columns of a rigid body, or on all.
func (a *alignment) measure(all bool) {
	b, side := a.b, a.side()
	b.values, b.weights = resized(b.values, side*side), resized(b.weights, side*side)
	copy(b.weights, a.weights)
	m, whole := a.pose.toPixels(), true
	along := m.apply(marks.Point{X: float64(a.pitch)})
	for row := 0; row < side*side; row += side {
		at := a.pose.at.Add(m.apply(a.offset(row)))
		for i := row; i < row+side; i++ {
			switch {
			case b.weights[i] == 0:
				b.values[i] = 0
			case b.surface.has(at):
				b.values[i] = b.surface.at(at)
			default:
				b.values[i], b.weights[i], whole = 0, 0, false
			}
			at = at.Add(along)
		}
	}
	weights := b.weights
	a.basis = a.columns
	if !all {
		a.basis = a.columns[:a.width(turns)]
	}
	a.detail(b, b.values)
	// The detail next to the border of the picture is not known either.
	if a.shaded && !whole {
		b.errors = resized(b.errors, len(weights))
		for i, missing := range a.blur(b, floats.SubTo(b.errors, a.weights, weights)) {
			if missing > 0 {
				weights[i] = 0
			}
		}
	}
	if a.trust != nil {
		b.spread = resized(b.spread, len(weights))
		weights = floats.MulTo(b.spread, weights, a.trust)
	}
	a.factor = a.normal
	if !whole || a.trust != nil {
		a.factor.factor(b, a.basis, weights, 0)
	}
	a.z, a.energy = a.factor.project(b, a.basis, weights, b.values)
}

// solve returns the coefficients of the columns. A motion that explains little beside what
// is left unexplained is damped, or a changing edge would slide along itself.
func (a *alignment) solve() vector {
	factor, z, n := a.factor, a.z, a.width(a.pose.freedom)
	gain := a.z[lookColumn] / a.factor[lookColumn][lookColumn]
	stiffness := math.Sqrt(0.03*a.excess()*a.z.explained(lookColumn, firstMotion)) / gain
	for i := firstMotion; i < n; i++ {
		lever := a.reach() / 2
		if a.motions[i-firstMotion].freedom == shifts {
			lever = 1
		}
		factor.penalise(&z, n, i, stiffness*lever)
	}
	return factor.solve(z, n)
}

// step moves the pose, and returns about how far the template's points went.
func (a *alignment) step(x vector, damping float64) (moved float64) {
	var shift marks.Point
	var turn float64
	var strain matrix
	for i, m := range a.motions {
		amount := -damping * x[firstMotion+i] / x[lookColumn]
		shift = shift.Add(m.shift.Scale(amount))
		if m.freedom == turns {
			turn = amount
		} else {
			floats.AddScaled(strain[:], amount, m.linear[:])
		}
	}
	moved = shift.Length() + (math.Abs(turn)+floats.Norm(strain[:], 2))*a.reach()/2
	share := 1 / max(1, moved/1.5)
	change := identity
	floats.AddScaled(change[:], share, strain[:])
	a.pose.at = a.pose.place(shift.Scale(share))
	a.pose = a.pose.reshaped(a.pose.shape.times(rotation(share * turn)).times(change))
	if !a.hasAngle() {
		a.pose = a.pose.turnedBy(-a.pose.turn)
	}
	return moved
}

func (a *alignment) plausible(start pose, reach float64) bool {
	most, least := a.pose.shape.stretches()
	growth, shrinkage := a.pose.shape.times(start.shape.inverse()).stretches()
	return distance(a.pose.at, start.at) <= reach && most < 5 && least > 0.2 && growth < 1.4 && shrinkage > 0.7
}

// residual is the energy that the fit leaves.
func (a *alignment) residual() float64 {
	return max(0, a.energy-a.z.explained(0, a.width(a.pose.freedom)))
}

func (a *alignment) misfit() float64 { return a.residual() / a.z.explained(lookColumn, firstMotion) }

// excess is the misfit that noise does not account for.
func (a *alignment) excess() float64 { return max(0, a.misfit()-1.5*a.grain) }

// free gives the pose more freedom if the frame demands it. A freedom that is not
// needed would only add noise to the position.
func (a *alignment) free(most freedom) bool {
	fitted, rigid, residual := a.width(a.pose.freedom), a.width(turns), a.residual()
	// Blur makes neighbouring points share their noise, so this is about four standard errors.
	significant := 80 * residual / a.area()
	switch strain := a.z.explained(rigid, len(a.columns)); {
	case a.pose.freedom < turns && most >= turns && a.z.explained(fitted, rigid) > significant:
		a.pose.freedom = turns
	case a.pose.freedom < deforms && most >= deforms && strain > max(0.6*residual, significant, 0.002*a.z.explained(lookColumn, firstMotion)):
		a.pose.freedom = deforms
	default:
		return false
	}
	return true
}

// reweigh sets the trust by Tukey's biweight, and reports whether it changed much.
func (a *alignment) reweigh(x vector) bool {
	b, n := a.b, len(a.weights)
	contrast := x[lookColumn] * x[lookColumn] * a.energyOfLook()
	if a.trust == nil && a.residual() < 0.1*contrast*a.area()/40 {
		return false
	}
	b.errors = append(b.errors[:0], b.values...)
	for i, column := range a.basis[:a.width(a.pose.freedom)] {
		floats.AddScaled(b.errors, -x[i], column)
	}
	for i, e := range b.errors {
		b.errors[i] = e * e
		if b.weights[i] == 0 {
			b.errors[i] = 0
		}
	}
	b.spread = resized(b.spread, n)
	a.smooth(b.errors, b.spread, 1)
	floats.Scale(1.0/9, b.errors)
	limit := max(16*a.typical(b.errors), 0.1*contrast)
	if floats.Max(b.errors) < limit/3 {
		changed := a.trust != nil
		a.trust = nil
		return changed
	}
	if a.trust == nil {
		a.trust = slices.Repeat([]float64{1}, n)
	}
	var change, whole float64
	for i, e := range b.errors {
		share := max(0, 1-e/limit)
		change += math.Abs(share*share-a.trust[i]) * a.sharpness[i]
		whole += a.sharpness[i]
		a.trust[i] = share * share
	}
	return change > 0.03*whole
}

// energyOfLook is the template's mean square contrast.
func (a *alignment) energyOfLook() float64 { return a.template.energy() / a.area() }

// typical returns a low quantile of the errors at the points that carry the position.
func (a *alignment) typical(errors []float64) float64 {
	// A float's exponent and leading bit sort it into bins of half an octave.
	const lowest, bins = 2 * (1023 - 20), 128
	var histogram [bins]float64
	for i := 0; i < len(errors); i += 2 {
		e := errors[i]
		histogram[max(0, min(bins-1, int(math.Float64bits(e)>>51)-lowest))] += a.b.weights[i] * a.sharpness[i]
	}
	left := 0.4 * floats.Sum(histogram[:])
	for bin, weight := range histogram {
		if left <= weight {
			low, high := math.Float64frombits(uint64(bin+lowest)<<51), math.Float64frombits(uint64(bin+lowest+1)<<51)
			return low + (high-low)*left/max(weight, 1e-300)
		}
		left -= weight
	}
	return 0
}

func (a *alignment) match() match {
	b := a.b
	m := match{pose: a.pose, trust: a.trust, core: a.misfit(), template: a.template, hasAngle: a.hasAngle(), radians: a.pose.turn}
	m.gain = a.z[lookColumn] / a.factor[lookColumn][lookColumn]
	if rigid := a.width(turns); a.pose.freedom == shifts && m.hasAngle {
		m.radians -= a.factor.solve(a.z, rigid)[rigid-1] / m.gain
	}
	sharp, inside := floats.Dot(a.weights, a.sharpness), floats.Dot(b.weights, a.sharpness)
	m.visible = 1
	z, energy := a.z, a.energy
	if a.trust != nil {
		m.visible = floats.Dot(floats.MulTo(b.spread, b.weights, a.trust), a.sharpness) / inside
		var plain cholesky
		plain.factor(b, a.basis[:firstMotion], b.weights, 0)
		z, energy = plain.project(b, a.basis[:firstMotion], b.weights, b.values)
	}
	m.quality = min(1, z[lookColumn]/math.Sqrt(max(1e-12, energy-z.explained(0, lookColumn))))
	// What is left of it in the picture must still hold it in every direction.
	for i := firstMotion; i < a.width(shifts); i++ {
		if a.factor[i][i] < 0.4*a.normal[i][i] || inside < sharp/3 {
			return match{}
		}
	}
	return m
}
