package archive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/scheduler"
)

// An Input is the frames to convert.
type Input struct {
	// Source is the recording as its container opened it.
	Source frame.Source
	// Stream gives the frames and their facts: those of Source, after any Filters.
	Stream  *scheduler.Stream
	Filters filter.Specs
	Frames  frame.Range

	// Path is what was opened: a file, a folder or a glob. Stamp is the recording's at
	// that time, and Reopen opens it again in the same way. Each may be left out, at the
	// cost of the checks that need it.
	Path   string
	Stamp  identity.Stamp
	Reopen func(context.Context) (frame.Source, error)
}

// Convert writes frames to a new file, without loss. The file gets its name
// only after it has been read back from the disk and found to hold the same
// frames, and to rebuild the originals if it promises to; and after the input has
// been read again and found unchanged.
func Convert(ctx context.Context, in Input, path string, o Options) (Result, error) {
	c := &conversion{Input: in, Options: o}
	return c.run(ctx, path)
}

type conversion struct {
	Input
	Options
	// skip is nil, or takes the frames that cannot be read, which then are left out.
	skip func(frame.Number, error)
	// unrestorable is a reason to store no script, if one is known beforehand.
	unrestorable string
	// lostCodes says that samples are stored in place of the codes of the input.
	lostCodes bool

	description jlx2.Description
	files       inputFiles
	leftBehind  neighbourhood
	watch       watch
	// script is nil unless one is made from the files.
	script *jlx2.ScriptBuilder
	out    output
	sink   sink
	frames int
	// restorableBytes is the size of the originals.
	restorableBytes int64
	written         fingerprint
}

func (c *conversion) run(ctx context.Context, path string) (Result, error) {
	c.Policy.Inputs = slices.Concat(c.Policy.Inputs, c.Source.Info().Files, c.Stream.Info().Files)
	if err := CheckTarget(path, c.Policy); err != nil {
		return Result{}, err
	}
	stored := c.describe(ctx)
	if stored != c.Stream {
		defer stored.Close()
	}
	coder, err := c.description.NewCodec()
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", c.Source.Info().Name, err)
	}
	if err := c.listOriginals(path); err != nil {
		return Result{}, err
	}
	defer c.files.close()
	file, err := atomicfile.Create(path, forArchive(c.Policy))
	if err != nil {
		return Result{}, err
	}
	defer file.Abort()
	c.out.early = file.File
	c.watch = watch{Input: c.Input, files: &c.files}
	if c.skip != nil {
		// A recovery takes what it can, from files that may be unreadable in part, or still growing.
		c.watch.files = new(inputFiles)
	}
	if err := c.watch.begin(ctx, c.Options, c.makesScript()); err != nil {
		return Result{}, err
	}
	if err := c.write(ctx, file, stored, coder); err != nil {
		return Result{}, err
	}
	if err := c.readBack(ctx, c.Stream.Scheduler(), file); err != nil {
		return Result{}, fmt.Errorf("%s was not written: %w", path, err)
	}
	if err := c.watch.end(ctx, c.Options, c.description.Table != nil); err != nil {
		return Result{}, err
	}
	return c.result(ctx), file.Commit()
}

// growth returns a warning if a whole recording now takes more room than it did.
func (c *conversion) growth() []string {
	source := c.Source.Info()
	if len(c.Filters) > 0 || c.frames != source.Frames || source.StoredBytes == 0 || c.out.size <= max(source.StoredBytes, c.restorableBytes) {
		return nil
	}
	return []string{fmt.Sprintf("the archive is larger than the original, %s against %s, so it saves no space", units.Bytes(c.out.size), units.Bytes(source.StoredBytes))}
}

// describe fills in the description, and returns the stream of the samples to store.
func (c *conversion) describe(ctx context.Context) (stored *scheduler.Stream) {
	c.description = jlx2.Describe(c.Stream.Info(), c.Frames)
	d := &c.description
	c.Options.describe(d)
	d.Metadata = slices.Concat(d.Metadata, c.history())
	if codes := c.chooseCodes(ctx); codes != nil {
		return c.Stream.Scheduler().Open(codes)
	}
	return c.Stream
}

