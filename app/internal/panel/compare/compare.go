//go:build !nogui

// Package compare is the panel that chooses, aligns and places up to four cameras.
package compare

import (
	"fmt"
	"path/filepath"
	"slices"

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
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/arrangement"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Files   *files.Chooser
	Opener  *opener.Opener
	Picture *picture.View
}

type panel struct {
	Shell
	ws  *workspace.Workspace
	tab *sidepanel.Tab
	// alone is shown with one camera, and several with more.
	alone, several *fyne.Container
	rows           [compare.MaxCameras]*cameraRow
	moment         *momentControls
	layout         *layoutControls
	saved          *ui.Paragraph
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, saved: ui.Note("")}
	add := shell.Actions.Add(action.Action{Label: "Compare with other cameras…", Group: action.FileCompare, Keys: []string{"Ctrl+K"},
		Run: func() { p.choose(chooser.OpenMany) }})
	save := p.addAction(action.Action{Label: "Save the arrangement as…", Group: action.FileCompare, Run: p.saveAs})
	p.addKeys()
	p.layout, p.moment = newLayoutControls(p), newMomentControls(p)
	stop := p.addAction(action.Action{Label: "Stop comparing", Group: action.ViewComparison, Keys: []string{"Ctrl+Shift+K"}, Run: ws.StopComparing})

	list := ui.Column()
	for place := range p.rows {
		p.rows[place] = newCameraRow(p, place)
		list.Add(p.rows[place].view)
	}
	p.alone = ui.Column(ui.Note("Show up to four cameras together, locked by time from the trigger even at different rates. Two can also be wiped, blended or subtracted."))
	p.several = ui.Column(p.moment.view, p.layout.view,
		container.NewGridWithColumns(2, shell.Actions.PanelButton(save, "Save as…"), shell.Actions.PanelButton(stop, "Stop comparing")), p.saved)
	more := container.NewGridWithColumns(2, shell.Actions.PanelButton(add, "Add cameras…"), ui.NewButton("Add a folder…", func() { p.choose(chooser.Folder) }))
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Compare", Order: sidepanel.Compare, OnShow: p.show,
		Content: ui.Column(ui.Heading("Cameras"), p.alone, list, more, p.several)})

	shell.Picture.OnMissing = p.locate
	shell.Actions.Offer(action.PictureCamera, func() []ui.MenuItem { return p.offers(shell.Picture.CameraUnderPointer()) })
	ws.Followed.Add(func(*workspace.Recording) { p.show() })
	ws.Restreamed.Add(func(*workspace.Recording) { p.show() })
	ws.CameraMissed.Add(func(c *workspace.Camera) {
		ws.Tell(workspace.Notice{Severity: workspace.Caution, Stays: true, Text: fmt.Sprintf("Camera %d did not open: %s.", c.Place()+1, c.Problem()),
			Lapsed: func() bool { return c.Recording != nil || !ws.Has(c) }, Offer: "Locate it…", Accept: func() { p.locate(c) }})
	})
}

// addAction adds one that needs several cameras.
func (p *panel) addAction(a action.Action) *action.Action {
	if a.Enabled == nil {
		a.Enabled = func() bool { return len(p.ws.Cameras()) > 1 }
	}
	return p.Actions.Add(a)
}

func (p *panel) hasFollowers() bool { return len(p.ws.Followers) > 0 }

func (p *panel) addKeys() {
	add := func(label, key string, run func()) {
		p.addAction(action.Action{Label: label, Group: action.ViewComparison, Keys: []string{key}, Unlisted: true, Enabled: p.hasFollowers, Run: run})
	}
	add("Make the next camera active", "Shift+W", func() { p.Picture.Activate(p.next().Camera()) })
	// The first camera has no offset, so while it is active these move the second.
	move := func(frames int) {
		r := p.ws.Leader
		if r == p.ws.Arrangement.Recordings()[0] {
			r = p.next()
		}
		p.ws.Move(r, frames)
	}
	add("Move a camera one frame back", "Ctrl+Down", func() { move(-1) })
	add("Move a camera one frame on", "Ctrl+Up", func() { move(1) })
}

// next returns the recording after the leader, in the order of their cells.
func (p *panel) next() *workspace.Recording {
	all := p.ws.Arrangement.Recordings()
	return all[(slices.Index(all, p.ws.Leader)+1)%len(all)]
}

