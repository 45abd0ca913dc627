package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sharing"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// Reading supplies what a recording's files do not say, or say wrongly.
type Reading = input.Options

// A Request names a recording to open, and how to set it up.
type Request struct {
	// Name is a path, a glob or a generator.
	Name    string
	Reading Reading
	// Source is nil, or is opened already and taken over.
	Source frame.Source

	// Recipe may be nil. It is applied first.
	Recipe *RecipeFile
	// Frames, unless nil, and the settings of Display that are not zero, replace those
	// of the recipe. Filters are added to those of Recipe, or replace remembered ones.
	Frames  *selection.Frames
	Display render.Settings
	Filters filter.Specs
	// Plane, Lens and Units replace the recipe's too, as far as they are not zero. The
	// plane's corners are in the picture after the filters.
	Plane marks.Plane
	Lens  *LensFile
	Units units.Choice
	// Sensors are added to those of the recipe.
	Sensors NamedSignals

	// viewing starts from the remembered recipe, which edits are saved to.
	viewing bool
	// browsed says that it is opened as a shot, whose card tells what its recipe does.
	browsed bool
	// remembered starts from it too, as a camera of an arrangement does.
	remembered bool
}

// An UnsuitedError says that what was asked for does not suit the recording, which
// is itself sound.
type UnsuitedError struct{ error }

func (e UnsuitedError) Unwrap() error { return e.error }

// OpenSource opens a recording's files alone, for work that is about the files and
// takes no recipe. The caller closes it. Any goroutine may call it.
func OpenSource(ctx context.Context, name string, reading Reading) (frame.Source, error) {
	if arrangement.IsNamed(name) {
		return nil, fmt.Errorf("%s is an arrangement of cameras, which only the window and export take: name one of its recordings", name)
	}
	return input.Open(ctx, name, reading)
}

// AsStored returns a source from OpenSource without the rate that was supplied.
func AsStored(source frame.Source) frame.Source { return input.Unwrap(source) }

// Load opens a recording for one piece of work, with no recipe but the one named.
// Close it after use. Any goroutine may call it.
func (w *Workspace) Load(ctx context.Context, q Request, report progress.Func) (*Recording, error) {
	// The rate and time zero go into the recipe, where they can be changed.
	reading, source := q.Reading.AsStored(), q.Source
	began := time.Now()
	if source == nil {
		var err error
		if source, err = OpenSource(ctx, q.Name, reading); err != nil {
			return nil, err
		}
	}
	bare := &Streams{Source: source, reading: reading}
	bare.sourceCount = newRefCount(bare.closeSource)
	defer bare.sourceCount.release()
	if source.Info().Frames == 0 {
		return nil, errors.New(strings.Join(append([]string{source.Info().Name + " has no frames"}, source.Info().Warnings...), "; "))
	}
	if err := input.CheckRate(source.Info(), q.Reading.Rate); err != nil {
		return nil, UnsuitedError{err}
	}
	r := &Recording{Request: q, w: w, subject: subjectOf(q.Name, source, reading)}
	r.subject.Part = reading.Part()
	if q.viewing {
		bare.timesRead = w.timesRead.Request
		if q.Source == nil {
			w.keepOnDisk(bare, began)
		}
	}
	if q.viewing || q.remembered {
		if err := r.recall(ctx); err != nil {
			return nil, err
		}
	}
	if err := r.setUp(ctx); err != nil {
		return nil, err
	}
	var err error
	r.streams, err = bare.under(ctx, w.scheduler, r.Recipe(), r.optional, report)
	if IsFault(ctx, err) {
		return nil, err
	}
	if err != nil {
		return nil, UnsuitedError{err}
	}
	if err := errors.Join(r.takePlane(), r.takeSignals()); err != nil {
		r.Close()
		return nil, UnsuitedError{err}
	}
	if info := r.FileInfo(); (q.Lens != nil || !q.Plane.IsZero()) && !r.Scale().Covers(info.Width, info.Height) {
		r.remark(Notice{Severity: Caution, Text: "Part of the picture lies beyond the plane's horizon, or beyond what the lens model covers. Results there are left empty."})
	}
	if q.viewing {
		r.prepareViewing(ctx)
	} else if q.remembered {
		r.Remarks = append(r.Remarks, r.leftOutRemarks()...)
		r.levelIfDark(ctx)
	}
	return r, nil
}

