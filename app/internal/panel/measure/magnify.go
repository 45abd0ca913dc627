//go:build !nogui

package measure

import (
	"context"
	"math"
	"slices"

	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/spectrum"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/player"
)

// flagVibrations puts a flag on each peak of a spectrum, which plays it magnified.
func (p *plot) flagVibrations() {
	if p.view.Plot() == nil {
		return
	}
	var flags []plotview.Flag
	for _, v := range p.figure.Vibrations {
		flag := plotview.Flag{X: v.Hz, Label: units.Significant(v.Hz, 4) + " Hz", Tip: "Play it magnified", Run: func() { p.magnify(v.Hz) }}
		if p.magnified.hz == v.Hz && p.isMagnifying() {
			flag.On, flag.Tip, flag.Run = true, "Stop magnifying", p.stopMagnifying
		}
		flags = append(flags, flag)
	}
	p.view.SetFlags(flags)
}

// toggleMagnifying begins with the strongest vibration.
func (p *plot) toggleMagnifying() {
	if p.hasMagnifier() {
		p.stopMagnifying()
	} else {
		p.magnify(p.figure.Vibrations[0].Hz)
	}
}

func (p *plot) hasMagnifier() bool {
	return slices.ContainsFunc(p.ws.Leader.Recipe().Filters, func(f recipe.Filter) bool { return magnifies(f) && !f.Off })
}

// A magnified vibration is the one that was last clicked.
type magnified struct {
	hz     float64
	filter recipe.Filter
	// waits says that it is to play as soon as its filter is applied.
	waits bool
}

func (p *plot) isMagnifying() bool {
	return slices.Contains(p.ws.Leader.Recipe().Filters, p.magnified.filter)
}

func magnifies(f recipe.Filter) bool { return f.Spec.Magnifies() }

func (p *plot) magnify(hz float64) {
	r, in := p.ws.Leader, p.first().Input
	p.ws.Background(func(context.Context, *workspace.Streams) func() {
		spec, _, err := spectrum.Magnifier(in, hz)
		return func() {
			if err != nil || !r.IsLeader() {
				p.complain(err)
				return
			}
			p.magnified = magnified{hz: hz, filter: recipe.Filter{Spec: spec}, waits: true}
			if p.isMagnifying() {
				p.playMagnified(r)
				return
			}
			p.Picture.UseTool(nil)
			r.Edit("Magnify", func(next *recipe.Recipe) {
				next.Filters = append(slices.DeleteFunc(next.Filters, magnifies), p.magnified.filter)
			})
		}
	})
}

// playMagnified loops at a speed at which the eye can follow each swing.
func (p *plot) playMagnified(r *workspace.Recording) {
	const swingsPerSecond, slowest = 2, 4
	if !p.magnified.waits || !p.isMagnifying() {
		return
	}
	p.magnified.waits = false
	p.ws.Player.SetRate(max(slowest, frame.Rate(math.Round(float64(r.Info().Rate)*swingsPerSecond/p.magnified.hz))))
	p.ws.Player.SetRepeat(player.Loop)
	p.ws.Player.Play()
	p.flagVibrations()
}

func (p *plot) stopMagnifying() {
	p.ws.Player.Pause()
	p.ws.Leader.Edit("Stop magnifying", func(next *recipe.Recipe) { next.Filters = slices.DeleteFunc(next.Filters, magnifies) })
}
