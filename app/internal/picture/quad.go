//go:build !nogui

package picture

import (
	_ "embed"
	"image"
	"image/color"

	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/render"
)

var (
	//go:embed shaders/fetch.glsl
	fetchSource string
	//go:embed shaders/picture.glsl
	pictureSource string
	//go:embed shaders/copy.glsl
	copySource string
)

// newQuad returns a shader that finds its texels by the window's own pixels. A
// canvas.Raster is only roughly in its place: Fyne rounds its corners, and the
// card the edges between its texels.
func newQuad(name, source string, images map[string]image.Image) *canvas.Shader {
	const (
		desktop  = "#version 110\n#ifdef GL_EXT_gpu_shader4\n#extension GL_EXT_gpu_shader4 : enable\n#endif\n"
		embedded = "#version 100\nprecision highp float;\n"
	)
	return &canvas.Shader{
		Name: name, Source: []byte(desktop + fetchSource + source), SourceES: []byte(embedded + fetchSource + source),
		Textures: images, Uniforms: map[string]float32{},
	}
}

// cover lays a quad over pixels of the view. A change makes Fyne paint again.
func cover(quad *canvas.Shader, pixels image.Rectangle, scale float32) {
	// The shader finds the exact edges; Fyne's may be this far out.
	const slack = 2
	pixels = pixels.Inset(-slack)
	ui.Place(quad, float32(pixels.Min.X)/scale, float32(pixels.Min.Y)/scale, float32(pixels.Dx())/scale, float32(pixels.Dy())/scale)
}

// A viewport places a view's pixels in the window.
type viewport struct {
	// origin is the view's first pixel, and window the size of the whole.
	origin, window image.Point
}

// heightOf returns that of a row's upper edge above the window's lower one, as OpenGL counts.
func (v viewport) heightOf(row int) int { return v.window.Y - v.origin.Y - row }

// A texture is an image on the graphics card. Fyne keeps those of each name of a
// shader, and uploads one again when it is given an image at another address.
type texture struct {
	headers [2]image.RGBA
	current int
}

// upload returns an image that Fyne will read later in this paint, in which a quad must show it.
func (t *texture) upload(pixels *image.RGBA) image.Image {
	t.current ^= 1
	t.headers[t.current] = *pixels
	return &t.headers[t.current]
}

func setTexelsSize(quad *canvas.Shader) {
	size := quad.Textures["texels"].Bounds().Size()
	quad.Uniforms["texelsWidth"], quad.Uniforms["texelsHeight"] = float32(size.X), float32(size.Y)
}

// newCopyQuad returns one that shows texels one for one. All such share their images.
func newCopyQuad(images map[string]image.Image) *canvas.Shader {
	return newQuad("jlx copy", copySource, images)
}

// showCopy fills pixels of the view, from a first texel on.
func showCopy(quad *canvas.Shader, pixels image.Rectangle, first image.Point, v viewport) {
	u := quad.Uniforms
	u["left"], u["top"] = float32(v.origin.X+pixels.Min.X), float32(v.heightOf(pixels.Min.Y))
	u["width"], u["height"] = float32(pixels.Dx()), float32(pixels.Dy())
	u["firstX"], u["firstY"] = float32(first.X), float32(first.Y)
	setTexelsSize(quad)
}

// A pictureQuad enlarges by a table, since a card's own arithmetic is too coarse
// to put each edge between two pixels where an export has it.
type pictureQuad struct {
	*canvas.Shader
	texels, lookup texture
	// version is that of the texels on the card.
	version uint64
	table   image.RGBA
	// tabled is what the table was made for.
	tabled lookupKey
}

type lookupKey struct {
	projection render.Projection
	firstTexel image.Point
	viewport   viewport
}

func newPictureQuad(name string) *pictureQuad {
	return &pictureQuad{Shader: newQuad(name, pictureSource, map[string]image.Image{})}
}

// show uploads only what the card lacks.
func (q *pictureQuad) show(d *paneDrawing, p *render.Projection, v viewport) {
	if q.version != d.version {
		q.Textures["texels"], q.version = q.texels.upload(&d.texels), d.version
		setTexelsSize(q.Shader)
	}
	if key := (lookupKey{*p, d.texels.Rect.Min, v}); key != q.tabled {
		q.fillTable(p, key.firstTexel, v)
		q.Textures["lookup"], q.tabled = q.lookup.upload(&q.table), key
		q.Uniforms["lookupWidth"] = float32(q.table.Rect.Dx())
	}
}

func (q *pictureQuad) fillTable(p *render.Projection, firstTexel image.Point, v viewport) {
	paint.Reshape(&q.table, image.Rect(0, 0, max(v.window.X, v.window.Y)+1, 2))
	clear(q.table.Pix)
	entry := func(texel int) color.RGBA { return color.RGBA{R: uint8(texel), G: uint8(texel >> 8), A: 0xff} }
	for x := p.Screen.Min.X; x < p.Screen.Max.X; x++ {
		q.table.SetRGBA(v.origin.X+x, 0, entry(p.Column(x)-firstTexel.X))
	}
	for y := p.Screen.Min.Y; y < p.Screen.Max.Y; y++ {
		q.table.SetRGBA(v.heightOf(y)-1, 1, entry(p.Row(y)-firstTexel.Y))
	}
}
