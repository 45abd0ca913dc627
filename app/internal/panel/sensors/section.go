//go:build !nogui

package sensors

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

// channelsAtOnce is how many more of a file's channels get controls at a time.
const channelsAtOnce = 16

// A section is the controls of one sensor file.
type section struct {
	p    *panel
	r    *workspace.Recording
	file workspace.SensorFile

	box, timing, unitRow, rows *fyne.Container
	summary, warnings          *ui.Paragraph
	mend, more                 *ui.Button
	offset                     *field
	timeUnit                   *ui.Select
	channels                   []*channelRow
}

func newSection(p *panel, f workspace.SensorFile) *section {
	s := &section{p: p, r: p.ws.Leader, file: f, rows: ui.Column(), summary: ui.Note(""), warnings: ui.NewParagraph("", look.Warning)}
	s.offset = newField(p, "0", s.setOffset)
	earlier := ui.NewIconButton(look.StepBack, "Channels one frame earlier", func() { s.r.MoveSignal(f.Path, -1) })
	later := ui.NewIconButton(look.StepOn, "Channels one frame later", func() { s.r.MoveSignal(f.Path, 1) })
	var choices []string
	for _, unit := range sensor.TimeUnits {
		choices = append(choices, string(unit))
	}
	s.timeUnit = ui.NewSelect(choices, func(unit string) {
		p.ws.Fail(s.r.SetSignalTiming(f.Path, sensor.Timing{Rate: s.file.Rate, TimeUnit: sensor.TimeUnit(unit)}))
	})
	s.unitRow = ui.Form(ui.Label("Its times are in"), s.timeUnit)
	s.timing = ui.Column(s.unitRow,
		ui.Form(ui.Label("Offset"), container.NewBorder(nil, nil, nil, ui.Bar(earlier, later), s.offset.entry)),
		ui.NewMenuButton("Line up with this frame", s.lineUpItems))
	s.mend = ui.NewButton("", s.mendFile)
	s.more = ui.NewButton("", func() {
		s.addChannels()
		p.show()
	})
	s.addChannels()
	options := ui.NewMenuButton("", s.fileItems)
	options.Kind, options.Tip = ui.Flat, "More for this file"
	remove := ui.NewIconButton(look.Close, "Remove this file from the recording", func() { s.r.RemoveSignal(f.Path) })
	name := ui.NewText(ui.Shorten(f.Name, sidepanel.Width-120), look.Text)
	name.TextStyle.Bold = true
	title := container.NewBorder(nil, nil, nil, ui.Bar(options, remove), name)
	s.box = ui.Column(title, s.summary, s.warnings, s.mend, s.timing, s.rows, s.more, ui.NewRule())
	return s
}

func (s *section) suits(f workspace.SensorFile) bool {
	return f.Path == s.file.Path && slices.EqualFunc(f.File.Channels, s.file.File.Channels, func(a, b sensor.Channel) bool { return a.Name == b.Name })
}

func (s *section) addChannels() {
	rest := s.file.File.Channels[len(s.channels):]
	for _, c := range rest[:min(len(rest), channelsAtOnce)] {
		row := newChannelRow(s, c)
		s.channels, s.rows.Objects = append(s.channels, row), append(s.rows.Objects, row.box)
	}
}

func (s *section) show(f workspace.SensorFile) {
	s.file = f
	s.summary.SetText(summary(f))
	var sentences []string
	if f.Err != nil {
		sentences = f.Remarks()
	}
	for _, text := range f.Warnings {
		sentences = append(sentences, printable.AsSentence(text))
	}
	if f.Misses {
		sentences = append(sentences, "No frame falls within its times. Set the offset, or line it up with a frame.")
	}
	s.warnings.SetText(strings.Join(sentences, " "))
	ui.SetVisible(s.warnings, len(sentences) > 0)
	ui.SetVisible(s.summary, f.Err == nil)
	label, _ := s.remedy()
	s.mend.SetText(label)
	ui.SetVisible(s.mend, label != "")
	ui.SetVisible(s.timing, len(s.channels) > 0)
	ui.SetVisible(s.unitRow, f.UnitAssumed && f.Rate == 0)
	s.timeUnit.SetSelected(string(cmp.Or(f.TimeUnit, "s")))
	clock := s.r.Clock()
	s.offset.show(units.Significant(f.ShownOffset/clock.Unit.Seconds(), 9) + " " + clock.Symbol)
	for i, row := range s.channels {
		row.show(f.Setting(row.name, i))
	}
	unlisted := len(f.File.Channels) - len(s.channels)
	s.more.SetText(units.Count(unlisted, "more channel"))
	ui.SetVisible(s.more, unlisted > 0)
}

