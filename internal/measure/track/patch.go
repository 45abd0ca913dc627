package track

import (
	"example.org/jlx/frame"
)

// A patch recognises a feature by its first look for as long as that serves, so that
// errors do not add up. Otherwise it uses a recent look, and returns to the first when it can.
type patch struct {
	window        window
	first, recent *template
	most          freedom
	// trust is that of the last match, with which the next begins.
	trust []float64
	// noise is the misfit that noise alone gives.
	noise              float64
	misfit, core, gain habit
	// covered is that of the last match, and fresh says that recent was taken from it.
	covered, fresh bool
	// frozen keeps it from taking a new look.
	frozen bool
}

func newPatch(t texture, most freedom) *patch {
	noise := t.misfit()
	t.grain = noise
	return &patch{window: t.asked, first: t.template, recent: t.template, most: most, noise: noise,
		misfit: habit{mean: noise}, core: habit{mean: noise}, gain: habit{mean: 1}}
}

func (p *patch) templates() []*template {
	if p.recent == p.first {
		return []*template{p.first}
	}
	return []*template{p.recent, p.first}
}

func (p *patch) fit(b *workbench, f *frame.Frame, guess pose) match {
	m := p.judge(p.recent.align(b, f, guess, p.trust, p.most))
	if m.grade == unlike && p.trust != nil {
		if afresh := p.judge(p.recent.align(b, f, guess, nil, p.most)); afresh.beats(m) {
			m = afresh
		}
	}
	if m.grade == unlike && p.recent != p.first {
		if again := p.judge(p.first.align(b, f, guess, nil, p.most)); !p.isStale(again) {
			return again
		}
	}
	return m
}

// dimming is how much more noise weighs in a match, for the light being weaker than usual.
func (p *patch) dimming(m match) float64 {
	ratio := max(1, min(4, p.gain.mean/m.gain))
	return ratio * ratio
}

func (p *patch) isStale(m match) bool {
	return m.quality <= 0 || m.misfit() > 2*p.noise*p.dimming(m)+0.25
}

func (p *patch) judge(m match) match {
	left := min(1, m.gain/max(0.5, m.quality)/p.gain.mean)
	if m.template == nil || left < 0.125 {
		return m
	}
	dimmed := p.noise * (p.dimming(m) - 1)
	usual, core := p.misfit.mean+dimmed, p.core.mean+dimmed
	m.changed = m.template != p.first
	m.covered = !m.changed && m.trust != nil && m.core <= 2*core+0.005 && m.misfit() > 4*m.core+0.02 && m.core < 0.015+2*p.noise
	switch {
	case m.covered && m.visible > 0.5 && left > 0.7:
		m.grade = likely
		if m.misfit() <= 1.4*usual+0.04 {
			m.grade = sure
		}
	case m.quality < chanceQuality(m.template):
	case m.misfit() <= 1.4*usual+0.04:
		m.grade = sure
	// A feature may fade, or change its shape. One that does both is going behind something.
	case !p.covered && m.misfit() <= 2*usual+1.2*left*left*left, m.misfit() <= 2*usual+0.1:
		m.grade = likely
	}
	return m
}

func (p *patch) learn(b *workbench, f *frame.Frame, m match) match {
	p.fresh, p.recent, p.trust = false, m.template, m.trust
	outdated := p.isStale(m)
	if !m.covered {
		p.misfit.add(min(m.misfit(), 2*p.noise+0.2))
		p.core.add(m.core)
		p.gain.add(m.gain / m.quality)
	}
	if m.template != p.first {
		again := p.first.align(b, f, m.pose, nil, p.most)
		switch apart := distance(again.at, m.at); {
		case !p.isStale(again):
			again.grade = m.grade
			m, outdated = again, false
			p.recent, p.trust, p.gain.mean = p.first, m.trust, m.gain/m.quality
		// A first look that has grown poor still holds the place, and the recent one must follow it.
		case (again.quality > 0.6 || again.core < 0.3 && again.template != nil) && apart < 1.5:
			m.pose, m.radians, m.quality, outdated = again.pose, again.radians, again.quality, outdated || apart > 0.5
		default:
			m.adrift = true
		}
	}
	p.covered = m.covered
	if outdated && !m.covered {
		p.renew(b, f, m)
		m.changed = true
	}
	return m
}

func (p *patch) refresh(b *workbench, f *frame.Frame, last match) bool {
	if p.fresh || p.covered || last.misfit() < 2*p.noise+0.05 {
		return false
	}
	p.renew(b, f, last)
	return p.fresh
}

func (p *patch) revert(usual state) {
	p.trust, p.covered = nil, false
	if !usual.changed {
		p.recent, p.fresh = p.first, false
		p.misfit.mean, p.core.mean = max(p.noise, usual.misfit), min(p.core.mean, max(p.noise, usual.misfit))
	}
}

// renew takes the look of a match, if it still shows every shift that the first one did.
func (p *patch) renew(b *workbench, f *frame.Frame, m match) {
	if p.frozen {
		return
	}
	t, slopes := newTemplate(b, f, m.pose, p.window)
	if !p.first.isEdge() && t.weak/t.strong < min(0.01, p.first.weak/p.first.strong/2) {
		return
	}
	t.grain = p.noise
	t.keep(0)
	for _, motion := range p.first.motions {
		t.add(b, motion, slopes)
	}
	p.recent, p.trust, p.gain.mean, p.fresh = t, nil, 1, true
}
