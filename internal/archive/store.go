package archive

import (
	"context"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// Store writes frames that another program computes, in order, until fill returns
// io.EOF. Info describes them, but need not know how many there are. As with
// [Convert], the file gets its name only after it has been read back.
func Store(ctx context.Context, s *scheduler.Scheduler, info *frame.Info, fill func(*frame.Frame) error, path string, o Options) (Result, error) {
	c := &conversion{Options: o, description: jlx2.Describe(info, info.All())}
	o.describe(&c.description)
	coder, err := c.description.NewCodec()
	if err != nil {
		return Result{}, fmt.Errorf("%s was not written: %w", path, err)
	}
	if err := CheckTarget(path, o.Policy); err != nil {
		return Result{}, err
	}
	file, err := atomicfile.Create(path, forArchive(o.Policy))
	if err != nil {
		return Result{}, err
	}
	defer file.Abort()
	c.out.destination, c.out.early = file, file.File
	if c.sink, err = newSink(&c.out, &c.description); err != nil {
		return Result{}, err
	}
	next := 0
	err = newEncoder(s, coder, info.Layout).run(ctx, func(_ context.Context, s *slot) error {
		if err := fill(s.ownFrame(info.Layout)); err != nil {
			return err
		}
		s.stamp = jlx2.StampOf(info.Timeline, next)
		next++
		return nil
	}, func(_ context.Context, s *slot) error {
		c.written.add(sumOf(s.frame), s.stamp)
		c.frames++
		return c.sink.WriteFrame(s.stamp, s.keyDistance, s.block)
	})
	if err != nil {
		return Result{}, err
	}
	if err := c.sink.Finish(); err != nil {
		return Result{}, err
	}
	if err := c.readBack(ctx, s, file); err != nil {
		return Result{}, fmt.Errorf("%s was not written: %w", path, err)
	}
	result := Result{Frames: c.frames, Bytes: c.out.size, Before: int64(c.frames) * int64(info.Size()), Warnings: o.lostInJLX1(&c.description)}
	return result, file.Commit()
}
