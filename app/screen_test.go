//go:build !nogui

package app

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/driver/software"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/recipe"
)

// largeWindow has room for overlays to be shown in tiles.
var largeWindow = fyne.NewSize(1700, 1150)

// noisyFile has pictures in which a misplaced pixel shows.
func noisyFile(t testing.TB, l frame.Layout, frames int) string {
	noise := func(index int, f *frame.Frame) {
		random := rand.New(rand.NewPCG(1, uint64(index)))
		for i := range f.Width * f.Height * f.Channels() {
			at := i / f.Channels()
			f.SetSample(at%f.Width, at/f.Width, i%f.Channels(), uint16(random.Uint32())&f.Max())
		}
	}
	recording := camerafile.Recording{Layout: l, Frames: frames, Rate: 1000, Paint: noise}
	return camerafile.Save(t, filepath.Join(t.TempDir(), "noise.ser"), camerafile.SER{Recording: recording})
}

func (r *rig) setScale(scale float32) {
	r.canvas.(software.WindowlessCanvas).SetScale(scale)
	r.picture.Changed()
}

// expectScreen compares the screen with the pictures as an export draws them, and then as over does.
func (r *rig) expectScreen(after string, over func(*image.RGBA)) {
	r.t.Helper()
	r.settle()
	got := r.screenPixels()
	want := image.NewRGBA(got.Rect)
	renderer, leader := render.Renderer{Background: color.RGBA(look.Panel)}, r.ws.Leader
	renderer.Draw(want, leader.Shown.Frame, r.picture.Zoom(), leader.Display(), render.Fine)
	if over != nil {
		over(want)
	}
	if !bytes.Equal(got.Pix, want.Pix) {
		r.t.Fatalf("after %s, the screen is not frame %d at %+v", after, leader.Shown.Index, r.picture.Zoom())
	}
}

func TestScreenIsWhatAnExportDrawsAtEveryZoom(t *testing.T) {
	fixture.SkipUnderRace(t)
	for _, c := range []struct {
		layout frame.Layout
		scale  float32
	}{
		{frame.Layout{Width: 301, Height: 203, Bits: 12, Pixel: frame.BayerGRBG}, 1},
		{frame.Layout{Width: 600, Height: 500, Bits: 8, Pixel: frame.RGB}, 1.3},
	} {
		r := newRig(t, noisyFile(t, c.layout, 4))
		r.setScale(c.scale)
		r.expectScreen("opening", nil)
		for _, key := range []string{"Right", "+", "Alt+Left", "Right", "Alt+Down", "-", "-", "-", "Left", "Left", "1", "F"} {
			r.press(key)
			r.expectScreen(key, nil)
		}
		r.picture.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(333, 111)}, Scrolled: fyne.NewDelta(0, 37)})
		r.expectScreen("the wheel", nil)
		r.ws.Leader.Edit("Gamma", func(next *recipe.Recipe) { next.Display.Gamma = 2 })
		r.expectScreen("a change of gamma", nil)
		r.end()
	}
}

func TestOverlaysAreAsIfDrawnOnTheWholePicture(t *testing.T) {
	fixture.SkipUnderRace(t)
	r := newRig(t, noisyFile(t, frame.Layout{Width: 310, Height: 200, Bits: 8, Pixel: frame.RGB}, 2))
	r.host.Resize(largeWindow)
	var draw func(paint.Surface)
	r.picture.AddOverlay(func(o picture.Overlay) { draw(o.Surface) })
	for _, c := range []struct {
		name  string
		draw  func(paint.Surface)
		tiled bool
	}{
		{"a long line", func(s paint.Surface) { s.Line(fyne.NewPos(-9, 3), fyne.NewPos(1800, 1000), 3, look.Shade) }, true},
		{"a ring", func(s paint.Surface) { s.Ring(fyne.NewPos(512, 256), 9, 2, look.Accent) }, true},
		{"text", func(s paint.Surface) { s.Text(fyne.NewPos(509, 315), "Åjg 12 µs", paint.Style{Size: 40}) }, true},
		{"a shade", func(s paint.Surface) { s.Fill(0, 0, 1500, 700, look.Shade) }, false},
		{"a label at the edge", func(s paint.Surface) { s.Label(fyne.NewPos(3000, 3000), "far", paint.Style{}) }, true},
		{"an image", func(s paint.Surface) { s.Image(fyne.NewPos(250, 120), opaqueSquare(30)) }, true},
	} {
		draw = c.draw
		r.expectScreen(c.name, func(want *image.RGBA) {
			var part image.RGBA
			c.draw(paint.Surface{Pixels: want, Scale: 1}.Part(r.picture.Zoom().Bounds(image.Pt(310, 200)), &part))
		})
		if tiled := len(r.quads()) > 1; tiled != c.tiled {
			t.Errorf("%s is shown by %d quads", c.name, len(r.quads()))
		}
	}
}

func opaqueSquare(side int) *image.RGBA {
	square := image.NewRGBA(image.Rect(0, 0, side, side))
	paint.Surface{Pixels: square}.Clear(look.Good)
	return square
}

func TestOnlyWhatChangesIsUploaded(t *testing.T) {
	const width, height, tiles = 900, 600, 8 * 128 * 64
	r := newRig(t, noisyFile(t, frame.Layout{Width: width, Height: height, Bits: 8, Pixel: frame.Grey}, 2))
	r.host.Resize(largeWindow)
	r.settle()
	for _, c := range []struct {
		key         string
		least, most int
	}{{"Right", width * height, width * height}, {"+", 1, 4000}, {"Alt+Left", 1, 4000}, {"Shift+T", 1, 2 * tiles}} {
		before := r.card.uploaded
		r.press(c.key)
		if c.key == "Right" {
			r.settle()
		}
		r.paintPicture()
		if uploaded := r.card.uploaded - before; uploaded < c.least || uploaded > c.most {
			t.Errorf("%s uploaded %d pixels, want %d to %d", c.key, uploaded, c.least, c.most)
		}
	}
}

func TestReadoutIsOfThePixelShownUnderThePointer(t *testing.T) {
	r := newRig(t, noisyFile(t, frame.Layout{Width: 301, Height: 203, Bits: 8, Pixel: frame.Grey}, 1))
	r.press("Shift+A")
	for _, scale := range []float32{1, 1.1, 1.5, 1.7, 2} {
		r.setScale(scale)
		screen, at := r.screenPixels(), r.driver.AbsolutePositionForObject(r.picture)
		origin := r.viewOrigin()
		for i := range 150 {
			x, y := screen.Rect.Dx()/2-75+i, 20+i
			var event desktop.MouseEvent
			event.Position = fyne.NewPos(float32(origin.X+x)/scale, float32(origin.Y+y)/scale).Subtract(at)
			r.picture.MouseMoved(&event)
			f, p, found := r.picture.PixelUnderPointer()
			if !found || f.Sample(p.X, p.Y, 0) != uint16(screen.RGBAAt(x, y).R) {
				t.Fatalf("at a scale of %v, screen pixel (%d, %d) does not show %v", scale, x, y, p)
			}
		}
	}
}
