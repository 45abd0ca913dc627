//go:build !nogui

// Package timeline shows the playhead among the frames, and moves it.
package timeline

import (
	"image"
	"image/color"
	"math"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Height is that of the ruler, the track, the cached frames and, when zoomed, the
// place of what is in view.
const Height = 62

const (
	trackTop    = 22
	trackBottom = 54
)

// fewestInView limits the zoom.
const fewestInView = 12

// A Layer adds to the timeline.
type Layer struct {
	// Draw may be nil. Its result is kept until the timeline is zoomed, the
	// recipe edited, or Redraw called.
	Draw func(Strip)
	// Hover may be nil. It adds to the card shown over the frame under the
	// pointer; near says which frames lie within a few pixels of that.
	Hover func(index int, near frame.Range, card *Card)
}

// A Strip is the timeline's track, as a layer draws on it.
type Strip struct {
	paint.Surface
	Span
	Recording *workspace.Recording
	// Top and Bottom are the track's edges.
	Top, Bottom float32
}

// A Span maps frames to positions along the timeline. Frame i reaches from i to i+1.
type Span struct {
	from, to    float64
	Left, Right float32
}

// X returns the position of a frame's middle.
func (s Span) X(index int) float32 { return s.position(float64(index) + 0.5) }

// Edge returns where a frame begins.
func (s Span) Edge(index int) float32 { return s.position(float64(index)) }

func (s Span) position(at float64) float32 {
	return s.Left + float32((at-s.from)/(s.to-s.from))*(s.Right-s.Left)
}

func (s Span) place(x float32) float64 {
	return s.from + float64((x-s.Left)/max(s.Right-s.Left, 1))*(s.to-s.from)
}

// visible returns the frames in view.
func (s Span) visible() frame.Range {
	return frame.Range{First: int(s.from), Last: int(math.Ceil(s.to)) - 1}
}

// Index returns the frame in view that is nearest to a position.
func (s Span) Index(x float32) int {
	r := s.visible()
	return max(r.First, min(int(s.place(x)), r.Last))
}

// The Timeline shows the playhead among the frames, and moves it.
type Timeline struct {
	widget.BaseWidget
	ws      *workspace.Workspace
	actions *action.Table
	raster  *canvas.Raster
	layers  []Layer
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
	// Card lies over the window, above the timeline.
	Card *Card
	// Zoom and Numbers are made by AddActions.
	Zoom, Numbers *action.Action
}

// New returns the timeline of the workspace's leader.
func New(ws *workspace.Workspace, actions *action.Table) *Timeline {
	t := &Timeline{ws: ws, actions: actions}
	t.raster, t.Card = paint.NewRaster(t.draw), newHoverCard()
	t.raster.SetMinSize(fyne.NewSize(0, Height))
	t.ExtendBaseWidget(t)
	ws.Opened.Add(func(leader *workspace.Recording) {
		t.cached, t.damaged, t.scrub = nil, nil, scrub{}
		t.ShowFrames(0, float64(leader.Info().Frames))
	})
	ws.Closing.Add(func(*workspace.Recording) { t.MouseOut() })
	ws.Restreamed.Add(func(*workspace.Recording) { t.ShowFrames(t.from, t.to) })
	ws.Edited.Add(func(recipe.Recipe) { t.Redraw() })
	ws.TimesRead.Add(func(*workspace.Recording) { t.Redraw() })
	ws.Shown.Add(t.follow)
	return t
}

// AddLayer adds a layer, over those added before it.
func (t *Timeline) AddLayer(l Layer) { t.layers = append(t.layers, l) }

// Redraw has the layers drawn, and the hover card filled, again.
func (t *Timeline) Redraw() {
	t.stale = true
	t.raster.Refresh()
	t.ShowCard()
}

// CreateRenderer implements fyne.Widget.
func (t *Timeline) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(t.raster) }

