//go:build !nogui

package shots

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/page"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/workspace"
)

// The browserPage is the grid of shots, under a bar of what can be done to all.
type browserPage struct {
	page.Page
	p             *panel
	grid          *grid
	bar           *fyne.Container
	folder, tally *canvas.Text
	empty         *canvas.Text
	export        *ui.Button
}

func newBrowserPage(p *panel) *browserPage {
	b := &browserPage{p: p, grid: newGrid(p), folder: ui.NewText("", look.Text), tally: ui.NewText("", look.Muted), empty: ui.NewText("", look.Muted)}
	b.folder.TextStyle.Bold, b.tally.TextSize = true, look.CaptionSize
	b.export = p.Actions.PanelButton(p.do.export, "Export")
	b.export.Kind = ui.Primary
	words := ui.Arrange(fyne.NewSize(0, 34), func(size fyne.Size) {
		ui.Place(b.folder, 0, 0, size.Width, 18)
		ui.Place(b.tally, 0, 18, size.Width, 16)
		b.showWords()
	}, b.folder, b.tally)
	buttons := ui.Row(p.Actions.PanelButton(p.do.apply, "Apply to all…"), p.Actions.PanelButton(p.do.archive, "Archive…"), b.export, p.Actions.BarButton(p.do.close, ""))
	b.bar = underlined(ui.Inset(look.Margin, 4, container.NewBorder(nil, nil, nil, container.NewCenter(buttons), words)))
	b.Content = container.NewBorder(b.bar, nil, nil, nil, canvas.NewRectangle(look.Backdrop), container.NewCenter(b.empty), b.grid.view)
	b.OnHidden = func() {
		p.browser.ScrubTo(nil, 0)
		p.browser.SetView(workspace.View{})
	}

	move := func(places func() int) *action.Action {
		return &action.Action{Always: true, Run: func() { b.grid.move(places()) }}
	}
	b.Keys = map[string]*action.Action{
		"Left": move(func() int { return -1 }), "Right": move(func() int { return 1 }),
		"Up": move(func() int { return -b.grid.columns }), "Down": move(func() int { return b.grid.columns }),
		"PageUp": move(func() int { return -b.grid.pageful() }), "PageDown": move(b.grid.pageful),
		"Home": move(func() int { return -len(p.browser.Shots) }), "End": move(func() int { return len(p.browser.Shots) }),
		"Enter": {Always: true, Enabled: func() bool { return p.selected != nil }, Run: func() { p.open(p.selected) }},
	}
	return b
}

func (b *browserPage) show() {
	if text := exportText(b.p.kept); text != b.export.Text {
		b.export.SetText(text)
		b.bar.Refresh()
	}
	b.showWords()
	text := ""
	if len(b.p.browser.Shots) == 0 {
		text = "There are no recordings in this folder yet. They appear here as they are saved."
		if b.p.browser.Tally().Subfolders > 0 {
			text = "There are no recordings in this folder itself. Open one of its subfolders."
		}
	}
	if text != b.empty.Text {
		ui.SetText(b.empty, text)
		b.Content.Refresh()
	}
	b.grid.show()
}

func (b *browserPage) showWords() {
	browser := b.p.browser
	if browser == nil {
		return
	}
	text := describeTally(len(browser.Shots), browser.Tally())
	if browser.Problem != nil {
		text = "The folder cannot be read now. " + printable.Sentence(browser.Problem)
	}
	width := b.folder.Size().Width
	ui.SetText(b.folder, ui.Shorten(printable.Line(b.Title), width*0.9))
	ui.SetText(b.tally, shortCaption(text, width))
}
