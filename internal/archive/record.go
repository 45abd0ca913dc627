package archive

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/scheduler"
)

const (
	// lastOrders is how long a stopped recording still takes frames: Ctrl+C
	// stops the program that sends them too, which may have some on their way.
	lastOrders = 250 * time.Millisecond
	// syncInterval bounds what a power cut can cost.
	syncInterval = time.Second
)

// A Feed is a live stream of raw frames.
type Feed struct {
	io.Reader
	Layout frame.Layout
	// Packing is zero if the frames come as they are held.
	Packing packing.Packing
	// Rate is zero if unknown.
	Rate frame.Rate
}

// frameSize returns the number of bytes that arrive for each frame.
func (f Feed) frameSize() int { return cmp.Or(f.Packing, packing.Plain(f.Layout)).Size(f.Layout) }

// Record compresses a feed until it ends or ctx is cancelled. The file has its
// name from the start, and each frame is handed to the system as soon as it is
// coded, so that the file opens whenever the process dies. The result counts
// the frames in the file even if there is an error. An older file is replaced
// only once a whole frame has arrived.
func Record(ctx context.Context, s *scheduler.Scheduler, feed Feed, path string, o Options) (Result, error) {
	r := &recording{feed: feed, timeline: frame.Steady{Rate: feed.Rate}, progress: o.Progress}
	d := jlx2.Describe(&frame.Info{Layout: feed.Layout, Rate: feed.Rate, Timeline: r.timeline}, frame.Range{})
	o.describe(&d)
	coder, err := d.NewCodec()
	if err != nil {
		return Result{}, err
	}
	if err := CheckTarget(path, o.Policy); err != nil {
		return Result{}, err
	}
	defer r.listen(ctx)()
	if _, err := os.Stat(path); err == nil && !r.awaitFrame() {
		return Result{}, r.ending(ctx, new(Result))
	}
	file, err := r.create(path, &d, o.Policy)
	if err != nil {
		return Result{}, err
	}
	err = r.run(ctx, file, newEncoder(s, coder, feed.Layout))
	if err = errors.Join(err, file.Close()); err != nil {
		outcome := "it keeps the " + units.Count(r.stored, "frame") + " written before"
		if r.stored == 0 {
			outcome = "no frame was saved"
		}
		err = fmt.Errorf("cannot write %s: %w; %s", path, blockfile.Cause(err), outcome)
	}
	if r.stored == 0 {
		_ = os.Remove(path)
	}
	result := r.result()
	result.Warnings = o.lostInJLX1(&d)
	if err == nil {
		err = r.ending(ctx, &result)
	}
	return result, err
}

type recording struct {
	feed     Feed
	timeline frame.Steady
	progress progress.Func
	out      output
	sink     sink

	// frames is the feed, which interrupt ends.
	frames    io.Reader
	interrupt func()

	read, stored int
	// partial counts the bytes of an unfinished last frame, and feedErr says
	// why the feed broke off.
	partial int
	feedErr error
}

// create gives the file its name once it has a header, and opens it to append.
func (r *recording) create(path string, d *jlx2.Description, policy atomicfile.Policy) (*os.File, error) {
	start, err := atomicfile.Create(path, forArchive(policy))
	if err != nil {
		return nil, err
	}
	defer start.Abort()
	r.out.destination = start
	if r.sink, err = newSink(&r.out, d); err != nil {
		return nil, err
	}
	if err := start.Commit(); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	if _, err := file.Seek(0, io.SeekEnd); err != nil {
		file.Close()
		return nil, err
	}
	r.out.destination = file
	return file, nil
}

// listen starts to pass the feed through a pipe: a read of the feed cannot be
// interrupted, but one of a pipe can.
func (r *recording) listen(ctx context.Context) (stop func()) {
	frames, pipe := io.Pipe()
	r.frames, r.interrupt = frames, func() { pipe.Close() }
	go func() {
		_, err := io.CopyBuffer(pipe, struct{ io.Reader }{r.feed.Reader}, make([]byte, 1<<18))
		pipe.CloseWithError(err)
	}()
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(lastOrders, r.interrupt) })
	return func() {
		forget()
		frames.Close()
	}
}

