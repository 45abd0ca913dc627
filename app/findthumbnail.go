//go:build !nogui

package app

import (
	"context"
	"image"
	"time"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/scheduler"
)

// The largest thumbnail, in Fyne's units.
const thumbnailWidth, thumbnailHeight = 176, 120

// A thumbnailKey is all that a thumbnail depends on.
type thumbnailKey struct {
	stream  *scheduler.Stream
	index   int
	display render.Settings
	size    image.Point
}

// thumbnails fetch the frame under the pointer, one at a time, so that the
// newest wish wins.
type thumbnails struct {
	w            *window
	held, wanted thumbnailKey
	picture      *image.RGBA
	busy         bool
}

func addThumbnails(w *window) {
	t := &thumbnails{w: w}
	w.addTimelineLayer(timelineLayer{hover: t.hover})
	w.closing.add(func(*document) { *t = thumbnails{w: w} })
}

func (t *thumbnails) hover(index int, _ frame.Range, card *hoverCard) {
	d := t.w.doc
	picture := sizeOf(d.info().Layout)
	zoom := float64(card.scale) * min(thumbnailWidth/float64(picture.X), thumbnailHeight/float64(picture.Y))
	size := image.Pt(max(1, int(zoom*float64(picture.X))), max(1, int(zoom*float64(picture.Y))))
	t.wanted = thumbnailKey{d.streams.filtered, index, d.recipe.Display.WithCamera(d.info()), size}
	if t.picture == nil || t.picture.Rect.Size() != size {
		t.blank()
	}
	card.thumbnail = t.picture
	if t.held != t.wanted && !t.busy {
		t.fetch(d, t.wanted)
	}
}

func (t *thumbnails) blank() {
	t.picture, t.held = image.NewRGBA(image.Rectangle{Max: t.wanted.size}), thumbnailKey{}
	paint.Surface{Pixels: t.picture}.Clear(look.Backdrop)
}

func (t *thumbnails) fetch(d *document, key thumbnailKey) {
	t.busy = true
	// Another frame's picture may stand in for a moment, and no longer.
	slow := t.w.after(150*time.Millisecond, func() {
		if t.busy {
			t.blank()
			t.w.timeline.showCard()
		}
	})
	d.background(func(ctx context.Context, _ *streams) func() {
		picture := image.NewRGBA(image.Rectangle{Max: key.size})
		paint.Surface{Pixels: picture}.Clear(look.Backdrop)
		// A frame that cannot be read stays dark, and the timeline says why.
		_ = key.stream.Each(ctx, frame.Range{First: key.index, Last: key.index}, func(_ int, f *frame.Frame) error {
			view := render.Centred(sizeOf(f.Layout), picture.Rect, max(float64(key.size.X)/float64(f.Width), float64(key.size.Y)/float64(f.Height)))
			new(render.Renderer).Draw(picture, f, view, key.display, render.Fine)
			return nil
		})
		return func() {
			slow.Stop()
			t.picture, t.held, t.busy = picture, key, false
			t.w.timeline.showCard()
		}
	})
}
