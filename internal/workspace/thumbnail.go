package workspace

import (
	"context"
	"image"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/scheduler"
)

// A Thumbnail is a small picture of a frame as recorded.
type Thumbnail struct {
	// Picture is nil if there is none, or the frame cannot be read. It is never changed.
	Picture *image.RGBA
	Index   int
	Place   string

	// room is what it was fitted into, and is zero if none was asked for.
	room    image.Point
	display render.Settings
}

// levelsFor stretches those of a frame that is hard to see.
func levelsFor(f *frame.Frame, black uint16) (s render.Settings) {
	var h render.Histogram
	h.Count(f, render.Quick)
	if h.NeedsLevels(black) {
		s.Black, s.White = h.AutoLevels()
	}
	return s
}

// thumbnail stretches the levels of a dark frame, unless it is given the settings.
func (r *Recording) thumbnail(ctx context.Context, index int, room image.Point, display *render.Settings) Thumbnail {
	info := r.Info()
	t := Thumbnail{Index: index, Place: placeOf(info, index), room: room}
	cursor := r.streams.Filtered.NewCursor(scheduler.Interactive)
	defer cursor.Close()
	lease, err := cursor.Get(ctx, index)
	if err != nil {
		return t
	}
	defer lease.Release()
	if display != nil {
		t.display = *display
	} else {
		t.display = levelsFor(lease.Frame(), info.Black)
	}
	shape := render.ShapeOf(info)
	scale := min(float64(room.X)/shape.Width(), float64(room.Y)/float64(shape.Y))
	t.Picture = image.NewRGBA(image.Rect(0, 0, max(1, int(scale*shape.Width())), max(1, int(scale*float64(shape.Y)))))
	new(render.Renderer).Draw(t.Picture, lease.Frame(), render.Centred(shape, t.Picture.Rect, scale), t.display.WithCamera(info), render.Fine)
	return t
}

// posterFrame is that of the strongest event, or else the trigger, or else the middle one.
func posterFrame(g Glance, info *frame.Info) int {
	if g.Events > 0 {
		return min(g.Peak, info.Frames-1)
	}
	if index, found := units.Trigger(info); found && index > 0 {
		return index
	}
	return info.Frames / 2
}
