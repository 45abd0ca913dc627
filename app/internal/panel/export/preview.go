//go:build !nogui

package export

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"golang.org/x/image/draw"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
)

const (
	previewWidth, previewHeight = 300, 200
	// previewDelay lets typing go on without a picture for each key.
	previewDelay = 120 * time.Millisecond
)

// The exportPreview shows what the Export dialog would write, and says it in words.
type exportPreview struct {
	picture               *canvas.Image
	kind                  *canvas.Text
	facts, meaning, fault *ui.Paragraph
	view                  fyne.CanvasObject
	stop                  func()
}

func newExportPreview() *exportPreview {
	p := &exportPreview{picture: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest}, stop: func() {},
		kind: ui.NewText("", look.Accent), facts: ui.NewParagraph("", look.Text), meaning: ui.Note(""), fault: ui.NewParagraph("", look.Warning)}
	p.kind.TextStyle.Bold = true
	ground := canvas.NewRectangle(look.Backdrop)
	ground.SetMinSize(fyne.NewSize(previewWidth, previewHeight))
	words := ui.Column(p.kind, p.facts, p.meaning, p.fault)
	// A fixed size keeps the dialog still while the words change.
	p.view = ui.Column(container.NewStack(ground, p.picture),
		ui.Arrange(fyne.NewSize(previewWidth, 124), func(size fyne.Size) { words.Resize(size) }, words))
	return p
}

// show describes a job, or the fault that keeps the form from making one.
func (p *exportPreview) show(ws *workspace.Workspace, j *export.Job, index int, summary export.Summary, fault error) {
	p.stop()
	p.fault.SetText(printable.Sentence(fault))
	if fault != nil {
		p.say("", "", "")
		p.setPicture(nil)
		return
	}
	p.describe(j, summary, len(ws.Leader.Streams().Filters()) > 0)
	p.fault.SetText(ws.Leader.Streams().DescribeLeftOut())
	scale := look.Canvas().Scale()
	area := image.Rect(0, 0, int(previewWidth*scale), int(previewHeight*scale))
	p.stop = ws.Background(func(ctx context.Context, _ *workspace.Streams) func() {
		select {
		case <-time.After(previewDelay):
		case <-ctx.Done():
			return nil
		}
		picture := previewOf(ctx, j, index, area)
		return func() { p.setPicture(picture) }
	})
}

// previewOf returns nil for a frame that cannot be read: the export will say why.
func previewOf(ctx context.Context, j *export.Job, index int, area image.Rectangle) image.Image {
	file, err := j.Preview(ctx, index)
	if err != nil {
		return nil
	}
	whole, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil
	}
	var aspect float64
	if !j.AsDisplayed() {
		aspect = j.Stream.Info().PixelAspect
	}
	size, small := whole.Bounds().Size(), image.NewRGBA(area)
	draw.BiLinear.Scale(small, render.Fit(render.Shape{Point: size, Aspect: aspect}, area).Bounds(size), whole, whole.Bounds(), draw.Src, nil)
	return small
}

func (p *exportPreview) setPicture(picture image.Image) {
	p.picture.Image, p.picture.Hidden = picture, picture == nil
	p.view.Refresh()
}

func (p *exportPreview) describe(j *export.Job, s export.Summary, filtered bool) {
	facts := fmt.Sprintf("%s of %v", units.Count(s.Pictures, "picture"), s.Layout)
	if j.Target.Format.IsClip() {
		facts = fmt.Sprintf("%s of %d×%d, lasting %s s", units.Count(s.Pictures, "frame"), s.Layout.Width, s.Layout.Height, units.Significant(float64(s.Pictures)/float64(j.Rate), 3))
	} else if j.Target.Sequence {
		facts += ", in a file each"
	}
	switch {
	case s.Displayed:
		p.say("As displayed", facts, "Levels, gamma, colour and overlays are in the pixels. For looking at, not for measuring brightness.")
	case filtered || j.Blend != "":
		p.say("Recorded values, processed", facts, "Filters and combining apply. Levels, gamma and colour do not, so other programs may show it dark.")
	default:
		p.say("Recorded values", facts, "Exactly the camera's samples. Levels, gamma and colour do not apply, so other programs may show it dark.")
	}
}

func (p *exportPreview) say(kind, facts, meaning string) {
	ui.SetText(p.kind, kind)
	ui.SetVisible(p.kind, kind != "")
	p.facts.SetText(facts)
	p.meaning.SetText(meaning)
}
