//go:build !nogui

package app

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"maps"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

// A walker does what a hurried user might, without waiting for the window.
type walker struct {
	*rig
	random *rand.Rand
	inputs []string
	keys   []string
	trail  []string
	// reference reads frames apart from the window's scheduler and its cache.
	reference *scheduler.Scheduler
	expected  image.RGBA
	checked   int
}

// TestRandomWalk takes seeds 1 and 2, or 1 to JLX_WALKS.
func TestRandomWalk(t *testing.T) {
	walks, _ := strconv.Atoi(os.Getenv("JLX_WALKS"))
	if !fixture.IsRace() {
		walks = max(walks, 2)
	}
	for seed := range uint64(max(walks, 1)) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) { walk(t, seed+1, 150) })
	}
}

func walk(t *testing.T, seed uint64, steps int) {
	t.Chdir(t.TempDir())
	w := &walker{rig: newRig(t), random: rand.New(rand.NewPCG(seed, 0)), reference: scheduler.New(scheduler.Config{Threads: 1}),
		inputs: []string{"gen:noise,size=40x30,frames=60", "gen:demo,size=48x32,frames=40", greyFolder(t, 25), "missing"}}
	// These reach beyond the test's window, or end it.
	w.keys = slices.DeleteFunc(slices.Sorted(maps.Keys(w.actions.Bound)), func(key string) bool { return key == "Ctrl+C" || key == "Ctrl+Q" })
	closeReference := sync.OnceFunc(w.reference.Close)
	defer func() {
		closeReference()
		if t.Failed() {
			t.Log(strings.Join(w.trail, "\n"))
		}
	}()
	for range steps {
		w.step()
		if w.random.IntN(3) == 0 {
			w.settle()
		}
		w.turn()
		w.checkPicture()
	}
	if w.checked < steps/2 {
		t.Errorf("only %d of %d steps had a picture to check", w.checked, steps)
	}
	w.end()
	closeReference()
	expectNoGoroutines(t)
}

func pick[T any](w *walker, choices ...T) T {
	choice := choices[w.random.IntN(len(choices))]
	w.trail[len(w.trail)-1] += fmt.Sprint(" ", choice)
	return choice
}

func (w *walker) step() {
	w.trail = append(w.trail, "")
	if w.canvas.Overlays().Top() != nil {
		w.press(pick(w, "Enter", "Escape", "Escape"))
		return
	}
	if w.ws.Leader == nil || w.actions.Covered {
		w.open(pick(w, w.inputs...))
		w.settle()
		return
	}
	switch pick(w, "key", "key", "key", "key", "key", "seek", "seek", "play", "point", "point", "filter", "filter", "rate", "export", "open", "close",
		"compare", "compare", "camera", "camera", "camera") {
	case "key":
		w.press(pick(w, w.keys...))
	case "seek":
		w.drag(w.timeline, w.somewhereOn(w.timeline), w.somewhereOn(w.timeline), w.somewhereOn(w.timeline))
	case "play":
		w.press(pick(w, "Space", "J", "L"))
		time.Sleep(time.Duration(w.random.IntN(40)) * time.Millisecond)
	case "point":
		w.drag(w.picture, w.somewhereOn(w.picture), w.somewhereOn(w.picture))
	case "filter":
		w.setFilters(strings.Fields(pick(w, "", "diff", "mean=3 flip=h", "crop=3,2,12,9 rotate=90", "background=0:9", "bin=2 median=3", "crop=0,0,999,9"))...)
	case "rate":
		w.ws.Leader.Edit("Capture rate", func(r *recipe.Recipe) { r.Rate = pick[frame.Rate](w, 0, 500, 9000) })
	case "export":
		w.press("Ctrl+E", "Enter")
	case "open":
		w.open(pick(w, w.inputs...))
	case "compare":
		w.opener.Compare([]workspace.Request{{Name: pick(w, w.inputs...)}}, func(error) {})
	case "camera":
		w.stepCameras()
	case "close":
		w.press("Ctrl+W")
	}
}

func (w *walker) stepCameras() {
	ws := w.ws
	if len(ws.Cameras()) == 1 {
		w.opener.Compare([]workspace.Request{{Name: pick(w, w.inputs...)}, {Name: pick(w, w.inputs...)}, {Name: pick(w, w.inputs...)}}, func(error) {})
		w.settle()
		return
	}
	c := ws.Cameras()[w.random.IntN(len(ws.Cameras()))]
	switch pick(w, "click", "click", "wheel", "layout", "layout", "own zooms", "enlarge", "mark", "reorder", "remove", "offer", "reopen") {
	case "click":
		w.drag(w.picture, w.somewhereOn(w.picture))
	case "wheel":
		w.picture.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: w.somewhereOn(w.picture)}, Scrolled: fyne.NewDelta(0, pick[float32](w, -30, 50))})
	case "layout":
		w.run(pick(w, "Grid", "Side by side", "One above the other", "Wipe", "Blend", "Difference"))
	case "own zooms":
		w.run("Zoom together")
	case "enlarge":
		w.run("Show this camera alone")
	case "mark":
		if len(ws.Followers) > 0 {
			w.run("Mark the same moment")
		}
	case "reorder":
		ws.Reorder(c, w.random.IntN(len(ws.Cameras())))
	case "remove":
		ws.Remove(c)
	case "offer":
		if n := w.notices.Shown(); len(n) > 0 && n[0].Accept != nil {
			n[0].Accept()
		}
	case "reopen":
		if path := ws.Arrangement.Path; path != "" {
			w.open(path)
		}
	}
}

func (w *walker) somewhereOn(o fyne.CanvasObject) fyne.Position {
	return fyne.NewPos(w.random.Float32()*o.Size().Width, w.random.Float32()*o.Size().Height)
}

// checkPicture reads the frame that the window names afresh, and compares pixels.
func (w *walker) checkPicture() {
	leader := w.ws.Leader
	// Until the first frame under new filters arrives, the last under the old is shown.
	if leader == nil || w.actions.Covered || !leader.Shown.Exists() || leader.Shown.Info != leader.Info() {
		return
	}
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

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// checkPanes draws every camera as an export does. The leader's frame is the one that the transport names.
func (w *walker) checkPanes(leading frame.Number) {
	shown, panes := w.picture.Plain(), w.picture.Panes()
	paint.Reshape(&w.expected, shown.Rect)
	paint.Surface{Pixels: &w.expected}.Clear(look.Panel)
	var drawn []picture.Pane
	for _, pane := range panes {
		if r := pane.Camera.Recording; r != nil && r.Shown.Info != r.Info() {
			return
		} else if r != nil {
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
	w.checked++
}

func (w *walker) drawPane(target *image.RGBA, pane picture.Pane, number frame.Number) {
	ctx, r := w.t.Context(), pane.Camera.Recording
	source := must(input.Open(ctx, r.Name, input.Options{}))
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
