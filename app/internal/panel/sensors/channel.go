//go:build !nogui

package sensors

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
)

// A field is an entry for one setting. It goes back to the setting after a refusal.
type field struct {
	entry *ui.Entry
	shown string
}

func newField(p *panel, placeholder string, set func(string) error) *field {
	f := new(field)
	f.entry = ui.NewEntry(placeholder, func(text string) {
		if err := set(text); err != nil {
			p.ws.Refuse(err)
		}
		f.entry.Set(f.shown)
	})
	return f
}

// show leaves alone what is being typed, unless the setting has changed.
func (f *field) show(text string) {
	if text != f.shown {
		f.shown = text
		f.entry.Set(text)
	}
}

// A channelRow is the controls of one channel.
type channelRow struct {
	name         string
	box, details *fyne.Container
	shown        *ui.Check
	class        *ui.Select
	scale, unit  *field
}

var classes = append([]cfc.Class{cfc.None}, cfc.Classes...)

func className(c cfc.Class) string { return cmp.Or(c.String(), "Unfiltered") }

func newChannelRow(s *section, c sensor.Channel) *channelRow {
	row, key := &channelRow{name: c.Name}, sensor.Key{File: s.file.Path, Channel: c.Name}
	row.shown = ui.NewCheck(ui.Shorten(c.Name, sidepanel.Width-170), func(on bool) { s.r.ShowChannel(key, on) })
	var names []string
	for _, class := range classes {
		names = append(names, className(class))
	}
	row.class = ui.NewSelect(names, func(name string) {
		if err := s.r.SetChannel(key, func(to *sensor.Setting) { to.CFC = classes[slices.Index(names, name)] }); err != nil {
			s.p.ws.Refuse(err)
			s.p.show()
		}
	})
	row.class.Tip = "Filter as SAE J211 does"
	row.scale = newField(s.p, "1", func(text string) error {
		factor, err := units.ParseNumber(cmp.Or(strings.TrimSpace(text), "1"))
		if err == nil && factor == 0 {
			err = errors.New("a scale of 0 would leave nothing: type what the values are multiplied by")
		}
		if err != nil {
			return err
		}
		return s.r.SetChannel(key, func(to *sensor.Setting) { to.Scale = factor })
	})
	row.unit = newField(s.p, c.Unit, func(text string) error {
		return s.r.SetChannel(key, func(to *sensor.Setting) { to.Unit = strings.TrimSpace(text) })
	})
	row.details = container.NewGridWithColumns(2, ui.Form(ui.Label("Scale"), row.scale.entry), ui.Form(ui.Label("Unit"), row.unit.entry))
	row.box = ui.Column(container.NewBorder(nil, nil, nil, row.class, row.shown), row.details)
	return row
}

func (row *channelRow) show(s sensor.Setting) {
	row.shown.Set(!s.Hidden)
	row.class.SetSelected(className(s.CFC))
	row.unit.show(s.Unit)
	if s.Scale == 0 {
		row.scale.show("")
	} else {
		row.scale.show(strconv.FormatFloat(s.Scale, 'g', -1, 64))
	}
	ui.SetVisible(row.class, !s.Hidden)
	ui.SetVisible(row.details, !s.Hidden)
}
