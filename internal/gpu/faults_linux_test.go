package gpu

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/gpu/driver"
	"example.org/jlx/internal/testkit/fixture"
)

func (w *watched) signal(t *testing.T, s syscall.Signal) {
	t.Helper()
	if err := syscall.Kill(w.process.ID(), s); err != nil {
		t.Fatal(err)
	}
}

// freeze makes the driver hang.
func (w *watched) freeze(t *testing.T) {
	w.signal(t, syscall.SIGSTOP)
	for !strings.Contains(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", w.process.ID())))), "T (stopped)") {
		time.Sleep(time.Millisecond)
	}
}

func TestNoDriverGivesOneWarning(t *testing.T) {
	startUsable(t, Options{}).Close()
	t.Setenv("OCL_ICD_VENDORS", t.TempDir())
	start(t, Options{}).wantOneWarning(t, "install the graphics card's driver")
}

func TestCrashOfTheDriverEndsOnlyItsJobs(t *testing.T) {
	fixture.Watchdog(t)
	d := startUsable(t, Options{})
	g, frames := someFrames(t)
	step := 0
	err := d.Decode(pace.With(t.Context(), stepper(func() {
		step++
		if step == 4 {
			d.signal(t, syscall.SIGKILL)
		}
	})), g, frames)
	if err == nil {
		t.Error("the job has no error")
	}
	d.wantOneWarning(t, "its driver crashed (signal: killed)")
}

func TestHangingDriverHoldsUpNothingAndIsGivenUp(t *testing.T) {
	fixture.Watchdog(t)
	ticks := make(chan time.Time)
	d := startUsable(t, Options{ticks: ticks})
	d.freeze(t)
	g, frames := someFrames(t)
	ctx, cancel := context.WithCancel(t.Context())
	err := d.Decode(pace.With(ctx, stepper(func() { time.AfterFunc(time.Millisecond, cancel) })), g, frames)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled job gives %v", err)
	}
	// The timer may have beaten the request.
	go func() { _ = d.Decode(t.Context(), g, frames) }()
	for d.life.Err() == nil {
		select {
		case ticks <- time.Time{}:
		case <-d.life.Done():
		}
	}
	d.wantOneWarning(t, "has not answered")
	for syscall.Kill(d.process.ID(), 0) == nil {
		time.Sleep(time.Millisecond)
	}
}

func TestIdleDriverIsNotTakenForAHangingOne(t *testing.T) {
	ticks := make(chan time.Time)
	d := startUsable(t, Options{ticks: ticks})
	for range 3 * patientTicks {
		select {
		case ticks <- time.Time{}:
		case <-d.life.Done():
			t.Fatal(context.Cause(d.life))
		}
	}
}

// Oclgrind simulates a device, and reports what a real one may punish: races, barriers that
// not all reach, accesses out of bounds, and wrong calls.
func TestKernelBreaksNoRuleOfOpenCL(t *testing.T) {
	fixture.SkipUnderRace(t)
	libraries, _ := filepath.Glob("/usr/lib/oclgrind/liboclgrind-rt-icd.so")
	if len(libraries) == 0 {
		t.Skip("needs oclgrind")
	}
	vendors := t.TempDir()
	if err := os.WriteFile(filepath.Join(vendors, "oclgrind.icd"), []byte(libraries[0]), 0o666); err != nil {
		t.Fatal(err)
	}
	output := must(os.Create(filepath.Join(t.TempDir(), "output")))
	defer output.Close()
	t.Setenv("OCL_ICD_VENDORS", vendors)
	t.Setenv("OCLGRIND_DATA_RACES", "1")
	t.Setenv("OCLGRIND_CHECK_API", "1")
	d := startUsable(t, Options{Wanted: "oclgrind", Memory: 64 << 20, Manners: driver.Manners{Output: output}})
	wantSameVerdicts(t, d, 4, 6)
	random := rand.New(rand.NewPCG(9, 9))
	// The first has its contexts in global memory, and the second stores whole words.
	wantRoundTrip(t, d, grey(130, 2), 65, testCards(random, grey(130, 2), 2))
	wantRoundTrip(t, d, grey(96, 2), 8, testCards(random, grey(96, 2), 3))
	if report := must(os.ReadFile(output.Name())); len(report) > 0 {
		t.Errorf("%.2000s", report)
	}
}

func TestKernelCompilesForRealGPUs(t *testing.T) {
	fixture.SkipUnderRace(t)
	if _, err := exec.LookPath("clang"); err != nil {
		t.Skip("needs clang")
	}
	for _, options := range []string{"--target=nvptx64-nvidia-nvcl -DLOCAL_CONTEXTS", "--target=amdgcn-amd-amdhsa -mcpu=gfx1030 -nogpulib"} {
		args := append(strings.Fields(options), "-cl-std=CL1.2", "-Wall", "-Wextra", "-Werror", "-S", "-o", os.DevNull, "jlx.cl")
		if output, err := fixture.Command(t, "clang", args...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v: %s", options, err, output)
		}
	}
}
