package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/sirupsen/logrus"
	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/version"
	"example.org/jlx/internal/cli/pipe"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/identity"
)

const (
	// pipeMemory is the budget unless one is given, or filters may need more. A script may
	// open many recordings at once.
	pipeMemory = 512 << 20
	// pipeGrace is how long a drive that does not answer may keep the program after its package has gone.
	pipeGrace = 3 * time.Second
)

func newPipeCommand(e *env) *cobra.Command {
	c := &cobra.Command{Use: "pipe", Short: "Read and write frames for the Python package, which starts it", Hidden: true}
	read := &cobra.Command{Use: "read IN --protocol N", Short: "Serve a recording's frames", Args: arguments(1, 1)}
	flags := addFrameFlags(read.Flags())
	read.RunE = e.overPipe(func(ctx context.Context, link *pipe.Link, name string) error {
		return e.serve(ctx, link, name, flags)
	})
	write := &cobra.Command{Use: "write OUT.jlx --protocol N", Short: "Store frames, all or none", Args: arguments(1, 1)}
	var options archive.Options
	addArchiveFlags(write, &options)
	write.RunE = e.overPipe(func(ctx context.Context, link *pipe.Link, path string) error {
		if !archive.HasExtension(path) {
			return usage(fmt.Errorf("%q is not the name of a %s file, which is all that can be written from arrays", path, archive.Extension))
		}
		return pipe.Store(ctx, link, e.scheduler(), e.input.Rate, path, options)
	})
	for _, child := range []*cobra.Command{read, write} {
		child.Flags().Var(protocolFlag{}, "protocol", "the version that the package speaks")
		_ = child.MarkFlagRequired("protocol")
		c.AddCommand(child)
	}
	return c
}

// overPipe runs a job whose warnings and failure go to the package, not to a terminal.
func (e *env) overPipe(job func(ctx context.Context, link *pipe.Link, name string) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		if !slices.ContainsFunc([]string{"memory", "filter", "recipe"}, c.Flags().Changed) {
			e.memory = min(e.memory, pipeMemory)
		}
		ctx, link, stop := pipe.Connect(c.Context(), e.stdin, e.stdout)
		defer stop()
		if e.ownsProcess {
			context.AfterFunc(ctx, func() { time.AfterFunc(pipeGrace, func() { os.Exit(statusFailed) }) })
		}
		e.log.AddHook(warningHook{link})
		err := job(ctx, link, args[0])
		_, isUsage := errors.AsType[usageError](err)
		switch {
		case err == nil || ctx.Err() != nil || isClosedPipe(err):
			return c.Context().Err()
		case isUsage:
			err = pipe.WrongArgumentError{Err: err}
		}
		return errors.Join(err, link.Fail(err, withContent(ctx, err).Error()))
	}
}

func (e *env) serve(ctx context.Context, link *pipe.Link, name string, flags *recipeFlags) error {
	r, err := e.open(ctx, name, flags)
	if err != nil {
		return err
	}
	served := pipe.Recording{Stream: r.Streams().Filtered, Frames: r.Marked(), Files: r.Streams().Source.Info().Files,
		OnTimes: func() { e.warnOfRate(r.Info()) }}
	return pipe.Serve(ctx, link, served, struct {
		Info description `json:"info"`
		// Stamp lets a later process tell that the files have changed.
		Stamp identity.Stamp `json:"stamp"`
	}{describeMarked(r), identity.Of(r.Streams().Source).Stamp})
}

// describeMarked describes the marked frames after the filters.
func describeMarked(r *workspace.Recording) description {
	info, marked := *r.Info(), r.Marked()
	info.Timeline, info.Frames = markedTimeline{info.Timeline, marked}, marked.Len()
	info.Rate /= frame.Rate(max(marked.Step, 1))
	d := describe(&info)
	d.Ratio = describe(r.FileInfo()).Ratio
	return d
}

type markedTimeline struct {
	whole  frame.Timeline
	marked frame.Range
}

func (t markedTimeline) Number(k int) frame.Number     { return t.whole.Number(t.marked.At(k)) }
func (t markedTimeline) Time(k int) (frame.Time, bool) { return t.whole.Time(t.marked.At(k)) }
func (t markedTimeline) Exposure(k int) frame.Time     { return t.whole.Exposure(t.marked.At(k)) }

type warningHook struct{ link *pipe.Link }

func (warningHook) Levels() []logrus.Level { return []logrus.Level{logrus.WarnLevel} }

func (h warningHook) Fire(entry *logrus.Entry) error {
	h.link.Warn(entry.Message)
	return nil
}

// A protocolFlag accepts this program's version only. The package gives it first, so
// that a mismatch is reported, and not a flag that follows from it.
type protocolFlag struct{}

func (protocolFlag) Type() string   { return "N" }
func (protocolFlag) String() string { return "" }

func (protocolFlag) Set(text string) error {
	if text != strconv.Itoa(pipe.Version) {
		return fmt.Errorf("jlx %s speaks protocol %d", version.Number, pipe.Version)
	}
	return nil
}
