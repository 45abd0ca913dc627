//go:build !nogui

package app

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
	"example.org/jlx/scheduler"
)

// A witness is what a walker remembers, to hold the window to.
type witness struct {
	// reference reads frames apart from the window's scheduler and its cache.
	reference *scheduler.Scheduler
	expected  image.RGBA
	// pasts has every recording that was ever open, and latest the last of each name.
	pasts  map[*workspace.Recording]*past
	latest map[string]*workspace.Recording
	// starts are those of the last check. Steady says that the pictures have since caught up with them.
	starts map[*workspace.Recording]start
	steady bool
}

// A past is what one opening of a recording has been through.
type past struct {
	recipes []recipe.Recipe
	// raced says that it shared its saved recipe with another opening. Browsed says that the
	// page of shots may have changed the review, and applied that another shot's recipe was applied.
	raced, browsed, applied bool
	// merges says that it may take in what another opening saves.
	merges bool
}

// A start is when a camera's first frame comes on the leader's clock, and the timing that it had then.
type start struct {
	time frame.Time
	rate frame.Rate
	zero *frame.Number
}

func newWitness() witness {
	return witness{reference: scheduler.New(scheduler.Config{Threads: 1}), pasts: map[*workspace.Recording]*past{}, latest: map[string]*workspace.Recording{}}
}

// watch listens to a new window.
func (w *walker) watch() {
	ws := w.ws
	ws.Opened.Add(w.noteRecipes)
	ws.Followed.Add(w.noteRecipes)
	ws.Edited.Add(func(before recipe.Recipe) {
		w.noteRecipes(nil)
		// An earlier listener may have made an edit of its own.
		p, now := w.pasts[ws.Leader], ws.Leader.Recipe()
		p.recipes = slices.Insert(p.recipes, max(1, len(p.recipes)-1), before)
		if len(now.Sensors) == len(before.Sensors) && !now.Sensors.Equal(before.Sensors) {
			w.reach("sensor files set up")
		}
		if len(now.Marks.Annotations) == len(before.Marks.Annotations) && !slices.Equal(now.Marks.Annotations, before.Marks.Annotations) {
			w.reach("annotations changed")
		}
	})
	ws.JobsChanged.Add(func(j *workspace.Job) {
		if j.Title == "Applying the recipe" || j.Title == "Taking the recipe back" {
			w.eachShot(func(p *past) { p.applied = true })
		}
	})
	ws.Noticed.Add(func(n workspace.Notice) {
		w.trail[len(w.trail)-1] += " “" + n.Text + "”"
		if strings.HasPrefix(n.Text, "The recipe was applied to") {
			w.reach("recipes applied to all")
		}
		if strings.Contains(n.Text, "not saved") || strings.Contains(n.Text, "annot save") || strings.Contains(n.Text, " --") {
			w.t.Errorf("the window says %q", n.Text)
		}
	})
}

func (w *walker) eachShot(note func(*past)) {
	for _, r := range w.latest {
		if len(r.FileInfo().Files) > 0 {
			note(w.pasts[r])
		}
	}
}

// noteRecipes adds to the pasts of all that is open, and holds what has just opened to the way it was left.
func (w *walker) noteRecipes(*workspace.Recording) {
	for _, r := range w.ws.Recordings() {
		p := w.pasts[r]
		if p == nil {
			p = new(past)
			w.pasts[r] = p
			w.checkReopened(r)
			w.latest[r.Name] = r
		}
		if len(p.recipes) == 0 || !p.recipes[len(p.recipes)-1].Equal(r.Recipe()) {
			// It may be this very recording that is being opened again.
			p.raced = p.raced || len(p.recipes) > 0 && w.ws.Opening != nil
			p.recipes = append(p.recipes, r.Recipe())
		}
	}
}

