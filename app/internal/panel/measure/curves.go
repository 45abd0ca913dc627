//go:build !nogui

package measure

import (
	"fmt"
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/plotview"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
)

// results returns the measurements and tracks, in natural order.
func (m *measurer) results() []analyses.Mark {
	all := analyses.In(m.marks())
	slices.SortStableFunc(all, func(a, b analyses.Mark) int { return natural.Compare(a.Name, b.Name) })
	return all
}

func menuLabel(name string) string { return ui.Shorten(printable.Line(name), 240) }

// folded puts a long list in submenus, each named by its first and last item.
func folded(items []ui.MenuItem, most int) (groups []ui.MenuItem) {
	const perGroup = 20
	if len(items) <= most {
		return items
	}
	for group := range slices.Chunk(items, max(perGroup, (len(items)+most-1)/most)) {
		label := fmt.Sprint(ui.Shorten(group[0].Label, 120), " to ", ui.Shorten(group[len(group)-1].Label, 120))
		groups = append(groups, ui.MenuItem{Label: label, Items: folded(group, perGroup)})
	}
	return groups
}

// curvesMenu offers the results that have the first curve's quantity, then all other curves, then the channels.
func (p *plot) curvesMenu() []ui.MenuItem {
	const mostListed = 10
	r, first := p.ws.Leader, p.first()
	var alike, others []ui.MenuItem
	var all []plotted.Curve
	for _, mark := range p.results() {
		views := p.viewItems(mark)
		if len(views) > 0 {
			others = append(others, ui.MenuItem{Label: menuLabel(mark.Name), Items: views})
		}
		if first.View == nil {
			continue
		}
		if c := (analyses.Curve{Mark: mark, View: mark.Kind.View(first.View.Name)}); c.View != nil && c.SharesLane(first.Curve) {
			alike, all = append(alike, p.curveItem(menuLabel(mark.Name+": "+c.View.Name), c)), append(all, c.Choice())
		}
	}
	items := folded(alike, mostListed)
	if len(alike) > 2 {
		items = append(items, p.Actions.Item("All of these", func() { r.SetPlot(r.Plot().With(all...)) }))
	}
	if first.View == nil {
		items = folded(others, mostListed)
	} else {
		items = append(items, ui.MenuItem{Label: "Another quantity", Items: folded(others, 2*mostListed)})
	}
	if len(p.asked) > 1 {
		items = append(items, p.Actions.Item("No other results", func() {
			r.SetPlot(plotted.Choice{Curves: []plotted.Curve{first.Choice()}, Zoom: r.Plot().Zoom})
		}))
	}
	channels := folded(p.channelItems(), mostListed)
	if len(items) > 0 && len(channels) > 0 {
		items = append(items, ui.MenuItem{})
	}
	return append(items, channels...)
}

// viewItems offers those of a result that can join the plot.
func (p *plot) viewItems(mark analyses.Mark) (items []ui.MenuItem) {
	first := p.ws.Leader.PlottedCurves().First()
	for i := range mark.Kind.Views {
		c := analyses.Curve{Mark: mark, View: &mark.Kind.Views[i]}
		if first.View == nil && !c.View.Timeless || first.View != nil && c.SharesAxis(first.Curve) {
			items = append(items, p.curveItem(c.View.Name, c))
		}
	}
	return items
}

// curveItem puts a curve in the plot, or takes it out.
func (p *plot) curveItem(label string, c analyses.Curve) ui.MenuItem {
	r := p.ws.Leader
	isIn := r.Plot().Index(c.Choice()) >= 0
	item := p.Actions.Item(label, func() {
		if isIn {
			r.SetPlot(r.Plot().Without(c.Choice()))
		} else {
			r.SetPlot(r.Plot().With(c.Choice()))
		}
	})
	item.Checked = isIn
	return item
}

// channelItems offers the channels that are shown, and those that were hidden by hand.
func (p *plot) channelItems() (items []ui.MenuItem) {
	r := p.ws.Leader
	add := func(label string, key sensor.Key, shown bool) {
		item := p.Actions.Item(menuLabel(label), func() { r.ShowChannel(key, !shown) })
		item.Checked = shown
		items = append(items, item)
	}
	for _, t := range r.PlottedSignals() {
		add(t.Label, t.Key, true)
	}
	for _, file := range r.Recipe().Sensors {
		for _, s := range file.Channels {
			if s.Hidden {
				add(s.Name, sensor.Key{File: file.Path, Channel: s.Name}, false)
			}
		}
	}
	slices.SortStableFunc(items, func(a, b ui.MenuItem) int { return natural.Compare(a.Label, b.Label) })
	return items
}

// offers is the menu of a right click on the plot.
func (p *plot) offers(at plotview.Place) (items []ui.MenuItem) {
	r, c, shown := p.ws.Leader, p.controls, p.view.Plot()
	if at.Lane != nil && shown.Frames != nil {
		if axis := shown.Frames; axis.Has(at.X) {
			label := "Show the frame at "
			if at.Peak != nil {
				label = "Show the frame of the peak at "
			}
			items = append(items, p.Actions.Item(label+at.Text, func() { p.goTo(axis, at) }))
		}
		if align := p.aligner(shown.Frames, at); align != nil {
			signal := at.Peak.Series.Signal
			items = append(items, p.Actions.Item(alignLabel, align),
				p.Actions.Item("Hide "+menuLabel(signal.Label), func() { r.ShowChannel(signal.Key, false) }))
		}
	}
	items = append(items, p.Actions.Items(nil, c.zoomIn, c.zoomOut, c.home, c.all, nil)...)
	items = append(items, p.Actions.Items(append(slices.Clip(p.answer.fits), p.answer.fitRange, nil)...)...)
	items = append(items, ui.MenuItem{Label: "Curves", Items: p.curvesMenu()})
	return append(items, p.Actions.Items(append([]*action.Action{c.table, nil}, c.saves...)...)...)
}
