package export

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
)

// MaxTiles is the most frames on a contact sheet.
const MaxTiles = 400

// A ContactSheet is a strip or a grid of frames, each labelled with its time.
type ContactSheet struct {
	// Frames are indices. Without any, Count frames are spread over the range.
	Frames []int
	Count  int
	// Columns of 0 puts all frames in one row.
	Columns int
}

// ParseFrames returns the indices of a list of frame numbers, as in "-5, 0, 12".
func ParseFrames(list string, info *frame.Info) ([]int, error) {
	var indices []int
	for word := range strings.FieldsSeq(strings.NewReplacer(",", " ", "−", "-").Replace(list)) {
		n, err := strconv.ParseInt(word, 10, 64)
		index, exact := info.Index(frame.Number(n))
		if err != nil || !exact {
			return nil, fmt.Errorf("%s has no frame %s: list numbers from %d to %d, with commas between", info.Name, word, info.Number(0), info.Number(info.Frames-1))
		}
		indices = append(indices, index)
	}
	if len(indices) == 0 {
		return nil, errors.New("the strip has no frames: list their numbers, with commas between")
	}
	return indices, nil
}

func (s *ContactSheet) indices(r frame.Range) ([]int, error) {
	if n := len(s.Frames); n > MaxTiles {
		return nil, fmt.Errorf("a strip of %d frames is too long: use up to %d", n, MaxTiles)
	} else if n > 0 {
		return s.Frames, nil
	}
	if most := min(r.Len(), MaxTiles); s.Count < 1 || s.Count > most {
		return nil, fmt.Errorf("a strip of %d frames is impossible: use 1 to %d", s.Count, most)
	}
	indices, gaps := make([]int, s.Count), max(s.Count-1, 1)
	for i := range indices {
		indices[i] = r.At((i*(r.Len()-1) + gaps/2) / gaps)
	}
	return indices, nil
}

// A grid places tiles row by row, with white between them.
type grid struct {
	tile         image.Point
	columns, gap int
}

func (g grid) place(k int) image.Rectangle {
	corner := image.Pt(k%g.columns*(g.tile.X+g.gap), k/g.columns*(g.tile.Y+g.gap))
	return image.Rectangle{Min: corner, Max: corner.Add(g.tile)}
}

func (j *Job) contactSheetPlan() (*plan, error) {
	indices, err := j.ContactSheet.indices(j.Range)
	if err != nil {
		return nil, err
	}
	if j.ContactSheet.Columns < 0 {
		return nil, fmt.Errorf("columns is %d: use 1 or more", j.ContactSheet.Columns)
	}
	g := grid{tile: j.shownSize(), columns: len(indices)}
	g.gap = max(2, min(g.tile.X, g.tile.Y)/60)
	if j.ContactSheet.Columns > 0 {
		g.columns = min(g.columns, j.ContactSheet.Columns)
	}
	l := j.shownLayout(image.Pt(g.place(g.columns-1).Max.X, g.place(len(indices)-1).Max.Y), j.Input)
	return j.stillPlan(l, func(ctx context.Context, report progress.Func) (*frame.Frame, error) {
		c := newCanvas(l)
		draw.Draw(c.RGBA, c.Rect, image.White, image.Point{}, draw.Src)
		overlays := j.Overlays
		overlays.Speed, overlays.Time = false, timed(j.Stream.Info())
		overlays.Frame = overlays.Frame || !overlays.Time
		err := pickFrames(j.Stream, indices).each(ctx, report, func(k int, f *frame.Frame) {
			c.draw(j.pane(g.place(k)), f, j.Input).annotate(overlays, indices[k], 0)
			// These hold for all tiles, so the first alone carries them.
			overlays.ScaleBar, overlays.Caption = false, ""
		})
		return c.frame(), err
	}), nil
}