func (w *walker) checkReopened(r *workspace.Recording) {
	before := w.latest[r.Name]
	if before == nil {
		return
	}
	p, got, want := w.pasts[before], r.Recipe(), before.Recipe()
	for _, twin := range w.ws.Recordings() {
		if twin != r && twin.Name == r.Name && w.pasts[twin] != nil {
			w.pasts[r].raced, w.pasts[twin].raced = true, true
		}
	}
	if w.pasts[r].raced || p.raced {
		// What the other has yet to save is merged later.
		w.pasts[r].merges = true
		return
	}
	if p.merges {
		return
	}
	if p.browsed {
		want.Review = got.Review
	}
	if p.applied {
		got, want = ownPart(got), ownPart(want)
	}
	// Opening a dark recording sets its levels.
	if want.Display.White == 0 {
		want.Display.Black, want.Display.White = got.Display.Black, got.Display.White
	}
	if !got.Equal(want) {
		w.t.Errorf("step %d: %s was left with\n%+v\nand opens with\n%+v", len(w.trail)-1, r.Name, want, got)
	}
	if !want.IsZero() {
		w.reach("recipes opened again")
	}
}

// ownPart is what no other shot's recipe may change.
func ownPart(r recipe.Recipe) recipe.Recipe {
	return recipe.Recipe{Zero: r.Zero, Sensors: r.Sensors, Review: r.Review,
		Marks: marks.Set{Annotations: r.Marks.Annotations, Tracks: r.Marks.Tracks, Measurements: r.Marks.Measurements, Markers: r.Marks.Markers}}
}

// undoAndRedo may leave the last edit undone.
func (w *walker) undoAndRedo(most int) {
	r, undone := w.ws.Leader, 0
	p, before := *w.pasts[r], r.Recipe()
	// What another opening has saved joins every step.
	isAlone := !p.raced && !p.merges && !p.applied && !p.browsed
	// What is plotted is no step to undo.
	isNow := func(had recipe.Recipe) bool {
		had.Plot = r.Recipe().Plot
		return had.Equal(r.Recipe())
	}
	for ; undone < most && w.try("Undo"); undone++ {
		if isAlone && !slices.ContainsFunc(p.recipes, isNow) {
			w.t.Fatalf("undoing gives %+v, which it never had", r.Recipe())
		}
		w.reach("edits undone")
	}
	if isAlone && undone < most && !isNow(p.recipes[0]) {
		w.t.Fatalf("undoing all gives %+v, and it opened with %+v", r.Recipe(), p.recipes[0])
	}
	for range undone {
		w.run("Redo")
	}
	if !r.Recipe().Equal(before) {
		w.t.Fatalf("undoing and redoing %d edits gives %+v, want %+v", undone, r.Recipe(), before)
	}
	if pick(w, "redone", "undone") == "undone" {
		w.try("Undo")
	}
}

// reopenArrangement closes the cameras, or the whole program, and opens their file.
func (w *walker) reopenArrangement() {
	w.settle()
	a := w.ws.Arrangement
	if a == nil || len(a.Cameras) < 2 || w.canvas.Overlays().Top() != nil {
		return
	}
	if a.Path == "" {
		w.ws.SaveArrangementAs(fmt.Sprint(len(w.trail), ".cameras.json"))
		w.wait("the arrangement's file", func() bool { return a.Path != "" })
	}
	describe := func() (text string) {
		for _, c := range w.ws.Cameras() {
			text += fmt.Sprint(c.Path, " at ", c.Recording.LockText(), "; ")
		}
		return fmt.Sprint(text, w.ws.Arrangement.Screen)
	}
	want, raced := describe(), slices.ContainsFunc(a.Recordings(), func(r *workspace.Recording) bool { return w.pasts[r].raced || w.pasts[r].merges })
	if pick(w, "at once", "at once", "after a restart") != "at once" {
		w.restart()
	}
	w.open(a.Path)
	w.settle()
	if raced {
		return
	}
	if got := describe(); got != want {
		w.t.Fatalf("%s\nopens as\n%s", want, got)
	}
	w.reach("arrangements opened again")
}

