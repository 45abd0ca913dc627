//go:build !nogui

package transport

import (
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/rate"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/player"
)

// speeds are the steps of Faster and Slower, in recorded frames a second.
var speeds = []frame.Rate{0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 250, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7}

func (t *Transport) addPlayActions() (play, backwards, loop *action.Action) {
	add := func(in action.Group, a action.Action) *action.Action {
		a.Group = in
		return t.actions.Add(a)
	}
	play = add(action.PlayDirection, action.Action{Label: "Play or pause", Keys: []string{"Space"}, Icon: look.Play, Run: func() {
		if t.ws.Player.State().Playing {
			t.pause()
		} else {
			t.play(false)
		}
	}})
	backwards = &action.Action{Label: "Play backwards", Keys: []string{"J"}, Icon: look.PlayBack,
		Checked: func() bool { return t.ws.State.Playing && t.ws.State.Reverse },
		Run: func() {
			if s := t.ws.Player.State(); s.Playing && s.Reverse {
				t.pause()
			} else {
				t.play(true)
			}
		}}
	add(action.PlayDirection, action.Action{Label: "Play backwards, then faster", Keys: backwards.Keys, Run: func() { t.shuttle(true) }})
	add(action.PlayDirection, action.Action{Label: "Pause", Keys: []string{"K"}, Run: t.pause})
	add(action.PlayDirection, action.Action{Label: "Play forwards, then faster", Keys: []string{"L"}, Run: func() { t.shuttle(false) }})

	add(action.PlaySpeed, action.Action{Label: "Faster", Keys: []string{"Up"}, Run: func() { t.setSpeed(t.nextSpeed(true)) }})
	add(action.PlaySpeed, action.Action{Label: "Slower", Keys: []string{"Down"}, Run: func() { t.setSpeed(t.nextSpeed(false)) }})
	t.realTime = add(action.PlaySpeed, action.Action{Label: "Real time", Enabled: func() bool { return t.ws.Leader.Info().Rate > 0 },
		Checked: func() bool { return t.ws.State.Rate == t.ws.Leader.Info().Rate },
		Run:     func() { t.setSpeed(t.ws.Leader.Info().Rate) }})
	t.otherSpeed = add(action.PlaySpeed, action.Action{Label: "Other speed…", Run: t.askSpeed})

	loop = add(action.PlayRepeat, t.repeatAction("Loop", "R", look.Loop, player.Loop))
	t.pingPong = add(action.PlayRepeat, t.repeatAction("Back and forth", "Shift+R", look.PingPong, player.PingPong))
	t.everyFrame = add(action.PlayRepeat, action.Action{Label: "Show every frame", Keys: []string{"E"},
		Checked: func() bool { return t.ws.State.EveryFrame },
		Run:     func() { t.ws.Player.SetEveryFrame(!t.ws.Player.State().EveryFrame) }})
	return play, backwards, loop
}

func (t *Transport) repeatAction(label, key string, icon look.Icon, mode player.Repeat) action.Action {
	return action.Action{Label: label, Keys: []string{key}, Icon: icon, Checked: func() bool { return t.ws.State.Repeat == mode },
		Run: func() {
			if p := t.ws.Player; p.State().Repeat == mode {
				p.SetRepeat(player.Once)
			} else {
				p.SetRepeat(mode)
			}
		}}
}

func (t *Transport) play(reverse bool) {
	t.endShuttle()
	t.ws.Player.SetReverse(reverse)
	t.ws.Player.Play()
}

func (t *Transport) pause() {
	t.ws.Player.Pause()
	t.endShuttle()
}

// shuttle plays in a direction, or faster if it does already, until the next pause.
func (t *Transport) shuttle(reverse bool) {
	s := t.ws.Player.State()
	if !s.Playing || s.Reverse != reverse {
		t.play(reverse)
		return
	}
	if t.beforeShuttle == 0 {
		t.beforeShuttle = s.Rate
	}
	t.ws.Player.SetRate(t.nextSpeed(true))
}

func (t *Transport) endShuttle() {
	if t.beforeShuttle > 0 {
		t.setSpeed(t.beforeShuttle)
	}
}

func (t *Transport) setSpeed(rate frame.Rate) {
	t.beforeShuttle = 0
	t.ws.Player.SetRate(rate)
}

func (t *Transport) nextSpeed(faster bool) frame.Rate {
	i, exact := slices.BinarySearch(speeds, t.ws.Player.State().Rate)
	if !faster {
		i--
	} else if exact {
		i++
	}
	return speeds[max(0, min(i, len(speeds)-1))]
}

func (t *Transport) askSpeed() {
	now := units.Significant(float64(t.ws.State.Rate), 6)
	t.dialogs.AskText("Playback speed", "Recorded frames to play each second.", now, "Set", func(text string) error {
		speed, err := rate.Parse(text)
		if err == nil {
			t.setSpeed(speed)
		}
		return err
	})
}

func (t *Transport) showSpeeds() {
	var items []ui.MenuItem
	for _, rate := range []frame.Rate{1, 2, 5, 10, 15, 30, 60, 120, 500, 2000} {
		items = append(items, ui.MenuItem{Label: units.Significant(float64(rate), 6) + " fps", Checked: rate == t.ws.State.Rate,
			Run: func() { t.actions.Do(&action.Action{Run: func() { t.setSpeed(rate) }}) }})
	}
	ui.ShowMenu(t.speed, append(items, ui.MenuItem{}, t.actions.MenuItem(t.realTime), t.actions.MenuItem(t.otherSpeed), ui.MenuItem{}, t.actions.MenuItem(t.everyFrame)))
}
