package lensfit

import (
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/workspace/marks"
)

// A fit is a model and the poses that go with it.
type fit struct {
	model  lens.Model
	views  []view
	aspect float64
	// noise is the standard error of a corner along each axis, which weighs the corners against the priors.
	noise    float64
	outliers int
}

var errNoFit = errors.New("no lens explains the corners that were found: record a flat checkerboard with square squares, and keep zoom and focus fixed")

// bestFit returns the model that suits the views best, less their outliers.
func bestFit(ctx context.Context, info *frame.Info, views []view) (*fit, error) {
	// worstFit is in squares. A pattern that only resembles a checkerboard misses by more.
	const mostRounds, worstFit = 4, 0.03
	f := eitherFit(ctx, info, views)
	if f == nil {
		return nil, cmp.Or(ctx.Err(), errNoFit)
	}
	for round := 0; round < mostRounds && f.dropOutliers() && len(f.views) > 0; round++ {
		f.settle(ctx)
	}
	// Outliers hide which kind of lens fits better.
	if outliers := f.outliers; outliers > 0 {
		f = cmp.Or(eitherFit(ctx, info, f.views), f)
		f.outliers = outliers
	}
	if len(f.views) == 0 || !f.finish() || f.model.Residual > worstFit*f.usualSquare() || f.model.Validate() != nil {
		return nil, cmp.Or(ctx.Err(), errNoFit)
	}
	return f, ctx.Err()
}

// eitherFit tries an ordinary lens and a fisheye, and returns the better or nil.
func eitherFit(ctx context.Context, info *frame.Info, views []view) *fit {
	// clearly is a difference of χ² that chance does not give.
	const clearly = 10
	ordinary, fisheye := firstFit(ctx, info, views, false), firstFit(ctx, info, views, true)
	if ordinary == nil || fisheye == nil {
		return cmp.Or(ordinary, fisheye)
	}
	alike := *fisheye
	alike.noise = ordinary.noise
	if gain := ordinary.cost() - alike.cost(); gain > clearly || gain > -clearly && !coversPicture(&ordinary.model) {
		return fisheye
	}
	return ordinary
}

// firstFit starts from a wide, a normal and a long lens, and returns the best or nil.
func firstFit(ctx context.Context, info *frame.Info, views []view, fisheye bool) (best *fit) {
	for _, diagonals := range []float64{0.4, 1, 4} {
		f := &fit{model: lens.Model{Width: info.Width, Height: info.Height, Fisheye: fisheye}, aspect: info.Aspect(), noise: 0.5}
		focal := diagonals * f.diagonal()
		f.model.Parameters = lens.Parameters{FX: focal / f.aspect, FY: focal, CX: f.middle().X, CY: f.middle().Y}
		for _, v := range views {
			if p, found := v.roughPose(&f.model); found {
				f.views = append(f.views, view{v.corners, p})
			}
		}
		if len(f.views) == 0 || len(f.views) < len(views) {
			continue
		}
		f.minimise(ctx)
		if cost := f.cost(); cost < math.Inf(1) && (best == nil || cost < best.cost()) {
			best = f
		}
	}
	if best != nil {
		best.settle(ctx)
	}
	return best
}

func (f *fit) middle() marks.Point {
	return marks.Point{X: float64(f.model.Width-1) / 2, Y: float64(f.model.Height-1) / 2}
}

// diagonal is the picture's, in heights of a pixel.
func (f *fit) diagonal() float64 { return 2 * f.middle().Stretch(f.aspect).Length() }

func (f *fit) corners() (n int) {
	for _, v := range f.views {
		n += len(v.corners)
	}
	return n
}

// usualSquare returns the mean distance between neighbouring corners, in pixels.
func (f *fit) usualSquare() float64 {
	var sum, count float64
	for _, v := range f.views {
		for i, c := range v.corners[1:] {
			if before := v.corners[i]; c.cell == before.cell.Add(image.Pt(1, 0)) {
				sum, count = sum+c.seen.Sub(before.seen).Length(), count+1
			}
		}
	}
	return sum / count
}