// stepToShot expects the next one at the same time, as far as it reaches.
func (w *walker) stepToShot(label string) {
	w.press("K")
	w.settle()
	from := w.ws.Leader
	if from == nil || w.actions.Covered || w.canvas.Overlays().Top() != nil {
		return
	}
	// Where an earlier step ended at a shot's edge, the time before that one counts.
	index := from.Shown.Index
	time, _ := from.Info().Time(index)
	w.try(label)
	w.settle()
	to := w.ws.Leader
	if to == from {
		return
	}
	want, _ := to.Info().Nearest(time)
	if index > 0 && index < from.Info().Frames-1 && to.Info().Rate == from.Info().Rate && max(to.Shown.Index-want, want-to.Shown.Index) > 1 {
		w.t.Fatalf("from %v in %s, %s opens at index %d, want %d", time, from.Name, to.Name, to.Shown.Index, want)
	}
	w.reach("shots stepped to")
}

// reviewAndOpen opens the chosen shot before its review can have been saved.
func (w *walker) reviewAndOpen() {
	w.settle()
	label, note := pick(w, "Keep", "Reject"), fmt.Sprint("note ", len(w.trail))
	if !w.actions.Covered || w.dialogs.Top() != nil || !w.try("Note on this shot…") {
		return
	}
	w.canvas.Focused().(*ui.Entry).TypedShortcut(&fyne.ShortcutSelectAll{})
	w.answer(note)
	w.run(label)
	want := review.Review{Note: note}
	if w.action(label).Checked() {
		want.Flag = review.Flag(strings.ToLower(label))
	}
	w.press("Enter")
	w.settle()
	if w.actions.Covered {
		return
	}
	if got := w.ws.Leader.Recipe().Review; got != want {
		w.t.Fatalf("%s opens with %+v, want %+v", w.ws.Leader.Name, got, want)
	}
	w.reach("shots reviewed")
}

// drawAnnotation expects it to begin where the pointer went down, whatever the filters and the layout.
func (w *walker) drawAnnotation(figure marks.Figure) {
	w.settle()
	r := w.ws.Leader
	if r == nil || w.actions.Covered || w.canvas.Overlays().Top() != nil {
		return
	}
	w.run(figure.Title())
	w.turn()
	count, from := len(r.Marks().Annotations), w.somePoint()
	w.dragOnPicture(from, w.somePoint())
	if figure == marks.FigureText {
		time.Sleep(time.Millisecond)
		w.turn()
		if w.dialogs.Top() != nil {
			w.answer("Here")
		}
		return
	}
	all := r.Marks().Annotations
	if len(all) == count {
		return
	}
	if got := r.Streams().FromRecorded(all[count].From); got.Sub(from).Length() > 0.5 {
		w.t.Fatalf("%s was begun at %v, and lies at %v", all[count].Name, from, got)
	}
	w.reach("annotations drawn")
}

// check follows every step.
func (w *walker) check() {
	w.noteRecipes(nil)
	if w.actions.Covered {
		w.eachShot(func(p *past) { p.browsed = true })
	}
	if w.isStale() {
		return
	}
	w.checkPicture()
	w.checkStarts()
	// One step may change a camera's times and change them back, and the pictures follow later.
	if !w.areCamerasInStep() {
		w.wait("the cameras to be in step", w.areCamerasInStep)
		return
	}
	w.checkPlates()
	if t := w.ws.Leader.Recipe(); len(w.ws.Followers) > 0 && len(t.Sensors) > 0 && len(t.Marks.Annotations) > 0 && filepath.Dir(w.ws.Leader.Name) == w.shots {
		w.reach("all four at once")
	}
	if !w.isRampInStep() {
		w.wait("the ramp to be in step with the picture", w.isRampInStep)
	}
}

// isStale reports whether there are no pictures, or only those from before a change of filters.
func (w *walker) isStale() bool {
	return w.ws.Leader == nil || w.actions.Covered ||
		slices.ContainsFunc(w.ws.Recordings(), func(r *workspace.Recording) bool { return !r.Shown.Exists() || r.Shown.Info != r.Info() })
}

