//go:build !nogui

package shots

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

// gutter lies between and around the cards.
const gutter = 8

// The grid has cards only for the shots in view, and gives them others as it scrolls.
type grid struct {
	p           *panel
	scroll      *container.Scroll
	view, sheet *fyne.Container
	cards       []*card
	columns     int
	height      float32
}

func newGrid(p *panel) *grid {
	g := &grid{p: p, columns: 1}
	g.sheet = container.New(g)
	g.scroll = container.NewVScroll(g.sheet)
	g.scroll.OnScrolled = func(fyne.Position) { g.place() }
	// A long sheet keeps its size when only the window's height changes.
	g.view = ui.Arrange(fyne.Size{}, func(size fyne.Size) {
		g.scroll.Resize(size)
		g.show()
	}, g.scroll)
	return g
}

// MinSize implements fyne.Layout.
func (g *grid) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, g.height) }

// Layout implements fyne.Layout. The cards are placed as the view changes.
func (g *grid) Layout([]fyne.CanvasObject, fyne.Size) {}

func (g *grid) reset() {
	for _, c := range g.cards {
		c.release()
	}
	g.scroll.Offset = fyne.Position{}
}

func (g *grid) show() {
	if !g.p.isShowing() {
		return
	}
	g.columns = max(1, int((g.scroll.Size().Width-gutter)/(leastCardWidth+gutter)))
	rows := (len(g.p.browser.Shots) + g.columns - 1) / g.columns
	if height := float32(rows)*rowHeight + gutter; height != g.height {
		g.height = height
		g.sheet.Resize(g.scroll.Size().Max(fyne.NewSize(0, height)))
		g.scroll.Refresh()
	}
	g.place()
}

const rowHeight = cardHeight + gutter

func (g *grid) place() {
	size, b := g.scroll.Size(), g.p.browser
	if !g.p.isShowing() || size.Width < leastCardWidth {
		return
	}
	width := float32(int((size.Width-gutter)/float32(g.columns))) - gutter
	top := g.scroll.Offset.Y
	first := min(len(b.Shots), int(top/rowHeight)*g.columns)
	end := min(len(b.Shots), (int((top+size.Height)/rowHeight)+1)*g.columns)
	for len(g.cards) < end-first {
		g.cards = append(g.cards, newCard(g.p))
		g.sheet.Objects = append(g.sheet.Objects, g.cards[len(g.cards)-1])
	}
	// A shot keeps its card for as long as it is in view.
	for k, c := range g.cards {
		i := first + (k-first%len(g.cards)+len(g.cards))%len(g.cards)
		if i >= end {
			c.release()
			continue
		}
		ui.Place(c, gutter+float32(i%g.columns)*(width+gutter), gutter+float32(i/g.columns)*rowHeight, width, cardHeight)
		c.show(b.Shots[i])
	}
	scale := look.Scale()
	b.SetView(workspace.View{First: first, End: end, Room: image.Pt(int((width-2*cardBorder)*scale), int(pictureHeight*scale))})
}

func (g *grid) pageful() int { return g.columns * max(1, int(g.scroll.Size().Height/rowHeight)) }

// move selects the shot so many places on.
func (g *grid) move(places int) {
	if shots := g.p.browser.Shots; len(shots) > 0 {
		s := shots[max(0, min(len(shots)-1, g.p.browser.Index(g.p.selected)+places))]
		g.p.choose(s)
		g.reveal(s)
	}
}

func (g *grid) reveal(s *workspace.Shot) {
	i, height := g.p.browser.Index(s), g.scroll.Size().Height
	if i < 0 || height < rowHeight {
		return
	}
	top := float32(i/g.columns) * rowHeight
	g.scroll.ScrollToOffset(fyne.NewPos(0, min(top, max(g.scroll.Offset.Y, top+rowHeight+gutter-height))))
	g.place()
}
