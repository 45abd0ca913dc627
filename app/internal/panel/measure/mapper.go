//go:build !nogui

package measure

import (
	"context"
	"errors"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// The mapper lays the map of a kind that needs no points over the picture.
type mapper struct {
	*measurer
	// kind is nil unless there is a map, or working is making one.
	kind    *analysis.Kind
	result  analysis.Result
	working *workspace.Job
	// untimed is the kind that was asked for, and waits for the capture rate.
	untimed *analysis.Kind

	section, heading *fyne.Container
	legend           *itemlist.List
	note, doubt      *ui.Paragraph
}

func newMapper(m *measurer) *mapper {
	p := &mapper{measurer: m, heading: container.NewStack(), note: ui.Note(""), doubt: ui.NewParagraph("", look.Warning)}
	for _, kind := range analyses.Kinds {
		if kind.Shape == analysis.Picture {
			t := toolFor(kind, action.MeasureMap)
			m.starters[kind] = m.Actions.Add(action.Action{Label: t.Label, Group: t.Group, Keys: t.Keys, Icon: t.Icon,
				Checked: func() bool { return p.kind == kind }, Run: func() { p.toggle(kind) }})
		}
	}
	png := m.Actions.Add(action.Action{Label: "Save the map as PNG…", Group: action.MeasureMap, Unlisted: true,
		Enabled: func() bool { return p.result.Image != nil },
		Run:     func() { m.save(p.result.Map.Title, ".png", analyses.Mark{}, p.result.Image) }})
	csv := m.Actions.Add(action.Action{Label: "Save the map as CSV…", Group: action.MeasureMap, Unlisted: true,
		Enabled: func() bool { return p.result.Table != nil },
		Run:     func() { m.save(p.result.Map.Title, ".csv", analyses.Mark{}, csvWriter(p.result.Table)) }})
	p.legend = itemlist.New(sidepanel.Width, p.probe)
	p.section = ui.Column(p.heading, p.doubt, p.legend.Container, p.note,
		container.NewGridWithColumns(3, m.Actions.PanelButton(png, "PNG…"), m.Actions.PanelButton(csv, "CSV…"), ui.NewButton("Hide", p.clear)))
	p.section.Hide()
	m.ws.Closing.Add(func(*workspace.Recording) { p.clear() })
	m.ws.Restreamed.Add(func(r *workspace.Recording) {
		untimed := p.untimed
		p.clear()
		if untimed != nil && r.AnalysisInput().CheckRate() == nil && r.IsTimed() {
			p.toggle(untimed)
		}
	})
	return p
}

// probe measures the part that a key of the legend stands for.
func (p *mapper) probe(key int) {
	if kind, r := analyses.Named(p.kind.Probe), p.ws.Leader; kind != nil {
		p.tracker.begin(kind, marks.Spot{Frame: r.Shown.Number(), Point: r.Streams().ToRecorded(p.result.Map.Legend[key].At)})
	}
}

func (p *mapper) clear() {
	if p.working != nil {
		p.working.Cancel()
	}
	p.kind, p.result, p.working, p.untimed = nil, analysis.Result{}, nil, nil
	p.section.Hide()
	p.panel.showEmpty()
	p.Picture.Changed()
}

func (p *mapper) toggle(kind *analysis.Kind) {
	wasShown := p.kind == kind
	p.clear()
	if wasShown {
		return
	}
	var made analysis.Result
	var this *workspace.Job
	in := p.ws.Leader.AnalysisInput()
	this = p.ws.StartJob(workspace.Job{Title: kind.Views[0].Name,
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) (err error) {
			in.Progress = report
			made, err = analyses.Compute(ctx, kind.Views[0], in)
			return err
		},
		Done: func(err error) {
			switch {
			case p.working != this:
			case err != nil:
				p.clear()
				if errors.Is(err, gauge.ErrUnknownRate) {
					p.untimed = kind
				}
				p.complain(err)
			default:
				p.show(made)
			}
		}})
	p.kind, p.working = kind, this
}

func (p *mapper) show(made analysis.Result) {
	p.result, p.working = made, nil
	var items []itemlist.Item
	for _, key := range made.Map.Legend {
		items = append(items, itemlist.Item{Name: key.Name, Value: key.Value, Colour: key.Colour})
	}
	p.heading.Objects = []fyne.CanvasObject{ui.Heading(made.Map.Title)}
	p.legend.Set(items)
	p.note.SetText(made.Details)
	p.doubt.SetText(made.Doubt)
	ui.SetVisible(p.section, true)
	p.Tabs.Show(p.panel.tab)
	p.refresh()
}

func (p *mapper) draw(o picture.Overlay) {
	if p.result.Map == nil {
		return
	}
	corner := func(at image.Point) fyne.Position {
		return o.At(marks.Point{X: float64(at.X) - 0.5, Y: float64(at.Y) - 0.5})
	}
	for _, cell := range p.result.Map.Cells {
		from, to := corner(cell.Area.Min), corner(cell.Area.Max)
		o.Fill(from.X, from.Y, to.X-from.X, to.Y-from.Y, look.Alpha(cell.Colour, cell.Colour.A/3*2))
	}
}

func (p *mapper) drawLegend(o picture.Overlay) {
	if p.result.Map == nil {
		return
	}
	for _, key := range p.result.Map.Legend {
		if at := o.At(key.At); ui.Within(at, o.Size()) {
			o.Label(at, key.Name, paint.Centred)
		}
	}
}