// forgetStarts comes before a step that may move a camera.
func (w *walker) forgetStarts() { w.starts = nil }

// checkStarts holds the cameras as far apart as they were, unless one has come or has other times.
func (w *walker) checkStarts() {
	before, same := w.starts, true
	w.starts = map[*workspace.Recording]start{}
	for _, r := range w.ws.Recordings() {
		time, timed := r.ShownOnLeadersClock().Time(0)
		if timed && w.ws.Leader.IsTimed() {
			now := start{time, r.Streams().Rate, r.Streams().Zero}
			old, found := before[r]
			w.starts[r], same = now, same && found && old.rate == now.rate && recipe.SameZero(old.zero, now.zero)
		} else if _, found := before[r]; found {
			same = false
		}
	}
	w.steady = same && w.steady || w.isCurrent() && !w.ws.State.Playing
	if !same {
		return
	}
	leader := w.ws.Leader
	for r, now := range w.starts {
		if got, want := now.time-w.starts[leader].time, before[r].time-before[leader].time; got != want {
			w.t.Fatalf("%s began %v after %s, and now begins %v after it", r.Name, want, leader.Name, got)
		}
	}
}

// areCamerasInStep allows for a moment that lies between two frames of the leader.
func (w *walker) areCamerasInStep() bool {
	if w.isStale() {
		return false
	}
	leader := w.ws.Leader
	now, timed := leader.Info().Time(leader.Shown.Index)
	if !w.steady || !timed || leader.Shown.Outside {
		return true
	}
	for _, r := range w.ws.Followers {
		if !r.IsTimed() {
			continue
		}
		own, _ := r.ShownOnLeadersClock().Time(r.Shown.Index)
		ahead, slack := (own - now).Seconds(), 0.501/float64(r.Info().Rate)+0.501/float64(leader.Info().Rate)
		if ahead > slack && r.Shown.Index > 0 || ahead < -slack && r.Shown.Index < r.Info().Frames-1 || math.Abs(ahead) > slack && !r.Shown.Outside {
			return false
		}
		if !r.Shown.Outside {
			w.reach("cameras in step")
		}
	}
	return true
}

// isRampInStep expects the value at a camera's frame to follow from that frame's time in the file and the
// recipe's offset, whichever camera leads and wherever time zero is. Channels are prepared in the background.
func (w *walker) isRampInStep() bool {
	isRamp := func(t sensor.Trace) bool { return filepath.Base(t.Key.File) == rampName }
	i := slices.IndexFunc(w.ws.Recordings(), func(r *workspace.Recording) bool { return slices.ContainsFunc(r.Signals(), isRamp) })
	if i < 0 || !w.ws.Leader.IsTimed() || w.isStale() {
		return true
	}
	r := w.ws.Recordings()[i]
	a := r.Recipe().Sensors.Find(r.Signals()[slices.IndexFunc(r.Signals(), isRamp)].Key.File)
	setting := a.Setting("Ramp", 0)
	own, timed := r.FileInfo().Time(r.Shown.Index)
	ms := (own.Seconds() - a.Offset) * 1000
	if !timed || r.Streams().Rate != 0 || a.Timing != (sensor.Timing{}) || setting.Hidden || setting.CFC != 0 || math.Abs(ms) > 99 {
		return true
	}
	now, _ := r.ShownOnLeadersClock().Time(r.Shown.Index)
	w.reach("sensor values compared")
	return slices.ContainsFunc(w.ws.Signals(), func(t sensor.Trace) bool {
		return t.Name == "Ramp" && math.Abs(t.ValueAt(now.Seconds())/cmp.Or(setting.Scale, 1)-ms) < 1e-3
	})
}

// checkPlates expects no annotation's text outside its frames.
func (w *walker) checkPlates() {
	r := w.ws.Leader
	for name := range w.picture.Marks().Plates {
		if a := r.Marks().Annotation(name); a != nil && !a.Frames.Has(r.Shown.Number()) {
			w.t.Fatalf("%s is for frames %s, and shows in frame %d", name, a.Frames, r.Shown.Number())
		}
	}
}

