package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"sync"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A running decoder passes over this many frames sooner than a new one starts.
const maxSkip = 24

// A seeker has ffmpeg read the file, and starts it anew for each seek.
type seeker struct {
	track
	output
	*frames
	// first is the first picture, which all must be like.
	first label

	mu        sync.Mutex
	decoder   *decoder
	closed    bool
	concealed string
	// heeds says that complaints count even after a seek.
	heeds bool
}

// read fills pix with a frame as ffmpeg delivers it, and returns any complaint about damage.
// Going on says that the frames before it were read from the start, by other means.
func (s *seeker) read(ctx context.Context, index int, pix []byte, goingOn bool) (complaint string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.heeds = goingOn || s.heeds && s.decoder != nil && s.decoder.next == index
	err = s.fetch(ctx, index, pix)
	if err != nil && !errors.Is(err, frame.ErrUnsupported) {
		s.stop()
	}
	return s.concealed, err
}

// The ways in which a decoder that began in the middle misses a frame.
var (
	errLate    = errors.New("the seek landed after the key frame")
	errSkipped = storage.Damaged("ffmpeg cannot decode this frame")
)

// fetch tries again from further back for a frame that is missed, since not every
// key frame is a clean start.
func (s *seeker) fetch(ctx context.Context, index int, pix []byte) error {
	const maxBack = 4
	if s.closed {
		return fs.ErrClosed
	}
	if s.isOnTheWay(index) {
		if err := s.readTo(ctx, index, pix); err != errSkipped && err != errEnd {
			return err
		}
	}
	for back := 0; s.index != nil && s.index.key(index) > back; back = max(1, 4*back) {
		err := s.seek(ctx, index, back, pix)
		if err == nil {
			err = s.readTo(ctx, index, pix)
		}
		if missed := err == errSkipped || err == errEnd; err != errLate && (!missed || back >= maxBack) {
			return err
		}
	}
	if err := s.restart(index, nil, ""); err != nil {
		return err
	}
	return s.readTo(ctx, index, pix)
}

func (s *seeker) readTo(ctx context.Context, index int, pix []byte) error {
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
func (s *seeker) advance(l label, wanted int) error {
	if !s.decoder.sought || s.heeds {
		s.concealed = cmp.Or(s.concealed, l.complaint)
	}
	index, exact := s.decoder.next, true
	if s.index != nil {
		index, exact = s.index.identify(l.stamp, s.decoder.next)
	}
	if index > wanted {
		return errSkipped
	}
	if exact {
		s.decoder.next = max(s.decoder.next, index+1)
	}
	if change := l.changeFrom(s.first); change != "" && s.decoder.next > wanted {
		return storage.Unsupported("the video changes %s here; choose other frames with --frames, or cut this part into a file of its own", change)
	}
	return nil
}

func (s *seeker) isOnTheWay(index int) bool {
	if s.decoder == nil || s.decoder.isKilled() || index < s.decoder.next {
		return false
	}
	if s.recounts {
		return true
	}
	// Skipping within ffmpeg saves converting and piping, which cost about as
	// much as decoding again from the key frame.
	from := 0
	if s.index != nil {
		from, _ = s.index.identify(s.index.keys[max(s.index.key(index), 0)], 0)
	}
	return index-s.decoder.next <= maxSkip+(index-from)/2
}

// seek starts a decoder so many key frames before that of the frame at index.
// A decoder that lands late makes up pictures from the wrong past, so the seek
// counts only if the frame's own key frame comes out first.
func (s *seeker) seek(ctx context.Context, index, back int, pix []byte) error {
	keys, key := s.index.keys, s.index.key(index)
	seconds := strconv.FormatFloat(float64(keys[key-back])/s.perSecond+1e-6, 'f', 6, 64)
	options := []string{"-seek_timestamp", "1", "-noaccurate_seek", "-ss", seconds}
	if err := s.restart(index, options, fmt.Sprintf("+eq(pts,%d)", keys[key])); err != nil {
		return err
	}
	l, err := s.decoder.read(ctx, pix)
	if err == errEnd || err == nil && l.stamp != keys[key] {
		return errLate
	} else if err != nil {
		return err
	}
	return s.advance(l, index)
}

// restart starts a decoder that passes over as many of the frames before index
// as can be told from it, except those that the selection in also adds.
func (s *seeker) restart(index int, seek []string, also string) (err error) {
	s.stop()
	first, selection := index, fmt.Sprintf("gte(n,%d)", index)
	if s.index != nil {
		first, selection = s.index.firstAlike(index), fmt.Sprintf("gte(pts,%d)", s.index.stamps[index])
	} else if s.recounts {
		first, selection = 0, "1"
	}
	s.decoder, err = s.start(s.output, seek, selection+also)
	if err == nil {
		s.decoder.next = first
	}
	return err
}

func (s *seeker) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.stop()
}

func (s *seeker) stop() {
	if s.decoder != nil {
		s.decoder.stop()
		s.decoder = nil
	}
}
