package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/sirupsen/logrus"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/machine"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/gpu"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

const (
	maxThreads = 1024
	// heapHeadroom is what the heap may grow past the frame budget before the
	// collector works harder.
	heapHeadroom = 160 << 20
	// spareProcs keeps the player, the window and an urgent decode from
	// queueing behind busy threads in Go's own scheduler.
	spareProcs = 3
)

// An env is what all commands share: the streams, the common flags, and the
// things to close at the end.
type env struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	log            *logrus.Logger
	bar            *progressBar

	input workspace.Reading
	// opened says that a recording was, and openedBare that one may have needed --size.
	opened, openedBare bool
	threads            int
	memory             int64
	verbose            bool
	// device is nil until a command that wants a GPU needs it.
	wantsGPU bool
	device   *gpu.Device

	ownsProcess, running, hasWindow bool
	// toldInWindow says that the user has seen the command's error there.
	toldInWindow bool
	// space is nil until a command needs it.
	space   *workspace.Workspace
	closers []func()
}

func newEnv(stdin io.Reader, stdout, stderr io.Writer) *env {
	e := &env{stdin: stdin, stdout: stdout, stderr: stderr, log: logrus.New(), bar: newProgressBar(stderr)}
	e.log.SetOutput(e.bar)
	e.log.SetFormatter(logFormat{})
	return e
}

func (e *env) addFlags(flags *pflag.FlagSet) {
	e.threads, e.memory = runtime.GOMAXPROCS(0), workspace.FrameBudget(machine.Memory())
	flags.Var(&countFlag{&e.threads, 1, maxThreads}, "threads", "frames or batches to work on at once")
	flags.Var((*bytesFlag)(&e.memory), "memory", "budget for decoded frames; a quarter of the machine's memory, up to 16GiB")
	flags.BoolVar(&e.wantsGPU, "gpu", false, "decode the camera's JLX codec ahead on an OpenCL device")
	flags.Var((*rateFlag)(&e.input.Rate), "fps", "supply or override the rate of the stored frames")
	flags.Var(frameFlag{&e.input.Zero}, "zero", "count times from this frame; frame numbers stay the camera's")
	flags.Var(&sizeFlag{&e.input.Width, &e.input.Height}, "size", "size of raw frames that have no header")
	flags.Var(&countFlag{&e.input.Bits, 1, 16}, "bits", "depth of raw frames that have no header (8, or that of --packing, if not given)")
	flags.Var(&wordFlag[bare.Packing]{choiceFlag[bare.Packing]{(*bare.Packing)(&e.input.Packing), bare.Packings}}, "packing",
		"how raw frames are packed: mono10p, mono10packed, mono12p, mono12packed, chronos12, chronos12-old or left16")
	e.addPixelFlag(flags)
	flags.Var(&choiceFlag[container.ByteOrder]{&e.input.ByteOrder, []container.ByteOrder{container.LittleEndian, container.BigEndian}}, "byte-order", "byte order of deep raw or SER samples")
	flags.BoolVar(&e.input.Colour, "colour", false, "keep images as RGB even if their channels are equal")
	flags.Var(&countFlag{&e.input.Series, 0, math.MaxInt32}, "series", "which of several cameras, channels or positions to open, from 0")
	flags.BoolVar(&e.input.Fields, "fields", false, "open interlaced video as twice the frames, at twice the rate")
	flags.BoolVar(&e.input.Scan, "scan", false, "read all of a large recording of floats or 32-bit integers to find their range")
	flags.BoolVarP(&e.verbose, "verbose", "v", false, "log what is being done")
}

func (e *env) addPixelFlag(flags *pflag.FlagSet) {
	flags.Var(&wordFlag[frame.Pixel]{choiceFlag[frame.Pixel]{&e.input.Pixel, bare.Pixels}}, "pixel",
		"what raw samples are: grey (if not given), rgb, bayer-rggb, bayer-grbg, bayer-gbrg or bayer-bggr")
}

// isInteractive reports whether a person or a program asks a command for frames while it runs.
func isInteractive(c *cobra.Command) bool {
	return !c.HasParent() || c.Name() == "play" || c.Name() == "bench" || c.Parent().Name() == "pipe"
}

