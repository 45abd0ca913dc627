//go:build !nogui

package app

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/reach"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// beyond names the controls and keys that reach beyond the test's window, or end it.
var beyond = []string{"Copy", "Ctrl+C", "Quit", "Ctrl+Q"}

func (w *walker) step() {
	w.trail = append(w.trail, fmt.Sprint(len(w.trail)))
	switch top := w.canvas.Overlays().Top(); {
	case reach.Is[*ui.Menu](top):
		w.useControl(0)
	case top != nil:
		w.press(pick(w, "Enter", "Escape", "Escape"))
	case w.actions.Covered:
		w.stepOnShotsPage()
	case w.ws.Leader == nil:
		w.open(pick(w, w.inputs...))
		w.settle()
	default:
		w.stepOnRecording()
	}
}

func (w *walker) stepOnRecording() {
	kinds := []string{"key", "key", "key", "key", "seek", "seek", "play", "point", "menu", "control", "control", "filter", "filter", "times", "undo", "file",
		"camera", "camera", "camera", "camera", "camera", "shot", "shot", "sensor", "sensor", "sensor", "annotate", "annotate", "annotate"}
	if w.wanted != "" {
		kinds = append(kinds, slices.Repeat([]string{w.wanted}, len(kinds))...)
	}
	switch pick(w, kinds...) {
	case "key":
		w.forgetStarts()
		w.press(pick(w, w.keys...))
	case "seek":
		w.drag(w.timeline, w.somewhereOn(w.timeline), w.somewhereOn(w.timeline), w.somewhereOn(w.timeline))
	case "play":
		w.press(pick(w, "Space", "J", "L"))
		time.Sleep(time.Duration(w.random.IntN(40)) * time.Millisecond)
	case "point":
		w.drag(w.picture, w.somewhereOn(w.picture), w.somewhereOn(w.picture))
	case "menu":
		w.hand().RightClick(control.Point(w.placeOf(w.picture).Add(w.somewhereOn(w.picture))))
	case "control":
		w.usePanel(pick(w, "Sensors", "Annotate", "Compare", "Results"))
	case "filter":
		w.setFilters(strings.Fields(pick(w, "", "diff", "mean=3 flip=h", "crop=3,2,12,9 rotate=90", "background=0:9", "bin=2 median=3", "crop=0,0,999,9"))...)
	case "times":
		if pick(w, "rate", "zero") == "zero" {
			w.press("Ctrl+T")
			return
		}
		w.ws.Leader.Edit("Capture rate", func(r *recipe.Recipe) { r.Rate = pick[frame.Rate](w, 0, 500, 9000) })
	case "undo":
		w.undoAndRedo(pick(w, 1, 2, 5, math.MaxInt))
	case "file":
		w.stepFiles()
	case "camera":
		w.stepCameras()
	case "shot":
		w.stepShots()
	case "sensor":
		w.stepSensors()
	case "annotate":
		w.stepAnnotations()
	}
}

func (w *walker) stepFiles() {
	switch pick(w, "export", "export", "open", "close", "restart") {
	case "export":
		w.press("Ctrl+E", "Enter")
	case "open":
		w.open(pick(w, w.inputs...))
	case "close":
		w.press("Ctrl+W")
	case "restart":
		w.restart()
	}
}

// restart quits without waiting for anything, and starts the program again.
func (w *walker) restart() {
	w.end()
	w.rig = startRig(w.t)
	w.watch()
}

