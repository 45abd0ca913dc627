//go:build window

package e2e

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/windowtest"
)

// greyAround returns the extent of the grey pixels around one. The window's own colours all have a tint.
func greyAround(shot image.Image, p image.Point) image.Rectangle {
	last := func(step image.Point) image.Point {
		for at := p; ; at = at.Add(step) {
			c := shot.At(at.X+step.X, at.Y+step.Y).(color.RGBA)
			if c.R != c.B || c.A == 0 {
				return at
			}
		}
	}
	return image.Rect(last(image.Pt(-1, 0)).X, last(image.Pt(0, -1)).Y, last(image.Pt(1, 0)).X+1, last(image.Pt(0, 1)).Y+1)
}

func TestFittedPictureAndItsOverlaysAreWhatAnExportDraws(t *testing.T) {
	const noFetch = "MESA_EXTENSION_OVERRIDE=-GL_EXT_gpu_shader4"
	const recording = "gen:noise,size=1013x787,frames=2"
	for name, c := range map[string]struct {
		window image.Point
		env    []string
	}{
		"enlarged, with overlays in tiles": {image.Pt(1900, 1300), nil},
		"at a fractional scale":            {image.Pt(1901, 1303), []string{"FYNE_SCALE=1.5"}},
		"by smoothed textures":             {image.Pt(1900, 1301), []string{"FYNE_SCALE=1.3", noFetch}},
		"reduced, with overlays on a copy": {image.Pt(1200, 700), nil},
	} {
		t.Run(name, func(t *testing.T) {
			source, err := generate.Open(recording)
			if err != nil {
				t.Fatal(err)
			}
			info := source.Info()
			f := frame.New(info.Layout)
			screen := windowtest.NewScreenOf(t, c.window)
			screen.Env = append(screen.Env, c.env...)
			w := screen.Start(recording)
			w.WaitFrame(0)
			w.Resize(c.window)
			expect := func(what string, index int, overlays render.Overlays) {
				source.Read(t.Context(), []frame.Request{{Index: index, Frame: f}})
				w.Wait(what, func() bool {
					shot := w.Screenshot()
					area := greyAround(shot, c.window.Div(2))
					got, want := image.NewRGBA(area), image.NewRGBA(area)
					draw.Draw(got, area, shot, area.Min, draw.Src)
					view := render.View{Scale: float64(area.Dy()) / float64(f.Height), X: float64(area.Min.X), Y: float64(area.Min.Y)}
					var r render.Renderer
					r.Draw(want, f, view, render.Settings{}, render.Fine)
					r.Annotate(want, area, overlays, render.Facts{Info: info, Index: index})
					return area.Dy() > c.window.Y*2/3 && view.Bounds(image.Pt(f.Width, f.Height)) == area && bytes.Equal(got.Pix, want.Pix)
				})
			}
			w.Keys("shift+a")
			expect("the exact picture", 0, render.Overlays{})
			w.Keys("shift+t", "Right")
			expect("the next picture, with its number", 1, render.Overlays{Frame: true})
		})
	}
}
