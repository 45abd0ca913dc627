//go:build !nogui

// Package shots is the browser of a folder's recordings, the strip that leads from one to
// the next, and the Shots menu.
package shots

import (
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/notice"
	"example.org/jlx/app/internal/opener"
	"example.org/jlx/app/internal/page"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

const (
	gridIcon look.Icon = `<path d="M4 5H10.5V10.5H4ZM13.5 5H20V10.5H13.5ZM4 13.5H10.5V19H4ZM13.5 13.5H20V19H13.5Z"/>`
	noteIcon look.Icon = `<path d="M5 19L6 15L16 5L19 8L9 18ZM14 7L17 10"/>`
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Dialogs *dialog.Stack
	Notices *notice.Board
	Opener  *opener.Opener
	Picture *picture.View
	Pages   *page.Slot
	// Export and Archive ask where some recordings are to go, and write them.
	Export, Archive func(paths []string, reading workspace.Reading)
}

type panel struct {
	Shell
	ws *workspace.Workspace
	// browser is nil until a folder is opened, and again once something outside it is.
	browser *workspace.Browser
	// selected is the shot that keys act on while the page shows. It may be nil.
	selected *workspace.Shot
	// current is the leader, if it is a shot, and kept counts those not rejected. Buttons ask for both with every frame.
	current *workspace.Shot
	kept    int
	// heading is nil, or the shot that a step is opening. Another step goes on from there.
	heading *workspace.Shot

	do    actions
	page  *browserPage
	strip *strip
}

type actions struct {
	browse, close, previous, next, keep, reject, note, details, apply, takeBack, export, archive *action.Action
}

// Add puts the browser in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws}
	p.addActions()
	p.page, p.strip = newBrowserPage(p), newStrip(p)
	p.Pages.Strip = p.strip.view
	p.Opener.Browse = func(q workspace.Request, held holdings.Folder) {
		ws.CloseAll()
		p.start(q, held)
		p.showPage()
	}
	ws.Opened.Add(func(*workspace.Recording) { p.followLeader() })
	ws.Edited.Add(func(recipe.Recipe) {
		if p.browser != nil {
			p.browser.FollowLeader()
		}
	})
}

func (p *panel) addActions() {
	add := func(group action.Group, a action.Action) *action.Action {
		a.Group, a.Always = group, true
		return p.Actions.Add(a)
	}
	canBrowse := func() bool { return p.browser != nil || p.ws.Leader != nil && len(p.ws.Leader.FileInfo().Files) > 0 }
	p.do.browse = add(action.ShotsBrowse, action.Action{Label: "All shots in the folder", Keys: []string{"Ctrl+B"}, Icon: gridIcon,
		Enabled: canBrowse, Checked: p.isShowing, Run: p.toggle})
	p.do.close = add(action.ShotsBrowse, action.Action{Label: "Close the folder", Icon: look.Close,
		Enabled: func() bool { return p.browser != nil }, Run: p.end})

	step := func(label, key string, icon look.Icon, way int) *action.Action {
		return add(action.ShotsGo, action.Action{Label: label, Keys: []string{key}, Icon: icon,
			Enabled: func() bool { return canBrowse() && (p.browser == nil || p.browser.Neighbour(p.target(), way) != nil) },
			Run:     func() { p.withBrowser(func() { p.step(way) }) }})
	}
	p.do.next, p.do.previous = step("Next shot", "Shift+PageDown", look.StepOn, 1), step("Previous shot", "Shift+PageUp", look.StepBack, -1)

	canReview := func() bool { return canBrowse() && (p.browser == nil || isReviewable(p.target())) }
	onTarget := func(run func(*workspace.Shot)) func() {
		return func() {
			p.withBrowser(func() {
				if s := p.target(); s != nil {
					run(s)
				}
			})
		}
	}
	flag := func(label, key string, icon look.Icon, flag review.Flag) *action.Action {
		return add(action.ShotsReview, action.Action{Label: label, Keys: []string{key}, Icon: icon, Enabled: canReview,
			Checked: func() bool { return p.target() != nil && p.target().Review.Flag == flag },
			Run:     onTarget(func(s *workspace.Shot) { p.browser.Toggle(s, flag) })})
	}
	p.do.keep, p.do.reject = flag("Keep", "Shift+K", look.Tick, review.Keep), flag("Reject", "Shift+J", look.Close, review.Reject)
	p.do.note = add(action.ShotsReview, action.Action{Label: "Note on this shot…", Keys: []string{"Shift+L"}, Icon: noteIcon, Enabled: canReview, Run: onTarget(p.askNote)})
	p.do.details = add(action.ShotsReview, action.Action{Label: "Details of this shot…",
		Enabled: func() bool { return p.isShowing() && p.selected != nil }, Run: onTarget(p.showDetails)})

	hasKept := func() bool { return canBrowse() && (p.browser == nil || p.kept > 0) }
	canApply := func() bool { return canReview() && (p.browser == nil || p.target().IsUsable()) }
	p.do.apply = add(action.ShotsAll, action.Action{Label: "Apply this shot's recipe to all…", Enabled: canApply, Run: onTarget(p.askToApply)})
	p.do.takeBack = add(action.ShotsAll, action.Action{Label: "Take back the recipe from all",
		Enabled: func() bool { return p.browser != nil && p.browser.CanTakeBack() }, Run: p.takeBack})
	p.do.export = add(action.ShotsAll, action.Action{Label: "Export all kept shots…", Icon: look.Export, Enabled: hasKept,
		Run: func() { p.withKept("Export", p.Export) }})
	p.do.archive = add(action.ShotsAll, action.Action{Label: "Archive all kept shots…", Enabled: hasKept,
		Run: func() { p.withKept("Archive", p.Archive) }})
}