// history returns the metadata that says where the frames came from. The
// source's warnings are among it, since they are not about the new file.
func (c *conversion) history() (fields []frame.Field) {
	source := c.Source.Info()
	if _, isArchive := c.Source.(*jlx2.Reader); !isArchive {
		fields = append(fields, frame.Field{Name: "Converted from", Value: fmt.Sprintf("%s (%s, %s)", source.Name, source.Format, source.Codec)})
	}
	if source.SeriesCount > 1 {
		fields = append(fields, frame.Field{Name: seriesField, Value: fmt.Sprintf("%d (of 0 to %d)", source.Series, source.SeriesCount-1)})
	}
	inherited := c.description.Cautions()
	for _, warning := range source.Warnings {
		if !slices.Contains(inherited, warning) {
			fields = append(fields, frame.Field{Name: "Warning at conversion", Value: warning})
		}
	}
	for _, spec := range c.Filters {
		fields = append(fields, frame.Field{Name: "Filter applied", Value: spec.String()})
	}
	return fields
}

func (c *conversion) write(ctx context.Context, file destination, stored *scheduler.Stream, coder *codec.Codec) (err error) {
	c.out.destination = file
	if c.sink, err = newSink(&c.out, &c.description); err != nil {
		return err
	}
	c.beginScript()
	for _, original := range c.description.Originals {
		c.restorableBytes += original.Size
	}
	cursor := stored.NewPass(scheduler.Background, c.Frames)
	defer cursor.Close()
	next := 0
	fill := func(ctx context.Context, s *slot) error {
		for next < c.Frames.Len() {
			s.index = c.Frames.At(next)
			next++
			if filled, err := c.fill(ctx, cursor, s); filled || err != nil {
				return err
			}
		}
		return io.EOF
	}
	if err := newEncoder(stored.Scheduler(), coder, c.description.Stored()).run(ctx, fill, c.store); err != nil {
		return err
	}
	if c.frames == 0 {
		return fmt.Errorf("%s is %w: not one of its frames is intact", c.Source.Info().Name, frame.ErrDamaged)
	}
	if err := c.finishScript(ctx); err != nil {
		return err
	}
	return c.sink.Finish()
}

func (c *conversion) fill(ctx context.Context, cursor *scheduler.Cursor, s *slot) (filled bool, err error) {
	info := c.Stream.Info()
	lease, err := cursor.Get(ctx, s.index)
	switch {
	case err == nil:
	case ctx.Err() != nil:
		return false, ctx.Err()
	case c.skip != nil:
		c.skip(info.Number(s.index), err)
		return false, nil
	case errors.Is(err, frame.ErrDamaged):
		return false, fmt.Errorf("%w; jlx recover saves the intact frames", err)
	default:
		return false, err
	}
	s.borrow(lease)
	if _, timed := info.Time(s.index); timed != c.description.Timed {
		return false, fmt.Errorf("%s: the time of frame %d cannot be read: check that the drive is still connected", info.Name, info.Number(s.index))
	}
	s.stamp = jlx2.StampOf(info.Timeline, s.index)
	return true, nil
}

func (c *conversion) store(ctx context.Context, s *slot) error {
	if err := c.sink.WriteFrame(s.stamp, s.keyDistance, s.block); err != nil {
		return err
	}
	sum, err := c.tie(ctx, s)
	if err != nil {
		return err
	}
	c.written.add(sum, s.stamp)
	c.frames++
	if c.Progress != nil {
		c.Progress(progress.Report{Doing: "Converting", Done: c.frames, Total: c.Frames.Len(), Detail: c.ratioSoFar(), Share: 0.5})
	}
	return nil
}

// before returns the size of what the frames so far stand for.
func (c *conversion) before() int64 {
	if len(c.description.Originals) == 0 {
		return int64(c.frames) * int64(c.description.Size())
	}
	return int64(float64(c.restorableBytes) * (float64(c.frames) / float64(c.Frames.Len())))
}

func (c *conversion) ratioSoFar() string {
	r := Result{Before: c.before(), Bytes: c.out.size}
	if w, buffered := c.sink.(*jlx2.Writer); buffered {
		r.Bytes = w.Size()
	}
	return fmt.Sprintf("ratio %.2f", r.Ratio())
}

func (c *conversion) result(ctx context.Context) Result {
	r := Result{
		Frames: c.frames, Bytes: c.out.size, Before: c.before(), Unrestorable: c.unrestorable, Filtered: len(c.Filters) > 0,
		Shortfalls: c.shortfalls(ctx), Warnings: slices.Concat(c.lostInJLX1(&c.description), concealed(c.Source), repaired(c.Source), c.growth()),
	}
	r.Originals, r.Companions = namesIn(&c.description)
	if _, isArchive := c.Source.(*jlx2.Reader); isArchive {
		r.CopyOf = c.Source.Info().Name
	}
	return r
}
