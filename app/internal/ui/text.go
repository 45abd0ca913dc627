//go:build !nogui

package ui

import (
	"image/color"
	"slices"
	"sort"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/base/remedy"
)

// NewText returns one line of text, without padding.
func NewText(text string, ink color.Color) *canvas.Text {
	return &canvas.Text{Text: text, Color: ink, TextSize: look.TextSize}
}

// SetText changes a line of text.
func SetText(t *canvas.Text, text string) { update(t, &t.Text, text) }

// Label names a control in a Form.
func Label(text string) fyne.CanvasObject {
	return container.New(layout.NewCustomPaddedLayout(0, 0, 0, look.Gap), NewText(text, look.Muted))
}

// Heading opens a section of a panel or dialog.
func Heading(text string) fyne.CanvasObject {
	t := &canvas.Text{Text: strings.ToUpper(text), Color: look.Muted, TextSize: look.CaptionSize, TextStyle: fyne.TextStyle{Bold: true}}
	return container.New(layout.NewCustomPaddedLayout(look.Gap+2, 0, 0, 0), t)
}

func textWidth(text string) float32 {
	return fyne.MeasureText(text, look.TextSize, fyne.TextStyle{}).Width
}

// Shorten cuts the middle out of a text that is wider than width.
func Shorten(text string, width float32) string {
	if textWidth(text) <= width {
		return text
	}
	runes := []rune(text)
	keep := func(n int) string { return string(runes[:n/2]) + "…" + string(runes[len(runes)-(n+1)/2:]) }
	return keep(max(0, sort.Search(len(runes), func(n int) bool { return textWidth(keep(n)) > width })-1))
}

// A Paragraph is text without padding that wraps to the width it is given.
type Paragraph struct {
	widget.BaseWidget
	// MostLines cuts it short, unless it is 0. Set it before the paragraph is shown.
	MostLines int

	text  string
	ink   color.NRGBA
	lines []string
	box   *fyne.Container
}

const lineHeight = 19

// NewParagraph returns a paragraph, which takes no room while it is empty.
func NewParagraph(text string, ink color.NRGBA) *Paragraph {
	p := &Paragraph{ink: ink, box: container.NewWithoutLayout()}
	p.ExtendBaseWidget(p)
	p.SetText(text)
	return p
}

// Note returns a paragraph of quiet explanation.
func Note(text string) *Paragraph { return NewParagraph(text, look.Muted) }

// Text returns the text.
func (p *Paragraph) Text() string { return p.text }

// SetText changes the text, and rewords what a message in it says of the command line.
func (p *Paragraph) SetText(text string) {
	p.text = remedy.Text(text)
	p.wrap()
	SetVisible(p, text != "")
}

// Resize implements fyne.CanvasObject.
func (p *Paragraph) Resize(size fyne.Size) {
	rewrap := size.Width != p.Size().Width
	p.BaseWidget.Resize(size)
	if rewrap {
		p.wrap()
	}
}

// MinSize implements fyne.CanvasObject.
func (p *Paragraph) MinSize() fyne.Size { return fyne.NewSize(40, float32(len(p.lines))*lineHeight) }

func (p *Paragraph) wrap() {
	lines := []string{p.text}
	if width := p.Size().Width; width > 0 {
		lines = wrap(p.text, width)
	}
	if p.MostLines > 0 && len(lines) > p.MostLines {
		lines = lines[:p.MostLines]
		lines[p.MostLines-1] += "…"
	}
	if slices.Equal(lines, p.lines) {
		return
	}
	p.lines, p.box.Objects = lines, nil
	for i, line := range lines {
		t := NewText(line, p.ink)
		Place(t, 0, float32(i)*lineHeight, p.Size().Width, lineHeight)
		p.box.Objects = append(p.box.Objects, t)
	}
	p.Refresh()
}

// wrap breaks at spaces, and inside a word only if it is wider than a line: at a joint, if it has one.
func wrap(text string, width float32) (lines []string) {
	const longestLine = 400
	for line := range strings.SplitSeq(text, "\n") {
		for rest := []rune(line); ; {
			fits := max(1, sort.Search(min(len(rest), longestLine), func(n int) bool { return textWidth(string(rest[:n+1])) > width }))
			if fits >= len(rest) {
				lines = append(lines, string(rest))
				break
			}
			end, next := lastBreak(rest[:fits+1])
			lines, rest = append(lines, string(rest[:end])), rest[next:]
		}
	}
	return lines
}

// lastBreak returns where to end a line that is one rune too long, and where the next begins.
func lastBreak(line []rune) (end, next int) {
	last := len(line) - 1
	for i := last; i > 0; i-- {
		if line[i] == ' ' {
			return i, i + 1
		}
	}
	for i := last; i > 0; i-- {
		if strings.ContainsRune(`/\_-.:,;|`, line[i-1]) || unicode.IsLower(line[i-1]) && unicode.IsUpper(line[i]) {
			return i, i
		}
	}
	return last, last
}

// CreateRenderer implements fyne.Widget.
func (p *Paragraph) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(p.box) }

// HeightAt returns the least height of an object with paragraphs in it, at a width.
func HeightAt(o fyne.CanvasObject, width float32) float32 {
	o.Resize(fyne.NewSize(width, max(o.Size().Height, o.MinSize().Height)))
	return o.MinSize().Height
}
