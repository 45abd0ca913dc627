//go:build !nogui

package app

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/player"
)

// smallDemo has frames -55 to 444, at 2500 a second.
const smallDemo = "gen:demo,size=64x48"

func TestKeysMoveThePlayhead(t *testing.T) {
	r := newRig(t, smallDemo)
	r.expectFrame(-55)
	for _, c := range []struct {
		keys string
		want frame.Number
	}{
		{"Left", -55},
		{"Right Right . Left ,", -54},
		{"Shift+Right Shift+. Shift+Left", -44},
		{"Ctrl+Right Ctrl+. Ctrl+, Shift+,", 46},
		{"End Right Left", 443},
		{"T", 0},
		{"Right Right I Shift+Right O Home", -55},
		{"Shift+I", 2},
		{"Shift+O", 12},
		{"X Home Shift+O", -55},
	} {
		r.press(strings.Fields(c.keys)...)
		r.expectFrame(c.want)
	}
}

func TestHeldArrowPaintsEveryFrame(t *testing.T) {
	r := newRig(t, smallDemo)
	before := r.ws.Player.State().Shown
	for range 12 {
		r.press("Right")
	}
	r.expectFrame(-43)
	if shown := r.ws.Player.State().Shown - before; shown != 12 {
		t.Errorf("12 steps painted %d frames", shown)
	}
}

func TestShuttleKeysRaiseTheSpeedUntilThePause(t *testing.T) {
	r := newRig(t, smallDemo)
	r.press("Ctrl+Right", "R")
	for _, c := range []struct {
		keys             string
		playing, reverse bool
		rate             frame.Rate
	}{
		{"L", true, false, 30},
		{"L L", true, false, 120},
		{"J", true, true, 30},
		{"J K", false, true, 30},
		{"Up Space", true, false, 60},
		{"Down Down Space", false, false, 15},
	} {
		r.press(strings.Fields(c.keys)...)
		if s := r.ws.Player.State(); s.Playing != c.playing || s.Reverse != c.reverse || s.Rate != c.rate || s.Repeat != player.Loop {
			t.Fatalf("after %s: %+v", c.keys, s)
		}
	}
}

func TestGoToTakesAFrameOrATime(t *testing.T) {
	r := newRig(t, smallDemo)
	for text, want := range map[string]frame.Number{"125": 125, "-4 ms": -10} {
		r.press("Ctrl+G")
		r.answer(text)
		r.expectFrame(want)
	}
	r.press("Home", "Ctrl+G")
	r.answer("9999")
	if text := r.screenText(); !strings.Contains(text, "choose from -55 to 444") {
		t.Errorf("the dialog says %q", text)
	}
	r.press("Escape", "Right")
	r.expectFrame(-54)
}

func TestSpaceAfterAClickOnlyPlaysOrPauses(t *testing.T) {
	r := newRig(t, smallDemo)
	r.press("R", "Ctrl+1")
	clicked := 0
	for _, o := range r.visible() {
		switch o.(type) {
		case *ui.Button, *ui.Check, *ui.Slider, *ui.Select:
			clicked++
			test.Tap(o.(fyne.Tappable))
			if r.canvas.Overlays().Top() != nil {
				r.press("Down", "Enter")
			}
			display, playing := r.ws.Leader.Recipe().Display, r.ws.Player.State().Playing
			r.press("Space")
			if r.ws.Player.State().Playing == playing || r.ws.Leader.Recipe().Display != display {
				t.Errorf("Space after a click on a %T did something else", o)
			}
		}
	}
	if clicked < 5 {
		t.Errorf("found only %d controls", clicked)
	}
}

func TestEntryKeepsKeysUntilEnterOrEscape(t *testing.T) {
	r := newRig(t, smallDemo)
	r.press("Ctrl+1")
	for _, c := range []struct {
		text, key string
		black     int
	}{{"12", "Enter", 12}, {"31", "Escape", 12}, {"dark", "Enter", 12}} {
		r.press("Home")
		r.canvas.FocusNext()
		r.typeText(c.text)
		r.press("Right", c.key, "Right")
		r.expectFrame(-54)
		if black := r.ws.Leader.Recipe().Display.Black; black != c.black {
			t.Errorf("%s then %s: black is %d", c.text, c.key, black)
		}
	}
}

func TestMenusWorkByKeyboardAlone(t *testing.T) {
	r := newRig(t, smallDemo)
	r.press("F10")
	for !strings.Contains(r.screenText(), "Last frame") {
		r.press("Right")
	}
	r.press("L", "Enter")
	r.expectFrame(444)
}

func TestEachKeyHasOneActionAndIsOnTheHelpPage(t *testing.T) {
	r := newRig(t)
	r.press("?")
	page := r.screenText()
	for _, a := range r.actions.All {
		for _, key := range a.Keys {
			if other := r.actions.Bound[key]; other != a && !a.Borrows {
				t.Errorf("%s is the key of both %q and %q", key, a.Label, other.Label)
			}
		}
		if len(a.Keys) > 0 && !strings.Contains(page, a.Name()+" "+spelt.Replace(a.FirstKey())) {
			t.Errorf("the help page lacks %q", a.Label)
		}
	}
}

func TestNoDisplayIsExplained(t *testing.T) {
	for _, c := range []struct {
		system, set string
		works       bool
	}{{"linux", "", false}, {"linux", "DISPLAY", true}, {"freebsd", "WAYLAND_DISPLAY", true}, {"darwin", "", true}} {
		err := checkDisplay(c.system, func(name string) string { return map[string]string{c.set: "1"}[name] })
		if (err == nil) != c.works {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestMenusAndTabsFitTheLeastWidth(t *testing.T) {
	r := newRig(t, smallDemo)
	if width := r.canvas.Content().(*fyne.Container).Objects[0].MinSize().Width; width > leastSize.Width {
		t.Errorf("they take %v of %v", width, leastSize.Width)
	}
}

func TestOnlyAToolTakenUpByAKeyExplainsTheKeys(t *testing.T) {
	r := newRig(t, smallDemo)
	r.run("Distance")
	byPointer := r.screenPixels()
	r.press("Escape", "D")
	if slices.Equal(r.screenPixels().Pix, byPointer.Pix) {
		t.Error("the hints are the same")
	}
}
