//go:build !nogui

package opener

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/settings"
)

// A rawForm asks for the layout of a file without a header.
type rawForm struct {
	width, height, bits *ui.Entry
	bigEndian           *ui.Check
	fit                 *ui.Paragraph
	fileSize            int64
}

func (o *Opener) askRawLayout(q workspace.Request, open func(workspace.Request)) {
	f := &rawForm{width: ui.NewEntry("pixels", nil), height: ui.NewEntry("pixels", nil), bits: ui.NewEntry("1 to 16", nil),
		bigEndian: ui.NewCheck("High byte first (big-endian)", nil), fit: ui.Note("")}
	if stat, err := files.Stat(q.Name); err == nil {
		f.fileSize = stat.Size()
	}
	f.bits.Set("8")
	if i := slices.IndexFunc(o.ws.Settings.Recent, func(r settings.Recent) bool { return r.Raw.Width > 0 }); i >= 0 {
		f.set(o.ws.Settings.Recent[i].Raw)
	}
	for _, entry := range []*ui.Entry{f.width, f.height, f.bits} {
		entry.OnChanged = func(string) { f.showFit() }
	}
	f.showFit()
	body := ui.Column(
		ui.Note(filepath.Base(q.Name)+" has no header. If it holds grey frames one after another, give their size and depth."),
		ui.Form(ui.Label("Width"), f.width, ui.Label("Height"), f.height, ui.Label("Bits"), f.bits, ui.Label(""), f.bigEndian),
		f.fit)
	o.dialogs.Show(dialog.Dialog{Title: "Open raw frames", Body: body, Focus: f.width, Verb: "Open", OnConfirm: func() error {
		layout, err := f.layout()
		if err == nil {
			open(q.WithRaw(settings.Raw{Width: layout.Width, Height: layout.Height, Bits: layout.Bits, BigEndian: f.bigEndian.Checked}))
		}
		return err
	}})
}

func (f *rawForm) set(raw settings.Raw) {
	f.width.Set(strconv.Itoa(raw.Width))
	f.height.Set(strconv.Itoa(raw.Height))
	f.bits.Set(strconv.Itoa(raw.Bits))
	f.bigEndian.Set(raw.BigEndian)
}

func (f *rawForm) layout() (frame.Layout, error) {
	l := frame.Layout{Pixel: frame.Grey}
	for entry, field := range map[*ui.Entry]*int{f.width: &l.Width, f.height: &l.Height, f.bits: &l.Bits} {
		var err error
		if *field, err = strconv.Atoi(strings.TrimSpace(entry.Text)); err != nil {
			return l, errors.New("give the width, height and bits as whole numbers")
		}
	}
	return l, l.Validate()
}

// showFit helps to guess a layout: the right one leaves nothing over.
func (f *rawForm) showFit() {
	text := "The file has " + units.Bytes(f.fileSize) + "."
	if l, err := f.layout(); err == nil {
		frames, over := f.fileSize/int64(l.Size()), f.fileSize%int64(l.Size())
		text = fmt.Sprintf("That makes exactly %d frames.", frames)
		if over > 0 {
			text = fmt.Sprintf("That makes %d frames, with %s left over.", frames, units.Bytes(over))
		}
	}
	f.fit.SetText(text)
}
