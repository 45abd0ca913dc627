//go:build !nogui

package app

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/recipe"
)

// The panel lists so much; copying takes all.
const (
	maxListedFields = 300
	maxListedValue  = 400
)

// The infoPanel shows all that is known of the recording.
type infoPanel struct {
	w                       *window
	tab                     *tab
	warnings, facts, camera *fyne.Container
	// listed is what the panel describes now.
	listed *streams
}

func addInfoPanel(w *window) {
	p := &infoPanel{w: w, warnings: ui.Column(), facts: ui.Column(), camera: ui.Column()}
	rate := w.addAction(action{label: "Set the capture rate…", group: editRate, keys: []string{"Ctrl+R"}, run: w.askCaptureRate})
	p.tab = w.addTab(tab{title: "Info", order: infoTab, onShow: p.show, content: ui.Column(p.warnings, p.facts,
		container.NewGridWithColumns(2, w.panelButton(rate, "Set the rate…"), ui.NewButton("Copy all", p.copyAll)), p.camera)})
	w.restreamed.add(func(*document) { p.show() })
	w.closing.add(func(*document) { p.listed = nil })
}

func (p *infoPanel) show() {
	if !p.w.isShowing(p.tab) || p.listed == p.w.doc.streams {
		return
	}
	d := p.w.doc
	info := d.streams.source.Info()
	p.listed, p.warnings.Objects, p.camera.Objects = d.streams, nil, nil
	for i, text := range warningsOf(info) {
		if i == 0 {
			p.warnings.Objects = append(p.warnings.Objects, ui.Heading("Warnings"))
		}
		p.warnings.Objects = append(p.warnings.Objects, ui.NewParagraph(text, look.Warning))
	}
	ui.SetVisible(p.warnings, len(p.warnings.Objects) > 0)
	p.facts.Objects = []fyne.CanvasObject{ui.Heading("Recording"), fieldTable(d.facts())}
	if len(info.Metadata) > 0 {
		p.camera.Objects = []fyne.CanvasObject{ui.Heading("From the file"), fieldTable(info.Metadata[:min(len(info.Metadata), maxListedFields)])}
	}
	if more := len(info.Metadata) - maxListedFields; more > 0 {
		p.camera.Add(ui.Note(fmt.Sprintf("Copy all has %d more.", more)))
	}
	p.tab.page.Refresh()
}

func fieldTable(fields []frame.Field) fyne.CanvasObject {
	const nameWidth = 108
	table := container.New(layout.NewCustomPaddedVBoxLayout(3))
	for _, f := range fields {
		if runes := []rune(f.Value); len(runes) > maxListedValue {
			f.Value = string(runes[:maxListedValue]) + "…"
		}
		table.Objects = append(table.Objects,
			container.NewBorder(nil, nil, ui.Wide(nameWidth, ui.Note(f.Name)), nil, ui.NewParagraph(f.Value, look.Text)))
	}
	return table
}

// facts describes the recording, with the user's rate but without filters.
func (d *document) facts() (fields []frame.Field) {
	info, own, last := d.streams.recorded.Info(), d.streams.source.Info(), d.info().Frames-1
	add := func(name, value string, known bool) {
		if known {
			fields = append(fields, frame.Field{Name: name, Value: value})
		}
	}
	add("Name", info.Name, true)
	add("Format", strings.TrimSuffix(info.Format+", "+info.Codec, ", "), true)
	add("Picture", info.Layout.String(), true)
	add("Filtered", d.info().Layout.String(), d.info().Layout != info.Layout)
	add("Frames", fmt.Sprintf("%d, from %d to %d", info.Frames, info.Number(0), info.Number(last)), true)
	add("Rate", units.Rate(info.Rate)+rateOrigin(d.streams), true)
	add("File's own rate", units.Rate(own.Rate), d.streams.rate > 0 && own.Rate > 0)
	add("Header's rate", units.Rate(own.HeaderRate), own.HeaderRate > 0)
	start, timed := info.Time(0)
	end, _ := info.Time(last)
	add("Time", d.clock.Format(start)+" to "+d.clock.Format(end), timed)
	add("Time zero", map[bool]string{true: "the trigger", false: "the first frame"}[info.Triggered], timed)
	add("Exposure", units.Duration(info.Timeline.Exposure(0)), info.Timeline.Exposure(0) > 0)
	add("Size on disk", units.Bytes(info.StoredBytes), info.StoredBytes > 0)
	add("Opened from", d.name, d.name != info.Name)
	return fields
}

func rateOrigin(s *streams) string {
	switch {
	case s.rate > 0:
		return ", set by you"
	case s.source.Info().Stamped:
		return ", from the time stamps"
	}
	return ""
}

func (p *infoPanel) copyAll() {
	var text strings.Builder
	info := p.w.doc.streams.source.Info()
	for _, f := range append(p.w.doc.facts(), info.Metadata...) {
		fmt.Fprintf(&text, "%s\t%s\n", f.Name, f.Value)
	}
	for _, warning := range warningsOf(info) {
		fmt.Fprintf(&text, "Warning\t%s\n", warning)
	}
	p.w.app.Clipboard().SetContent(text.String())
	p.w.notify("Copied the recording's details.")
}

// askCaptureRate lets the user supply a rate, or override the file's.
func (w *window) askCaptureRate() {
	d, initial := w.doc, ""
	note := "The file does not say how fast it was recorded. Type its rate in frames a second, to see times and speeds. It is remembered."
	if own := d.streams.source.Info().Rate; own > 0 {
		note = "The file says " + units.Rate(own) + ". To replace its times, type another rate in frames a second. Leave this empty to keep them."
	}
	if d.recipe.Rate > 0 {
		initial = units.Significant(float64(d.recipe.Rate), 9)
	}
	w.askText("Capture rate", note, initial, "Set", func(text string) (err error) {
		var rate float64
		if strings.TrimSpace(text) != "" {
			if rate, err = parseRate(text); err != nil {
				return err
			}
		}
		d.edit("Capture rate", func(r *recipe.Recipe) { r.Rate = frame.Rate(rate) })
		return nil
	})
}

func parseRate(text string) (float64, error) {
	const slowest = 1e-6
	rate, err := units.ParseNumber(strings.TrimSuffix(strings.TrimSpace(text), "fps"))
	if err == nil && (rate < slowest || rate > recipe.MaxRate) {
		err = errors.New("give a number of frames a second above 0, such as 5000")
	}
	return rate, err
}
