//go:build !nogui

package app

import (
	"slices"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/player"
)

// speeds are the steps of Faster and Slower, in recorded frames a second.
var speeds = []float64{0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 250, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7}

func (t *transport) addPlayActions() (play, backwards, loop *action) {
	w := t.w
	add := func(in group, a action) *action {
		a.group = in
		return w.addAction(a)
	}
	play = add(playDirection, action{label: "Play or pause", keys: []string{"Space"}, icon: look.Play, run: func() {
		if w.doc.player.State().Playing {
			t.pause()
		} else {
			t.play(false)
		}
	}})
	backwards = &action{label: "Play backwards", keys: []string{"J"}, icon: look.PlayBack,
		checked: func() bool { return w.doc.state.Playing && w.doc.state.Reverse },
		run: func() {
			if s := w.doc.player.State(); s.Playing && s.Reverse {
				t.pause()
			} else {
				t.play(true)
			}
		}}
	add(playDirection, action{label: "Play backwards, then faster", keys: backwards.keys, run: func() { t.shuttle(true) }})
	add(playDirection, action{label: "Pause", keys: []string{"K"}, run: t.pause})
	add(playDirection, action{label: "Play forwards, then faster", keys: []string{"L"}, run: func() { t.shuttle(false) }})

	add(playSpeed, action{label: "Faster", keys: []string{"Up"}, run: func() { t.setSpeed(t.nextSpeed(true)) }})
	add(playSpeed, action{label: "Slower", keys: []string{"Down"}, run: func() { t.setSpeed(t.nextSpeed(false)) }})
	t.realTime = add(playSpeed, action{label: "Real time", enabled: func() bool { return w.doc.info().Rate > 0 },
		checked: func() bool { return w.doc.state.Rate == float64(w.doc.info().Rate) },
		run:     func() { t.setSpeed(float64(w.doc.info().Rate)) }})
	t.otherSpeed = add(playSpeed, action{label: "Other speed…", run: t.askSpeed})

	loop = add(playRepeat, t.repeatAction("Loop", "R", look.Loop, player.Loop))
	t.pingPong = add(playRepeat, t.repeatAction("Back and forth", "Shift+R", look.PingPong, player.PingPong))
	t.everyFrame = add(playRepeat, action{label: "Show every frame", keys: []string{"E"},
		checked: func() bool { return w.doc.state.EveryFrame },
		run:     func() { w.doc.player.SetEveryFrame(!w.doc.player.State().EveryFrame) }})
	return play, backwards, loop
}

func (t *transport) repeatAction(label, key string, icon look.Icon, mode player.Repeat) action {
	w := t.w
	return action{label: label, keys: []string{key}, icon: icon, checked: func() bool { return w.doc.state.Repeat == mode },
		run: func() {
			if p := w.doc.player; p.State().Repeat == mode {
				p.SetRepeat(player.Once)
			} else {
				p.SetRepeat(mode)
			}
		}}
}

func (t *transport) play(reverse bool) {
	t.endShuttle()
	t.w.doc.player.SetReverse(reverse)
	t.w.doc.player.Play()
}

func (t *transport) pause() {
	t.w.doc.player.Pause()
	t.endShuttle()
}

// shuttle plays in a direction, or faster if it does already, until the next pause.
func (t *transport) shuttle(reverse bool) {
	s := t.w.doc.player.State()
	if !s.Playing || s.Reverse != reverse {
		t.play(reverse)
		return
	}
	if t.beforeShuttle == 0 {
		t.beforeShuttle = s.Rate
	}
	t.w.doc.player.SetRate(t.nextSpeed(true))
}

func (t *transport) endShuttle() {
	if t.beforeShuttle > 0 {
		t.setSpeed(t.beforeShuttle)
	}
}

func (t *transport) setSpeed(rate float64) {
	t.beforeShuttle = 0
	t.w.doc.player.SetRate(rate)
}

func (t *transport) nextSpeed(faster bool) float64 {
	i, exact := slices.BinarySearch(speeds, t.w.doc.player.State().Rate)
	if !faster {
		i--
	} else if exact {
		i++
	}
	return speeds[max(0, min(i, len(speeds)-1))]
}

func (t *transport) askSpeed() {
	now := units.Significant(t.w.doc.state.Rate, 6)
	t.w.askText("Playback speed", "Recorded frames to play each second.", now, "Set", func(text string) error {
		rate, err := parseRate(text)
		if err == nil {
			t.setSpeed(rate)
		}
		return err
	})
}

func (t *transport) showSpeeds() {
	var items []ui.MenuItem
	for _, rate := range []float64{1, 2, 5, 10, 15, 30, 60, 120, 500, 2000} {
		items = append(items, ui.MenuItem{Label: units.Significant(rate, 6) + " fps", Checked: rate == t.w.doc.state.Rate,
			Run: func() { t.w.do(&action{run: func() { t.setSpeed(rate) }}) }})
	}
	ui.ShowMenu(t.speed, append(items, ui.MenuItem{}, t.w.menuItem(t.realTime), t.w.menuItem(t.otherSpeed), ui.MenuItem{}, t.w.menuItem(t.everyFrame)))
}
