//go:build window

package e2e

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/windowtest"
	"example.org/jlx/internal/workspace/recipe"
)

// TestSignalAtAnyMomentEndsTheWindow makes 12 starts, or JLX_SIGNALS.
func TestSignalAtAnyMomentEndsTheWindow(t *testing.T) {
	starts, _ := strconv.Atoi(os.Getenv("JLX_SIGNALS"))
	screen, random := windowtest.NewScreen(t), rand.New(rand.NewPCG(1, 2))
	for range max(starts, 12) {
		// The delay is the input: from 10 ms to 2.5 s, evenly in its logarithm.
		delay := time.Duration(float64(10*time.Millisecond) * math.Pow(250, random.Float64()))
		play := screen.Launch("play", "gen:demo", "--loop")
		time.Sleep(delay)
		state := play.Signal(syscall.SIGTERM)
		// Before main has begun, the signal kills, and there is no work to lose.
		killed := state.Sys().(syscall.WaitStatus).Signal() == syscall.SIGTERM
		if !state.Success() && !killed {
			t.Errorf("signalled after %v: %v\n%s", delay, state, play.Messages())
		}
	}
}

func TestSignalStraightAfterAnEditSavesIt(t *testing.T) {
	in := filepath.Join(t.TempDir(), "drop.jlx")
	windowtest.Run(t, "convert", "gen:demo,size=64x48", in, "--frames", "0:9")
	screen := windowtest.NewScreen(t)
	for n, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT} {
		w := screen.Start(in)
		w.WaitFrame(0)
		// The title shows that the window has had the keys.
		w.Keys([][]string{{"m", "End"}, {"End", "m", "Left"}}[n]...)
		w.WaitFrame(9 - n)
		if state := w.Signal(signal); !state.Success() {
			t.Fatalf("%v: %v", signal, state)
		}
		if r, err := recipe.Read(in + recipe.Suffix); err != nil || len(r.Marks.Markers) != n+1 {
			t.Errorf("%v left the markers %v (%v)", signal, r.Marks.Markers, err)
		}
	}
}

func TestKeyAndSignalWakeASleepingWindow(t *testing.T) {
	w := windowtest.Start(t, "gen:noise,size=64x48,frames=20")
	w.WaitFrame(0)
	w.WaitAsleep()
	w.Keys("Right")
	w.WaitFrame(1)
	w.WaitAsleep()
	if state := w.Signal(syscall.SIGINT); !state.Success() {
		t.Errorf("the program ended with %v", state)
	}
}