func (w *walker) stepCameras() {
	ws := w.ws
	if len(ws.Cameras()) == 1 {
		w.opener.Compare([]workspace.Request{{Name: pick(w, w.inputs...)}, {Name: pick(w, w.inputs...)}, {Name: pick(w, w.inputs...)}}, func(error) {})
		w.settle()
		return
	}
	c := ws.Cameras()[w.random.IntN(len(ws.Cameras()))]
	switch pick(w, "click", "click", "wheel", "layout", "layout", "own zooms", "enlarge", "mark", "move", "move", "reorder", "add", "remove", "offer", "reopen", "reopen") {
	case "click":
		w.drag(w.picture, w.somewhereOn(w.picture))
	case "wheel":
		w.picture.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: w.somewhereOn(w.picture)}, Scrolled: fyne.NewDelta(0, pick[float32](w, -30, 50))})
	case "layout":
		w.try(pick(w, "Grid", "Side by side", "One above the other", "Wipe", "Blend", "Difference"))
	case "own zooms":
		w.run("Zoom together")
	case "enlarge":
		w.run("Show this camera alone")
	case "mark":
		w.forgetStarts()
		w.try("Mark the same moment")
	case "move":
		w.forgetStarts()
		before := c.Recording.LockText() + ws.Cameras()[1].Recording.LockText()
		ws.Move(c.Recording, pick(w, -3, -1, 1, 2))
		if c.Recording.LockText()+ws.Cameras()[1].Recording.LockText() != before {
			w.reach("cameras moved")
		}
	case "reorder":
		ws.Reorder(c, w.random.IntN(len(ws.Cameras())))
	case "add":
		w.opener.Compare([]workspace.Request{{Name: pick(w, w.inputs...)}}, func(error) {})
	case "remove":
		ws.Remove(c)
	case "offer":
		if n := w.notices.Shown(); len(n) > 0 && n[0].Accept != nil {
			n[0].Accept()
		}
	case "reopen":
		w.reopenArrangement()
	}
}

func (w *walker) stepShots() {
	if filepath.Dir(w.ws.Leader.Name) != w.shots {
		w.open(pick(w, w.shots, filepath.Join(w.shots, "shot1.cine")))
		w.settle()
		return
	}
	switch pick(w, "step", "step", "flag", "apply", "take back", "all") {
	case "step":
		w.stepToShot(pick(w, "Next shot", "Previous shot"))
	case "flag":
		w.try(pick(w, "Keep", "Reject"))
	case "apply":
		w.applyToAll()
	case "take back":
		w.try("Take back the recipe from all")
	case "all":
		w.press("Ctrl+B")
	}
}

func (w *walker) stepOnShotsPage() {
	switch pick(w, "choose", "choose", "review", "review", "apply", "key", "open") {
	case "choose":
		w.press(pick(w, "Left", "Right", "Home", "End"))
	case "review":
		w.reviewAndOpen()
	case "apply":
		w.applyToAll()
	case "key":
		w.press(pick(w, w.keys...))
	case "open":
		w.press("Enter")
	}
}

func (w *walker) applyToAll() {
	w.try("Apply this shot's recipe to all…")
	w.settle()
	if w.dialogs.Top() != nil {
		w.press("Enter")
	}
}

func (w *walker) stepSensors() {
	r := w.ws.Leader
	files := r.Recipe().Sensors
	if len(files) == 0 || w.random.IntN(5) == 0 {
		w.dropFiles(pick(w, w.sensors...))
		return
	}
	path := files[w.random.IntN(len(files))].Path
	switch pick(w, "offset", "align", "move", "channel", "panel", "panel", "remove") {
	case "offset":
		w.ws.Fail(r.SetSignalOffset(path, pick(w, -0.0125, 0, 0.003, 60)))
	case "align":
		r.AlignFileTime(path, 0.002)
	case "move":
		r.MoveSignal(path, pick(w, -1, 4))
	case "channel":
		if traces := w.ws.Signals(); len(traces) > 0 {
			w.ws.Fail(r.SetChannel(traces[w.random.IntN(len(traces))].Key, func(s *sensor.Setting) { s.Scale = pick(w, 0, -2, 0.5) }))
		}
	case "panel":
		w.usePanel("Sensors")
	case "remove":
		r.RemoveSignal(path)
	}
}

