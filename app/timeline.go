//go:build !nogui

package app

import (
	"image"
	"image/color"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// The timeline's parts, from the top: the ruler, the track, the cached frames
// and, when zoomed, the place of what is in view.
const (
	timelineHeight = 62
	timelineMargin = 14
	trackTop       = 22
	trackBottom    = 54
)

// fewestInView limits the zoom.
const fewestInView = 12

// A timelineLayer adds to the timeline.
type timelineLayer struct {
	// draw may be nil. Its result is kept until the timeline is zoomed, the
	// recipe edited, or timeline.redraw called.
	draw func(strip)
	// hover may be nil. It adds to the card shown over the frame under the
	// pointer; near says which frames lie within a few pixels of that.
	hover func(index int, near frame.Range, card *hoverCard)
}

// A strip is the timeline's track, as a layer draws on it.
type strip struct {
	paint.Surface
	span
	doc *document
	// top and bottom are the track's edges.
	top, bottom float32
}

// A span maps frames to positions along the timeline. Frame i reaches from i to i+1.
type span struct {
	from, to    float64
	left, right float32
}

// x returns the position of a frame's middle.
func (s span) x(index int) float32 { return s.position(float64(index) + 0.5) }

// edge returns where a frame begins.
func (s span) edge(index int) float32 { return s.position(float64(index)) }

func (s span) position(at float64) float32 {
	return s.left + float32((at-s.from)/(s.to-s.from))*(s.right-s.left)
}

func (s span) place(x float32) float64 {
	return s.from + float64((x-s.left)/max(s.right-s.left, 1))*(s.to-s.from)
}

// visible returns the frames in view.
func (s span) visible() frame.Range {
	return frame.Range{First: int(s.from), Last: int(math.Ceil(s.to)) - 1}
}

// index returns the frame in view that is nearest to a position.
func (s span) index(x float32) int {
	r := s.visible()
	return max(r.First, min(int(s.place(x)), r.Last))
}

// The timeline shows the playhead among the frames, and moves it.
type timeline struct {
	widget.BaseWidget
	w      *window
	raster *canvas.Raster
	layers []timelineLayer
	// from and to are the frames in view, as in span.
	from, to float64
	byNumber bool
	// followed is the playhead when it was last kept in view.
	followed int

	// still has all that stays the same from frame to frame.
	still image.RGBA
	stale bool
	clip  image.RGBA

	cached  []frame.Range
	damaged []int
	// polls counts down the looks at the cache that find nothing new.
	polls int

	scrub scrub
	card  *hoverCard
}

func newTimeline(w *window) *timeline {
	t := &timeline{w: w}
	t.raster, t.card = paint.NewRaster(t.draw), newHoverCard()
	t.raster.SetMinSize(fyne.NewSize(0, timelineHeight))
	t.ExtendBaseWidget(t)
	w.opened.add(func(d *document) {
		t.cached, t.damaged, t.scrub = nil, nil, scrub{}
		t.show(0, float64(d.info().Frames))
	})
	w.closing.add(func(*document) { t.MouseOut() })
	w.restreamed.add(func(*document) { t.show(t.from, t.to) })
	w.edited.add(func(edit) { t.redraw() })
	w.frameShown.add(t.follow)
	return t
}

// addTimelineLayer adds a layer, over those added before it.
func (w *window) addTimelineLayer(l timelineLayer) { w.timeline.layers = append(w.timeline.layers, l) }

// redraw has the layers drawn, and the hover card filled, again.
func (t *timeline) redraw() {
	t.stale = true
	t.raster.Refresh()
	t.showCard()
}

// CreateRenderer implements fyne.Widget.
func (t *timeline) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.raster) }

func (t *timeline) span() span {
	return span{from: t.from, to: t.to, left: timelineMargin, right: t.Size().Width - timelineMargin}
}

// show brings a stretch of frames into view, as nearly as the recording allows.
func (t *timeline) show(from, to float64) {
	frames := float64(t.w.doc.info().Frames)
	length := min(max(to-from, fewestInView), frames)
	t.from = max(0, min((from+to-length)/2, frames-length))
	t.to = min(t.from+length, frames)
	t.redraw()
}

func (t *timeline) isZoomed() bool { return t.to-t.from < float64(t.w.doc.info().Frames) }

// follow turns the page when the playhead leaves it.
func (t *timeline) follow(d *document) {
	at, length := float64(d.shown.index)+0.5, t.to-t.from
	if moved := d.shown.index != t.followed; moved && t.scrub.grip == nothing && (at < t.from || at > t.to) {
		t.show(at-length/2, at+length/2)
	}
	t.followed = d.shown.index
	t.raster.Refresh()
	t.watchCache()
}

// watchCache looks at the cache until it has stopped changing, and then leaves
// the window idle.
func (t *timeline) watchCache() {
	const patience = 10
	if t.polls == 0 {
		t.w.after(0, t.poll)
	}
	t.polls = patience
}

func (t *timeline) poll() {
	if d := t.w.doc; d != nil {
		d.warnOfConcealment()
		cached, damaged := d.streams.filtered.Cached(), d.streams.filtered.Damaged()
		if !slices.Equal(damaged, t.damaged) {
			t.damaged = damaged
			t.redraw()
		}
		if !slices.Equal(cached, t.cached) {
			t.cached = cached
			t.raster.Refresh()
			t.watchCache()
		}
	}
	t.polls--
	if t.polls > 0 {
		t.w.after(300*time.Millisecond, t.poll)
	}
}

