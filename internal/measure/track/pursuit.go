package track

import (
	"context"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

// A pursuit is one reading of a job's frames.
type pursuit struct {
	Job
	info  *frame.Info
	bench workbench
	// Once it has started, each seed has either a contest or a refusal.
	started  bool
	contests []contest
	refusals []error
}

func (p *pursuit) run(ctx context.Context, stream *scheduler.Stream, report func(frames int)) error {
	cursor := stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	// The first frame is held throughout, and then the latest two.
	var held [3]*scheduler.Lease
	defer func() {
		for _, lease := range held {
			if lease != nil {
				lease.Release()
			}
		}
	}()
	var s step
	for k := range p.Range.Len() {
		lease, err := cursor.Get(ctx, p.index(k))
		if err != nil {
			return err
		}
		s.before, s.now = s.now, lease.Frame()
		if k == 0 {
			held[0], s.first = lease, s.now
			continue
		}
		if held[1] != nil {
			held[1].Release()
		}
		held[1], held[2] = held[2], lease
		if err := p.advance(ctx, &s, k); err != nil || p.ended() {
			return err
		}
		report(k + 1)
	}
	if !p.started {
		return p.start(ctx, s.first, nil)
	}
	return nil
}

// eachSeed does something for one seed after another, unless ctx ends.
func (p *pursuit) eachSeed(ctx context.Context, do func(i int)) error {
	for i := 0; i < len(p.Seeds) && ctx.Err() == nil; i++ {
		do(i)
	}
	return ctx.Err()
}

func (p *pursuit) start(ctx context.Context, first, next *frame.Frame) error {
	p.contests, p.refusals = make([]contest, len(p.Seeds)), make([]error, len(p.Seeds))
	number := p.info.Number(p.index(0))
	err := p.eachSeed(ctx, func(i int) {
		p.refusals[i] = p.Seeds[i].check(p.info.Layout)
		if p.refusals[i] == nil {
			p.contests[i], p.refusals[i] = opening{&p.bench, first, next, p.info.Aspect()}.enter(p.Seeds[i], number)
		}
	})
	p.started = err == nil
	return err
}

func (p *pursuit) ended() bool {
	return !slices.ContainsFunc(p.contests, func(c contest) bool { return !c.ended() })
}

func (p *pursuit) advance(ctx context.Context, s *step, k int) error {
	if !p.started {
		if err := p.start(ctx, s.first, s.now); err != nil {
			return err
		}
	}
	s.number, s.interval = p.info.Number(p.index(k)), interval(p.info, p.index(k-1), p.index(k))
	s.time += s.interval
	return p.eachSeed(ctx, func(i int) { p.contests[i] = p.contests[i].advance(&p.bench, *s) })
}

func (p *pursuit) finish() []Result {
	results := make([]Result, len(p.Seeds))
	for i, c := range p.contests {
		r := &results[i]
		r.Refusal = p.refusals[i]
		if r.Refusal == nil {
			w := c.winner()
			r.Track, r.Left = w.track(p.Backwards), w.left && !w.seen()
		} else {
			r.Lost = []frame.Number{p.info.Number(p.index(0))}
		}
		r.Model = p.Seeds[i].Model
	}
	return results
}

// interval is the time between two frames, or the distance between their
// numbers if times are unknown.
func interval(info *frame.Info, from, to int) float64 {
	if start, known := info.Time(from); known {
		end, _ := info.Time(to)
		return math.Abs((end - start).Seconds())
	}
	return math.Abs(float64(info.Number(to) - info.Number(from)))
}
