package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// A walk is a place in a plane's line.
type walk struct {
	// first is the index of the step's first sample.
	plane, first R
}

func newWalk() walk { return walk{Argument("p"), Result("MOVD ZR")} }

func field(of R, name string) R { return Result("MOVD %v", of.Field(name)) }

func (w walk) span() R { return Result("LSR $%d, %v", spanBits, w.first) }

// lanesIn returns the address of the step's lanes in a struct of arrays.
func (w walk) lanesIn(state R) R {
	return Result("ADD %v<<1, %v", Result("AND $%d, %v", 1<<spanBits-1, w.first), state)
}

// advance goes round the loop again unless the step reached end.
func (w walk) advance(end R) {
	Scalar("ADD $%d, %v", step, w.first)
	Scalar("CMP %v, %v", end, w.first)
	Branch("BLT", "step")
}

// inside returns all ones in the bytes of the samples before end.
func (w walk) inside(end R, laneNumbers V) V {
	left := Result("SUB %v, %v", w.first, end)
	Scalar("BIC %v->63, %v", left, left)
	Scalar("CMP $%d, %v", step, left)
	return CMHI(Spread(Result("CSINV LT, %v, ZR", left), B), laneNumbers)
}

func newLaneNumbers() V { return Constants(B, func(i int) int { return i }) }

func newGroupBits() V { return Constants(B, func(i int) int { return 1 << (i / 8) }) }

// skip gives class 0 to the groups whose bits are set in the skips.
func (w walk) skip(classes V, skips R, groupBits V) V {
	groups := Result("MOVBU (%v)(%v)", skips, w.span())
	Scalar("LSR %v, %v", Result("UBFX $3, %v, $3", w.first), groups)
	return BIC(classes, CMTST(Spread(groups, B), groupBits))
}

// joinBytes returns the words that have these low and high bytes.
func joinBytes(low, high V) Pair { return Pair{ZIP1(low, high).As(H), ZIP2(low, high).As(H)} }

func nextWords(line R) Pair { return Pair(LoadNext(line, H, 2)) }

// lineAt returns the address of a line, whose index in memory is stored at index.
func lineAt(memory R, index Mem) R { return Result("ADD %v<<1, %v", Result("MOVWU %v", index), memory) }

// A model has a cursor in each line of a site.
type model struct {
	walk
	taps            [tapCount]R
	probes          [probeCount]R
	samples, levels R
}

func newModel() model {
	m, site := model{walk: newWalk()}, Argument("at")
	memory := field(site, "site_memory")
	for i := range m.taps {
		m.taps[i] = lineAt(memory, site.Field("site_taps").Plus(4*i))
	}
	for i := range m.probes {
		m.probes[i] = lineAt(memory, site.Field("site_probes").Plus(4*i))
	}
	m.samples, m.levels = lineAt(memory, site.Field("site_samples")), lineAt(memory, site.Field("site_levels"))
	return m
}

func global(name string) R { return Result("MOVD $·%s(SB)", name) }

func (m model) classify() (activities Pair, classes V) {
	Comment("Classify")
	activities = nextWords(m.probes[probeCount-1])
	for probe := probeCount - 2; probe >= 0; probe-- {
		other := nextWords(m.probes[probe])
		activities = Each(func(h int) V { return URHADD(activities[h], other[h]) })
	}
	down := Spread(Result("NEG %v", field(m.plane, "plane_scale")), H)
	scaled := UQXTN(Each(func(h int) V { return USHL(activities[h], down) }))
	fine := TBL(scaled, Load(global("fineClasses").At(0), B))
	coarse := TBL(UMIN(USHR(scaled, 3), Constant(15, B)), Load(global("coarseClasses").At(0), B))
	return activities, UMAX(fine, coarse)
}

func (m model) storeLevels(activities, residuals Pair) {
	Comment("Update the levels")
	most := Constant(0xffff>>levelBits, H)
	levels := Each(func(h int) V { return URHADD(activities[h], SHL(UMIN(residuals[h], most), levelBits)) })
	StoreNext(m.levels, levels[:]...)
}

func (m model) predict() Pair {
	Comment("Predict")
	weights := Load(Result("ADD %v<<4, %v", m.span(), field(m.plane, "plane_weights")).At(0), H)
	sums, multiply := [2]Pair{NewSums(), NewSums()}, SMULL
	for t, line := range m.taps {
		for h, v := range nextWords(line) {
			multiply(sums[h], v, weights, t)
		}
		multiply = SMLAL
	}
	ceiling := Spread(Result("MOVH %v", m.plane.Field("plane_ceiling")), H)
	return Each(func(h int) V { return SMIN(SQRSHRN(sums[h], weightBits), ceiling) })
}
