//go:build !nogui

package app

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

func init() { viewer.Icon = must(os.ReadFile("../assets/icon.png")) }

// A rig is the window on Fyne's test driver, with the test as its main
// goroutine. Nothing happens in it between calls of wait and settle.
type rig struct {
	*window
	t      testing.TB
	driver *keyDriver
	card   graphicsCard
	ended  bool
}

// onTrack is a height on the timeline that lies on its track.
const onTrack = 37

// A keyDriver is Fyne's test driver, with modifier keys.
type keyDriver struct {
	fyne.Driver
	modifiers fyne.KeyModifier
}

func (d *keyDriver) CurrentKeyModifiers() fyne.KeyModifier { return d.modifiers }

type keyApp struct {
	fyne.App
	driver *keyDriver
}

func (a keyApp) Driver() fyne.Driver { return a.driver }

// newRig opens a window with empty settings and waits for its inputs. When the
// test ends it closes the window, and checks that no frame is still leased.
func newRig(t testing.TB, inputs ...string) *rig {
	t.Helper()
	newUser(t)
	return startRig(t, inputs...)
}

func newUser(t testing.TB) {
	home := t.TempDir()
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Setenv("JLX_DIALOGS", "builtin")
}

// startRig is newRig with the settings that an earlier window left.
func startRig(t testing.TB, inputs ...string) *rig {
	t.Helper()
	return startRigWith(t, scheduler.Config{Threads: 2, Memory: 16 << 20}, inputs...)
}

func startRigWith(t testing.TB, decoding scheduler.Config, inputs ...string) *rig {
	t.Helper()
	options := viewer.Options{Workspace: workspace.Config{Scheduler: decoding, Store: recipe.UserStore()}}
	for _, name := range inputs {
		options.Inputs = append(options.Inputs, workspace.Request{Name: name})
	}
	base := test.NewApp()
	base.Settings().SetTheme(look.Theme())
	driver := &keyDriver{Driver: base.Driver()}
	a := keyApp{base, driver}
	fyne.SetCurrentApp(a)
	r := &rig{window: newWindow(t.Context(), a, a.NewWindow(programName), options), t: t, driver: driver}
	r.host.Resize(leastSize)
	t.Cleanup(r.end)
	r.openInputs()
	r.settle()
	return r
}

// end closes the window. It may be called more than once.
func (r *rig) end() {
	if r.ended {
		return
	}
	r.ended = true
	_, _ = r.finish()
	if leases := r.ws.Scheduler().Usage().Leases; leases != 0 {
		r.t.Errorf("%d frames are still leased after closing", leases)
	}
	// What is left must not reach the next window.
	mainloop.Turn()
}

func (r *rig) rasterOf(w fyne.Widget) *canvas.Raster {
	o := test.WidgetRenderer(w).Objects()[0]
	if box, isBox := o.(*fyne.Container); isBox {
		o = box.Objects[0]
	}
	return o.(*canvas.Raster)
}

func pixelsOf(raster *canvas.Raster) *image.RGBA {
	return raster.Generator(int(raster.Size().Width+0.5), int(raster.Size().Height+0.5)).(*image.RGBA)
}

// turn does what one turn of Fyne's loop does, but paints only the picture.
func (r *rig) turn() {
	for range 2 {
		mainloop.Turn()
		r.paintPicture()
	}
}

func (r *rig) wait(what string, done func() bool) {
	r.t.Helper()
	deadline := time.Now().Add(30 * time.Second)
	for r.turn(); !done(); r.turn() {
		if time.Now().After(deadline) {
			r.t.Fatalf("waited in vain for %s; the title is %q and the notices are %q", what, r.host.Title(), r.noticeText())
		}
		time.Sleep(time.Millisecond)
	}
}

// settle waits until no job runs, and a paused recording shows what was asked for.
func (r *rig) settle() {
	r.t.Helper()
	r.wait("the window to settle", func() bool { return len(r.ws.Jobs) == 0 && !r.files.IsAsking() && r.isCurrent() })
}

func (r *rig) isCurrent() bool {
	leader := r.ws.Leader
	if leader == nil || r.actions.Covered {
		return true
	}
	s, title := r.ws.Player.State(), r.title
	if leader.Shown.Info != leader.Info() || title.shown != title.onScreen || r.ws.State.Playing != s.Playing || title.shown.paused == s.Playing {
		return false
	}
	if s.Playing {
		return true
	}
	for _, follower := range r.ws.Followers {
		if index, _ := r.ws.Pairing(follower).Index(s.Target); !follower.Shown.Exists() || follower.Shown.Index != index {
			return false
		}
	}
	return leader.Shown.Index == s.Target && title.shown.number == leader.Shown.Number()
}

// findOnScreen returns the first visible object of a type.
func findOnScreen[T fyne.CanvasObject](r *rig, suits func(T) bool) T {
	r.t.Helper()
	for _, o := range r.visible() {
		if found, is := o.(T); is && (suits == nil || suits(found)) {
			return found
		}
	}
	var none T
	r.t.Fatalf("no such %T is on screen", none)
	return none
}

