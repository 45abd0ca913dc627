package identity

import (
	"context"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func contentOf(t *testing.T, change func(*fixture.Source)) Content {
	source := fixture.NewSource(frame.Layout{Width: 4, Height: 2, Bits: 8, Pixel: frame.Grey}, 9, 100, func(index int, f *frame.Frame) error {
		f.Pix[3] = byte(index)
		return nil
	})
	change(source)
	content, err := Of(source).Content(t.Context())
	if err != nil || !content.IsValid() {
		t.Fatalf("got %q, %v", content, err)
	}
	return content
}

func TestContentFollowsTheFramesAndNotTheFile(t *testing.T) {
	// Recipes store this, so it never changes.
	const released = "b6080fb9-51db68492975a34dc0cea8ee"
	repaint := func(at int, err error) func(*fixture.Source) {
		return func(s *fixture.Source) {
			paint := s.Paint
			s.Paint = func(index int, f *frame.Frame) error {
				if index == at {
					return err
				}
				return paint(index, f)
			}
		}
	}
	for name, c := range map[string]struct {
		change func(*fixture.Source)
		same   bool
	}{
		"name, format and rate": {func(s *fixture.Source) { s.Facts.Name, s.Facts.Format, s.Facts.Rate = "b", "jlx2", 7 }, true},
		"length":                {func(s *fixture.Source) { s.Facts.Frames++ }, false},
		"numbers":               {func(s *fixture.Source) { s.Facts.Timeline = frame.Steady{First: -3} }, false},
		"middle frame":          {repaint(4, nil), false},
		"last frame":            {repaint(8, nil), false},
		"damaged frame":         {repaint(0, frame.ErrDamaged), false},
	} {
		if got := contentOf(t, c.change); (got == released) != c.same {
			t.Errorf("with another %s it is %s", name, got)
		}
	}
}

type reconvertedSource struct {
	frame.Source
	former frame.Source
}

func (s reconvertedSource) ReadFormerly(ctx context.Context, index int) (*frame.Frame, error) {
	return frame.Read(ctx, s.former, index)
}

func TestContentOfAnEarlierReleaseIsStillTheRecordings(t *testing.T) {
	flat := func(level byte) frame.Source {
		return fixture.NewSource(frame.Layout{Width: 1, Height: 1, Bits: 8, Pixel: frame.Grey}, 3, 0, func(_ int, f *frame.Frame) error {
			f.Pix[0] = level
			return nil
		})
	}
	id := Of(reconvertedSource{flat(1), flat(2)})
	for level, want := range map[byte]bool{1: true, 2: true, 3: false} {
		content, _ := Of(flat(level)).Content(t.Context())
		if got, err := id.Has(t.Context(), content); got != want || err != nil {
			t.Errorf("level %d: %v, %v", level, got, err)
		}
	}
}
