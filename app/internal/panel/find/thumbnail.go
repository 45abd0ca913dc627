//go:build !nogui

package find

import (
	"context"
	"image"
	"time"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/timeline"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
)

// The largest thumbnail, in Fyne's units.
const thumbnailWidth, thumbnailHeight = 176, 120

// A thumbnailKey is all that a thumbnail depends on.
type thumbnailKey struct {
	streams *workspace.Streams
	index   int
	display render.Settings
	size    image.Point
}

// thumbnails fetch the frame under the pointer, one at a time, so that the
// newest wish wins.
type thumbnails struct {
	ws           *workspace.Workspace
	timeline     *timeline.Timeline
	held, wanted thumbnailKey
	picture      *image.RGBA
	busy         bool
}

func addThumbnails(ws *workspace.Workspace, line *timeline.Timeline) {
	t := &thumbnails{ws: ws, timeline: line}
	line.AddLayer(timeline.Layer{Hover: t.hover})
	ws.Closing.Add(func(*workspace.Recording) { *t = thumbnails{ws: ws, timeline: line} })
}

func (t *thumbnails) hover(index int, _ frame.Range, card *timeline.Card) {
	leader := t.ws.Leader
	whole := render.ShapeOf(leader.Info())
	zoom := float64(card.Scale) * min(thumbnailWidth/whole.Width(), thumbnailHeight/float64(whole.Y))
	size := image.Pt(max(1, int(zoom*whole.Width())), max(1, int(zoom*float64(whole.Y))))
	t.wanted = thumbnailKey{leader.Streams(), index, leader.Display(), size}
	if t.picture == nil || t.picture.Rect.Size() != size {
		t.blank()
	}
	card.Thumbnail = t.picture
	if t.held != t.wanted && !t.busy {
		t.fetch(t.wanted)
	}
}

func (t *thumbnails) blank() {
	t.picture, t.held = image.NewRGBA(image.Rectangle{Max: t.wanted.size}), thumbnailKey{}
	paint.Surface{Pixels: t.picture}.Clear(look.Backdrop)
}

func (t *thumbnails) fetch(key thumbnailKey) {
	t.busy = true
	// Another frame's picture may stand in for a moment, and no longer.
	slow := t.ws.After(150*time.Millisecond, func() {
		if t.busy {
			t.blank()
			t.timeline.ShowCard()
		}
	})
	t.ws.Background(func(ctx context.Context, _ *workspace.Streams) func() {
		small := image.NewRGBA(image.Rectangle{Max: key.size})
		paint.Surface{Pixels: small}.Clear(look.Backdrop)
		// A frame that cannot be read stays dark, and the timeline says why.
		key.streams.Thumbnail(ctx, small, key.index, key.display)
		return func() {
			slow.Stop()
			t.picture, t.held, t.busy = small, key, false
			t.timeline.ShowCard()
		}
	})
}