// press delivers keys, written as in the table of actions, the way the real driver does.
func (r *rig) press(keys ...string) {
	for _, key := range keys {
		if action.ShortcutFor(key) != nil {
			r.actions.Press(key)
			continue
		}
		key, shifted := strings.CutPrefix(key, "Shift+")
		if shifted {
			r.driver.modifiers = fyne.KeyModifierShift
		}
		event := &fyne.KeyEvent{Name: action.KeyNamed(key)}
		if focused := r.canvas.Focused(); focused != nil {
			focused.TypedKey(event)
		} else {
			r.canvas.OnTypedKey()(event)
		}
		switch {
		case key == "Space":
			r.typeText(" ")
		case shifted && (key == "," || key == "."):
			r.typeText(map[string]string{",": "<", ".": ">"}[key])
		case len(key) == 1:
			r.typeText(strings.ToLower(key))
		}
		r.driver.modifiers = 0
	}
}

func (r *rig) typeText(text string) {
	for _, c := range text {
		if focused := r.canvas.Focused(); focused != nil {
			focused.TypedRune(c)
		} else {
			r.canvas.OnTypedRune()(c)
		}
	}
}

// answer types into the dialog that is open, and confirms it.
func (r *rig) answer(text string) {
	r.t.Helper()
	r.wait("a dialog", func() bool { return r.dialogs.Top() != nil })
	r.typeText(text)
	r.press("Enter")
	r.turn()
}

// run chooses an action by its label, as from a menu.
func (r *rig) run(label string) {
	r.t.Helper()
	i := slices.IndexFunc(r.actions.All, func(a *action.Action) bool { return a.Label == label })
	if i < 0 || !r.actions.Allows(r.actions.All[i]) {
		r.t.Fatalf("the menus offer no %q now", label)
	}
	r.actions.Do(r.actions.All[i])
}

type draggable interface {
	desktop.Mouseable
	fyne.Draggable
}

// drag holds the left button over a widget, from the first position to the last.
func (r *rig) drag(o draggable, path ...fyne.Position) {
	event := &desktop.MouseEvent{Button: desktop.MouseButtonPrimary, Modifier: r.driver.modifiers}
	event.Position = path[0]
	o.MouseDown(event)
	for _, at := range path[1:] {
		o.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: at}, Dragged: fyne.NewDelta(at.X-event.Position.X, at.Y-event.Position.Y)})
		event.Position = at
	}
	o.MouseUp(event)
	if len(path) > 1 {
		o.DragEnd()
	}
}

// dragOnPicture is drag through points of the picture. One point is a click.
func (r *rig) dragOnPicture(points ...marks.Point) {
	var path []fyne.Position
	for _, p := range points {
		x, y := r.picture.Zoom().ToScreen(p.X, p.Y)
		path = append(path, fyne.NewPos(float32(x), float32(y)))
	}
	r.drag(r.picture, path...)
}

// visible returns what can be seen of the top dialog, or else of the window.
func (r *rig) visible() (objects []fyne.CanvasObject) {
	var walk func(fyne.CanvasObject)
	walk = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		objects = append(objects, o)
		var children []fyne.CanvasObject
		switch o := o.(type) {
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	if top := r.canvas.Overlays().Top(); top != nil {
		walk(top)
	} else {
		walk(r.canvas.Content())
	}
	return objects
}

// screenText returns the text that can be seen, but for that of rasters.
func (r *rig) screenText() string {
	var lines []string
	for _, o := range r.visible() {
		if text, ok := o.(*canvas.Text); ok {
			lines = append(lines, text.Text)
		}
	}
	return strings.Join(lines, " ")
}

// click presses the visible button with this text or tooltip.
func (r *rig) click(text string) {
	r.t.Helper()
	for _, o := range r.visible() {
		var b *ui.BarButton
		switch o := o.(type) {
		case *ui.Button:
			b = &o.BarButton
		case *ui.BarButton:
			b = o
		}
		if b != nil && (b.Text == text || b.Tip == text) {
			b.Tapped(nil)
			return
		}
	}
	r.t.Fatalf("there is no button %q among %q", text, r.screenText())
}

func (r *rig) noticeText() string {
	var texts []string
	for _, n := range r.notices.Shown() {
		texts = append(texts, n.Text)
	}
	return strings.Join(texts, "\n")
}

// expectFrame settles, and checks the title.
func (r *rig) expectFrame(number frame.Number) {
	r.t.Helper()
	r.settle()
	if want := fmt.Sprintf("%s · frame %d · JLX Player", r.ws.Leader.Info().Name, number); r.host.Title() != want {
		r.t.Fatalf("the title is %q, want %q", r.host.Title(), want)
	}
}

func writeFile(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectWords(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
		t.Errorf("%q is not in %q", want, text)
	}
}
