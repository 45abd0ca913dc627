package export

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/scheduler"
)

// workingMemory bounds the pictures that are being encoded at once. Each takes
// up to bytesPerPixel for its frames, its canvas and its file.
const (
	workingMemory = 256 << 20
	bytesPerPixel = 8
)

// A pipeline takes pictures from a plan in order, paints and encodes them in
// parallel, and passes them to a sink in order.
type pipeline struct {
	plan   *plan
	out    sink
	report progress.Func

	mu      sync.Mutex
	cursors []*scheduler.Cursor
	next    int
	// written is closed once the picture before next has reached the sink.
	written chan struct{}
}

// A task is one picture. Before is closed once the picture before it is written,
// and done once it is itself.
type task struct {
	k            int
	leases       []*scheduler.Lease
	before, done chan struct{}
}

func runPipeline(ctx context.Context, pictures *plan, out sink, threads int, report progress.Func) error {
	p := &pipeline{plan: pictures, out: out, report: report, written: make(chan struct{})}
	close(p.written)
	for _, s := range pictures.selections {
		stream, done := s.open()
		defer done()
		cursor := stream.NewPass(scheduler.Background, s.span)
		defer cursor.Close()
		p.cursors = append(p.cursors, cursor)
	}
	affordable := max(2, workingMemory/(bytesPerPixel*pictures.layout.Width*pictures.layout.Height))
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(threads, pictures.length, affordable) {
		group.Go(func() error { return p.work(groupCtx) })
	}
	err := group.Wait()
	// Ctrl+C also reaches ffmpeg, whose death is then no news.
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (p *pipeline) work(ctx context.Context) error {
	paint, encode := p.plan.newPainter(), p.out.newEncoder()
	for {
		t, err := p.take(ctx)
		if err == nil && t.done != nil {
			err = p.process(ctx, t, paint, encode)
		}
		for _, lease := range t.leases {
			lease.Release()
		}
		if err != nil || t.done == nil {
			return err
		}
	}
}

// take returns the next task, or the zero task after the last. A failure ends
// the tasks, so that it is the first bad frame that is reported.
func (p *pipeline) take(ctx context.Context) (task, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.next == p.plan.length || ctx.Err() != nil {
		return task{}, ctx.Err()
	}
	t := task{k: p.next, before: p.written, done: make(chan struct{})}
	p.next, p.written = p.next+1, t.done
	for i, cursor := range p.cursors {
		lease, err := cursor.Get(ctx, p.plan.selections[i].span.At(t.k))
		if err != nil {
			p.next = p.plan.length
			return t, unreadable(err)
		}
		t.leases = append(t.leases, lease)
	}
	return t, nil
}

func (p *pipeline) process(ctx context.Context, t task, paint painter, encode encoder) error {
	if err := pace.Yield(ctx); err != nil {
		return err
	}
	frames := make([]*frame.Frame, len(t.leases))
	for i, lease := range t.leases {
		frames[i] = lease.Frame()
	}
	data, err := encode(t.k, paint(t.k, frames))
	if err != nil {
		return err
	}
	select {
	case <-t.before:
	case <-ctx.Done():
		return ctx.Err()
	}
	if err := p.out.write(data); err != nil {
		return err
	}
	p.report.Report(progress.Report{Doing: "Exporting", Done: t.k + 1, Total: p.plan.length})
	close(t.done)
	return nil
}
