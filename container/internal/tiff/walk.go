package tiff

import (
	"context"
	"errors"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// walk follows the chain of directories from offset.
func (s *stack) walk(ctx context.Context, info *storage.Facts, d *directory, w *storage.Window, offset, stated int64) error {
	var loop loopDetector
	var others int
	var broken error
	// A loop is walked up to three times. More than that, and directories overlap.
	text, room := storage.NewWindow(s.File), 3*s.Size
	for ; offset != 0 && broken == nil; offset = d.next {
		if err := ctx.Err(); err != nil {
			return err
		}
		room -= int64(len(d.entries))
		if room < 0 || loop.repeats(offset) {
			s.dropRepeats()
			broken = storage.Damaged("its pages overlap or form a loop")
			break
		}
		broken = d.load(w, offset)
		if broken == nil {
			others += s.add(info, d, text, offset)
		}
	}
	broken = s.dropCutPages(broken)
	if broken != nil && int64(s.directories.Len()) >= stated {
		info.Fault("only the first %d pages can be read, as the rest is %v", s.directories.Len(), broken)
	}
	if others > 0 {
		info.Warn("%d pages were passed over, as their size differs from the first one's", others)
	}
	return nil
}

// add makes d a frame if it is one, and returns 1 for a page of another size.
func (s *stack) add(info *storage.Facts, d *directory, w *storage.Window, offset int64) (other int) {
	switch {
	case d.isThumbnail(w) && s.directories.Len() > 0:
		return 0
	case d.value(w, tagWidth, 0) != s.first.Width || d.value(w, tagHeight, 0) != s.first.Height:
		return 1
	}
	s.directories.Add(offset)
	if s.tags != nil {
		if tag, ok := frametag.Parse(d.text(w, tagDescription)); !ok || !s.tags.Add(tag) {
			s.tags = nil
			info.Warn("page %d does not continue the frame numbers and times of the pages before it, so none are used", s.directories.Len())
		}
	}
	return 0
}

// dropCutPages forgets the last pages while their pixels are missing, and
// returns the reason for any loss.
func (s *stack) dropCutPages(reason error) error {
	w := storage.NewWindow(s.File)
	damage := func(index int) error {
		if _, err := s.page(w, index); errors.Is(err, frame.ErrDamaged) {
			return err
		}
		return nil
	}
	// The first page is known to be whole.
	kept := storage.Held(s.directories.Len(), func(index int) bool { return index > 0 && damage(index) != nil })
	if kept == s.directories.Len() {
		return reason
	}
	reason = damage(kept)
	s.directories.Truncate(kept)
	return reason
}

// dropRepeats forgets the pages that a walk met again before it saw the loop.
func (s *stack) dropRepeats() {
	seen := make(map[int64]bool)
	for i := range s.directories.Len() {
		if seen[s.directories.At(i)] {
			s.directories.Truncate(i)
			return
		}
		seen[s.directories.At(i)] = true
	}
}

// A loopDetector applies Brent's method, which needs no list of what was seen.
type loopDetector struct {
	mark  int64
	steps int
}

func (l *loopDetector) repeats(offset int64) bool {
	if offset == l.mark {
		return true
	}
	l.steps++
	if l.steps&(l.steps-1) == 0 {
		l.mark = offset
	}
	return false
}
