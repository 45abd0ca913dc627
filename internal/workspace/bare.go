package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/bare/guess"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/settings"
)

// A BareFile is a file without a header, while a person works out what it holds.
// Nothing is opened until its Request is.
type BareFile struct {
	// Spec is what is being tried, and Index the frame that is previewed.
	Spec  bare.Spec
	Index int
	// ActualSize previews the middle of the picture, pixel for pixel.
	ActualSize bool
	// Preview is nil until there is one, and while Problem says why there is none.
	Preview *image.RGBA
	Problem error

	w       *Workspace
	request Request
	room    image.Rectangle
	changed func()
	ctx     context.Context
	cancel  context.CancelFunc

	size int64
	// suggestion is nil until the search ends, and after it if searchErr is not.
	suggestion *guess.Suggestion
	searchErr  error
	// isChosen says that the person gave Spec, so that no suggestion replaces it.
	isChosen bool
	// isStale says that Spec or Index changed while a preview was being drawn.
	isDrawing, isStale bool
}

// InspectBare starts to look for the size of a file's frames. Changed is called whenever there
// is more to show, until Close. Previews fill room.
func (w *Workspace) InspectBare(q Request, room image.Point, changed func()) *BareFile {
	b := &BareFile{Spec: q.Reading.Bare(), w: w, request: q, room: image.Rectangle{Max: room}, changed: changed}
	b.ctx, b.cancel = context.WithCancel(w.ctx)
	b.isChosen = b.Spec.Width > 0
	b.Spec = b.Spec.Explicit()
	// The size comes first, since both the preview and the advice depend on it.
	b.spawn(func() func() {
		stat, err := os.Stat(q.Name)
		return func() {
			if err == nil {
				b.size = stat.Size()
			}
			b.draw()
			b.search()
		}
	})
	return b
}

func (b *BareFile) search() {
	b.spawn(func() func() {
		s, err := guess.SuggestFor(b.ctx, b.request.Name)
		return func() { b.takeSuggestion(s, err) }
	})
}

func (b *BareFile) spawn(work func() (then func())) {
	b.w.Spawn(func() func() {
		then := work()
		return func() {
			if b.ctx.Err() == nil {
				then()
				b.changed()
			}
		}
	})
}

// Close stops the search and the previews.
func (b *BareFile) Close() { b.cancel() }

// takeSuggestion prefers the last layout that was opened wherever the file cannot tell:
// a camera's next file is likely to be as its last.
func (b *BareFile) takeSuggestion(s guess.Suggestion, err error) {
	var last bare.Spec
	if i := slices.IndexFunc(b.w.Settings.Recent, func(r settings.Recent) bool { return r.Raw.Width > 0 }); i >= 0 {
		last = specOf(b.w.Settings.Recent[i].Raw).Explicit()
	}
	b.searchErr = err
	tried := last
	if err == nil {
		s = s.Reconciled(last)
		b.suggestion, tried = &s, s.Spec
	}
	if !b.isChosen && tried.Width > 0 {
		b.Spec = tried
		b.draw()
	}
}

// Try previews the file as something else.
func (b *BareFile) Try(s bare.Spec) {
	b.Spec, b.isChosen = s, true
	b.draw()
	b.changed()
}

// Show previews another frame, or at another scale.
func (b *BareFile) Show(index int, actualSize bool) {
	b.Index, b.ActualSize = index, actualSize
	b.draw()
	b.changed()
}

// Suggested returns the suggestion, and whether there is one that is not being tried.
func (b *BareFile) Suggested() (s bare.Spec, isOther bool) {
	if b.suggestion == nil {
		return s, false
	}
	return b.suggestion.Spec, b.suggestion.Spec != b.Spec
}

// Advice says how the search stands, and whether its result needs a careful look.
func (b *BareFile) Advice() (text string, isDoubtful bool) {
	switch s := b.suggestion; {
	case errors.Is(b.searchErr, guess.ErrNoPictures):
		return "No size makes smooth pictures of this file. It may be compressed, blank, or not a recording.", true
	case b.searchErr != nil:
		return "No size can be suggested. " + printable.Sentence(b.searchErr), true
	case s == nil:
		return "Looking for the size and packing that make the smoothest pictures…", false
	default:
		return "Suggested: " + s.Describe() + ". " + printable.AsSentence(cmp.Or(s.Caveat(bare.PixelTitle), "check the picture")), len(s.Doubts) > 0
	}
}

