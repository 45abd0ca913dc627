package pipe

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

const (
	// mostPasses is how many loops over one recording may take turns, and each be read ahead.
	mostPasses = 4
	// loopStreak is the number of equal steps after which single frames are taken for a loop.
	loopStreak = 8
)

// A Recording is what is served. The package counts its Frames from 0.
type Recording struct {
	Stream *scheduler.Stream
	Frames frame.Range
	// Files are those that it is read from. Nothing is served once they have changed.
	Files []string
	// OnTimes is called before times are sent.
	OnTimes func()
}

type server struct {
	Recording
	link  *Link
	watch watch
	// cursor serves single frames, and learns their pattern.
	cursor *scheduler.Cursor
	// last is the latest single frame, reached by streak equal steps.
	last, step, streak int
	// passes are those under way, the latest last.
	passes []pass
}

// A pass is a slice or a loop of the package.
type pass struct {
	*scheduler.Cursor
	left frame.Range
}

// Serve sends the description of a recording, and answers requests until the link
// ends. A frame that cannot be read fails its own request only.
func Serve[T any](ctx context.Context, l *Link, r Recording, description T) error {
	s := &server{Recording: r, link: l, watch: watchOf(r.Files), cursor: r.Stream.NewCursor(scheduler.Interactive)}
	defer s.close()
	err := answerJSON(l, facts, description)
	for err == nil {
		err = s.serveRequest(ctx)
	}
	return err
}

func (s *server) close() {
	s.cursor.Close()
	for _, p := range s.passes {
		p.Close()
	}
}

func (s *server) serveRequest(ctx context.Context) error {
	t, length, err := s.link.next()
	if err != nil {
		return err
	}
	var body [4 * wordSize]byte
	if length > uint64(len(body)) {
		return unexpected(t, length)
	}
	if _, err := io.ReadFull(s.link.in, body[:length]); err != nil {
		return err
	}
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(body[i*wordSize:]) }
	switch frames := uint64(s.Frames.Len()); {
	case t == one && length == wordSize && word(0) < frames:
		return s.sendOne(ctx, s.Frames.At(int(word(0))))
	case t == run && length == 4*wordSize:
		// Of total frames that are wanted, count are to be sent now.
		first, step, count, total := word(0), word(1), word(2), word(3)
		if first < frames && step >= 1 && step <= frames && count >= 1 && count <= total && total-1 <= (frames-1-first)/step {
			wanted := frame.Range{First: s.Frames.At(int(first)), Step: int(step) * max(s.Frames.Step, 1)}
			wanted.Last = wanted.At(int(total) - 1)
			return s.sendRun(ctx, wanted, int(count))
		}
	case t == numbers && length == 0:
		return s.sendNumbers()
	case t == times && length == 0:
		return s.sendTimes(ctx)
	}
	return unexpected(t, length)
}

// sendOne keeps a frame in the cache, unless it is one of a loop, which would spend
// more on filling the budget with new memory than on decoding.
func (s *server) sendOne(ctx context.Context, index int) error {
	if index-s.last != s.step {
		s.step, s.streak = index-s.last, 0
	}
	s.last = index
	s.streak++
	if s.step > 0 && s.streak >= loopStreak {
		return s.sendRun(ctx, frame.Range{First: index, Last: s.Frames.Last, Step: s.step}, 1)
	}
	return s.sendFrames(ctx, s.cursor, frame.Range{First: index}, 1)
}

// sendRun sends the first count of some frames, while the others are made.
func (s *server) sendRun(ctx context.Context, wanted frame.Range, count int) error {
	p := s.takePass(wanted)
	err := s.sendFrames(ctx, p.Cursor, wanted, count)
	p.left.First = wanted.At(count)
	if p.left.Len() == 0 {
		p.Close()
		return err
	}
	s.passes = append(s.passes, p)
	if len(s.passes) > mostPasses {
		s.passes[0].Close()
		s.passes = slices.Delete(s.passes, 0, 1)
	}
	return err
}

func (s *server) takePass(wanted frame.Range) pass {
	i := slices.IndexFunc(s.passes, func(p pass) bool { return p.left == wanted })
	if i < 0 {
		return pass{s.Stream.NewPass(scheduler.Background, wanted), wanted}
	}
	p := s.passes[i]
	s.passes = slices.Delete(s.passes, i, i+1)
	return p
}

// sendFrames ends its answer with a failure at the first frame that cannot be read.
func (s *server) sendFrames(ctx context.Context, cursor *scheduler.Cursor, frames frame.Range, count int) error {
	for k := range count {
		lease, err := cursor.Get(ctx, frames.At(k))
		if ctx.Err() != nil {
			lease.Release()
			return ctx.Err()
		}
		err = cmp.Or(s.watch.check(), err)
		if err != nil {
			lease.Release()
			return s.link.Fail(err, err.Error())
		}
		err = s.link.send(samples, lease.Frame().Pix)
		lease.Release()
		if err != nil {
			return err
		}
	}
	return s.link.out.Flush()
}

func (s *server) sendNumbers() error {
	body := make([]byte, 0, wordSize*s.Frames.Len())
	for k := range s.Frames.Len() {
		body = binary.LittleEndian.AppendUint64(body, uint64(s.Stream.Info().Number(s.Frames.At(k))))
	}
	return s.sendList(numbers, body)
}

// sendList sends what may have been read from the files just now.
func (s *server) sendList(t tag, body []byte) error {
	if err := s.watch.check(); err != nil {
		return s.link.Fail(err, err.Error())
	}
	return s.link.answer(t, body)
}

func (s *server) sendTimes(ctx context.Context) error {
	info := s.Stream.Info()
	if _, timed := info.Time(s.Frames.First); !timed && info.Rate <= 0 {
		return s.link.answer(times, nil)
	}
	body := make([]byte, 0, wordSize*s.Frames.Len())
	for k := range s.Frames.Len() {
		t, known := info.Time(s.Frames.At(k))
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !known {
			err := fmt.Errorf("%s: the time of frame %d cannot be read: check that the drive is still connected", info.Name, info.Number(s.Frames.At(k)))
			return s.link.Fail(err, err.Error())
		}
		body = binary.LittleEndian.AppendUint64(body, math.Float64bits(t.Seconds()))
	}
	s.OnTimes()
	return s.sendList(times, body)
}