func summary(f workspace.SensorFile) string {
	if f.Reading || f.Err != nil {
		return "Reading…"
	}
	c := f.File.Channels[0]
	first, last := c.Span()
	rate := "at uneven times"
	if c.Times.IsEven() {
		rate = "at " + sensor.FormatRate(1/c.Times.Interval)
	}
	text := fmt.Sprintf("%s %s, %s to %s", units.Count(len(c.Values), "sample"), rate, units.Duration(frame.Seconds(first)), units.Duration(frame.Seconds(last)))
	differs := func(o sensor.Channel) bool {
		return len(o.Values) != len(c.Values) || o.Times.Interval != c.Times.Interval
	}
	if slices.ContainsFunc(f.File.Channels, differs) {
		text += ", in its first channel"
	}
	return text
}

// remedy returns the way out of what is amiss with the file, or no label.
func (s *section) remedy() (label string, run func()) {
	switch f := s.file; {
	case f.Reading:
	case f.IsMissing():
		return "Locate the file…", func() { s.p.askToLocate(f) }
	case !f.HasTimes:
		return "Set the sample rate…", func() { s.p.askRate(f) }
	case f.Err != nil:
		return "Read it again", func() { s.r.RereadSignal(f.Path) }
	}
	return "", func() {}
}

func (s *section) mendFile() {
	_, run := s.remedy()
	run()
}

func (s *section) fileItems() []ui.MenuItem {
	f, item := s.file, s.p.Actions.Item
	var items []ui.MenuItem
	if len(f.File.Channels) > 1 {
		forAll := func(label string, change func(*sensor.Setting)) ui.MenuItem {
			return item(label, func() {
				if err := s.r.SetChannels(f.Path, change); err != nil {
					s.p.ws.Refuse(err)
				}
			})
		}
		filters := ui.MenuItem{Label: "Filter all channels"}
		for _, class := range classes {
			filters.Items = append(filters.Items, forAll(className(class), func(to *sensor.Setting) { to.CFC = class }))
		}
		items = append(items, filters, forAll("Hide all channels", func(to *sensor.Setting) { to.Hidden = true }), ui.MenuItem{})
	}
	if f.Err == nil {
		items = append(items, item("Set the sample rate…", func() { s.p.askRate(f) }))
	}
	return append(items,
		item("Read the file again", func() { s.r.RereadSignal(f.Path) }),
		item("Replace the file, keeping its settings…", func() { s.p.askToLocate(f) }))
}

// lineUpItems are the moments of the file that may be moved to the playhead.
func (s *section) lineUpItems() (items []ui.MenuItem) {
	f, item := s.file, s.p.Actions.Item
	for _, t := range s.r.Signals() {
		if t.Key.File == f.Path && len(items) < sensor.ShownAtFirst {
			items = append(items, item("The peak of "+ui.Shorten(t.Name, 240), func() { s.r.AlignSignal(t.Key, t.Times.At(t.Peak())) }))
		}
	}
	first, _ := f.File.Channels[0].Span()
	items = append(items, item("The file's time zero", func() { s.r.AlignFileTime(f.Path, 0) }))
	if first != 0 {
		items = append(items, item("The file's first sample", func() { s.r.AlignFileTime(f.Path, first) }))
	}
	return items
}

func (s *section) setOffset(text string) error {
	t, err := s.r.Clock().Parse(cmp.Or(strings.TrimSpace(text), "0"))
	if err != nil {
		return err
	}
	return s.r.SetSignalOffset(s.file.Path, t.Seconds())
}