// priors fills out with how far each term is from what lenses usually have, in standard
// deviations. They are wide, and decide only what the views leave open: the focal length
// if the board always faces the camera, or the distortion where it never was.
func (f *fit) priors(out []float64, m *lens.Model) {
	corner := f.diagonal() / 2 / m.FY
	r2 := corner * corner
	copy(out, []float64{
		math.Log(m.FY/f.diagonal()) / 1.5, (m.FX*f.aspect/m.FY - 1) / 0.005,
		(m.CX - f.middle().X) * f.aspect / (0.05 * f.diagonal()), (m.CY - f.middle().Y) / (0.05 * f.diagonal()),
		m.K1 * r2 / 0.5, m.K2 * r2 * r2 / 0.15, m.K3 * r2 * r2 * r2 / 0.04,
		m.P1 * corner / 0.003, m.P2 * corner / 0.003,
	})
}

func (f *fit) squares() (sum float64) {
	for _, v := range f.views {
		for _, c := range v.corners {
			miss := v.pose.miss(&f.model, c)
			sum += miss.Dot(miss)
		}
	}
	return sum
}

// cost is χ².
func (f *fit) cost() float64 {
	priors := mat.NewVecDense(lensTerms, nil)
	f.priors(priors.RawVector().Data, &f.model)
	return f.squares()/(f.noise*f.noise) + mat.Dot(priors, priors)
}

// settle fits with the noise that the corners turn out to have.
func (f *fit) settle(ctx context.Context) {
	const leastNoise = 0.01
	for range 2 {
		freedom := 2*f.corners() - poseTerms*len(f.views) - lensTerms
		f.noise = max(leastNoise, math.Sqrt(f.squares()/float64(freedom)*f.dependence()))
		f.minimise(ctx)
	}
}

// dependence returns how many corners are worth one with an error of its own. A board
// that is not quite flat moves neighbours alike.
func (f *fit) dependence() float64 {
	const mostCorrelation = 0.9
	var products, squares float64
	for _, v := range f.views {
		misses := map[image.Point]marks.Point{}
		for _, c := range v.corners {
			miss := v.pose.miss(&f.model, c)
			misses[c.cell] = miss
			for _, before := range []image.Point{{X: -1}, {Y: -1}} {
				if other, has := misses[c.cell.Add(before)]; has {
					products, squares = products+miss.Dot(other), squares+(miss.Dot(miss)+other.Dot(other))/2
				}
			}
		}
	}
	if products <= 0 {
		return 1
	}
	// That of a first-order autoregression, along the rows and again along the columns.
	correlation := min(products/squares, mostCorrelation)
	return math.Pow((1+correlation)/(1-correlation), 2)
}

// dropOutliers removes the corners that miss by far more than most, and any view that
// this leaves too small. It reports whether there were any.
func (f *fit) dropOutliers() bool {
	const timesMedian, alwaysGood = 6, 0.5
	var misses []float64
	for _, v := range f.views {
		for _, c := range v.corners {
			misses = append(misses, v.pose.miss(&f.model, c).Length())
		}
	}
	slices.Sort(misses)
	// The worst go first, since they drag good corners of their view along.
	limit := max(alwaysGood, timesMedian*misses[len(misses)/2], misses[len(misses)-1]/3)
	for i, v := range f.views {
		f.views[i].corners = slices.DeleteFunc(slices.Clone(v.corners), func(c corner) bool { return v.pose.miss(&f.model, c).Length() > limit })
	}
	f.views = slices.DeleteFunc(f.views, func(v view) bool { return len(v.corners) < leastCorners })
	f.outliers += len(misses) - f.corners()
	return f.corners() < len(misses)
}

// finish gives the model its residual and errors, and reports whether it has any.
func (f *fit) finish() bool {
	f.model.Views, f.model.Residual = len(f.views), math.Sqrt(f.squares()/float64(f.corners()))
	reduced, solved := f.linearise().eliminatePoses(0)
	if !solved {
		return false
	}
	// If the inverse of the covariance is UᵀU, the columns of U⁻¹ are independent errors.
	var u, columns mat.TriDense
	reduced.normal.UTo(&u)
	if columns.InverseTri(&u) != nil {
		return false
	}
	for j := range lensTerms {
		f.model.Errors = append(f.model.Errors, f.change(mat.Col(nil, j, &columns)))
	}
	return true
}
