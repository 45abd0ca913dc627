package still

import (
	"context"
	"image"
	"math"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
)

const opaque = math.MaxUint16

// A canvas is what an animation shows. Its colours are not multiplied by alpha.
type canvas struct {
	colour *frame.Frame
	alpha  []uint16
	// next is the patch to paint next.
	next int
}

func newCanvas(l frame.Layout) *canvas {
	return &canvas{colour: frame.New(l), alpha: make([]uint16, l.Width*l.Height)}
}

// compose calls show with the canvas at a frame.
func (a *animation) compose(ctx context.Context, f *storage.File, index int, show func(*canvas)) error {
	c, reused := a.canvases.Get().(*canvas)
	if !reused {
		c = newCanvas(a.model.Layout)
	}
	defer a.canvases.Put(c)
	start := index
	for start > 0 && start != c.next && !a.startsAfresh(start, start == index) {
		start--
	}
	jumps := start != c.next
	if jumps || start == 0 {
		c.clear(a.whole())
	}
	for c.next = start; c.next <= index; c.next++ {
		p := a.patches[c.next]
		if p.disposal == undoPatch && c.next < index {
			continue
		}
		if err := a.paint(ctx, f, c, p, c.next == index, show); err != nil {
			// The canvas may lack what the patches before start painted.
			c.next = 0
			return err
		}
	}
	// Undoing the patch should bring back what was never painted.
	if jumps && start == index && a.patches[index].disposal == undoPatch {
		c.next = 0
	}
	return nil
}

func (a *animation) whole() image.Rectangle { return image.Rect(0, 0, a.model.Width, a.model.Height) }

// startsAfresh reports whether a frame that is shown, or else those after it, owe
// nothing to the patches before its own.
func (a *animation) startsAfresh(index int, isShown bool) bool {
	p, before := a.patches[index], a.patches[index-1]
	covers := p.area == a.whole() && (!p.blends || a.model.Transparent == nil)
	return covers && (isShown || p.disposal != undoPatch) || before.area == a.whole() && before.disposal == clearPatch
}

// paint adds a patch to the canvas, shows the result if asked to, and disposes of it.
func (a *animation) paint(ctx context.Context, f *storage.File, c *canvas, p patch, isShown bool, show func(*canvas)) error {
	if err := pace.Yield(ctx); err != nil {
		return err
	}
	img, err := a.decodePatch(f, p)
	if err != nil {
		return err
	}
	if p.disposal == undoPatch {
		kept := c
		c = newCanvas(kept.colour.Layout)
		copy(c.colour.Pix, kept.colour.Pix)
		copy(c.alpha, kept.alpha)
	}
	c.draw(img, p)
	if isShown {
		show(c)
	}
	if p.disposal == clearPatch {
		c.clear(p.area)
	}
	return nil
}

// row returns the colours and alphas of an area's row, counted from its top.
func (c *canvas) row(area image.Rectangle, y int) (colour []byte, alpha []uint16) {
	size, first := c.colour.Stride()/c.colour.Width, (area.Min.Y+y)*c.colour.Width+area.Min.X
	return c.colour.Pix[first*size:][:area.Dx()*size], c.alpha[first:][:area.Dx()]
}

func (c *canvas) clear(area image.Rectangle) {
	for y := range area.Dy() {
		colour, alpha := c.row(area, y)
		clear(colour)
		clear(alpha)
	}
}

func (c *canvas) draw(img image.Image, p patch) {
	l := c.colour.Layout
	l.Width, l.Height = p.area.Dx(), p.area.Dy()
	colours := spare.Frame(l)
	defer spare.Return(colours)
	picture.FromImage(colours, img)
	solid := isOpaque(img)
	for y := range l.Height {
		colour, alpha := c.row(p.area, y)
		if solid || !p.blends {
			copy(colour, colours.Row(y))
		}
		for x := range alpha {
			over := uint16(opaque)
			if !solid {
				over = img.(image.RGBA64Image).RGBA64At(x, y).A
			}
			if solid || !p.blends {
				alpha[x] = over
			} else if over > 0 {
				alpha[x] = c.blend(colours, image.Pt(x, y), p.area.Min, over, alpha[x])
			}
		}
	}
}

// blend puts a pixel of a patch over the canvas, and returns the alpha that results.
func (c *canvas) blend(patch *frame.Frame, at, corner image.Point, over, under uint16) uint16 {
	top := uint64(over) * opaque
	bottom := uint64(under) * uint64(opaque-over)
	total, to := top+bottom, at.Add(corner)
	for channel := range patch.Channels() {
		sum := top*uint64(patch.Sample(at.X, at.Y, channel)) + bottom*uint64(c.colour.Sample(to.X, to.Y, channel))
		c.colour.SetSample(to.X, to.Y, channel, uint16((sum+total/2)/total))
	}
	return uint16(total / opaque)
}
