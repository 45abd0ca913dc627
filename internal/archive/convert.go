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
}

// Convert writes frames to a new file, without loss. The file gets its name
// only after it has been read back from the disk and found to hold the same
// frames, and to rebuild the originals if it promises to.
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

	description jlx2.Description
	originals   *originals
	out         output
	sink        sink
	frames      int
	written     fingerprint
}

func (c *conversion) run(ctx context.Context, path string) (Result, error) {
	c.Policy.Inputs = slices.Concat(c.Policy.Inputs, c.Source.Info().Files, c.Stream.Info().Files)
	if err := checkTarget(path, c.Policy); err != nil {
		return Result{}, err
	}
	stored := c.describe()
	if stored != c.Stream {
		defer stored.Close()
	}
	coder, err := c.description.NewCodec()
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", c.Source.Info().Name, err)
	}
	if c.originals, err = c.findOriginals(); err != nil {
		return Result{}, err
	}
	defer c.originals.close()
	file, err := atomicfile.Create(path, c.Policy)
	if err != nil {
		return Result{}, err
	}
	defer file.Abort()
	if err := c.write(ctx, file, stored, coder); err != nil {
		return Result{}, err
	}
	if err := c.readBack(ctx, file); err != nil {
		return Result{}, fmt.Errorf("%s was not written: %w", path, err)
	}
	if err := c.originals.unchanged(); err != nil {
		return Result{}, err
	}
	result := c.result()
	result.Warnings = slices.Concat(result.Warnings, concealed(c.Source), c.growth())
	return result, file.Commit()
}

// growth returns a warning if a whole recording now takes more room than it did.
func (c *conversion) growth() []string {
	source := c.Source.Info()
	if len(c.Filters) > 0 || c.frames != source.Frames || source.StoredBytes == 0 || c.out.size <= source.StoredBytes {
		return nil
	}
	return []string{fmt.Sprintf("the archive is larger than the original, %s against %s, so it saves no space", units.Bytes(c.out.size), units.Bytes(source.StoredBytes))}
}

// describe fills in the description, and returns the stream of the samples to store.
func (c *conversion) describe() (stored *scheduler.Stream) {
	c.description = jlx2.Describe(c.Stream.Info(), c.Frames)
	d := &c.description
	d.Codec, d.Segments = c.codec(), c.segments()
	d.Metadata = slices.Concat(d.Metadata, c.history())
	if codes, table := codesOf(c.Source); table != nil && len(c.Filters) == 0 && d.Codec != codec.JLX {
		d.Table = table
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
	for _, warning := range source.Warnings {
		fields = append(fields, frame.Field{Name: "Warning at conversion", Value: warning})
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
	c.originals.begin(c.sink)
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
	if err := c.originals.finish(ctx); err != nil {
		return fmt.Errorf("%s: %w", c.Source.Info().Name, err)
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
	defer lease.Release()
	copy(s.frame.Pix, lease.Frame().Pix)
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
	if err := c.originals.frame(ctx, s); err != nil {
		return err
	}
	c.written.add(s.frame, s.stamp)
	c.frames++
	if c.Progress != nil {
		c.Progress(progress.Report{Doing: "Converting", Done: c.frames, Total: c.Frames.Len(), Detail: c.ratioSoFar()})
	}
	return nil
}

func (c *conversion) ratioSoFar() string {
	r := c.result()
	if len(r.Originals) > 0 {
		r.Before = int64(float64(r.Before) * float64(c.frames) / float64(c.Frames.Len()))
	}
	if w, buffered := c.sink.(*jlx2.Writer); buffered {
		r.Bytes = w.Size()
	}
	return fmt.Sprintf("ratio %.2f", r.Ratio())
}

func (c *conversion) result() Result {
	r := Result{Frames: c.frames, Bytes: c.out.size, Unrestorable: c.unrestorable, Warnings: lostInJLX1(&c.description)}
	for _, original := range c.description.Originals {
		r.Originals = append(r.Originals, safeName(original.Name))
		r.Before += original.Size
	}
	if len(r.Originals) == 0 {
		r.Before = int64(c.frames) * int64(c.description.Size())
	}
	return r
}
