//go:build window

package e2e

import (
	"bytes"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/windowtest"
)

func TestSignalAtAnyMomentEndsTheWindowWithoutAPanic(t *testing.T) {
	screen := windowtest.NewScreen(t)
	for delay := 50 * time.Millisecond; delay < 2*time.Second; delay += delay / 2 {
		var printed bytes.Buffer
		play := screen.Command(windowtest.Program(t), "play", "gen:demo", "--loop", "--exit-after", "30s")
		play.Stderr = &printed
		if err := play.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(delay)
		if err := play.Process.Signal(syscall.SIGTERM); err != nil {
			t.Fatal(err)
		}
		if err := play.Wait(); bytes.Contains(printed.Bytes(), []byte("goroutine ")) {
			t.Errorf("signalled after %v: %v\n%s", delay, err, &printed)
		}
	}
}

func TestSignalWakesASleepingWindowAndEndsItWell(t *testing.T) {
	w := windowtest.Start(t, "gen:noise,size=64x48,frames=20")
	w.WaitFrame(0)
	// The cache is watched for three seconds, and the loop dozes before its long sleep.
	const untilAsleep = 6 * time.Second
	time.Sleep(untilAsleep)
	w.Keys("Right")
	w.WaitFrame(1)
	time.Sleep(untilAsleep)
	w.Interrupt()
}