// awaitFrame reports whether a whole frame arrives, and leaves it to be read.
func (r *recording) awaitFrame() bool {
	first := make([]byte, r.feed.frameSize())
	if !r.receive(first) {
		return false
	}
	r.frames = io.MultiReader(bytes.NewReader(first), r.frames)
	return true
}

// receive reads a frame, or notes how the feed ended.
func (r *recording) receive(pix []byte) bool {
	n, err := io.ReadFull(r.frames, pix)
	if err != nil {
		r.partial = n
		if err != io.EOF && err != io.ErrUnexpectedEOF {
			r.feedErr = err
		}
	}
	return err == nil
}

func (r *recording) receiveFrame(dst *frame.Frame) bool {
	p := r.feed.Packing
	if p == (packing.Packing{}) || p == packing.Plain(dst.Layout) {
		return r.receive(dst.Pix)
	}
	stored := spare.Bytes(r.feed.frameSize())
	defer spare.Return(stored)
	if !r.receive(stored.Pix) {
		return false
	}
	p.Unpack(dst, stored.Pix)
	return true
}

func (r *recording) run(ctx context.Context, file *os.File, e *encoder) error {
	stopSyncing := keepSynced(file)
	err := e.run(context.WithoutCancel(ctx), func(ctx context.Context, s *slot) error {
		defer context.AfterFunc(ctx, r.interrupt)()
		return r.fill(s)
	}, r.store)
	if err = errors.Join(err, stopSyncing()); err != nil {
		return err
	}
	if err := r.sink.Finish(); err != nil {
		return err
	}
	return file.Sync()
}

// keepSynced flushes a file to the disk at intervals, until stop.
func keepSynced(file *os.File) (stop func() error) {
	var running sync.WaitGroup
	var err error
	stopped := make(chan struct{})
	running.Go(func() {
		for err == nil {
			select {
			case <-time.After(syncInterval):
				err = file.Sync()
			case <-stopped:
				return
			}
		}
	})
	return func() error {
		close(stopped)
		running.Wait()
		return err
	}
}

// fill ends the recording properly whatever happens to the feed.
func (r *recording) fill(s *slot) error {
	if !r.receiveFrame(s.ownFrame(r.feed.Layout)) {
		return io.EOF
	}
	s.stamp = jlx2.StampOf(r.timeline, r.read)
	r.read++
	return nil
}

func (r *recording) store(_ context.Context, s *slot) error {
	if err := r.sink.WriteFrame(s.stamp, s.keyDistance, s.block); err != nil {
		return err
	}
	if err := r.sink.Flush(); err != nil {
		return err
	}
	r.stored++
	if r.progress != nil {
		r.progress(progress.Report{Doing: "Recording", Done: r.stored, Detail: fmt.Sprintf("ratio %.2f", r.result().Ratio())})
	}
	return nil
}

func (r *recording) result() Result {
	return Result{Frames: r.stored, Bytes: r.out.size, Before: int64(r.stored) * int64(r.feed.frameSize())}
}

// ending says what was wrong with the end of the feed. Half a frame is to be
// expected only if the recording was stopped.
func (r *recording) ending(ctx context.Context, result *Result) error {
	partial := fmt.Sprintf("the input ended %s into a frame of %d, which was left out", units.Count(r.partial, "byte"), r.feed.frameSize())
	switch {
	case r.feedErr != nil:
		return fmt.Errorf("the input broke off after %s: %w", units.Count(r.stored, "frame"), r.feedErr)
	case r.partial > 0 && ctx.Err() == nil:
		return errors.New(partial + ": check --size, --bits and --packing")
	case r.stored == 0:
		return errors.New("no frame arrived, so no file was written: pipe raw frames into jlx record")
	case r.partial > 0:
		result.Warnings = append(result.Warnings, partial)
	}
	return nil
}