func (t *timeline) draw(surface paint.Surface) {
	d := t.w.doc
	if d == nil {
		surface.Clear(look.Panel)
		return
	}
	s := strip{Surface: paint.Surface{Pixels: &t.still, Scale: surface.Scale}, span: t.span(), doc: d, top: trackTop, bottom: trackBottom}
	if t.stale || t.still.Rect != surface.Pixels.Rect {
		t.stale = false
		paint.Reshape(&t.still, surface.Pixels.Rect)
		t.drawStill(s)
	}
	copy(surface.Pixels.Pix, t.still.Pix)
	s.Surface = surface
	for _, r := range t.cached {
		s.fillFrames(r, trackBottom-2, 2, look.Alpha(look.Good, 0xb0))
	}
	if t.scrub.hovering {
		s.Fill(s.x(t.scrub.hovered), trackTop, 1, trackBottom-trackTop, look.Muted)
	}
	if x := s.x(d.shown.index); d.shown.exists() && x >= s.left && x <= s.right {
		s.fillFrames(frame.Range{First: d.shown.index, Last: d.shown.index}, trackTop, trackBottom-trackTop, look.Alpha(look.Text, 0x28))
		s.Fill(x, trackTop-2, 1, trackBottom-trackTop+4, look.Text)
		s.Pointer(fyne.NewPos(x, trackTop+1), -6, look.Text)
	}
}

func (t *timeline) drawStill(s strip) {
	s.Clear(look.Panel)
	s.Fill(s.left, trackTop, s.right-s.left, trackBottom-trackTop, look.Backdrop)
	s.drawRuler(t.byNumber)
	if t.isZoomed() {
		whole := s
		whole.from, whole.to = 0, float64(s.doc.info().Frames)
		s.Fill(s.left, trackBottom+4, s.right-s.left, 3, look.Control)
		whole.fillFrames(s.visible(), trackBottom+4, 3, look.Muted)
	}
	// The handles of the range reach a little beyond the track.
	s.Surface = partOf(s.Surface, image.Rect(s.Pixel(s.left-4), 0, s.Pixel(s.right+4), s.Pixel(timelineHeight)), &t.clip)
	for _, layer := range t.layers {
		if layer.draw != nil {
			layer.draw(s)
		}
	}
	s.drawRange()
	s.drawTrigger()
	for _, index := range t.damaged {
		if x := s.x(index); x >= s.left && x <= s.right {
			s.Fill(x-1, trackTop, 2, trackBottom-trackTop, look.Danger)
		}
	}
}

// fillFrames paints a band as wide as some frames, or what of them is in view.
func (s strip) fillFrames(r frame.Range, y, height float32, c color.NRGBA) {
	if left, right := max(s.left, s.edge(r.First)), min(s.right, s.edge(r.Last+1)); right >= left {
		s.Fill(left, y, right-left, height, c)
	}
}

func (s strip) drawRuler(byNumber bool) {
	const labelSpacing = 84
	r, style := s.visible(), paint.Style{Size: look.CaptionSize, Colour: look.Muted}
	for _, tick := range units.Ruler(s.doc.info(), r.First, r.Last, int((s.right-s.left)/labelSpacing), byNumber) {
		switch x := s.position(tick.At + 0.5); {
		case x < s.left || x > s.right:
		case tick.Label == "":
			s.Fill(x, trackTop-3, 1, 3, look.Faint)
		default:
			s.Fill(x, trackTop-6, 1, 6, look.Muted)
			half := s.TextWidth(tick.Label, style) / 2
			s.Text(fyne.NewPos(max(2, min(x-half, s.Size().Width-2*half-2)), 9), tick.Label, style)
		}
	}
}

func (s strip) drawRange() {
	const height = trackBottom - trackTop
	r, all := s.doc.marked(), s.doc.info().All()
	if r.First == all.First && r.Last == all.Last {
		return
	}
	for _, outside := range []frame.Range{{Last: r.First - 1}, {First: r.Last + 1, Last: all.Last}} {
		if outside.Len() > 0 {
			s.fillFrames(outside, trackTop, height, look.Alpha(look.Backdrop, 0x80))
		}
	}
	s.fillFrames(r, trackTop, height, look.Alpha(look.Accent, 0x28))
	s.fillFrames(r, trackTop, 2, look.Accent)
	s.Fill(s.edge(r.First)-3, trackTop, 3, height, look.Accent)
	s.Fill(s.edge(r.Last+1), trackTop, 3, height, look.Accent)
}

func (s strip) drawTrigger() {
	index, found := s.doc.trigger()
	if x := s.x(index); found && x >= s.left && x <= s.right {
		s.Fill(x, trackTop, 1, trackBottom-trackTop, look.Warning)
		side := float32(7)
		if x > s.right-14 {
			side = -6
		}
		s.Text(fyne.NewPos(x+side, trackTop+9), "T", paint.Style{Size: look.CaptionSize, Colour: look.Warning, Align: fyne.TextAlignCenter})
	}
}
