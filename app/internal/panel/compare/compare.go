//go:build !nogui

// Package compare is the panel that chooses, locks and places a second recording.
package compare

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/opener"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Files   *files.Chooser
	Opener  *opener.Opener
	Picture *picture.View
}

// The panel chooses a second recording, and how it is locked and placed.
type panel struct {
	Shell
	ws         *workspace.Workspace
	tab        *sidepanel.Tab
	none, some *fyne.Container
	names      *fyne.Container
	layout     *ui.Select
	split      *ui.Slider
	offset     *ui.Entry
	note       *ui.Paragraph
	// listed is the pairing that names and note describe.
	listed pairing.Pairing
}

var layoutNames = []string{"Side by side", "Wipe"}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, names: container.NewStack(), note: ui.Note("")}
	// comparing makes an action that needs a second recording.
	comparing := func(a action.Action, run func(second *workspace.Recording)) *action.Action {
		a.Group = action.ViewComparison
		a.Enabled, a.Run = func() bool { return p.Picture.Second() != nil }, func() { run(p.Picture.Second()) }
		return shell.Actions.Add(a)
	}
	begin := shell.Actions.Add(action.Action{Label: "Compare with…", Group: action.FileCompare, Keys: []string{"Ctrl+K"}, Run: func() { p.choose(chooser.Open) }})
	comparing(action.Action{Label: "Compare under a wipe", Keys: []string{"W"},
		Checked: func() bool { return p.Picture.Second() != nil && p.Picture.Layout.Wipe }},
		func(*workspace.Recording) { p.setWipe(!p.Picture.Layout.Wipe) })
	back := comparing(action.Action{Label: "Second recording back", Keys: []string{"Ctrl+Down"}, Icon: look.StepBack, Unlisted: true},
		func(second *workspace.Recording) { ws.Move(second, -1) })
	on := comparing(action.Action{Label: "Second recording on", Keys: []string{"Ctrl+Up"}, Icon: look.StepOn, Unlisted: true},
		func(second *workspace.Recording) { ws.Move(second, 1) })
	swap := comparing(action.Action{Label: "Swap the recordings", Keys: []string{"Shift+W"}, Unlisted: true}, ws.Promote)
	end := comparing(action.Action{Label: "Stop comparing", Keys: []string{"Ctrl+Shift+K"}}, ws.Remove)

	p.layout = ui.NewSelect(layoutNames, func(name string) { p.setWipe(name == layoutNames[1]) })
	p.split = ui.NewSlider(0, 1, 0.02, func(split float64) { p.Picture.SetLayout(compare.Layout{Wipe: true, Split: split}) })
	p.offset = ui.NewEntry("", p.setOffset)
	p.none = ui.Column(ui.Heading("Compare"),
		ui.Note("Show a second recording beside this one, or under a wipe. The two stay locked by time from the trigger, even at different rates."),
		shell.Actions.PanelButton(begin, "Choose a recording…"), ui.NewButton("Choose a folder of images…", func() { p.choose(chooser.Folder) }))
	p.some = ui.Column(ui.Heading("Recordings"), p.names,
		container.NewGridWithColumns(3, shell.Actions.PanelButton(swap, "Swap"), shell.Actions.PanelButton(begin, "Change…"), shell.Actions.PanelButton(end, "Stop")),
		ui.Heading("Picture"), ui.Form(ui.Label("Layout"), p.layout, ui.Label("Wipe"), p.split),
		ui.Heading("Lock"),
		ui.Form(ui.Label("Offset"), container.NewBorder(nil, nil, nil, ui.Row(shell.Actions.PanelButton(back, ""), shell.Actions.PanelButton(on, "")), p.offset)),
		p.note)
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Compare", Order: sidepanel.Compare, Content: ui.Column(p.none, p.some), OnShow: p.show})
	ws.Followed.Add(func(*workspace.Recording) { p.show() })
	shell.Picture.OnLayout = p.show
}

func (p *panel) setWipe(on bool) {
	p.Picture.SetLayout(compare.Layout{Wipe: on, Split: p.Picture.Layout.Split})
}

func (p *panel) choose(kind chooser.Kind) {
	p.Files.Choose(chooser.Request{Kind: kind, Title: "Compare with"}, func(paths []string) {
		p.Opener.Compare(workspace.Request{Name: paths[0]}, func(_ *workspace.Recording, err error) {
			if err == nil {
				p.Tabs.Show(p.tab)
			}
		})
	})
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	c := p.Picture.Second()
	ui.SetVisible(p.none, c == nil)
	ui.SetVisible(p.some, c != nil)
	if c == nil {
		look.Canvas().Unfocus()
		return
	}
	p.split.Set(p.Picture.Layout.Split)
	p.layout.SetSelected(layoutNames[0])
	if p.Picture.Layout.Wipe {
		p.layout.SetSelected(layoutNames[1])
	}
	if p.listed != p.ws.Pairing(c) {
		p.showPairing(c)
	}
}

func (p *panel) showPairing(c *workspace.Recording) {
	describe := func(info *frame.Info) string { return info.Name + "\nRate " + units.Rate(info.Rate) }
	p.listed = p.ws.Pairing(c)
	p.names.Objects = []fyne.CanvasObject{ui.FieldTable([]frame.Field{
		{Name: "First", Value: describe(p.listed.First)}, {Name: "Second", Value: describe(p.listed.Second)}})}
	p.names.Refresh()
	const rest = "\nSteps, tools and the other panels act on the first recording. Swap to work on the second."
	if p.listed.Timed() {
		p.offset.Set(c.Clock().Format(p.listed.Offset))
		p.note.SetText("The second recording shows its frame nearest to the first one's time plus the offset." + rest)
	} else {
		p.offset.Set(fmt.Sprint(p.listed.Shift))
		p.note.SetText("A rate is unknown, so the second recording shows the first one's frame number plus the offset." + rest)
	}
}

func (p *panel) setOffset(text string) {
	second := p.Picture.Second()
	if second == nil {
		return
	}
	if lock, err := p.ws.ParseLock(second, text); err != nil {
		p.ws.Refuse(err)
	} else {
		p.ws.SetLock(second, lock)
	}
	p.showPairing(second)
}
