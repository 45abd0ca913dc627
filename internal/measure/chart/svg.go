package chart

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
)

// An svg is a file that is being drawn. Writing to its memory cannot fail.
type svg struct {
	body bytes.Buffer
	pen  *Pen
}

func newSVG(size image.Point, pen *Pen) *svg {
	const pixelsPerInch = 200
	c := &svg{pen: pen}
	fmt.Fprintf(&c.body, `%s<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%gin" height="%gin" viewBox="0 0 %d %d" `+
		`font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="%g" stroke-linecap="round" stroke-linejoin="round">`+"\n",
		xml.Header, float64(size.X)/pixelsPerInch, float64(size.Y)/pixelsPerInch, size.X, size.Y, math.Round(textSize*pen.Scale))
	return c
}

func (c *svg) writeTo(w io.Writer) error {
	c.body.WriteString("</svg>\n")
	_, err := c.body.WriteTo(w)
	return err
}

// paint returns the attributes that give a fill or a stroke a colour.
func paint(what string, ink color.NRGBA) string {
	text := fmt.Sprintf(`%s="#%02x%02x%02x"`, what, ink.R, ink.G, ink.B)
	if ink.A != 0xff {
		text += fmt.Sprintf(` %s-opacity="%.2f"`, what, float64(ink.A)/0xff)
	}
	return text
}

func place(r image.Rectangle) string {
	return fmt.Sprintf(`x="%d" y="%d" width="%d" height="%d"`, r.Min.X, r.Min.Y, r.Dx(), r.Dy())
}

func (c *svg) fill(r image.Rectangle, ink color.NRGBA) {
	if !r.Empty() {
		fmt.Fprintf(&c.body, "<rect %s %s/>\n", place(r), paint("fill", ink))
	}
}

func (c *svg) text(at image.Point, side alignment, line string, ink color.NRGBA) {
	if line == "" {
		return
	}
	anchor := [...]string{leading: "start", centred: "middle", trailing: "end"}[side]
	fmt.Fprintf(&c.body, `<text x="%d" y="%d" text-anchor="%s" %s>`, at.X, c.pen.face.CentredBaseline(at.Y), anchor, paint("fill", ink))
	_ = xml.EscapeText(&c.body, []byte(line))
	c.body.WriteString("</text>\n")
}

func (c *svg) stroke(paths [][]point, width float64, ink color.NRGBA) {
	if len(paths) == 0 {
		return
	}
	fmt.Fprintf(&c.body, `<path fill="none" stroke-width="%.1f" %s d="`, width, paint("stroke", ink))
	for _, path := range paths {
		c.body.WriteString("M")
		for _, p := range path {
			fmt.Fprintf(&c.body, " %.1f,%.1f", p.x, p.y)
		}
		// Some programs draw nothing for a path of no length.
		if len(path) == 1 {
			c.body.WriteString("h.01")
		}
	}
	c.body.WriteString("\"/>\n")
}

func (c *svg) picture(r image.Rectangle, pixels *image.RGBA) {
	var file bytes.Buffer
	_ = png.Encode(&file, pixels)
	fmt.Fprintf(&c.body, `<image %s xlink:href="data:image/png;base64,%s"/>`+"\n", place(r), base64.StdEncoding.EncodeToString(file.Bytes()))
}
