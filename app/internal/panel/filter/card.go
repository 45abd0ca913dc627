//go:build !nogui

package filter

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/recipe"
)

// A card is one filter of the stack, with a control for each of its fields.
type card struct {
	panel    *panel
	position int
	kind     filter.Kind
	on       *ui.Check
	up, down *ui.Button
	// setters show the value of each field.
	setters  []func(string)
	controls []fyne.Focusable
	view     fyne.CanvasObject
}

func newCard(p *panel, position int, kind filter.Kind) *card {
	c := &card{panel: p, position: position, kind: kind}
	c.on = ui.NewCheck(kind.Title, func(on bool) {
		p.change("Switch filter", func(filters []recipe.Filter) []recipe.Filter {
			filters[position].Off = !on
			return filters
		})
	})
	c.up = ui.NewIconButton(look.Up, "Apply earlier", func() { c.move(-1) })
	c.down = ui.NewIconButton(look.Down, "Apply later", func() { c.move(1) })
	remove := ui.NewIconButton(look.Delete, "Remove", func() {
		p.change("Remove filter", func(filters []recipe.Filter) []recipe.Filter { return slices.Delete(filters, position, position+1) })
	})
	c.controls = []fyne.Focusable{c.on, c.up, c.down, remove}
	head := ui.Bar(c.on, layout.NewSpacer())
	if kind.HasRectangle() {
		drag := ui.NewIconButton(look.Crop, "Drag the rectangle on the picture", func() { p.dragger.takeUp(position, kind) })
		c.controls = append(c.controls, drag)
		head.Add(drag)
	}
	head.Objects = append(head.Objects, c.up, c.down, remove)
	ground := &canvas.Rectangle{FillColor: look.Raised, CornerRadius: look.Radius}
	c.view = container.NewStack(ground, ui.Inset(look.Gap, look.Gap, ui.Column(head, ui.Inset(4, 0, c.buildFields()))))
	return c
}

func (c *card) buildFields() fyne.CanvasObject {
	const labelWidth = 50
	var rows []fyne.CanvasObject
	for i, field := range c.kind.Fields {
		rows = append(rows, ui.Form(ui.Wide(labelWidth, ui.Label(field.Label)), c.buildField(i, field)))
	}
	if c.kind.HasRectangle() {
		return container.NewGridWithColumns(2, rows[0], ui.Inset(2, 0, rows[1]), rows[2], ui.Inset(2, 0, rows[3]))
	}
	return ui.Column(append(rows, ui.Note(c.kind.Help+"."))...)
}

func (c *card) buildField(i int, field filter.Field) fyne.CanvasObject {
	set := func(value string) { c.set(i, value) }
	if field.Type == filter.Choice {
		list := ui.NewSelect(field.Choices, set)
		c.setters, c.controls = append(c.setters, list.SetSelected), append(c.controls, list)
		return list
	}
	entry := ui.NewEntry("", set)
	if field.Type == filter.FrameRange && field.Optional {
		entry.PlaceHolder = "all"
	} else if field.Optional {
		entry.PlaceHolder = "optional"
	}
	c.setters, c.controls = append(c.setters, entry.Set), append(c.controls, entry)
	if field.Type != filter.Path {
		return entry
	}
	browse := ui.NewIconButton(look.Open, "Choose a file", func() { c.panel.choosePath(field, set) })
	c.controls = append(c.controls, browse)
	return container.NewBorder(nil, nil, nil, browse, entry)
}

func (c *card) show(f recipe.Filter, count int) {
	c.on.Set(!f.Off)
	c.up.SetEnabled(c.position > 0)
	c.down.SetEnabled(c.position < count-1)
	for i, value := range f.Spec.Values() {
		c.setters[i](value)
	}
}

func (c *card) hasKeyboard() bool {
	return slices.Contains(c.controls, look.Canvas().Focused())
}

func (c *card) set(field int, value string) {
	leader := c.panel.ws.Leader
	// An entry commits as it loses the keyboard, perhaps after its card has gone.
	if leader == nil || !slices.Contains(c.panel.cards, c) || c.position >= len(leader.Recipe().Filters) {
		return
	}
	values := leader.Recipe().Filters[c.position].Spec.Values()
	values[field] = value
	if c.kind.HasRectangle() {
		c.panel.Picture.UseTool(nil)
		c.keepInside(values, field)
	}
	c.panel.put(c.position, c.kind, values)
}

// keepInside shortens a rectangle whose corner was moved, so that its numbers
// can be typed in the order in which they stand.
func (c *card) keepInside(values []string, field int) {
	input, _ := c.panel.ws.Leader.Streams().InputAt(c.position)
	if sides := []int{input.Width, input.Height}; field < len(sides) {
		start, _ := strconv.Atoi(values[field])
		length, _ := strconv.Atoi(values[field+2])
		values[field+2] = strconv.Itoa(max(1, min(length, sides[field]-start)))
	}
}

// move swaps the filter with a neighbour, and takes the keyboard along.
func (c *card) move(step int) {
	p, to, keyed := c.panel, c.position+step, c.hasKeyboard()
	p.change("Filter order", func(filters []recipe.Filter) []recipe.Filter {
		filters[c.position], filters[to] = filters[to], filters[c.position]
		return filters
	})
	if !keyed {
		return
	}
	moved := p.cards[to]
	if step < 0 && to > 0 || to == len(p.cards)-1 {
		look.Canvas().Focus(moved.up)
	} else {
		look.Canvas().Focus(moved.down)
	}
}
