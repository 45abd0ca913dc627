//go:build !nogui

package app

import (
	"context"
	"image/png"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/spectrum"
	"example.org/jlx/internal/workspace/marks"
)

const frequencyMapIcon look.Icon = `<path d="M4 4H20V20H4ZM12 4V20M4 12H20"/><path fill="ink" d="M12 4H20V12H12Z"/>`

// The measureMapper lays each region's dominant frequency over the picture.
type measureMapper struct {
	*measurer
	toggle *action
	// shown is nil unless there is a map, and working nil unless one is being made.
	shown   *spectrum.Map
	working *job
	labels  []measureMapLabel

	section *fyne.Container
	bands   *itemlist.List
	note    *ui.Paragraph
}

type measureMapLabel struct {
	text string
	at   marks.Point
}

func newMeasureMapper(m *measurer) *measureMapper {
	w, p := m.w, &measureMapper{measurer: m, note: ui.Note("")}
	p.toggle = w.addAction(action{label: "Vibration map", group: measureMap, keys: []string{"Shift+N"}, icon: frequencyMapIcon,
		checked: func() bool { return p.shown != nil || p.working != nil }, run: p.run})
	exists := func() bool { return p.shown != nil }
	picture := w.addAction(action{label: "Save the map as PNG…", group: measureMap, unlisted: true, enabled: exists, run: func() {
		shown := p.shown
		w.doc.saveResult("frequencies", ".png", func(_ context.Context, _ *streams, out io.Writer, _ progress.Func) error {
			return png.Encode(out, shown.Picture())
		})
	}})
	numbers := w.addAction(action{label: "Save the map as CSV…", group: measureMap, unlisted: true, enabled: exists,
		run: func() { w.doc.saveResult("frequencies", ".csv", writeSheet(p.shown.Sheet)) }})
	p.bands = itemlist.New(panelWidth, func(band int) {
		at := marks.Spot{Frame: w.doc.shown.number(), Point: w.doc.streams.toRecorded(p.labels[band].at)}
		m.tracker.begin(at, "Vibration", spectrumView)
	})
	p.section = ui.Column(ui.Heading("Frequencies"), p.bands.Container, p.note,
		container.NewGridWithColumns(3, w.panelButton(picture, "PNG…"), w.panelButton(numbers, "CSV…"), ui.NewButton("Hide", p.clear)))
	p.section.Hide()
	w.closing.add(func(*document) { p.clear() })
	w.restreamed.add(func(*document) { p.clear() })
	return p
}

func (p *measureMapper) clear() {
	if p.working != nil {
		p.working.cancel()
	}
	p.shown, p.working, p.labels = nil, nil, nil
	p.section.Hide()
	p.w.picture.viewChanged()
}

func (p *measureMapper) run() {
	if p.toggle.checked() {
		p.clear()
		return
	}
	frames := p.w.doc.marked()
	var made *spectrum.Map
	var this *job
	this = p.w.doc.startJob(job{title: "Frequencies",
		run: func(ctx context.Context, s *streams, report progress.Func) (err error) {
			made, err = spectrum.NewMap(ctx, s.filtered, frames, report)
			return err
		},
		done: func(err error) {
			if p.working != this {
				return
			}
			p.working = nil
			if err == nil {
				p.show(made)
			}
			p.complain(err)
		}})
	p.working = this
}

func (p *measureMapper) show(made *spectrum.Map) {
	var items []itemlist.Item
	for i, band := range made.Named() {
		text, at := made.Label(i)
		p.labels = append(p.labels, measureMapLabel{text, marks.Point{X: float64(at.X), Y: float64(at.Y)}})
		items = append(items, itemlist.Item{Name: text, Value: "about " + units.Significant(band.Amplitude, 2) + " " + string(gauge.Pixels), Colour: chart.Colour(i + 1)})
	}
	p.shown = made
	p.bands.Set(items)
	p.note.SetText("Coloured parts vibrate. Click a frequency for its spectrum.")
	if len(items) == 0 {
		p.note.SetText("No vibration stands out from the noise.")
	}
	ui.SetVisible(p.section, true)
	p.w.showTab(p.panel.tab)
	p.refresh()
}

func (p *measureMapper) draw(o overlay) {
	if p.shown == nil {
		return
	}
	for band, b := range p.shown.Bands {
		for _, cell := range b.Cells {
			r, ink := p.shown.Cell(cell), p.shown.Colour(band, cell)
			from := o.at(marks.Point{X: float64(r.Min.X) - 0.5, Y: float64(r.Min.Y) - 0.5})
			to := o.at(marks.Point{X: float64(r.Max.X) - 0.5, Y: float64(r.Max.Y) - 0.5})
			o.Fill(from.X, from.Y, to.X-from.X, to.Y-from.Y, look.Alpha(ink, ink.A/3*2))
		}
	}
}

func (p *measureMapper) drawLabels(o overlay) {
	for _, l := range p.labels {
		if at := o.at(l.at); ui.Within(at, o.Size()) {
			o.Label(at, l.text, centred)
		}
	}
}
