//go:build !nogui

package app

import (
	"fmt"
	"strconv"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// goActions are those that the transport has buttons for.
type goActions struct{ first, back, on, last, trigger, place, markIn, markOut *action }

func (w *window) addGoActions() (g goActions) {
	add := func(in group, a action) *action {
		a.group = in
		return w.addAction(a)
	}
	step := func(label string, frames int, icon look.Icon, keys ...string) *action {
		return add(goSteps, action{label: label, keys: keys, icon: icon, run: func() { w.doc.player.Step(frames) }})
	}
	g.back = step("Previous frame", -1, look.StepBack, "Left", ",")
	g.on = step("Next frame", 1, look.StepOn, "Right", ".")
	step("Back 10", -10, "", "Shift+Left", "Shift+,")
	step("Forward 10", 10, "", "Shift+Right", "Shift+.")
	step("Back 100", -100, "", "Ctrl+Left", "Ctrl+,")
	step("Forward 100", 100, "", "Ctrl+Right", "Ctrl+.")

	g.first = add(goPlaces, action{label: "First frame", keys: []string{"Home"}, icon: look.First, run: func() { w.doc.goTo(0) }})
	g.last = add(goPlaces, action{label: "Last frame", keys: []string{"End"}, icon: look.Last, run: func() { w.doc.goTo(w.doc.info().Frames - 1) }})
	g.trigger = add(goPlaces, action{label: "Trigger", keys: []string{"T"}, icon: look.Trigger, run: func() { w.doc.goToTrigger() }})
	g.place = add(goPlaces, action{label: "Frame or time…", keys: []string{"Ctrl+G"}, run: func() { w.doc.askPlace() }})

	hasRange := func() bool { return !w.doc.recipe.Frames.IsZero() }
	add(goRange, action{label: "In point", keys: []string{"Shift+I"}, enabled: hasRange, run: func() { w.doc.goTo(w.doc.marked().First) }})
	add(goRange, action{label: "Out point", keys: []string{"Shift+O"}, enabled: hasRange, run: func() { w.doc.goTo(w.doc.marked().Last) }})
	g.markIn = w.addAction(action{label: "Set the in point", group: editRange, keys: []string{"I"}, icon: look.MarkIn, run: func() { w.doc.markIn() }})
	g.markOut = w.addAction(action{label: "Set the out point", group: editRange, keys: []string{"O"}, icon: look.MarkOut, run: func() { w.doc.markOut() }})
	w.addAction(action{label: "Clear the in and out points", group: editRange, keys: []string{"X"}, enabled: hasRange,
		run: func() { w.doc.mark(w.doc.info().All()) }})
	return g
}

// goTo pauses at a frame.
func (d *document) goTo(index int) {
	d.player.Pause()
	d.player.Seek(index)
}

// playhead is the frame on screen, or the one that keys already pressed lead to.
func (d *document) playhead() int {
	if s := d.player.State(); !s.Playing {
		return s.Target
	}
	return d.shown.index
}

func (d *document) markIn() {
	r := d.marked()
	r.First = d.playhead()
	if r.Last < r.First {
		r.Last = d.info().Frames - 1
	}
	d.mark(r)
}

func (d *document) markOut() {
	r := d.marked()
	r.Last = d.playhead()
	if r.Last < r.First {
		r.First = 0
	}
	d.mark(r)
}

func (d *document) goToTrigger() {
	index, found := d.trigger()
	switch {
	case found:
		d.goTo(index)
	case d.info().Triggered:
		d.goTo(min(index, d.info().Frames-1))
		d.w.notify("The trigger is outside the recording. This frame is the nearest.")
	default:
		d.w.notify("This recording has no trigger.")
	}
}

func (d *document) askPlace() {
	info, last := d.info(), d.info().Frames-1
	note := fmt.Sprintf("A frame from %d to %d", info.Number(0), info.Number(last))
	if start, timed := info.Time(0); timed {
		end, _ := info.Time(last)
		note += fmt.Sprintf(", or a time with its unit, from %s to %s", d.clock.Format(start), d.clock.Format(end))
	}
	d.w.askText("Go to frame or time", note+".", fmt.Sprint(info.Number(d.playhead())), "Go", func(text string) error {
		index, err := units.ParsePlace(info, text)
		if err == nil {
			d.goTo(index)
		}
		return err
	})
}

// appendPlace writes a frame's number and, if it is known, its time.
func appendPlace(text []byte, info *frame.Info, clock units.Clock, index int) []byte {
	text = strconv.AppendInt(text, int64(info.Number(index)), 10)
	if t, timed := info.Time(index); timed {
		text = clock.Append(append(text, "  ·  "...), t)
	}
	return text
}
