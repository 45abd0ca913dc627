package lettering

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"
	"testing"

	"golang.org/x/image/font/gofont/gomono"
)

var (
	white = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	black = color.RGBA{A: 0xff}
)

func filled(c color.RGBA) *image.RGBA {
	dst := image.NewRGBA(image.Rect(-10, -30, 150, 20))
	draw.Draw(dst, dst.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return dst
}

func drawn(f *Face, line string) *image.RGBA {
	dst := filled(black)
	f.Draw(dst, dst.Rect, image.Point{}, line, white)
	return dst
}

// inkOf bounds the pixels that are not black.
func inkOf(img *image.RGBA) (ink image.Rectangle) {
	for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
		for x := img.Rect.Min.X; x < img.Rect.Max.X; x++ {
			if img.RGBAAt(x, y) != black {
				ink = ink.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return ink
}

func TestDrawBlendsAsTheStandardLibraryDoes(t *testing.T) {
	face, background := GoMedium.NewFace(23), color.RGBA{R: 200, G: 90, B: 10, A: 0xff}
	for _, colour := range []color.NRGBA{white, {R: 20, G: 250, B: 130, A: 0x90}} {
		for _, character := range []string{"g", "µ", "Ж"} {
			got, want := filled(background), filled(background)
			face.Draw(got, got.Rect, image.Pt(7, 3), character, colour)
			mask := image.NewAlpha(want.Rect)
			face.DrawMask(mask, 7, 3, character)
			draw.DrawMask(want, want.Rect, image.NewUniform(colour), image.Point{}, mask, want.Rect.Min, draw.Over)
			if bytes.Equal(got.Pix, filled(background).Pix) {
				t.Errorf("%s in %v left no mark", character, colour)
			}
			for i := range got.Pix {
				if math.Abs(float64(got.Pix[i])-float64(want.Pix[i])) > 2 {
					t.Fatalf("%s in %v: byte %d is %d, want %d", character, colour, i, got.Pix[i], want.Pix[i])
				}
			}
		}
	}
}

func TestTextLiesWhereItIsMeasured(t *testing.T) {
	const line = "HELLO H"
	face := GoMedium.NewFace(20)
	ink, width := inkOf(drawn(face, line)), face.Width(line)
	if ink.Min.X < 0 || ink.Min.X > 2 || ink.Max.X > width || ink.Max.X < width-2 {
		t.Errorf("a line of width %d covers %v", width, ink)
	}
	capital := inkOf(drawn(face, "H")).Add(image.Pt(0, face.CentredBaseline(50)))
	if sum := capital.Min.Y + capital.Max.Y; sum < 99 || sum > 101 {
		t.Errorf("a capital centred on row 50 covers %v", capital)
	}
}

func TestFontsKeepTheirOwnWidths(t *testing.T) {
	medium, mono := GoMedium.NewFace(20), NewFont(gomono.TTF).NewFace(20)
	if medium.Width("111") != medium.Width("808") {
		t.Error("the digits of Go Medium differ in width")
	}
	if medium.Advance('i') >= medium.Advance('m') || mono.Advance('i') != mono.Advance('m') {
		t.Error("only Go Mono should have i as wide as m")
	}
}

func TestDrawStaysInsideTheClipAndTheImage(t *testing.T) {
	const line = "MMMMMMMM"
	face := GoMedium.NewFace(60)
	whole := drawn(face, line)
	for _, clip := range []image.Rectangle{image.Rect(9, -20, 70, -4), image.Rect(-99, -99, 999, 999), {}} {
		got, want := filled(black), filled(black)
		face.Draw(got, clip, image.Point{}, line, white)
		draw.Draw(want, clip, whole, clip.Min, draw.Src)
		if !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("clipped to %v, the text covers %v", clip, inkOf(got))
		}
	}
}

func TestDrawMaskPlacesTextBetweenPixels(t *testing.T) {
	centroid := func(left float64) float64 {
		mask := image.NewAlpha(image.Rect(0, 0, 60, 30))
		GoMedium.NewFace(18.5).DrawMask(mask, left, 22, "40")
		var moment, total float64
		for i, coverage := range mask.Pix {
			moment += float64(i%mask.Stride) * float64(coverage)
			total += float64(coverage)
		}
		return moment / total
	}
	if moved := centroid(5.25) - centroid(5); !(math.Abs(moved-0.25) < 0.03) {
		t.Errorf("a quarter of a pixel moved the text by %v", moved)
	}
}

func TestKnownCharactersAllocateNothing(t *testing.T) {
	face, dst := GoMedium.NewFace(14), filled(black)
	allocations := testing.AllocsPerRun(3, func() {
		face.Draw(dst, dst.Rect, image.Pt(100-face.Width("12.5 µs"), face.CentredBaseline(0)), "12.5 µs", white)
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestGoroutinesShareAFont(t *testing.T) {
	const line = "frame 0123456789"
	want, shared := drawn(NewFont(gomono.TTF).NewFace(14), line), NewFont(gomono.TTF)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if !bytes.Equal(drawn(shared.NewFace(14), line).Pix, want.Pix) {
				t.Error("the text differs")
			}
		})
	}
	group.Wait()
}