func isReviewable(s *workspace.Shot) bool { return s != nil && s.State != workspace.Saving }

func (p *panel) isShowing() bool { return p.Pages.Current == &p.page.Page }

// target is the shot that the actions are about, or nil.
func (p *panel) target() *workspace.Shot {
	switch {
	case p.browser == nil:
		return nil
	case p.isShowing():
		return p.selected
	case p.ws.Leader == nil:
		return nil
	}
	return p.current
}

func (p *panel) start(q workspace.Request, held holdings.Folder) {
	if p.browser != nil {
		p.browser.Close()
	}
	p.browser, p.selected = p.ws.NewBrowser(q, held, p.show), nil
	p.page.Title = filepath.Base(p.browser.Dir)
	p.page.grid.reset()
	p.show()
}

func (p *panel) end() {
	p.Pages.Show(nil)
	p.browser.Close()
	p.browser, p.selected = nil, nil
	p.page.grid.reset()
	p.show()
}

// withBrowser first lists the leader's folder, if none is being browsed.
func (p *panel) withBrowser(then func()) {
	if p.browser != nil {
		then()
		return
	}
	q, apart := p.ws.Leader.Folder()
	p.ws.ListFolder(q, apart, func(held holdings.Folder, err error) {
		p.ws.Fail(err)
		if err != nil {
			return
		}
		p.start(q, held)
		p.browser.FollowLeader()
		p.selected = p.current
		then()
	})
}

func (p *panel) followLeader() {
	p.heading = nil
	switch {
	case p.browser == nil:
	case p.browser.Current() == nil:
		p.end()
	default:
		p.selected = p.browser.Current()
		p.browser.FollowLeader()
		p.show()
	}
}

func (p *panel) toggle() {
	switch {
	case !p.isShowing():
		p.withBrowser(p.showPage)
	case p.ws.Leader != nil:
		p.Pages.Show(nil)
	}
}

func (p *panel) showPage() {
	// A shot that is still opening would replace the page.
	p.ws.CancelOpening()
	p.Notices.Clear()
	p.Pages.Show(&p.page.Page)
	p.show()
	p.page.grid.reveal(p.selected)
}

// show brings all up to date with the browser.
func (p *panel) show() {
	p.current, p.kept = nil, 0
	if b := p.browser; b != nil {
		t := b.Tally()
		p.current, p.kept = b.Current(), t.Kept+t.Unmarked
		if b.Index(p.selected) < 0 && len(b.Shots) > 0 {
			p.selected = b.Shots[0]
		}
	}
	p.strip.show()
	if p.isShowing() {
		p.page.show()
	}
	p.Actions.Sync()
}

func (p *panel) choose(s *workspace.Shot) {
	p.selected = s
	p.show()
}

func (p *panel) openRequest(q workspace.Request, done func(*workspace.Recording, error)) {
	p.Opener.Open(q, done)
}

// open shows a shot at its strongest event.
func (p *panel) open(s *workspace.Shot) { p.openAt(s, s.Poster.Index) }

func (p *panel) openAt(s *workspace.Shot, index int) {
	p.choose(s)
	if s == p.current {
		p.Pages.Show(nil)
		p.ws.GoTo(min(index, p.ws.Leader.Info().Frames-1))
		return
	}
	p.browser.Open(s, index, p.openRequest)
}

func (p *panel) thumbnailOf(s *workspace.Shot) workspace.Thumbnail {
	if b := p.browser; b.Scrubbed == s && b.Scrub.Place != "" {
		return b.Scrub
	}
	return s.Poster
}

func (p *panel) step(way int) {
	from := p.target()
	if p.heading != nil && p.ws.Opening != nil && !p.isShowing() {
		from = p.heading
	}
	s := p.browser.Neighbour(from, way)
	switch {
	case s == nil:
		p.ws.Notify("There is no other shot that way.")
	case p.isShowing():
		p.choose(s)
		p.page.grid.reveal(s)
	default:
		p.heading = s
		restoreZoom := p.Picture.HoldZoom()
		p.browser.Switch(s, func(q workspace.Request, done func(*workspace.Recording, error)) {
			p.Opener.Open(q, func(r *workspace.Recording, err error) {
				if err == nil {
					restoreZoom()
				}
				done(r, err)
			})
		})
	}
}

func (p *panel) askNote(s *workspace.Shot) {
	b := p.browser
	p.Dialogs.AskText("Note on "+ui.Shorten(s.Name(), 280), "It is saved in the shot's recipe.", s.Review.Note, "Save",
		func(text string) error { return b.SetNote(s, strings.TrimSpace(text)) })
}
