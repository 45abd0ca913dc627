//go:build !nogui

package files

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace"
)

// A browser stands in where the system has no file dialog. Fyne's own takes no
// typed path, is slow among 20,000 images, and empties the file that Save picks.
type browser struct {
	ws     *workspace.Workspace
	kind   chooser.Kind
	wanted chooser.Wanted
	dialog *dialog.Dialog
	path   *ui.Entry
	list   *ui.List
	// folder is the one listed, and entries are those of all that begin as typed.
	folder       string
	all, entries []folderEntry
	// entered is the folder last clicked, from which a typed name starts.
	entered string
	// name is kept while saving, as the user goes from folder to folder.
	name string
	// picked is when a folder was last picked from the list.
	picked time.Time
	chosen func([]string)
}

type folderEntry struct {
	name     string
	isFolder bool
}

const separator = string(filepath.Separator)

func (c *Chooser) browse(r chooser.Request, chosen func([]string)) *browser {
	b := &browser{ws: c.ws, kind: r.Kind, wanted: r.Wanted, name: r.Name, chosen: chosen, path: ui.NewEntry("Type a path", nil)}
	b.list = ui.NewList(func() int { return len(b.entries) }, newBrowserRow, b.fillRow)
	b.list.OnSelected = func(i widget.ListItemID) { b.pick(i, time.Now()) }
	b.path.OnChanged = func(string) { b.follow() }
	up := ui.NewIconButton(look.Up, "Enclosing folder", func() { b.enter(filepath.Dir(filepath.Clean(b.folder))) })
	up.Kind = ui.Framed
	ground := &canvas.Rectangle{FillColor: look.Backdrop, CornerRadius: look.Radius}
	ground.SetMinSize(fyne.NewSize(0, min(320, look.Canvas().Size().Height-220)))
	spec := dialog.Dialog{Title: r.Title, Width: 640, Focus: b.path, OnConfirm: b.confirm,
		Verb: map[chooser.Kind]string{chooser.Open: "Open", chooser.OpenMany: "Open", chooser.Folder: "Choose", chooser.Save: "Save"}[r.Kind],
		Body: ui.Column(container.NewBorder(nil, nil, nil, up, b.path), container.NewStack(ground, b.list))}
	if r.Kind == chooser.OpenMany {
		// The list takes one at a time.
		spec.Extra = []fyne.CanvasObject{ui.NewText("Open a folder to take all its files.", look.Muted)}
	}
	b.dialog = c.dialogs.Show(spec)
	b.enter(r.Folder)
	b.path.TypedShortcut(&fyne.ShortcutSelectAll{})
	return b
}

func newBrowserRow() fyne.CanvasObject {
	icon := &canvas.Image{}
	icon.SetMinSize(fyne.NewSquareSize(look.IconSize))
	return ui.Inset(look.Gap, 2, ui.Row(icon, ui.NewText(" ", look.Text)))
}

func (b *browser) fillRow(i widget.ListItemID, o fyne.CanvasObject) {
	row := o.(*fyne.Container).Objects[0].(*fyne.Container)
	icon := row.Objects[0].(*canvas.Image)
	icon.Resource = iconOf(b.entries[i].name).In(look.Muted)
	if b.entries[i].isFolder {
		icon.Resource = look.Open.In(look.Accent)
	}
	row.Objects[1].(*canvas.Text).Text = b.entries[i].name
	row.Refresh()
}

// typed returns the path in the entry, whole.
func (b *browser) typed() string {
	path := TypedPath(b.path.Text)
	if filepath.IsAbs(path) || strings.HasPrefix(path, generate.Prefix) {
		return path
	}
	// On Windows, D: is a drive's top folder, and \day a folder on the present drive.
	switch volume := filepath.VolumeName(path); {
	case volume != "":
		return volume + separator + path[len(volume):]
	case path != "" && os.IsPathSeparator(path[0]):
		return filepath.VolumeName(b.entered) + path
	}
	return b.entered + path
}

func (b *browser) enter(folder string) {
	b.entered = strings.TrimSuffix(folder, separator) + separator
	b.setPath(b.entered + b.name)
}

func (b *browser) setPath(path string) {
	b.path.Set(path)
	b.path.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
}

func (b *browser) pick(i widget.ListItemID, now time.Time) {
	b.list.UnselectAll()
	look.Canvas().Focus(b.path)
	if now.Sub(b.picked) < ui.DoubleClickInterval {
		// The second half of a double click would take whatever is in that row now.
		return
	}
	if path := filepath.Join(b.folder, b.entries[i].name); b.entries[i].isFolder {
		b.picked = now
		b.enter(path)
	} else {
		b.setPath(path)
		if b.kind != chooser.Save {
			b.dialog.Confirm()
		}
	}
}

// follow lists the folder that the typed path is in, off the main goroutine.
func (b *browser) follow() {
	folder, _ := filepath.Split(b.typed())
	if folder != b.folder {
		b.folder, b.all = folder, nil
		b.ws.Spawn(func() func() {
			entries := listFolder(folder, b.wanted)
			return func() {
				if folder == b.folder {
					b.all = entries
					b.narrow()
				}
			}
		})
	}
	b.narrow()
}

func (b *browser) narrow() {
	_, start := filepath.Split(strings.ToLower(b.typed()))
	b.entries = slices.DeleteFunc(slices.Clone(b.all), func(e folderEntry) bool {
		return b.kind != chooser.Save && !strings.HasPrefix(strings.ToLower(e.name), start)
	})
	b.list.ScrollToTop()
	b.list.Refresh()
}

// listFolder returns what can be seen in a folder, folders first.
func listFolder(folder string, wanted chooser.Wanted) []folderEntry {
	var folders, files []folderEntry
	found, _ := os.ReadDir(filepath.Clean(folder))
	slices.SortFunc(found, func(a, b os.DirEntry) int { return natural.Compare(a.Name(), b.Name()) })
	for _, e := range found {
		switch {
		case strings.HasPrefix(e.Name(), "."):
		case e.IsDir() || e.Type()&os.ModeSymlink != 0 && IsFolder(filepath.Join(folder, e.Name())):
			folders = append(folders, folderEntry{e.Name(), true})
		case mayHold(e.Name(), wanted):
			files = append(files, folderEntry{e.Name(), false})
		}
	}
	return append(folders, files...)
}

// completed returns the typed path or, if there is no such file, the only one
// that begins so.
func (b *browser) completed() (path string, exists bool) {
	path = b.typed()
	if _, err := Stat(path); !errors.Is(err, os.ErrNotExist) {
		return path, true
	}
	if b.kind != chooser.Save && len(b.entries) == 1 {
		return filepath.Join(b.folder, b.entries[0].name), true
	}
	return path, false
}

func (b *browser) confirm() error {
	path, exists := b.completed()
	switch {
	case b.path.Text == "":
		return errors.New("type a path, or choose from the list")
	case b.kind == chooser.Folder && !IsFolder(path):
		return errors.New(path + " is not a folder")
	case b.kind == chooser.Save && IsFolder(path):
		return errors.New("add a name for the file")
	case b.kind != chooser.Save && !exists && !strings.HasPrefix(path, generate.Prefix) && !strings.ContainsAny(path, "*?["):
		return errors.New("there is no " + path)
	}
	b.ws.Post(func() { b.chosen([]string{path}) })
	return nil
}