func subjectOf(name string, source frame.Source, reading Reading) recipe.Subject {
	const mostFilesOfOne = 2
	s := recipe.Subject{Path: name, Info: source.Info(), Identity: identity.Of(source)}
	if files := s.Info.Files; len(files) <= mostFilesOfOne && slices.ContainsFunc(files, func(file string) bool { return filepath.Base(file) == filepath.Base(name) }) {
		s.Aliases = slices.DeleteFunc(slices.Clone(files), func(file string) bool { return filepath.Base(file) == filepath.Base(name) })
	}
	for _, original := range archive.FormerNames(source) {
		s.Aliases = append(s.Aliases, filepath.Join(filepath.Dir(name), filepath.Base(original)))
	}
	s.ContentOf = func(ctx context.Context, path string) (identity.Content, error) {
		other, err := input.Open(ctx, path, reading)
		if err != nil {
			return "", err
		}
		defer other.Close()
		return identity.Of(other).Content(ctx)
	}
	return s
}

// setUp starts the history from the remembered recipe, and changes that as the request asks.
func (r *Recording) setUp(ctx context.Context) error {
	q, next := r.Request, r.saved
	if q.Recipe != nil {
		file, kinship, err := r.relate(ctx, *q.Recipe)
		if err != nil {
			return err
		}
		var remarks []Notice
		next, remarks = r.withRecipe(file, kinship, next, r.subject.Info)
		r.Kinship, r.Remarks = kinship, append(r.Remarks, remarks...)
	}
	next = q.override(next)
	if err := next.Validate(); err != nil {
		return UnsuitedError{err}
	}
	if _, err := next.Frames.Resolve(r.subject.Info); err != nil && (q.Frames != nil || !q.viewing) {
		return UnsuitedError{err}
	}
	if err := input.CheckZero(r.subject.Info, next.Zero); err != nil {
		if !q.viewing || q.Reading.Zero != nil {
			return UnsuitedError{err}
		}
		next.Zero = nil
		r.remark(Notice{Severity: Caution, Text: "The recipe's time zero was left out. " + printable.Sentence(err)})
	}
	if err := r.checkScale(next.Marks); err != nil && q.Lens != nil {
		return UnsuitedError{fmt.Errorf("%s does not suit %w", q.Lens.Path, err)}
	}
	r.history = recipe.NewHistory(next)
	if q.Recipe != nil {
		r.history = recipe.NewHistory(r.saved)
		r.history.Record(applyStep, next, time.Time{})
	}
	return nil
}

func (q Request) override(r recipe.Recipe) recipe.Recipe {
	r.Rate, r.Zero = cmp.Or(q.Reading.Rate, r.Rate), cmp.Or(q.Reading.Zero, r.Zero)
	if q.Lens != nil {
		r.Marks.Lens = q.Lens.Model
	}
	r.Marks.Units = q.Units.Or(r.Marks.Units)
	if q.Frames != nil {
		r.Frames = *q.Frames
	}
	if len(q.Filters) > 0 && q.Recipe == nil {
		r.Filters = nil
	}
	for _, spec := range q.Filters {
		if q.viewing {
			spec = withAbsolutePaths(spec)
		}
		r.Filters = append(slices.Clip(r.Filters), recipe.Filter{Spec: spec})
	}
	if q.Display.White != 0 {
		r.Display.Black, r.Display.White = q.Display.Black, q.Display.White
	}
	r.Display.Gamma = cmp.Or(q.Display.Gamma, r.Display.Gamma)
	r.Display.Map = cmp.Or(q.Display.Map, r.Display.Map)
	return r
}

// withAbsolutePaths is for a filter that will be saved, and used from other folders.
func withAbsolutePaths(spec filter.Spec) filter.Spec {
	values := spec.Values()
	for i, field := range spec.Kind().Fields {
		if field.Type == filter.Path && values[i] != "" {
			values[i] = input.Absolute(values[i])
		}
	}
	// The values were allowed before, and any path is.
	spec, _ = spec.Kind().Spec(values...)
	return spec
}

// IsFault tells an error of reading, or a cancellation, from a wish that does not suit the recording.
func IsFault(ctx context.Context, err error) bool {
	_, unreadable := errors.AsType[*fs.PathError](err)
	_, ofSystem := errors.AsType[syscall.Errno](err)
	return err != nil && (unreadable || ofSystem || ctx.Err() != nil ||
		errors.Is(err, fs.ErrNotExist) || errors.Is(err, sharing.ErrHeld) || errors.Is(err, frame.ErrDamaged) || errors.Is(err, frame.ErrUnsupported))
}
