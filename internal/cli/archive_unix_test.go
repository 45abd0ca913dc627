//go:build unix

package cli

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/fixture"
)

// TestWriterProcess is the other half of the tests that signal a real process.
func TestWriterProcess(*testing.T) {
	if command := os.Getenv("WRITER_COMMAND"); command != "" {
		os.Exit(Main(strings.Fields(command)))
	}
}

func partials(t *testing.T) []string {
	found, err := filepath.Glob(".jlx-*.partial")
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// startWriter returns once a command that would run for long has begun its output.
func startWriter(t *testing.T, shellFirst, command string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	before := len(partials(t))
	cmd := fixture.Command(t, "sh", "-c", shellFirst+`exec "$0" -test.run=^TestWriterProcess$`, self)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0", "WRITER_COMMAND="+command+" --threads 1")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); len(partials(t)) == before; time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("jlx %s writes nothing", command)
		}
	}
	return cmd
}

func signalAndWait(t *testing.T, cmd *exec.Cmd, s syscall.Signal) (status int) {
	if err := cmd.Process.Signal(s); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait()
	return cmd.ProcessState.ExitCode()
}

const endless = "gen:noise,size=32x32,frames=100000000"

func TestHangUpRemovesTheUnfinishedOutput(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		// A child inherits an ignored signal, but not a handled one.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
		defer signal.Ignore(syscall.SIGHUP)
	}
	t.Chdir(t.TempDir())
	for _, command := range []string{"convert " + endless + " a.jlx", "export " + endless + " out/"} {
		status := signalAndWait(t, startWriter(t, "", command), syscall.SIGHUP)
		if left, _ := os.ReadDir("."); status != statusFailed || len(left) > 0 {
			t.Errorf("jlx %s: status %d, and left %v", command, status, left)
		}
	}
}

func TestHangUpStaysIgnoredUnderNohup(t *testing.T) {
	t.Chdir(t.TempDir())
	cmd := startWriter(t, `trap "" HUP; `, "convert "+endless+" a.jlx")
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	// This is many times what a tidy end takes.
	time.Sleep(300 * time.Millisecond)
	if status := signalAndWait(t, cmd, syscall.SIGKILL); status != -1 || len(partials(t)) != 1 {
		t.Errorf("it ended with status %d", status)
	}
}

func TestNextRunRemovesWhatAKilledOneLeftAndSparesALiveOne(t *testing.T) {
	t.Chdir(t.TempDir())
	live := startWriter(t, "", "convert "+endless+" live.jlx")
	defer signalAndWait(t, live, syscall.SIGKILL)
	want := partials(t)
	for _, command := range []string{"convert " + endless + " a.jlx", "export " + endless + " out/"} {
		signalAndWait(t, startWriter(t, "", command), syscall.SIGKILL)
		left := partials(t)
		runArchiveSteps(t, []archiveStep{{command: "convert gen:noise,size=8x8,frames=2 next.jlx --force"}})
		if got := partials(t); len(left) != 2 || !slices.Equal(got, want) {
			t.Errorf("jlx %s left %q; then there are %q, want %q", command, left, got, want)
		}
	}
}
