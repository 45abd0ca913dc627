package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// A running decoder passes over this many frames sooner than a new one starts.
const maxSkip = 24

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	order := make([]*frame.Request, len(batch))
	for i := range batch {
		order[i] = &batch[i]
	}
	slices.SortFunc(order, func(a, b *frame.Request) int { return cmp.Compare(a.Index, b.Index) })
	delivered := spare.Frame(s.Layout)
	defer spare.Return(delivered)
	for _, r := range order {
		if r.Err = ctx.Err(); r.Err != nil {
			continue
		}
		if r.Err = s.fetch(ctx, r.Index, delivered.Pix); r.Err != nil {
			s.stop()
			continue
		}
		s.convert(r.Frame, delivered)
	}
}

// The ways in which a decoder that began in the middle misses a frame.
var (
	errLate    = errors.New("the seek landed after the key frame")
	errSkipped = storage.Damaged("ffmpeg cannot decode this frame")
)

// fetch fills pix with a frame as ffmpeg delivers it. Not every key frame is a
// clean start, so a frame that is missed is tried again from further back.
func (s *source) fetch(ctx context.Context, index int, pix []byte) error {
	const maxBack = 4
	if s.closed {
		return fs.ErrClosed
	}
	if s.isOnTheWay(index) {
		if err := s.readTo(ctx, index, pix); err != errSkipped && err != errEnd {
			return err
		}
	}
	for back := 0; s.stamps != nil && s.key(index) > back; back = max(1, 4*back) {
		err := s.seek(ctx, index, back, pix)
		if err == nil {
			err = s.readTo(ctx, index, pix)
		}
		if missed := err == errSkipped || err == errEnd; err != errLate && (!missed || back >= maxBack) {
			return err
		}
	}
	if err := s.restart(index, nil, s.from(index)); err != nil {
		return err
	}
	return s.readTo(ctx, index, pix)
}

func (s *source) readTo(ctx context.Context, index int, pix []byte) error {
	for s.decoder.next <= index {
		l, err := s.decoder.read(ctx, pix)
		if err != nil {
			return err
		}
		if err := s.advance(l, index); err != nil {
			return err
		}
	}
	return nil
}

// advance notes a picture that arrived on the way to a frame.
func (s *source) advance(l label, wanted int) error {
	if !s.decoder.sought {
		s.concealed = cmp.Or(s.concealed, l.complaint)
	}
	index, exact := s.decoder.next, true
	if s.stamps != nil {
		index, exact = slices.BinarySearch(s.stamps, l.stamp)
	}
	switch {
	case index > wanted:
		return errSkipped
	case l.width != s.Width || l.height != s.Height:
		return storage.Unsupported("the video changes its size to %d×%d here", l.width, l.height)
	case exact:
		s.decoder.next = max(s.decoder.next, index+1)
	}
	return nil
}

// key returns the number of the last key frame that is shown no later than a frame.
func (s *source) key(index int) int {
	k, exact := slices.BinarySearch(s.keys, s.stamps[index])
	if exact {
		return k
	}
	return k - 1
}

func (s *source) isOnTheWay(index int) bool {
	if s.decoder == nil || s.decoder.isKilled() || index < s.decoder.next {
		return false
	}
	// Skipping within ffmpeg saves converting and piping, which cost about as
	// much as decoding again from the key frame.
	from := 0
	if s.stamps != nil {
		from, _ = slices.BinarySearch(s.stamps, s.keys[s.key(index)])
	}
	return index-s.decoder.next <= maxSkip+(index-from)/2
}

// from selects a frame and those after it.
func (s *source) from(index int) string {
	if s.stamps == nil {
		return fmt.Sprintf("gte(n,%d)", index)
	}
	return fmt.Sprintf("gte(pts,%d)", s.stamps[index])
}

// seek starts a decoder so many key frames before that of the frame at index.
// A decoder that lands late makes up pictures from the wrong past, so the seek
// counts only if the frame's own key frame comes out first.
func (s *source) seek(ctx context.Context, index, back int, pix []byte) error {
	key := s.key(index)
	seconds := strconv.FormatFloat(float64(s.keys[key-back])*s.tick+1e-6, 'f', 6, 64)
	options := []string{"-seek_timestamp", "1", "-noaccurate_seek", "-ss", seconds}
	if err := s.restart(index, options, fmt.Sprintf("%s+eq(pts,%d)", s.from(index), s.keys[key])); err != nil {
		return err
	}
	l, err := s.decoder.read(ctx, pix)
	if err == errEnd || err == nil && l.stamp != s.keys[key] {
		return errLate
	} else if err != nil {
		return err
	}
	return s.advance(l, index)
}

func (s *source) restart(index int, seek []string, selection string) (err error) {
	s.stop()
	if s.decoder, err = start(s.file.Path, s.output, seek, selection); err == nil {
		s.decoder.next = index
	}
	return err
}