// checkPicture reads the frame that the window names afresh, and compares pixels.
func (w *walker) checkPicture() {
	w.paintPicture()
	for _, o := range w.visible() {
		if raster, ok := o.(*canvas.Raster); ok && raster != w.rasterOf(w.picture) {
			pixelsOf(raster)
		}
	}
	number := frame.Number(must(strconv.Atoi(strings.Fields(w.transport.Readings()[0])[1])))
	if w.isCurrent() && !w.ws.State.Playing && !strings.Contains(w.host.Title(), fmt.Sprintf(" · frame %d · ", number)) {
		w.t.Fatalf("the title is %q at frame %d", w.host.Title(), number)
	}
	w.checkPanes(number)
}

// checkPanes draws every camera as an export does. The leader's frame is the one that the transport names.
func (w *walker) checkPanes(leading frame.Number) {
	shown, panes := w.picture.Plain(), w.picture.Panes()
	paint.Reshape(&w.expected, shown.Rect)
	paint.Surface{Pixels: &w.expected}.Clear(look.Panel)
	var drawn []picture.Pane
	for _, pane := range panes {
		if pane.Camera.Recording != nil {
			drawn = append(drawn, pane)
		}
	}
	layout, isOutside := w.picture.Layout(), func(p picture.Pane) bool { return p.Camera.Recording.Shown.Outside }
	if layout.Mode.Combines() && isOutside(drawn[0]) != isOutside(drawn[1]) {
		drawn = slices.DeleteFunc(drawn, isOutside)
	}
	for i, pane := range drawn {
		r, target := pane.Camera.Recording, &w.expected
		number := r.Shown.Number()
		if r.IsLeader() {
			number = leading
		}
		if layout.Mode.Combines() && i == 1 {
			target = image.NewRGBA(shown.Rect)
		}
		w.drawPane(target, pane, number)
		if target != &w.expected {
			layout.Combine(&w.expected, target, pane.View.Bounds(picture.SizeOf(r.Info().Layout)).Intersect(pane.Part))
		}
	}
	if !bytes.Equal(w.expected.Pix, shown.Pix) {
		w.t.Fatalf("the %s of %d cameras is not their frames at frame %d of %s", layout.Mode, len(panes), leading, w.ws.Leader.Name)
	}
	w.reach("pictures compared")
}

func (w *walker) drawPane(target *image.RGBA, pane picture.Pane, number frame.Number) {
	ctx, r := w.t.Context(), pane.Camera.Recording
	source := must(input.Open(ctx, r.Name, r.Reading))
	defer source.Close()
	stream := w.reference.Open(source)
	defer stream.Close()
	chain := must(filter.Apply(ctx, stream, r.Streams().Filters(), filter.Options{}))
	defer chain.Close()
	index, _ := source.Info().Index(number)
	err := chain.Stream.Each(ctx, frame.Range{First: index, Last: index}, func(_ int, f *frame.Frame) error {
		renderer := render.Renderer{Background: color.RGBA(look.Panel)}
		renderer.DrawPart(target, pane.Part.Intersect(target.Rect), f, pane.View, r.Recipe().Display, w.picture.Quality())
		return nil
	})
	if err != nil {
		w.t.Fatalf("frame %d of %s: %v", number, r.Name, err)
	}
}

// expectNoGoroutines fails if any goroutine but the tests' own is in our code.
func expectNoGoroutines(t *testing.T) {
	var left []string
	for deadline := time.Now().Add(5 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		stacks := make([]byte, 1<<20)
		left = slices.DeleteFunc(strings.Split(string(stacks[:runtime.Stack(stacks, true)]), "\n\n"), func(stack string) bool {
			return !strings.Contains(stack, "example.org/jlx/") || strings.Contains(stack, "testing.tRunner")
		})
		if len(left) == 0 {
			return
		}
	}
	t.Errorf("goroutines are left:\n%s", strings.Join(left, "\n\n"))
}
