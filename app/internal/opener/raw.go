//go:build !nogui

package opener

import (
	"fmt"
	"image"
	"image/color"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/workspace"
)

const (
	previewWidth, previewHeight = 512, 352
	rawDialogWidth              = 900
)

var packings = append([]bare.Packing{bare.Plain}, bare.Packings...)

// A rawForm asks for the layout of a file without a header, and shows what it makes of the file.
type rawForm struct {
	file *workspace.BareFile

	width, height, bits *stepper
	sizes               *ui.BarButton
	suggested           *ui.Button
	packing, pixel      *ui.Select
	bigEndian           *ui.Check

	picture    *canvas.Image
	frames     *ui.Slider
	number     *canvas.Text
	actualSize *ui.Check

	advice, doubt, fit, problem *ui.Paragraph
	body                        fyne.CanvasObject
}

func (o *Opener) askRawLayout(q workspace.Request, open func(workspace.Request)) {
	f, scale := newRawForm(filepath.Base(q.Name)), look.Canvas().Scale()
	f.file = o.ws.InspectBare(q, image.Pt(int(previewWidth*scale), int(previewHeight*scale)), f.show)
	f.show()
	o.dialogs.Show(dialog.Dialog{Title: "Open raw frames", Body: f.body, Width: rawDialogWidth, Focus: f.width.entry, Verb: "Open",
		OnClosed: f.file.Close,
		OnConfirm: func() error {
			chosen, err := f.file.Request()
			if err == nil {
				open(chosen)
			}
			return err
		}})
}

func newRawForm(name string) *rawForm {
	f := &rawForm{
		picture: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest}, number: ui.NewText("", look.Muted),
		advice: ui.NewParagraph("", look.Accent), doubt: ui.NewParagraph("", look.Warning), fit: ui.Note(""), problem: ui.NewParagraph("", look.Warning),
	}
	f.width = newStepper("Narrower", "Wider", frame.MaxSide, func(n int) { f.change(func(s *bare.Spec) { s.Width = n }) })
	f.height = newStepper("Lower", "Higher", frame.MaxSide, func(n int) { f.change(func(s *bare.Spec) { s.Height = n }) })
	f.bits = newStepper("Fewer bits", "More bits", 16, func(n int) { f.change(func(s *bare.Spec) { s.Bits = n }) })
	f.sizes = ui.NewBarButton("Other sizes", "", f.offerSizes)
	f.sizes.Kind, f.sizes.Drops = ui.Framed, true
	f.packing = ui.NewSelect(titles(packings, bare.Packing.Title), func(string) {
		f.file.Try(f.file.Spec.WithPacking(packings[f.packing.SelectedIndex()]))
	})
	f.pixel = ui.NewSelect(titles(bare.Pixels, bare.PixelTitle), func(string) {
		f.change(func(s *bare.Spec) { s.Pixel = bare.Pixels[f.pixel.SelectedIndex()] })
	})
	f.bigEndian = ui.NewCheck("High byte first (big-endian)", func(on bool) { f.change(func(s *bare.Spec) { s.BigEndian = on }) })
	f.suggested = ui.NewButton("Use the suggestion", func() {
		s, _ := f.file.Suggested()
		f.file.Try(s)
	})
	f.frames = ui.NewSlider(0, 1, 1, func(index float64) { f.file.Show(int(index), f.file.ActualSize) })
	f.actualSize = ui.NewCheck("Actual size", func(on bool) { f.file.Show(f.file.Index, on) })
	f.body = f.arrange(name)
	return f
}

func titles[T any](values []T, title func(T) string) (all []string) {
	for _, v := range values {
		all = append(all, title(v))
	}
	return all
}

// arrange gives the words fixed room, so that no control moves under the pointer as they change.
func (f *rawForm) arrange(name string) fyne.CanvasObject {
	const adviceHeight, gap = 40, 8
	ground := canvas.NewRectangle(look.Backdrop)
	ground.SetMinSize(fyne.NewSize(previewWidth, previewHeight))
	preview := ui.Column(container.NewStack(ground, f.picture),
		container.NewBorder(nil, nil, ui.Wide(80, f.number), f.actualSize, f.frames))
	form := ui.Column(
		ui.Form(ui.Label("Width"), f.width.view, ui.Label("Height"), f.height.view, ui.Label(""), f.sizes,
			ui.Label("Bits"), f.bits.view, ui.Label("Packing"), f.packing, ui.Label(""), f.bigEndian, ui.Label("Pixels"), f.pixel),
		f.fit, f.problem,
		ui.Note("A wrong width slants the picture, and a wrong height makes it roll from frame to frame. A wrong packing shows as noise or stripes at actual size."))
	words := ui.Column(f.advice, f.doubt)
	space := canvas.NewRectangle(color.Transparent)
	space.SetMinSize(fyne.NewSize(gap, 0))
	return ui.Column(
		ui.Note(printable.Line(name)+" has no header, so it does not say what its frames are."),
		container.NewBorder(nil, nil, nil, ui.Column(f.suggested, layout.NewSpacer()),
			ui.Arrange(fyne.NewSize(previewWidth, adviceHeight), words.Resize, words)),
		container.NewBorder(nil, nil, ui.Row(preview, space), nil, ui.Arrange(fyne.Size{}, form.Resize, form)))
}

func (f *rawForm) change(edit func(*bare.Spec)) {
	s := f.file.Spec
	edit(&s)
	f.file.Try(s)
}

func (f *rawForm) offerSizes() {
	var items []ui.MenuItem
	for _, size := range f.file.OtherSizes() {
		items = append(items, ui.MenuItem{
			Label: fmt.Sprintf("%d×%d", size.X, size.Y), Checked: size == image.Pt(f.file.Spec.Width, f.file.Spec.Height),
			Run: func() { f.change(func(s *bare.Spec) { s.Width, s.Height = size.X, size.Y }) },
		})
	}
	if len(items) == 0 {
		items = []ui.MenuItem{{Label: "No usual size makes whole frames"}}
	}
	ui.ShowMenu(f.sizes, items)
}

func (f *rawForm) show() {
	s := f.file.Spec
	f.width.show(s.Width, true)
	f.height.show(s.Height, true)
	f.bits.show(s.Bits, !s.Packing.SharesBytes())
	f.packing.SetSelected(s.Packing.Title())
	f.pixel.SetSelected(bare.PixelTitle(s.Pixel))
	f.bigEndian.Set(s.BigEndian)
	ui.SetEnabled(f.bigEndian, s.Bits > 8 && !s.Packing.SharesBytes())

	advice, isDoubtful := f.file.Advice()
	doubt := ""
	if isDoubtful {
		advice, doubt = "", advice
	}
	for paragraph, text := range map[*ui.Paragraph]string{f.advice: advice, f.doubt: doubt, f.fit: f.file.Fit(), f.problem: printable.Sentence(f.file.Problem)} {
		paragraph.SetText(text)
	}
	_, isOther := f.file.Suggested()
	f.suggested.SetEnabled(isOther)
	f.showPreview()
	f.body.Refresh()
}

func (f *rawForm) showPreview() {
	count, _ := f.file.Frames()
	f.frames.Max = float64(max(count-1, 1))
	f.frames.Set(float64(f.file.Index))
	ui.SetEnabled(f.frames, count > 1)
	ui.SetText(f.number, fmt.Sprint("Frame ", f.file.Index))
	f.picture.Image, f.picture.Hidden = nil, f.file.Preview == nil
	if f.file.Preview != nil {
		f.picture.Image = f.file.Preview
	}
}
