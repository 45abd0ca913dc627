// Package npy reads NumPy's .npy files, whose array is a picture or a stack of them.
package npy

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/packing"
)

// Recognise reports whether head is the start of a .npy file.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) }

// An axis has so many places, so many bytes apart.
type axis struct{ length, stride int64 }

// reach returns the distance from the first place to the last.
func (a axis) reach() int64 { return (a.length - 1) * a.stride }

// axes gives each of an array's its meaning. Those that it lacks have one place.
type axes struct{ time, series, rows, columns, colours axis }

// Open reads the header of a .npy file.
func Open(ctx context.Context, f *storage.File, series int) (frame.Source, error) {
	h, err := readHeader(f)
	if err != nil {
		return nil, err
	}
	info := f.Facts("npy")
	a, err := h.axes(info)
	if err != nil {
		return nil, err
	}
	h.describe(info)
	if err := info.ChooseSeries(series, int(a.series.length), "channels"); err != nil {
		return nil, err
	}
	v := view{axes: a, start: h.start + int64(series)*a.series.stride, element: h.element}
	form := v.form()
	if err := form.Validate(); err != nil {
		return nil, err
	}
	info.Layout = form.Layout
	if err := info.Count(a.time.length, v.held(f)); err != nil {
		return nil, err
	}
	if rest := f.Size - h.end(); rest > 0 {
		info.Omit(units.Bytes(rest)+" after the array", "if more arrays were saved to this file, join them with numpy.stack")
	}
	if v.isPlain() {
		return strided.Frames{Form: form, Start: v.start, Stride: a.time.stride}.Open(ctx, f, info)
	}
	if h.isFortran && f.Size > slabSize {
		info.Warn("the array is in Fortran order, so each frame is spread over the whole file and slow to read; convert it, or save numpy.ascontiguousarray of it")
	}
	return strided.OpenPages(ctx, f, info, &scattered{view: v, frames: info.Frames, isFortran: h.isFortran})
}

// storedAxes returns the array's, in the order of its shape.
func (h header) storedAxes() []axis {
	all, stride := make([]axis, len(h.shape)), int64(h.element.size)
	for i := range all {
		if !h.isFortran {
			i = len(all) - 1 - i
		}
		all[i] = axis{h.shape[i], stride}
		stride *= h.shape[i]
	}
	return all
}

// end returns the offset after the array.
func (h header) end() int64 {
	size := int64(h.element.size)
	for _, length := range h.shape {
		size *= length
	}
	return h.start + size
}

// axes takes a last axis of up to four places for colours or channels, since no picture is so narrow.
func (h header) axes(info *storage.Facts) (axes, error) {
	const mostChannels = 4
	rest := h.storedAxes()
	if len(rest) < 2 || len(rest) > 4 || slices.Contains(h.shape, 0) {
		return axes{}, storage.Unsupported(
			"this NumPy array has the shape %s; a recording is (frames, rows, columns), or (frames, rows, columns, 3) in colour", h.shapeText())
	}
	one := axis{1, h.end() - h.start}
	a := axes{time: one, series: one, colours: one}
	take := func() axis {
		last := rest[len(rest)-1]
		rest = rest[:len(rest)-1]
		return last
	}
	hasChannels := len(rest) > 2 && h.shape[len(rest)-1] <= mostChannels
	if len(rest) == 3 && h.shape[1] <= mostChannels {
		// It is no wider as one picture with channels.
		hasChannels = false
	}
	if hasChannels {
		a.colours = take()
	}
	a.columns, a.rows = take(), take()
	if len(rest) == 2 {
		a.series = take()
	}
	if len(rest) == 1 {
		a.time = take()
	}
	switch a.colours.length {
	case 2:
		a.series, a.colours = a.colours, one
	case mostChannels:
		a.colours.length = 3
		info.Omit("the fourth channel of each pixel", "")
	}
	return a, nil
}

func (h header) shapeText() string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(h.shape), "[]"), " ", ", ") + ")"
}

func (h header) describe(info *storage.Facts) {
	info.Note("Shape", h.shapeText())
	info.Note("Type", h.element.name)
	info.NoteIf(h.element.bigEndian, "Byte order", "big-endian")
	info.NoteIf(h.isFortran, "Order", "Fortran")
	info.Note("Version", fmt.Sprint(h.version))
}

// A view is one series of an array.
type view struct {
	axes
	start   int64
	element element
}

// form returns that of a picture whose elements lie together, row by row.
func (v view) form() strided.Form {
	l := frame.Layout{Width: int(v.columns.length), Height: int(v.rows.length), Bits: v.element.bits, Pixel: frame.Grey}
	if v.colours.length == 3 {
		l.Pixel = frame.RGB
	}
	form := strided.Form{Layout: l, Type: v.element.sampleType, Packing: packing.Plain(l)}
	form.Packing.BigEndian = v.element.bigEndian && form.Type == 0
	return form
}

// span returns the number of bytes from a frame's first element to the end of its last.
func (v view) span() int64 {
	return v.rows.reach() + v.columns.reach() + v.colours.reach() + int64(v.element.size)
}

// held returns the number of frames that f has whole.
func (v view) held(f *storage.File) int64 {
	if !f.Holds(v.start, v.span()) {
		return 0
	}
	return (f.Size-v.start-v.span())/v.time.stride + 1
}

// isPlain reports whether each picture is stored in its form.
func (v view) isPlain() bool {
	next := int64(v.element.size)
	for _, a := range []axis{v.colours, v.columns, v.rows} {
		if a.length > 1 && a.stride != next {
			return false
		}
		next *= a.length
	}
	return !v.element.needsSwap()
}
