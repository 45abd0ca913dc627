package lensfit

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"example.org/jlx/internal/base/lens"
)

const lensTerms = 9

// change turns the solver's terms, which all move the picture's corner about equally, into parameters.
func (f *fit) change(terms []float64) (p lens.Parameters) {
	focal, slope := f.model.FY, f.diagonal()/2/f.model.FY
	r2 := slope * slope
	sizes := lens.Parameters{FX: focal, FY: focal, CX: f.diagonal(), CY: f.diagonal(), K1: 1 / r2, K2: 1 / (r2 * r2), K3: 1 / (r2 * r2 * r2), P1: 1 / slope, P2: 1 / slope}
	for i, term := range p.Terms() {
		*term = terms[i] * *sizes.Terms()[i]
	}
	return p
}

func (f *fit) movedModel(terms []float64) *lens.Model {
	m := f.model
	m.Parameters = m.Plus(1, f.change(terms))
	return &m
}

// equations are the normal equations JᵀJ·x = −Jᵀr of one view, with the lens's terms before the pose's.
type equations struct {
	normal mat.Dense
	right  mat.VecDense
}

func equationsOf(rows, terms int, noise float64, residuals func(out, terms []float64)) *equations {
	r, jacobian, e := mat.NewVecDense(rows, nil), mat.NewDense(rows, terms, nil), new(equations)
	origin := make([]float64, terms)
	residuals(r.RawVector().Data, origin)
	fd.Jacobian(jacobian, residuals, origin, &fd.JacobianSettings{OriginValue: r.RawVector().Data, Step: 1e-7})
	e.normal.Mul(jacobian.T(), jacobian)
	e.normal.Scale(1/(noise*noise), &e.normal)
	e.right.MulVec(jacobian.T(), r)
	e.right.ScaleVec(-1/(noise*noise), &e.right)
	return e
}

// A system is a fit's equations, near where it stands.
type system struct {
	priors *equations
	views  []*equations
}

func (f *fit) linearise() system {
	s := system{priors: equationsOf(lensTerms, lensTerms, 1, func(out, terms []float64) { f.priors(out, f.movedModel(terms)) })}
	for _, v := range f.views {
		s.views = append(s.views, equationsOf(2*len(v.corners), lensTerms+poseTerms, f.noise, func(out, terms []float64) {
			v.misses(out, f.movedModel(terms), v.pose.moved(terms[lensTerms:]))
		}))
	}
	return s
}

// A reduction is a system's equations for the lens alone. The step of pose i is then
// free[i] − coupling[i]·(the lens's step).
type reduction struct {
	normal   mat.Cholesky
	right    *mat.VecDense
	free     []mat.VecDense
	coupling []mat.Dense
}

// eliminatePoses takes the Schur complement, so that the work grows only in step with the views.
func (s system) eliminatePoses(damping float64) (r *reduction, solved bool) {
	const all = lensTerms + poseTerms
	r = &reduction{right: mat.VecDenseCopyOf(&s.priors.right), free: make([]mat.VecDense, len(s.views)), coupling: make([]mat.Dense, len(s.views))}
	normal := damped(&s.priors.normal, damping)
	for i, e := range s.views {
		whole := damped(&e.normal, damping)
		mixed, pose := whole.Slice(lensTerms, all, 0, lensTerms), whole.Slice(lensTerms, all, lensTerms, all)
		if r.coupling[i].Solve(pose, mixed) != nil || r.free[i].SolveVec(pose, e.right.SliceVec(lensTerms, all)) != nil {
			return nil, false
		}
		var absorbed mat.Dense
		absorbed.Mul(mixed.T(), &r.coupling[i])
		normal.Add(normal, whole.Slice(0, lensTerms, 0, lensTerms))
		normal.Sub(normal, &absorbed)
		var pulled mat.VecDense
		pulled.MulVec(mixed.T(), &r.free[i])
		r.right.AddVec(r.right, e.right.SliceVec(0, lensTerms))
		r.right.SubVec(r.right, &pulled)
	}
	return r, r.normal.Factorize(mat.NewSymDense(lensTerms, normal.RawMatrix().Data))
}

func damped(normal *mat.Dense, damping float64) *mat.Dense {
	m := mat.DenseCopyOf(normal)
	for i := range m.RawMatrix().Rows {
		m.Set(i, i, m.At(i, i)*(1+damping))
	}
	return m
}

// stepped returns the fit after one damped step, or nil.
func (f *fit) stepped(s system, damping float64) *fit {
	var step mat.VecDense
	r, solved := s.eliminatePoses(damping)
	if !solved || r.normal.SolveVecTo(&step, r.right) != nil {
		return nil
	}
	next := *f
	next.model, next.views = *f.movedModel(step.RawVector().Data), slices.Clone(f.views)
	for i := range next.views {
		var move mat.VecDense
		move.MulVec(&r.coupling[i], &step)
		move.SubVec(&r.free[i], &move)
		next.views[i].pose = f.views[i].pose.moved(move.RawVector().Data)
	}
	return &next
}

// minimise is the method of Levenberg and Marquardt.
func (f *fit) minimise(ctx context.Context) {
	const mostSteps, leastDamping, mostDamping, settled = 60, 1e-12, 1e6, 1e-3
	damping, cost := 1e-3, f.cost()
	for step := 0; step < mostSteps && ctx.Err() == nil; step++ {
		s, before := f.linearise(), cost
		for ; damping < mostDamping; damping *= 10 {
			if next := f.stepped(s, damping); next != nil && next.cost() < cost {
				*f, cost = *next, next.cost()
				break
			}
		}
		if !(before-cost > settled) {
			return
		}
		damping = max(damping/10, leastDamping)
	}
}
