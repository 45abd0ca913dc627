// Package cli is the command line: its commands, flags, messages and exit
// status.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/version"
)

// The exit statuses.
const (
	statusDone   = 0
	statusFailed = 1
	statusUsage  = 2
)

var commands = []func(*env) *cobra.Command{
	newPlayCommand, newInfoCommand, newListCommand, newExportCommand, newBenchCommand,
	newConvertCommand, newVerifyCommand, newRecoverCommand, newRestoreCommand, newRecordCommand,
	newEventsCommand, newCheckCommand, newTrackCommand, newSpectrumCommand, newKymographCommand, newMeasureCommand,
	newOutlineCommand, newFrontCommand, newCalibrateCommand, newSignalCommand, newPipeCommand,
}

// Main runs the program, on the main goroutine, and returns its exit status.
func Main(args []string) int {
	// Cobra would otherwise refuse to run when started from Windows Explorer.
	cobra.MousetrapHelpText = ""
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	defer stop()
	// The first signal asks for a tidy end; a second one kills. A closing terminal may
	// send two hang-ups.
	context.AfterFunc(ctx, func() {
		signal.Ignore(syscall.SIGHUP)
		stop()
	})
	// A closed pipe must be an error that runs the clean-ups, not a signal.
	signal.Ignore(syscall.SIGPIPE)
	e := newEnv(os.Stdin, os.Stdout, os.Stderr)
	e.ownsProcess = true
	return e.run(ctx, args)
}

// endingSignals leaves a hang-up ignored if it was, as under nohup.
func endingSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// Run is Main for a caller that owns the streams and the signals.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return newEnv(stdin, stdout, stderr).run(ctx, args)
}

// Command returns the tree of commands, for documenting it.
func Command() *cobra.Command { return newRoot(newEnv(nil, io.Discard, io.Discard)) }

func (e *env) run(ctx context.Context, args []string) int {
	defer e.close()
	root := newRoot(e)
	root.SetArgs(append([]string{}, args...))
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		e.warnOfUnusedBareFlags()
	}
	if err == nil && e.space != nil {
		e.awaitGPUSearch(ctx)
	}
	e.bar.clear()
	// Another command may run unattended, and a message box would keep it from ending.
	if err != nil && e.ownsProcess && !e.toldInWindow && (command == root || command.Name() == "play") {
		alertWithoutConsole(printable.AsSentence(printable.Lines(err.Error())))
	}
	_, isUsage := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return statusDone
	case isUsage || !e.running:
		fmt.Fprintf(e.stderr, "jlx: %s\nRun '%s --help' for usage.\n", printable.Lines(err.Error()), command.CommandPath())
		return statusUsage
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(e.stderr, "jlx: interrupted; unfinished output was removed, and anything printed is incomplete")
	default:
		fmt.Fprintf(e.stderr, "jlx: %s\n", printable.Lines(withContent(ctx, err).Error()))
	}
	return statusFailed
}

// withContent makes an error that advises --force say what would be replaced, and one
// that asks for a size suggest it.
func withContent(ctx context.Context, err error) error {
	exists, ok := errors.AsType[*atomicfile.ExistsError](err)
	if !ok {
		return withSuggestion(ctx, err)
	}
	described := *exists
	described.Holds = archive.Describe(ctx, exists.Path)
	return errors.New(strings.Replace(err.Error(), exists.Error(), described.Error(), 1))
}

func newRoot(e *env) *cobra.Command {
	root := newViewCommand(e)
	root.Version = version.Describe()
	root.SetVersionTemplate("{{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(e.stdin)
	root.SetOut(e.stdout)
	root.SetErr(e.stderr)
	root.PersistentPreRunE = func(c *cobra.Command, _ []string) error { return e.prepare(isInteractive(c)) }
	e.addFlags(root.PersistentFlags())
	for _, newCommand := range commands {
		root.AddCommand(newCommand(e))
	}
	if runtime.GOOS == "windows" {
		expandArguments(root)
	}
	e.noteRunning(root)
	return root
}

// noteRunning tells errors from a command apart from those that cobra raises
// before it, which are all wrong usage.
func (e *env) noteRunning(command *cobra.Command) {
	if run := command.RunE; run != nil {
		command.RunE = func(c *cobra.Command, args []string) error {
			e.running = true
			return run(c, args)
		}
	}
	for _, child := range command.Commands() {
		e.noteRunning(child)
	}
}

// A usageError ends the program with status 2.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

// usage marks a non-nil err as wrong usage.
func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// arguments accepts from least to most arguments, or any more if most is
// negative, and otherwise shows the command's form.
func arguments(least, most int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("too few arguments: the form is '%s'", c.UseLine())
		case most >= 0 && len(args) > most:
			return fmt.Errorf("too many arguments: the form is '%s'; put a glob of images in quotes", c.UseLine())
		}
		return nil
	}
}