// Frames returns the number of whole ones, and of the bytes after them.
func (b *BareFile) Frames() (count int, rest int64) {
	size := b.Spec.FrameSize()
	if size == 0 {
		return 0, b.size
	}
	return int(b.size / size), b.size % size
}

// Fit helps to judge a size: the right one seldom leaves anything over.
func (b *BareFile) Fit() string {
	switch count, rest := b.Frames(); {
	case b.size == 0:
		return ""
	case b.Spec.FrameSize() == 0, count == 0 && b.Problem != nil:
		return "The file has " + units.Bytes(b.size) + "."
	case count == 0:
		return fmt.Sprintf("The file has %s, but one such frame takes %s.", units.Bytes(b.size), units.Bytes(b.Spec.FrameSize()))
	case rest == 0:
		return "That makes exactly " + units.Count(count, "frame") + "."
	default:
		return fmt.Sprintf("That makes %s, with %s left over.", units.Count(count, "frame"), units.Bytes(rest))
	}
}

// OtherSizes returns some that are worth a look.
func (b *BareFile) OtherSizes() []image.Point {
	sizes := guess.SizesThatFit(b.Spec, b.size)
	if s := b.suggestion; s != nil {
		for _, height := range s.OtherHeights {
			sizes = append(sizes, image.Pt(s.Width, height))
		}
	}
	slices.SortFunc(sizes, func(a, b image.Point) int { return cmp.Or(b.X-a.X, b.Y-a.Y) })
	return slices.Compact(sizes)
}

// Request returns the one that opens the file as it is previewed.
func (b *BareFile) Request() (Request, error) {
	q := b.request
	q.Reading = q.Reading.WithBare(b.Spec)
	if b.Spec.Width == 0 || b.Spec.Height == 0 {
		return q, errors.New("give the width and height as whole numbers")
	}
	if _, _, err := b.Spec.Resolve(); err != nil {
		return q, err
	}
	if b.size > 0 && b.size < b.Spec.FrameSize() {
		return q, fmt.Errorf("one such frame takes %s, which is more than the file has", units.Bytes(b.Spec.FrameSize()))
	}
	return q, nil
}

// draw makes one preview at a time, and then the newest that is wanted.
func (b *BareFile) draw() {
	b.isStale = b.isDrawing
	q, err := b.Request()
	if err != nil {
		b.Preview, b.Problem = nil, nil
		if b.isChosen {
			b.Problem = err
		}
		return
	}
	if count, _ := b.Frames(); count > 0 {
		b.Index = min(b.Index, count-1)
	}
	if b.isDrawing {
		return
	}
	b.isDrawing = true
	index, actualSize := b.Index, b.ActualSize
	b.spawn(func() func() {
		preview, err := previewBare(b.ctx, q, index, b.room, actualSize)
		if err != nil {
			err = errors.New(strings.TrimPrefix(err.Error(), printable.Line(q.Name)+": "))
		}
		return func() {
			b.Preview, b.Problem, b.isDrawing = preview, err, false
			if b.isStale {
				b.draw()
			}
		}
	})
}

// previewBare stretches the levels of a dark frame, as opening would.
func previewBare(ctx context.Context, q Request, index int, room image.Rectangle, actualSize bool) (*image.RGBA, error) {
	src, err := input.Open(ctx, q.Name, q.Reading.AsStored())
	if err != nil {
		return nil, err
	}
	defer src.Close()
	f, err := frame.Read(ctx, src, min(index, src.Info().Frames-1))
	if err != nil {
		return nil, err
	}
	shape := render.ShapeOf(src.Info())
	view := render.Fit(shape, room)
	if actualSize {
		view = render.Centred(shape, room, 1)
	}
	preview, bounds := image.NewRGBA(room), view.Bounds(shape.Point)
	new(render.Renderer).DrawPart(preview, bounds.Intersect(room), f, view, levelsFor(f, 0), render.Fine)
	return preview, nil
}

func specOf(raw settings.Raw) bare.Spec {
	return bare.Spec{
		Layout:  frame.Layout{Width: raw.Width, Height: raw.Height, Bits: raw.Bits, Pixel: raw.Pixel},
		Packing: bare.Packing(raw.Packing), BigEndian: raw.BigEndian,
	}
}

func rawOf(s bare.Spec) settings.Raw {
	return settings.Raw{Width: s.Width, Height: s.Height, Bits: s.Bits, Pixel: s.Pixel, Packing: string(s.Packing), BigEndian: s.BigEndian}
}

// WithRaw returns q for a file without a header.
func (q Request) WithRaw(raw settings.Raw) Request {
	q.Reading = q.Reading.WithBare(specOf(raw))
	return q
}