// Span maps the frames in view.
func (t *Timeline) Span() Span {
	return Span{from: t.from, to: t.to, Left: look.Indent, Right: t.Size().Width - look.Indent}
}

// ShowFrames brings a stretch of frames into view, as nearly as the recording allows.
func (t *Timeline) ShowFrames(from, to float64) {
	frames := float64(t.ws.Leader.Info().Frames)
	length := min(max(to-from, fewestInView), frames)
	t.from = max(0, min((from+to-length)/2, frames-length))
	t.to = min(t.from+length, frames)
	t.Redraw()
}

func (t *Timeline) isZoomed() bool { return t.to-t.from < float64(t.ws.Leader.Info().Frames) }

// follow turns the page when the playhead leaves it.
func (t *Timeline) follow(leader *workspace.Recording) {
	at, length := float64(leader.Shown.Index)+0.5, t.to-t.from
	if moved := leader.Shown.Index != t.followed; moved && t.scrub.grip == nothing && (at < t.from || at > t.to) {
		t.ShowFrames(at-length/2, at+length/2)
	}
	t.followed = leader.Shown.Index
	t.raster.Refresh()
	t.watchCache()
}

// watchCache looks at the cache until it has stopped changing, and then leaves
// the window idle.
func (t *Timeline) watchCache() {
	const patience = 10
	if t.polls == 0 {
		t.ws.After(0, t.poll)
	}
	t.polls = patience
}

func (t *Timeline) poll() {
	if leader := t.ws.Leader; leader != nil {
		leader.WarnOfConcealment()
		cached, damaged := leader.Streams().Filtered.Cached(), leader.Streams().Filtered.Damaged()
		if !slices.Equal(damaged, t.damaged) {
			t.damaged = damaged
			t.Redraw()
		}
		if !slices.Equal(cached, t.cached) {
			t.cached = cached
			t.raster.Refresh()
			t.watchCache()
		}
	}
	t.polls--
	if t.polls > 0 {
		t.ws.After(300*time.Millisecond, t.poll)
	}
}

func (t *Timeline) draw(surface paint.Surface) {
	leader := t.ws.Leader
	if leader == nil {
		surface.Clear(look.Panel)
		return
	}
	s := Strip{Surface: paint.Surface{Pixels: &t.still, Scale: surface.Scale}, Span: t.Span(), Recording: leader, Top: trackTop, Bottom: trackBottom}
	if t.stale || t.still.Rect != surface.Pixels.Rect {
		t.stale = false
		paint.Reshape(&t.still, surface.Pixels.Rect)
		t.drawStill(s)
	}
	copy(surface.Pixels.Pix, t.still.Pix)
	s.Surface = surface
	for _, r := range t.cached {
		s.FillFrames(r, trackBottom-2, 2, look.Alpha(look.Good, 0xb0))
	}
	if t.scrub.hovering {
		s.Fill(s.X(t.scrub.hovered), trackTop, 1, trackBottom-trackTop, look.Muted)
	}
	if x := s.X(leader.Shown.Index); leader.Shown.Exists() && x >= s.Left && x <= s.Right {
		s.FillFrames(frame.Range{First: leader.Shown.Index, Last: leader.Shown.Index}, trackTop, trackBottom-trackTop, look.Alpha(look.Text, 0x28))
		s.Fill(x, trackTop-2, 1, trackBottom-trackTop+4, look.Text)
		s.Pointer(fyne.NewPos(x, trackTop+1), -6, look.Text)
	}
}

