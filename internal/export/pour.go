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

// A pouring takes pictures from a reel in order, paints and encodes them in
// parallel, and passes them to a sink in order.
type pouring struct {
	reel   *reel
	out    sink
	report progress.Func

	mu      sync.Mutex
	cursors []*scheduler.Cursor
	next    int
	// written is closed once the picture before next has reached the sink.
	written chan struct{}
}

// A turn is one picture's place in the order.
type turn struct {
	k            int
	leases       []*scheduler.Lease
	before, done chan struct{}
}

func pour(ctx context.Context, r *reel, out sink, threads int, report progress.Func) error {
	p := &pouring{reel: r, out: out, report: report, written: make(chan struct{})}
	close(p.written)
	for _, f := range r.feeds {
		stream, done := f.open()
		defer done()
		cursor := stream.NewPass(scheduler.Background, f.span)
		defer cursor.Close()
		p.cursors = append(p.cursors, cursor)
	}
	affordable := max(2, workingMemory/(bytesPerPixel*r.layout.Width*r.layout.Height))
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(threads, r.length, affordable) {
		group.Go(func() error { return p.work(groupCtx) })
	}
	err := group.Wait()
	// Ctrl+C also reaches ffmpeg, whose death is then no news.
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (p *pouring) work(ctx context.Context) error {
	paint, encode := p.reel.newPainter(), p.out.newEncoder()
	for {
		t, err := p.take(ctx)
		if err == nil && t.done != nil {
			err = p.pass(ctx, t, paint, encode)
		}
		for _, lease := range t.leases {
			lease.Release()
		}
		if err != nil || t.done == nil {
			return err
		}
	}
}

// take returns the next turn, or the zero turn after the last. A failure ends
// the turns, so that it is the first bad frame that is reported.
func (p *pouring) take(ctx context.Context) (turn, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.next == p.reel.length || ctx.Err() != nil {
		return turn{}, ctx.Err()
	}
	t := turn{k: p.next, before: p.written, done: make(chan struct{})}
	p.next, p.written = p.next+1, t.done
	for i, cursor := range p.cursors {
		lease, err := cursor.Get(ctx, p.reel.feeds[i].span.At(t.k))
		if err != nil {
			p.next = p.reel.length
			return t, unreadable(err)
		}
		t.leases = append(t.leases, lease)
	}
	return t, nil
}

func (p *pouring) pass(ctx context.Context, t turn, paint painter, encode encoder) error {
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
	p.report.Report(progress.Report{Doing: "Exporting", Done: t.k + 1, Total: p.reel.length})
	close(t.done)
	return nil
}
