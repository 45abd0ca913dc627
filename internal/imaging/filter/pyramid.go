package filter

// Evidence is what some pixels say of their step s: the normal equations
// [xx xy; xy yy]·s = pull, and the sum of squares that those leave unexplained.
type evidence struct {
	xx, xy, yy    float64
	pull          place
	noise, pixels float64
}

func (e evidence) plus(f evidence, weight float64) evidence {
	return evidence{
		e.xx + weight*f.xx, e.xy + weight*f.xy, e.yy + weight*f.yy,
		e.pull + scaled(f.pull, weight), e.noise + weight*f.noise, e.pixels + weight*f.pixels,
	}
}

// solve returns the step, given a belief in another of some firmness.
func (e evidence) solve(firmness float64, belief place) place {
	xx, yy, pull := e.xx+firmness, e.yy+firmness, e.pull+scaled(belief, firmness)
	return scaled(complex(yy*real(pull)-e.xy*imag(pull), xx*imag(pull)-e.xy*real(pull)), 1/(xx*yy-e.xy*e.xy))
}

// A pyramid finds each cell's step from coarse to fine. A cell that shows nothing, or
// only a straight edge, takes what it cannot tell from its surroundings; so the
// plain inside of a part moves with its outline.
type pyramid struct {
	columns, rows int
	cells, sums   []evidence
	steps         []place
	coarser       *pyramid
}

// reset returns the cells, for the caller to fill.
func (p *pyramid) reset(columns, rows int) []evidence {
	p.columns, p.rows, p.cells = columns, rows, sized(p.cells, columns*rows)
	clear(p.cells)
	return p.cells
}

// solve returns the step at each cell's top left corner, from the four cells round it.
func (p *pyramid) solve() []place { return p.solveWith(1, 0) }

// solveWith adds so much of the evidence before and after each cell to its own.
func (p *pyramid) solveWith(before, after float64) []place {
	// A cell is believed to move as its surroundings do, as firmly as if so many
	// pixels with slopes of the size of their noise had shown it.
	const beliefPixels = 256
	p.steps = sized(p.steps, len(p.cells))
	p.guess()
	p.smooth(before, after)
	for i, e := range p.cells {
		if e.pixels > 0 {
			// Without noise, rounding errors alone would move a straight edge along itself.
			p.steps[i] = e.solve(beliefPixels*e.noise/e.pixels+1e-3*(e.xx+e.yy), p.steps[i])
		}
	}
	return p.steps
}

// guess sets the steps to those of a grid of half the size.
func (p *pyramid) guess() {
	if len(p.cells) == 1 {
		p.steps[0] = 0
		return
	}
	if p.coarser == nil {
		p.coarser = new(pyramid)
	}
	c := p.coarser
	c.reset((p.columns+1)/2, (p.rows+1)/2)
	for y := range p.rows {
		for x, e := range p.cells[y*p.columns:][:p.columns] {
			block := &c.cells[y/2*c.columns+x/2]
			*block = block.plus(e, 1)
		}
	}
	coarse := c.solveWith(0.5, 0.5)
	beside := func(i, n int) int { return max(0, min(i/2+i%2*2-1, n-1)) }
	for y := range p.rows {
		near, far := coarse[y/2*c.columns:], coarse[beside(y, c.rows)*c.columns:]
		for x := range p.columns {
			other := beside(x, c.columns)
			p.steps[y*p.columns+x] = scaled(near[x/2], 9.0/16) + scaled(near[other]+far[x/2], 3.0/16) + scaled(far[other], 1.0/16)
		}
	}
}

// smooth adds the neighbours' evidence, across and then down.
func (p *pyramid) smooth(before, after float64) {
	p.sums = sized(p.sums, len(p.cells))
	for y := range p.rows {
		addNeighbours(p.sums[y*p.columns:][:p.columns], p.cells[y*p.columns:][:p.columns], 1, before, after)
	}
	addNeighbours(p.cells, p.sums, p.columns, before, after)
}

func addNeighbours(out, in []evidence, apart int, before, after float64) {
	for i, e := range in {
		if i >= apart {
			e = e.plus(in[i-apart], before)
		}
		if i+apart < len(in) {
			e = e.plus(in[i+apart], after)
		}
		out[i] = e
	}
}