func (t *Timeline) drawStill(s Strip) {
	s.Clear(look.Panel)
	s.Fill(s.Left, trackTop, s.Right-s.Left, trackBottom-trackTop, look.Backdrop)
	s.drawRuler(t.byNumber)
	if t.isZoomed() {
		whole := s
		whole.from, whole.to = 0, float64(s.Recording.Info().Frames)
		s.Fill(s.Left, trackBottom+4, s.Right-s.Left, 3, look.Control)
		whole.FillFrames(s.visible(), trackBottom+4, 3, look.Muted)
	}
	// The handles of the range reach a little beyond the track.
	s.Surface = s.Part(image.Rect(s.Pixel(s.Left-4), 0, s.Pixel(s.Right+4), s.Pixel(Height)), &t.clip)
	for _, layer := range t.layers {
		if layer.Draw != nil {
			layer.Draw(s)
		}
	}
	s.drawRange()
	s.drawBursts()
	s.drawTrigger()
	for _, index := range t.damaged {
		if x := s.X(index); x >= s.Left && x <= s.Right {
			s.Fill(x-1, trackTop, 2, trackBottom-trackTop, look.Danger)
		}
	}
}

// FillFrames paints a band as wide as some frames, or what of them is in view.
func (s Strip) FillFrames(r frame.Range, y, height float32, c color.NRGBA) {
	if left, right := max(s.Left, s.Edge(r.First)), min(s.Right, s.Edge(r.Last+1)); right >= left {
		s.Fill(left, y, right-left, height, c)
	}
}

func (s Strip) drawRuler(byNumber bool) {
	const labelSpacing = 84
	r, style := s.visible(), paint.Style{Size: look.CaptionSize, Colour: look.Muted}
	for _, tick := range units.Ruler(s.Recording.Info(), r.First, r.Last, int((s.Right-s.Left)/labelSpacing), byNumber) {
		switch x := s.position(tick.At + 0.5); {
		case x < s.Left || x > s.Right:
		case tick.Label == "":
			s.Fill(x, trackTop-3, 1, 3, look.Faint)
		default:
			s.Fill(x, trackTop-6, 1, 6, look.Muted)
			half := s.TextWidth(tick.Label, style) / 2
			s.Text(fyne.NewPos(max(2, min(x-half, s.Size().Width-2*half-2)), 9), tick.Label, style)
		}
	}
}

func (s Strip) drawRange() {
	const height = trackBottom - trackTop
	r, all := s.Recording.Marked(), s.Recording.Info().All()
	if r.First == all.First && r.Last == all.Last {
		return
	}
	for _, outside := range []frame.Range{{Last: r.First - 1}, {First: r.Last + 1, Last: all.Last}} {
		if outside.Len() > 0 {
			s.FillFrames(outside, trackTop, height, look.Alpha(look.Backdrop, 0x80))
		}
	}
	s.FillFrames(r, trackTop, height, look.Alpha(look.Accent, 0x28))
	s.FillFrames(r, trackTop, 2, look.Accent)
	s.Fill(s.Edge(r.First)-3, trackTop, 3, height, look.Accent)
	s.Fill(s.Edge(r.Last+1), trackTop, 3, height, look.Accent)
}

// drawBursts cuts the track at each pause, where there is room to tell them apart.
func (s Strip) drawBursts() {
	const leastApart = 4
	info, r := s.Recording.Info(), s.visible()
	b := info.Bursts
	first, last := b.Of(info.Number(r.First)), b.Of(info.Number(r.Last))
	if float32(last-first)*leastApart > s.Right-s.Left {
		return
	}
	for burst := first + 1; burst <= last; burst++ {
		index, _ := info.Index(b.First + frame.Number(burst)*b.Length)
		s.Fill(s.Edge(index)-1, trackTop, 1, trackBottom-trackTop, look.Warning)
		s.Fill(s.Edge(index), trackTop, 2, trackBottom-trackTop, look.Panel)
	}
}

func (s Strip) drawTrigger() {
	index, found := s.Recording.Trigger()
	if x := s.X(index); found && x >= s.Left && x <= s.Right {
		s.Fill(x, trackTop, 1, trackBottom-trackTop, look.Warning)
		side := float32(7)
		if x > s.Right-14 {
			side = -6
		}
		s.Text(fyne.NewPos(x+side, trackTop+9), "T", paint.Style{Size: look.CaptionSize, Colour: look.Warning, Align: fyne.TextAlignCenter})
	}
}
