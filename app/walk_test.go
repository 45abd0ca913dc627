//go:build !nogui

package app

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// A walker does what a hurried user might, without waiting for the window.
type walker struct {
	*rig
	random *rand.Rand
	keys   []string
	trail  []string
	// inputs are what may be opened, shots is a folder of them, and sensors are files to attach.
	inputs, sensors []string
	shots           string
	// reached counts what took effect, or was checked.
	reached map[string]int
	// wanted is empty, or the kind of step to favour.
	wanted string
	witness
}

// walkGoals must all be reached. A walk that has missed some goes on, with more steps of the kind that leads there.
var walkGoals = map[string]string{
	"shots stepped to": "shot", "shots reviewed": "shot", "recipes applied to all": "shot",
	"cameras moved": "camera", "cameras in step": "camera", "arrangements opened again": "camera",
	"sensor files set up": "sensor", "sensor values compared": "sensor",
	"annotations drawn": "annotate", "annotations changed": "annotate",
	"edits undone": "undo", "recipes opened again": "file",
}

// TestRandomWalk takes seed 1, or 1 to JLX_WALKS.
func TestRandomWalk(t *testing.T) {
	walks, _ := strconv.Atoi(os.Getenv("JLX_WALKS"))
	for seed := range uint64(max(walks, 1)) {
		t.Run(fmt.Sprint("seed ", seed+1), func(t *testing.T) { walk(t, seed+1) })
	}
}

func walk(t *testing.T, seed uint64) {
	const mostSteps = 3000
	steps, goals := 300, slices.Sorted(maps.Keys(walkGoals))
	if fixture.IsRace() {
		steps, goals = 100, nil
	}
	w := newWalker(t, seed)
	t.Chdir(t.TempDir())
	inputs := w.readInputs()
	closeReference := sync.OnceFunc(w.reference.Close)
	isWhole := false
	defer func() {
		closeReference()
		if !isWhole || t.Failed() {
			t.Log(strings.Join(w.trail, "\n"))
		}
		t.Log(len(w.trail), "steps:", w.reached)
	}()
	for len(w.trail) < steps || len(goals) > 0 {
		if len(w.trail) == mostSteps {
			t.Fatalf("the walk does not reach %q", goals)
		}
		if len(w.trail) >= steps {
			w.wanted = walkGoals[goals[0]]
		}
		w.step()
		if w.random.IntN(3) == 0 {
			w.settle()
		}
		w.turn()
		w.check()
		goals = slices.DeleteFunc(goals, func(goal string) bool { return w.reached[goal] > 0 })
	}
	if compared := w.reached["pictures compared"]; compared < steps/3 {
		t.Errorf("only %d of %d steps had a picture to check", compared, len(w.trail))
	}
	w.restart()
	for _, name := range slices.Sorted(maps.Keys(w.latest)) {
		w.open(name)
		w.settle()
	}
	w.end()
	closeReference()
	expectNoGoroutines(t)
	for path, before := range inputs {
		if !bytes.Equal(must(os.ReadFile(path)), before) {
			t.Errorf("%s has changed", path)
		}
	}
	isWhole = true
}

func newWalker(t *testing.T, seed uint64) *walker {
	// No stray click may find the user's clipboard.
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	w := &walker{rig: newRig(t), random: rand.New(rand.NewPCG(seed, 0)), shots: morning(t, 3), reached: map[string]int{}, witness: newWitness()}
	w.inputs = append(cameraFiles(t, 3), filepath.Join(w.shots, "shot2.cine"), "gen:noise,size=40x30,frames=60", "gen:demo,size=48x32,frames=40", greyFolder(t, 25), "missing")
	ramp := rampFile(t)
	w.sensors = []string{ramp, ramp, ramp, writeFile(t, "load.csv", []byte(twoChannels)), writeFile(t, "bare.txt", []byte("F\n3\n1\n2\n")), writeFile(t, "empty.csv", nil)}
	w.keys = slices.DeleteFunc(slices.Sorted(maps.Keys(w.actions.Bound)), func(key string) bool { return slices.Contains(beyond, key) })
	w.watch()
	return w
}

// rampFile has a channel whose value is its time in ms.
func rampFile(t *testing.T) string {
	text := []byte("Time (ms),Ramp (V),Saw (N)\n")
	for i := -500; i <= 500; i++ {
		text = fmt.Appendf(text, "%g,%[1]g,%d\n", float64(i)/5, i%7)
	}
	return writeFile(t, rampName, text)
}

const rampName = "ramp.csv"

func (w *walker) readInputs() map[string][]byte {
	files := map[string][]byte{}
	for _, name := range slices.Concat(w.inputs, w.sensors, []string{w.shots}) {
		for _, path := range append(must(filepath.Glob(filepath.Join(name, "*"))), name) {
			if data, err := os.ReadFile(path); err == nil {
				files[path] = data
			}
		}
	}
	return files
}

func (w *walker) reach(what string) { w.reached[what]++ }

func pick[T any](w *walker, choices ...T) T {
	choice := choices[w.random.IntN(len(choices))]
	w.trail[len(w.trail)-1] += fmt.Sprint(" ", choice)
	return choice
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
