//go:build !nogui

package measure

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/lensfit"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// showLens says which lens model is in force, and offers the ways to get and keep one.
func (m *measurer) showLens() {
	leader, model := m.ws.Leader, m.marks().Lens
	var shown *dialog.Dialog
	button := func(text string, enabled bool, run func()) *ui.Button {
		b := ui.NewButton(text, func() {
			shown.Close()
			if leader.IsLeader() {
				run()
			}
		})
		b.SetEnabled(enabled)
		return b
	}
	choose := func(kind chooser.Kind, title string, use func(path string)) func() {
		return func() {
			m.Files.Choose(chooser.Request{Kind: kind, Title: title}, func(paths []string) {
				if leader.IsLeader() {
					use(paths[0])
				}
			})
		}
	}
	body := ui.Column(ui.NewParagraph(describeLens(model), look.Text),
		container.NewGridWithColumns(3,
			button("Load…", true, choose(chooser.Open, "Load a lens model", m.loadLens)),
			button("Save…", model != nil, func() { m.saveLens(leader, model) }),
			button("Remove", model != nil, func() { m.complain(m.useLens(nil)) })),
		ui.Heading("Make one from a checkerboard"),
		ui.Note("Record a flat checkerboard with the same camera, picture size, zoom and focus. Show it in ten or more places, tilted in different ways, and into the corners of the picture. Where is it?"),
		container.NewGridWithColumns(3,
			button("In this recording", true, func() { m.fitLens("") }),
			button("In another…", true, choose(chooser.Open, "Choose a recording of a checkerboard", m.fitLens)),
			button("In a folder of pictures…", true, choose(chooser.Folder, "Choose a folder of pictures of a checkerboard", m.fitLens))))
	shown = m.Dialogs.Show(dialog.Dialog{Title: "Lens", Body: body, Width: dialog.Wide})
}

func describeLens(model *lens.Model) string {
	switch {
	case model == nil:
		return "There is no lens model. A wide lens bends straight lines, and changes lengths and speeds towards the edges of the picture."
	case model.Views == 0:
		return "All results are corrected by a lens model."
	}
	return fmt.Sprintf("All results are corrected by a lens model, which fits %s of a checkerboard to %s px.", units.Count(model.Views, "view"), units.Significant(model.Residual, 2))
}

func (m *measurer) useLens(model *lens.Model) error {
	return m.ws.Leader.EditScale("Lens", func(s *marks.Set) { s.Lens = model })
}

func (m *measurer) loadLens(path string) {
	m.ws.Background(func(context.Context, *workspace.Streams) func() {
		file, err := workspace.ReadLens(path)
		return func() {
			if err == nil {
				err = m.useLens(file.Model)
			}
			m.ws.Fail(err)
			if err == nil {
				m.ws.Notify(describeLens(file.Model))
			}
		}
	})
}

// fitLens takes the name of a recording, or none for the leader.
func (m *measurer) fitLens(name string) {
	leader := m.ws.Leader
	m.ws.FitLens(name, func(result lensfit.Result, err error) {
		if err == nil {
			err = m.useLens(result.Model)
		}
		if err != nil {
			m.ws.Fail(err)
			return
		}
		n := workspace.Notice{Text: describeLens(result.Model), Offer: "Save it for reuse…", Accept: func() { m.saveLens(leader, result.Model) }}
		for _, caution := range result.Cautions() {
			n.Text, n.Severity, n.Stays = n.Text+" "+printable.AsSentence(caution), workspace.Caution, true
		}
		m.ws.Tell(n)
	})
}

func (m *measurer) saveLens(r *workspace.Recording, model *lens.Model) {
	m.askToSave(r, "the lens model", "lens.json", func() fileWriter {
		return func(_ context.Context, path string, policy atomicfile.Policy, _ progress.Func) error {
			return model.Write(path, policy)
		}
	})
}