func (p *panel) choose(kind chooser.Kind) {
	if err := p.ws.CheckRoom(1); err != nil {
		p.ws.Refuse(err)
		return
	}
	p.Files.Choose(chooser.Request{Kind: kind, Title: "Add cameras", Wanted: chooser.Recordings}, func(paths []string) {
		if len(paths) > 1 || !files.IsFolder(paths[0]) {
			p.add(paths)
			return
		}
		p.ws.ListFolder(workspace.Request{Name: paths[0]}, false, func(held holdings.Folder, _ error) { p.add(p.camerasIn(paths[0], held)) })
	})
}

// camerasIn returns the recordings of a folder that are not open yet, or else the folder, which may be one.
func (p *panel) camerasIn(folder string, held holdings.Folder) (paths []string) {
	for _, e := range held.Entries {
		isOpen := slices.ContainsFunc(p.ws.Cameras(), func(c *workspace.Camera) bool { return c.Path == e.Absolute().Path })
		if !held.IsOne && !isOpen && (e.Doubt == holdings.Certain || e.Doubt == holdings.Subfolder) {
			paths = append(paths, e.Path)
		}
	}
	if len(paths) == 0 {
		return []string{folder}
	}
	return paths
}

func (p *panel) add(paths []string) {
	if err := p.ws.CheckRoom(len(paths)); err != nil {
		p.ws.Refuse(err)
		return
	}
	var requests []workspace.Request
	for _, path := range paths {
		requests = append(requests, workspace.Request{Name: path})
	}
	p.Opener.Compare(requests, func(error) {
		if p.hasFollowers() {
			p.Tabs.Show(p.tab)
		}
	})
}

// locate asks where a missing camera is. A name without an extension was a folder of images.
func (p *panel) locate(c *workspace.Camera) {
	if !p.ws.Has(c) || c.Recording != nil {
		p.ws.Notify("That camera is no longer missing from those that are open.")
		return
	}
	request := chooser.Request{Kind: chooser.Open, Title: "Locate " + c.Name(), Wanted: chooser.Recordings}
	if filepath.Ext(c.Path) == "" {
		request.Kind = chooser.Folder
	}
	p.Files.Choose(request, func(paths []string) { p.Opener.Locate(c, workspace.Request{Name: paths[0]}) })
}

func (p *panel) saveAs() {
	a := p.ws.Arrangement
	request := chooser.Request{Kind: chooser.Save, Title: "Save the arrangement", Folder: p.ws.Leader.OutputFolder, Name: filepath.Base(a.ProposedPath())}
	p.Files.Choose(request, func(paths []string) {
		path := arrangement.Named(paths[0])
		save := func() {
			if p.ws.Arrangement == a {
				p.ws.SaveArrangementAs(path)
			}
		}
		if _, err := files.Stat(path); err == nil && path != a.Path {
			p.Files.AskToReplace(path, save)
			return
		}
		save()
	})
}

// offers returns what a right click on a camera has, in its pane or in the list. It takes nil too.
func (p *panel) offers(c *workspace.Camera) (items []ui.MenuItem) {
	if c == nil || len(p.ws.Cameras()) < 2 {
		return nil
	}
	if c.Recording == nil {
		items = append(items, p.Actions.Item("Locate this camera…", func() { p.locate(c) }))
	} else if c.Recording.IsLeader() {
		items = p.Actions.Items(p.layout.enlarge, p.moment.mark)
	}
	var places []ui.MenuItem
	for place := range p.ws.Cameras() {
		item := p.Actions.Item(fmt.Sprint("Place ", place+1), func() { p.ws.Reorder(c, place) })
		item.Checked = place == c.Place()
		places = append(places, item)
	}
	items = append(items, ui.MenuItem{Label: "Layout", Items: p.Actions.Items(p.layout.actions...)}, ui.MenuItem{Label: "Move this camera to", Items: places})
	if p.ws.CanRemove(c) {
		items = append(items, p.Actions.Item("Remove this camera", func() { p.ws.Remove(c) }))
	}
	return items
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	several := len(p.ws.Cameras()) > 1
	if !several && p.several.Visible() {
		look.Canvas().Unfocus()
	}
	ui.SetVisible(p.alone, !several)
	ui.SetVisible(p.several, several)
	for _, row := range p.rows {
		row.show()
	}
	if !several {
		return
	}
	p.moment.show()
	p.layout.show()
	if path := p.ws.Arrangement.Path; path != "" {
		p.saved.SetText("Kept up to date in " + filepath.Base(path) + ", which opens all cameras as one.")
	} else {
		p.saved.SetText("The arrangement is saved once you change an offset or the layout.")
	}
}