func (e *env) prepare(interactive bool) error {
	if e.verbose {
		e.log.SetLevel(logrus.DebugLevel)
	}
	if e.ownsProcess {
		logrus.SetOutput(e.log.Out)
		logrus.SetFormatter(e.log.Formatter)
		logrus.SetLevel(e.log.Level)
		// On one core, spare threads only take turns, which costs a pass over the frames a twentieth.
		if interactive || runtime.NumCPU() > 1 {
			runtime.GOMAXPROCS(max(e.threads, runtime.GOMAXPROCS(0)) + spareProcs)
		}
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(e.memory + heapHeadroom)
		}
	}
	e.log.Debugf("%s kernels, %d threads, %s for frames", cpu.Active(), e.threads, (*bytesFlag)(&e.memory))
	// A processor that lacks the kernels is a failure, not wrong usage.
	e.running = cpu.Err() != nil
	return cpu.Err()
}

func (e *env) workspaceConfig() workspace.Config {
	return workspace.Config{Scheduler: scheduler.Config{Threads: e.threads, Memory: e.memory}, GPU: e.gpu(), Store: recipe.UserStore()}
}

// workspace returns the one that --threads and --memory describe.
func (e *env) workspace() *workspace.Workspace {
	if e.space == nil {
		e.space = workspace.New(e.workspaceConfig())
	}
	return e.space
}

func (e *env) scheduler() *scheduler.Scheduler { return e.workspace().Scheduler() }

var errEmptyName = usage(errors.New("the input's name is empty"))

// openSource opens IN's files with the common flags and logs their warnings. The
// caller closes it.
func (e *env) openSource(ctx context.Context, name string) (frame.Source, error) {
	if name == "" {
		return nil, errEmptyName
	}
	src, err := workspace.OpenSource(ctx, name, e.input)
	if err == nil {
		e.logOpened(name, src.Info())
	}
	return src, err
}

func (e *env) logOpened(name string, info *frame.Info) {
	e.opened, e.openedBare = true, e.openedBare || info.Format == bare.Format
	for _, warning := range info.Warnings {
		e.log.Warnf("%s: %s", info.Name, warning)
	}
	e.log.Debugf("%s: %s, %v, %d frames", name, info.Format, info.Layout, info.Frames)
}

// warnOfRate is for a command whose result has times, speeds or frequencies.
func (e *env) warnOfRate(info *frame.Info) {
	if info.PlaybackRate {
		e.log.Warnf("%s: times and speeds rest on its %s, which may be only its playback speed; if it is slow motion, supply the camera's rate with --fps",
			info.Name, units.Rate(info.Rate))
	}
}

// progress returns the function that draws a bar on a terminal. Log lines and
// the command's end clear the bar; call e.bar.clear before printing a result.
func (e *env) progress() progress.Func { return e.bar.draw }

// atEnd has something closed when the command ends, after the scheduler.
func (e *env) atEnd(closer func()) { e.closers = append(e.closers, closer) }

func (e *env) closeAtEnd(src frame.Source) { e.atEnd(func() { _ = src.Close() }) }

// closeSince closes at once what has been left to the end since there were so many things to close.
func (e *env) closeSince(before int) {
	for _, closer := range e.closers[before:] {
		closer()
	}
	e.closers = e.closers[:before]
}

func (e *env) close() {
	e.closeGPU()
	if e.space != nil {
		e.space.Close()
	}
	for _, closer := range e.closers {
		closer()
	}
}

// printJSON writes a result as one line.
func printJSON[T any](e *env, result T) error {
	e.bar.clear()
	encoder := json.NewEncoder(e.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// eachInput does a job for each input, and goes on past failures.
func (e *env) eachInput(ctx context.Context, inputs []string, failure string, job func(int, progress.Func) error) error {
	if len(inputs) == 1 {
		return job(0, e.progress())
	}
	failed := 0
	for i := range inputs {
		err := job(i, e.progress().Of(i, len(inputs)))
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			failed++
			e.log.Error(withContent(ctx, err))
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d recordings %s", failed, len(inputs), failure)
	}
	return nil
}

// printLine writes one line of a result, which may hold text from a file.
func (e *env) printLine(line string) error {
	e.bar.clear()
	_, err := fmt.Fprintln(e.stdout, printable.Lines(line))
	return err
}
