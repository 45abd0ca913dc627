// Package lavision reads the .im7 files of LaVision's DaVis. The frames in one file are
// the cameras and light pulses of one moment, so each is a series.
package lavision

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

const (
	headerSize  = 256
	maxPictures = 1 << 20
)

// A coding is what DaVis calls a pack type.
type coding int

const (
	plain coding = iota
	differences
	zlibStream
	twelveBits
)

// The kinds of buffer that are pictures. Those above zero are vector fields.
const (
	bytesBuffer  = -2
	floatBuffer  = -3
	wordBuffer   = -4
	doubleBuffer = -5
	lastColour   = -11
	lastVectors  = 5
)

type header struct {
	version, buffer, sparse       int
	coding                        coding
	width, height, planes, frames int
	hasTail                       bool
}

func headerOf(r storage.Record) header {
	return header{
		version: r.U16(0), coding: coding(r.U16(2)), buffer: int(int16(r.U16(4))), sparse: r.U16(6),
		width: r.I32(8), height: r.I32(12), planes: r.I32(16), frames: r.I32(20), hasTail: r.U16(28)&1 != 0,
	}
}

func (h header) isSound() bool {
	const lastCoding = 32
	return h.version == 0 && h.coding <= lastCoding && h.sparse <= 1 && h.buffer >= lastColour && h.buffer <= lastVectors && h.buffer != 0 &&
		min(h.width, h.height, h.planes, h.frames) > 0 && max(h.width, h.height) <= frame.MaxSide && int64(h.planes)*int64(h.frames) <= maxPictures
}

// isOlder reports whether this may be the header of a .imx or .vec.
func (h header) isOlder() bool { return h.version >= 18 && h.version <= 23 }

// Recognise reports whether f, which begins with head, is one of DaVis's files. There is
// no signature, so without its usual extension the pixels must end where attributes begin.
func Recognise(f *storage.File, head []byte) bool {
	h := headerOf(head)
	switch strings.ToLower(filepath.Ext(f.Path)) {
	case ".im7", ".vc7", ".imx":
		return h.isSound() || h.isOlder()
	}
	if !h.isSound() {
		return false
	}
	b, err := parse(f, 0)
	if err != nil {
		return false
	}
	_, isWhole := b.attributes(context.Background())
	return isWhole
}

// A buffer is one picture among those in a file.
type buffer struct {
	header
	file  *storage.File
	form  strided.Form
	index int
}

func (h header) count() int { return h.planes * h.frames }

func (h header) form() (strided.Form, error) {
	const export = "export it from DaVis as TIFF"
	form := strided.Samples(h.width, h.height, 16)
	switch {
	case h.isOlder():
		return form, storage.Unsupported("this is LaVision's older .imx format; save it from DaVis as .im7, or export it as TIFF")
	case !h.isSound():
		return form, storage.Damaged("this is not the header of a LaVision .im7")
	case h.buffer > 0:
		return form, storage.Unsupported("this is a LaVision vector field, and not a picture; open the .im7 files that it was computed from")
	case h.sparse != 0:
		return form, storage.Unsupported("this .im7 is a sparse buffer; %s", export)
	case h.coding > twelveBits:
		return form, storage.Unsupported("this .im7 has the pack type %d; save it with no compression or with zlib, or %s", h.coding, export)
	case h.buffer == wordBuffer:
	case h.buffer == bytesBuffer && h.coding == plain:
		form = strided.Samples(h.width, h.height, 8)
	// The other codings work on words, whatever these hold.
	case h.buffer == bytesBuffer:
	case h.buffer == floatBuffer && h.coding != differences && h.coding != twelveBits:
		form.Type = picture.Float32
	case h.buffer == doubleBuffer && h.coding != differences && h.coding != twelveBits:
		form.Type = picture.Float64
	default:
		return form, storage.Unsupported("this .im7 is a buffer of the kind %d in pack type %d; %s", h.buffer, h.coding, export)
	}
	if h.coding == twelveBits {
		form = twelveBitForm(h.width, h.height)
	}
	return form, form.Validate()
}

func parse(f *storage.File, series int) (*buffer, error) {
	head, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return nil, err
	}
	b := &buffer{header: headerOf(head), file: f, index: series}
	b.form, err = b.header.form()
	if err != nil {
		return nil, err
	}
	return b, storage.CheckSeries(series, b.count())
}

// Parse reads the header of a file that is one frame among others.
func Parse(ctx context.Context, f *storage.File, o picture.Options) (*picture.Picture, error) {
	b, err := parse(f, o.Series)
	if err != nil {
		return nil, err
	}
	p, err := b.picture()
	if err != nil {
		return nil, err
	}
	p.Format = "im7"
	p.Stamp = func() (picture.Stamp, error) {
		a, _ := b.attributes(ctx)
		return a.stamp(b.index / b.planes), f.Failure()
	}
	return p, nil
}

// Read describes a series of a file.
func Read(ctx context.Context, f *storage.File, o picture.Options) (*picture.Stack, error) {
	b, err := parse(f, o.Series)
	if err != nil {
		return nil, err
	}
	if _, err := b.picture(); err != nil {
		return nil, err
	}
	stack := &picture.Stack{Facts: f.Facts("im7"), Pages: page(o)}
	stack.Layout, stack.Frames = b.form.Layout, 1
	a, isWhole := b.attributes(ctx)
	if !isWhole {
		stack.Fault("the file is cut short or damaged: the attributes that follow its pixels are not whole")
	}
	b.tail().omitExtras(stack.Facts)
	chosen := b.index / b.planes
	a.describe(stack.Facts, chosen)
	stack.Choice = picture.Choice{Index: b.index, Count: b.count(), Kind: "frames in each file", Name: fmt.Sprint("frame ", chosen)}
	if b.planes > 1 {
		stack.Choice.Kind, stack.Choice.Name = "planes in each file", fmt.Sprintf("frame %d, plane %d", chosen, b.index%b.planes)
	}
	return stack, nil
}

type page picture.Options

func (page) File(int) int    { return 0 }
func (page) Name(int) string { return "" }

func (p page) Picture(f *storage.File, _ int) (*picture.Picture, error) {
	return Parse(context.Background(), f, picture.Options(p))
}