func (w *walker) stepAnnotations() {
	all := w.ws.Leader.Marks().Annotations
	if len(all) == 0 || w.random.IntN(3) == 0 {
		w.drawAnnotation(pick(w, marks.Figures...))
		return
	}
	w.run("Arrow")
	at := w.ws.Leader.Streams().FromRecorded(all[w.random.IntN(len(all))].From)
	if pick(w, "drag", "click") == "drag" {
		w.dragOnPicture(at, w.somePoint())
	} else {
		w.dragOnPicture(at)
	}
	switch label := pick(w, "panel", "panel", "track", "Edit its text…", "Show it from this frame", "Show it until this frame", "Duplicate the annotation", "Delete the annotation"); label {
	case "panel":
		w.usePanel("Annotate")
	case "track":
		w.run("Track by clicking")
		w.dragOnPicture(w.somePoint())
	default:
		if w.try(label) && w.dialogs.Top() != nil {
			w.answer("Impact")
		}
	}
}

// try is run for an action that the menus may not offer now.
func (w *walker) try(label string) (offered bool) {
	a := w.action(label)
	offered = w.actions.Allows(a)
	w.actions.Do(a)
	return offered
}

func (w *walker) action(label string) *action.Action {
	i := slices.IndexFunc(w.actions.All, func(a *action.Action) bool { return a.Label == label })
	if i < 0 {
		w.t.Fatalf("there is no action %q", label)
	}
	return w.actions.All[i]
}

func (w *walker) hand() control.Mouse { return control.Mouse{Driver: &mouseDriver{r: w.rig}, T: w.t} }

func (w *walker) placeOf(o fyne.CanvasObject) fyne.Position {
	return w.driver.AbsolutePositionForObject(o)
}

func (w *walker) usePanel(title string) {
	w.wait("the opening to end", func() bool { return w.ws.Opening == nil })
	if w.tabs.Current == nil || w.tabs.Current.Title != title {
		w.try(title + " panel")
	}
	if w.ws.Leader == nil || w.actions.Covered || w.tabs.Current == nil || w.host.FullScreen() || w.canvas.Overlays().Top() != nil {
		return
	}
	page := w.tabs.Current.Page
	w.scene()
	corner, hand := w.placeOf(page), w.hand()
	hand.Move(control.Point(corner.AddXY(3, 3)))
	hand.Wheel(pick(w, -3, 0, 9))
	w.useControl(corner.X)
}

// useControl clicks any that is below the menus and right of an edge, and types in it if it takes that.
func (w *walker) useControl(left float32) {
	w.forgetStarts()
	hand, top := w.hand(), w.placeOf(w.picture).Y
	controls := slices.DeleteFunc(hand.Controls().Clickable(), func(c control.Control) bool {
		return c.X < left || c.Y < top || slices.ContainsFunc(beyond, func(word string) bool { return strings.Contains(c.Label, word) })
	})
	if len(controls) == 0 {
		w.press("Escape")
		return
	}
	hand.ClickAt(pick(w, controls...).Point)
	w.reach("controls clicked")
	if _, typing := w.canvas.Focused().(*ui.Entry); typing && w.dialogs.Top() == nil {
		hand.Replace(pick(w, "", "0", "2", "-1,5", "7 ms", "1e99", "x"))
		w.press("Enter")
	}
	if w.canvas.Overlays().Top() == nil {
		w.canvas.Unfocus()
	}
}

func (w *walker) somewhereOn(o fyne.CanvasObject) fyne.Position {
	return fyne.NewPos(w.random.Float32()*o.Size().Width, w.random.Float32()*o.Size().Height)
}

// somePoint is on the leader's picture as shown.
func (w *walker) somePoint() marks.Point {
	info := w.ws.Leader.Info()
	return marks.Point{X: w.random.Float64() * float64(info.Width-1), Y: w.random.Float64() * float64(info.Height-1)}
}
