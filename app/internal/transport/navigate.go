//go:build !nogui

package transport

import (
	"fmt"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
)

// goActions are those that the transport has buttons for.
type goActions struct{ first, back, on, last, trigger, place, markIn, markOut *action.Action }

func (t *Transport) addGoActions() (g goActions) {
	add := func(in action.Group, a action.Action) *action.Action {
		a.Group = in
		return t.actions.Add(a)
	}
	step := func(label string, frames int, icon look.Icon, keys ...string) *action.Action {
		return add(action.GoSteps, action.Action{Label: label, Keys: keys, Icon: icon, Run: func() { t.ws.Player.Step(frames) }})
	}
	g.back = step("Previous frame", -1, look.StepBack, "Left", ",")
	g.on = step("Next frame", 1, look.StepOn, "Right", ".")
	step("Back 10", -10, "", "Shift+Left", "Shift+,")
	step("Forward 10", 10, "", "Shift+Right", "Shift+.")
	step("Back 100", -100, "", "Ctrl+Left", "Ctrl+,")
	step("Forward 100", 100, "", "Ctrl+Right", "Ctrl+.")

	g.first = add(action.GoPlaces, action.Action{Label: "First frame", Keys: []string{"Home"}, Icon: look.First, Run: func() { t.ws.GoTo(0) }})
	g.last = add(action.GoPlaces, action.Action{Label: "Last frame", Keys: []string{"End"}, Icon: look.Last, Run: func() { t.ws.GoTo(t.ws.Leader.Info().Frames - 1) }})
	g.trigger = add(action.GoPlaces, action.Action{Label: "Trigger", Keys: []string{"T"}, Icon: look.Trigger, Run: func() { t.ws.GoToTrigger() }})
	g.place = add(action.GoPlaces, action.Action{Label: "Frame or time…", Keys: []string{"Ctrl+G"}, Run: func() { t.askPlace() }})

	hasRange := func() bool { return !t.ws.Leader.Recipe().Frames.IsZero() }
	add(action.GoRange, action.Action{Label: "In point", Keys: []string{"Shift+I"}, Enabled: hasRange, Run: func() { t.ws.GoTo(t.ws.Leader.Marked().First) }})
	add(action.GoRange, action.Action{Label: "Out point", Keys: []string{"Shift+O"}, Enabled: hasRange, Run: func() { t.ws.GoTo(t.ws.Leader.Marked().Last) }})
	g.markIn = t.actions.Add(action.Action{Label: "Set the in point", Group: action.EditRange, Keys: []string{"I"}, Icon: look.MarkIn, Run: func() { t.ws.MarkIn() }})
	g.markOut = t.actions.Add(action.Action{Label: "Set the out point", Group: action.EditRange, Keys: []string{"O"}, Icon: look.MarkOut, Run: func() { t.ws.MarkOut() }})
	t.actions.Add(action.Action{Label: "Clear the in and out points", Group: action.EditRange, Keys: []string{"X"}, Enabled: hasRange,
		Run: func() { t.ws.Leader.Mark(t.ws.Leader.Info().All()) }})
	return g
}

func (t *Transport) askPlace() {
	leader := t.ws.Leader
	info, last := leader.Info(), leader.Info().Frames-1
	note := fmt.Sprintf("A frame from %d to %d", info.Number(0), info.Number(last))
	if start, timed := info.Time(0); timed {
		end, _ := info.Time(last)
		note += fmt.Sprintf(", or a time with its unit, from %s to %s", leader.Clock().Format(start), leader.Clock().Format(end))
	}
	t.dialogs.AskText("Go to frame or time", note+".", fmt.Sprint(info.Number(t.ws.Playhead())), "Go", t.ws.GoToPlace)
}
