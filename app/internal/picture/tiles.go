//go:build !nogui

package picture

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/paint"
)

const (
	tileWidth, tileHeight = 128, 64
	// atlasColumns and maxTiles keep the atlas within any card's largest texture.
	atlasColumns, maxTiles = 8, 256
	// cheapPixels are filled in about a millisecond, which a software renderer
	// gets back by painting no pixel twice.
	cheapPixels = 1 << 20
)

// tiles are the overlays' layer. Overlays draw on the picture's own pixels, as they
// do in an export, but a tile gets those only when something first touches it.
type tiles struct {
	// fill puts the pictures in a part of an image.
	fill   func(dst *image.RGBA, part image.Rectangle)
	pixels image.RGBA
	scale  float32

	// grid has a tile for each place that was ever touched, in rows of columns.
	grid    []tile
	columns int
	// touched are the places of this paint, and area their pixels.
	touched []image.Point
	area    int

	// The texture is atlas, which has the touched tiles side by side, or else all of pixels.
	texture texture
	images  map[string]image.Image
	atlas   image.RGBA
	whole   *canvas.Shader
}

// A tile's quad never moves, since that would ask for another paint.
type tile struct {
	quad    *canvas.Shader
	touched bool
}

func newTiles(fill func(*image.RGBA, image.Rectangle)) *tiles {
	t := &tiles{fill: fill, images: map[string]image.Image{}}
	t.whole = newCopyQuad(t.images)
	return t
}

// begin starts a paint, with no tile touched.
func (t *tiles) begin(covered image.Rectangle, scale float32) {
	for _, place := range t.touched {
		t.at(place).touched = false
	}
	t.touched, t.area = t.touched[:0], 0
	paint.Reshape(&t.pixels, covered)
	end := placesUnder(covered).Max
	if scale != t.scale || end.X > t.columns || end.Y*t.columns > len(t.grid) {
		t.scale, t.columns = scale, max(end.X, t.columns)
		t.grid = make([]tile, max(len(t.grid), end.Y*t.columns))
	}
}

func (t *tiles) at(place image.Point) *tile { return &t.grid[place.Y*t.columns+place.X] }

func placesUnder(pixels image.Rectangle) image.Rectangle {
	return image.Rect(pixels.Min.X/tileWidth, pixels.Min.Y/tileHeight, (pixels.Max.X+tileWidth-1)/tileWidth, (pixels.Max.Y+tileHeight-1)/tileHeight)
}

func pixelsOf(place image.Point) image.Rectangle {
	return image.Rect(0, 0, tileWidth, tileHeight).Add(image.Pt(place.X*tileWidth, place.Y*tileHeight))
}

func (t *tiles) touch(pixels image.Rectangle) {
	places := placesUnder(pixels.Intersect(t.pixels.Rect))
	for y := places.Min.Y; y < places.Max.Y; y++ {
		for x := places.Min.X; x < places.Max.X; x++ {
			place := image.Pt(x, y)
			if t.at(place).touched {
				continue
			}
			part := pixelsOf(place).Intersect(t.pixels.Rect)
			t.fill(&t.pixels, part)
			t.at(place).touched = true
			t.touched, t.area = append(t.touched, place), t.area+part.Dx()*part.Dy()
		}
	}
}

// areBetterWhole reports whether to fill in the untouched tiles, and show nothing else.
func (t *tiles) areBetterWhole() bool {
	rest := t.pixels.Rect.Dx()*t.pixels.Rect.Dy() - t.area
	return len(t.touched) > maxTiles || len(t.touched) > 0 && rest <= cheapPixels
}

func (t *tiles) appendWhole(objects []fyne.CanvasObject, v viewport) []fyne.CanvasObject {
	t.touch(t.pixels.Rect)
	t.images["texels"] = t.texture.upload(&t.pixels)
	showCopy(t.whole, t.pixels.Rect, image.Point{}, v)
	return append(objects, t.whole)
}

func (t *tiles) appendTouched(objects []fyne.CanvasObject, v viewport) []fyne.CanvasObject {
	if len(t.touched) == 0 {
		return objects
	}
	rows := (len(t.touched) + atlasColumns - 1) / atlasColumns
	paint.Reshape(&t.atlas, image.Rect(0, 0, atlasColumns*tileWidth, rows*tileHeight))
	t.images["texels"] = t.texture.upload(&t.atlas)
	for i, place := range t.touched {
		part := pixelsOf(place).Intersect(t.pixels.Rect)
		corner := pixelsOf(image.Pt(i%atlasColumns, i/atlasColumns)).Min
		var source image.RGBA
		paint.Surface{Pixels: &t.pixels}.Part(part, &source)
		paint.Surface{Pixels: &t.atlas, Scale: 1}.Image(fyne.NewPos(float32(corner.X), float32(corner.Y)), &source)

		tile := t.at(place)
		if tile.quad == nil {
			tile.quad = newCopyQuad(t.images)
			cover(tile.quad, pixelsOf(place), t.scale)
		}
		showCopy(tile.quad, part, corner, v)
		objects = append(objects, tile.quad)
	}
	return objects
}
