//go:build !nogui

package shots

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// withKept asks about the unmarked shots only if others are marked Keep.
func (p *panel) withKept(verb string, write func(paths []string, reading workspace.Reading)) {
	p.withBrowser(func() {
		b := p.browser
		use := func(paths []string) { write(paths, b.Reading()) }
		b.WhenRead(func() {
			marked, all := b.Kept(false), b.Kept(true)
			if t := b.Tally(); t.Saving+t.Unreadable > 0 {
				p.ws.Warn("Some shots are left out: " + strings.Join(countUnusable(t), ", ") + ".")
			}
			switch {
			case len(all) == 0:
				p.ws.Warn("No shot is left that opens and is not rejected.")
			case len(marked) == 0 || len(marked) == len(all):
				use(all)
			default:
				p.askWhich(verb, marked, all, use)
			}
		})
	})
}

func (p *panel) askWhich(verb string, marked, all []string, use func(paths []string)) {
	var d *dialog.Dialog
	only := ui.NewButton(fmt.Sprintf("Only the %d marked Keep", len(marked)), func() {
		d.Close()
		use(marked)
	})
	question := fmt.Sprintf("Of the shots that are not rejected, %d of %d have no mark.", len(all)-len(marked), len(all))
	d = p.Dialogs.Show(dialog.Dialog{Title: verb + " the unmarked shots too?", Body: ui.NewParagraph(question, look.Text),
		Extra: []fyne.CanvasObject{only}, Verb: fmt.Sprint("All ", len(all)), OnConfirm: func() error {
			p.ws.Post(func() { use(all) })
			return nil
		}})
}

func (p *panel) askToApply(s *workspace.Shot) {
	b := p.browser
	b.ModelOf(s, func(model workspace.Model) {
		if len(model.Parts) == 0 {
			p.ws.Warn(s.Name() + " has nothing to apply yet. Open it, and set its crop, levels or calibration first.")
			return
		}
		body, checks := ui.Column(ui.NewParagraph("The other shots take these from "+s.Name()+":", look.Text)), map[*workspace.Part]*ui.Check{}
		for _, part := range model.Parts {
			checks[part] = ui.NewCheck(printable.Capitalised(part.Title), nil)
			checks[part].Set(true)
			body.Add(checks[part])
		}
		replace := ui.NewCheck("Replace a shot's own filters, calibration, range and overlays", nil)
		body.Add(ui.Note("Each keeps its tracks, measurements, annotations, time zero and note. What does not fit a shot, such as a crop for another size of picture, is left out and reported."))
		body.Add(replace)
		p.Dialogs.Show(dialog.Dialog{Title: "Apply this recipe to all shots", Body: body, Width: dialog.Wide, Verb: "Apply", OnConfirm: func() error {
			chosen := model
			chosen.Replace = replace.Checked
			chosen.Parts = slices.DeleteFunc(slices.Clone(model.Parts), func(part *workspace.Part) bool { return !checks[part].Checked })
			if len(chosen.Parts) == 0 {
				return errors.New("tick something to apply")
			}
			b.ApplyToAll(chosen, func(outcomes []workspace.Outcome) { p.report("The recipe was applied to", outcomes) })
			return nil
		}})
	})
}

func (p *panel) takeBack() {
	p.browser.TakeBack(func(outcomes []workspace.Outcome) { p.report("The recipe was taken back from", outcomes) })
}

func (p *panel) report(done string, outcomes []workspace.Outcome) {
	var amiss []dialog.Outcome
	whole, partly := 0, 0
	for _, o := range outcomes {
		switch name := o.Shot.Name(); {
		case errors.Is(o.Err, context.Canceled):
			amiss = append(amiss, dialog.Outcome{Name: name, Text: "Unchanged: the job was cancelled.", Ink: look.Muted})
		case o.Err != nil:
			amiss = append(amiss, dialog.Outcome{Name: name, Text: cause(o.Shot, o.Err), Ink: look.Danger})
		case len(o.LeftOut) > 0:
			partly++
			amiss = append(amiss, dialog.Outcome{Name: name, Text: "Left out: " + strings.Join(o.LeftOut, "; ") + ".", Ink: look.Warning})
		default:
			whole++
		}
	}
	n := workspace.Notice{Text: fmt.Sprintf("%s %s.", done, units.Count(whole, "shot"))}
	if len(amiss) > 0 {
		n.Severity, n.Stays = workspace.Caution, true
		n.Text = fmt.Sprintf("%s %d of %s.", done, whole, units.Count(len(outcomes), "shot"))
		if partly > 0 {
			n.Text += fmt.Sprintf(" Some or all of it does not fit %s.", units.Count(partly, "shot"))
		}
		n.Offer, n.Accept = "Details", func() { p.Dialogs.ShowOutcomes("Shots that differ", amiss) }
	}
	p.ws.Tell(n)
	p.Actions.Sync()
}
