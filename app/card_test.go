//go:build !nogui

package app

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
)

// A graphicsCard does for the picture's shaders what Fyne's test driver does not.
// Like the real driver, it reads an image only when a shader's name has a new one.
type graphicsCard struct {
	sources  map[textureName]image.Image
	textures map[textureName]*image.RGBA
	// uploaded counts pixels.
	uploaded int
}

type textureName struct{ shader, uniform string }

func (r *rig) quads() []fyne.CanvasObject {
	return test.WidgetRenderer(r.picture).Objects()[0].(*fyne.Container).Objects[1].(*fyne.Container).Objects
}

// paintPicture does the part of a paint that ends with the uploads.
func (r *rig) paintPicture() {
	pixelsOf(r.rasterOf(r.picture))
	card := &r.card
	if card.sources == nil {
		card.sources, card.textures = map[textureName]image.Image{}, map[textureName]*image.RGBA{}
	}
	for _, o := range r.quads() {
		shader := o.(*canvas.Shader)
		for uniform, source := range shader.Textures {
			name, size := textureName{shader.Name, uniform}, source.Bounds().Size()
			if card.textures[name] == nil {
				card.textures[name] = new(image.RGBA)
			}
			if source != card.sources[name] {
				card.sources[name] = source
				paint.Reshape(card.textures[name], image.Rectangle{Max: size})
				copy(card.textures[name].Pix, source.(*image.RGBA).Pix)
				card.uploaded += size.X * size.Y
			}
		}
	}
}

// screenPixels paints the picture, and returns all the pixels of its view.
func (r *rig) screenPixels() *image.RGBA {
	r.paintPicture()
	pixel, size := paint.Surface{Scale: look.Scale()}.Pixel, r.picture.Size()
	screen := image.NewRGBA(image.Rect(0, 0, pixel(size.Width), pixel(size.Height)))
	paint.Surface{Pixels: screen}.Clear(look.Panel)
	origin := r.viewOrigin()
	left, top := origin.X, pixel(r.canvas.Size().Height)-1-origin.Y
	for _, o := range r.quads() {
		shader, from, to := o.(*canvas.Shader), o.Position(), o.Position().Add(o.Size())
		texels, find := r.card.textures[textureName{shader.Name, "texels"}], r.card.finder(shader)
		quad := image.Rect(pixel(from.X), pixel(from.Y), pixel(to.X), pixel(to.Y)).Intersect(screen.Rect)
		for y := quad.Min.Y; y < quad.Max.Y; y++ {
			for x := quad.Min.X; x < quad.Max.X; x++ {
				if texel, inside := find(left+x, top-y); inside {
					screen.SetRGBA(x, y, texels.RGBAAt(texel.X, texel.Y))
				}
			}
		}
	}
	return screen
}

// finder returns what a shader does to find the texel of a pixel, counted from the window's bottom left corner.
func (c *graphicsCard) finder(shader *canvas.Shader) func(x, y int) (texel image.Point, inside bool) {
	if lookup := c.textures[textureName{shader.Name, "lookup"}]; lookup != nil {
		return func(x, y int) (image.Point, bool) {
			column, row := lookup.RGBAAt(x, 0), lookup.RGBAAt(y, 1)
			return image.Pt(int(column.R)+int(column.G)<<8, int(row.R)+int(row.G)<<8), column.A != 0 && row.A != 0
		}
	}
	point := func(x, y string) image.Point { return image.Pt(int(shader.Uniforms[x]), int(shader.Uniforms[y])) }
	corner, size, first := point("left", "top"), point("width", "height"), point("firstX", "firstY")
	return func(x, y int) (image.Point, bool) {
		p := image.Pt(x-corner.X, corner.Y-1-y)
		return p.Add(first), p.In(image.Rectangle{Max: size})
	}
}

// viewOrigin returns the first pixel of the box to which the real driver clips the picture.
func (r *rig) viewOrigin() image.Point {
	pixel, at := paint.Surface{Scale: look.Scale()}.Pixel, r.driver.AbsolutePositionForObject(r.picture)
	window, view := r.canvas.Size().Height, r.picture.Size().Height
	return image.Pt(pixel(at.X), pixel(window)-pixel(window-at.Y-view)-pixel(view))
}
