package still

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"slices"
	"sync"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// An animation is an animated PNG, whose frames are patches painted over one another.
type animation struct {
	model picture.Picture
	// header is the data of IHDR, and tables the chunks that every patch needs.
	header, tables []byte
	patches        []patch
	// canvases are kept between frames, so that reading on costs one patch.
	canvases sync.Pool
}

// A disposal is what becomes of a patch's area before the next one is painted.
type disposal byte

const (
	keepPatch disposal = iota
	clearPatch
	undoPatch
)

type patch struct {
	area image.Rectangle
	// delay is the seconds for which the frame is shown.
	delay    float64
	disposal disposal
	blends   bool
	// start and end bound the chunks that hold the pixels.
	start, end int64
}

func parsePatch(control []byte) (p patch, ok bool) {
	const size, defaultDenominator = 26, 100
	if len(control) < size {
		return p, false
	}
	word := func(at int) int { return int(binary.BigEndian.Uint32(control[at:])) }
	denominator := binary.BigEndian.Uint16(control[22:])
	if denominator == 0 {
		denominator = defaultDenominator
	}
	return patch{
		area:     image.Rect(0, 0, word(4), word(8)).Add(image.Pt(word(12), word(16))),
		delay:    float64(binary.BigEndian.Uint16(control[20:])) / float64(denominator),
		disposal: disposal(control[24]), blends: control[25] != 0,
	}, true
}

// readAnimation gives the stack the frames of f, whose first picture is model.
func readAnimation(ctx context.Context, stack *picture.Stack, f *storage.File, model *picture.Picture) error {
	const maxTable = 3 * 256
	a := &animation{model: *model}
	var stated int64
	var hasPoster bool
	end := eachChunk(f, int64(len(pngSignature)), func(c chunk) bool {
		switch last := len(a.patches) - 1; {
		case c.is("IHDR") && a.header == nil:
			a.header = c.data(f, 13)
		case (c.is("PLTE") || c.is("tRNS")) && len(a.tables) < 2*maxTable:
			a.tables = appendChunk(a.tables, string(c.kind[:]), c.data(f, maxTable))
		case c.is("acTL"):
			stated = int64(binary.BigEndian.Uint32(append(c.data(f, 4), 0, 0, 0, 0)))
		case c.is("fcTL"):
			p, ok := parsePatch(c.data(f, 26))
			p.start = c.end()
			a.patches = append(a.patches, p)
			return ok && ctx.Err() == nil
		case c.is("IDAT") && last < 0:
			hasPoster = true
		case (c.is("IDAT") || c.is("fdAT")) && last >= 0:
			a.patches[last].end = c.end()
		}
		return true
	})
	if last := len(a.patches) - 1; end == 0 && last >= 0 && (a.patches[last].end == 0 || a.decodeError(f, last) != nil) {
		a.patches = a.patches[:last]
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	held := int64(len(a.patches))
	if err := stack.Count(max(stated, held), held); err != nil {
		return err
	}
	if hasPoster {
		stack.Omit("the picture for programs that cannot animate", "")
	}
	stack.Pages = a
	a.setTimes(stack)
	return nil
}

func (a *animation) decodeError(f *storage.File, index int) error {
	_, err := a.decodePatch(f, a.patches[index])
	return err
}

// setTimes takes the delays for times. That of the last frame ends the animation.
func (a *animation) setTimes(stack *picture.Stack) {
	between := a.patches[:len(a.patches)-1]
	switch {
	case len(between) == 0 || slices.ContainsFunc(between, func(p patch) bool { return p.delay == 0 }):
		return
	case slices.ContainsFunc(between, func(p patch) bool { return p.delay != between[0].delay }):
		stack.Stamps = make([]picture.Stamp, len(a.patches))
		for i, p := range between {
			stack.Stamps[i+1].Seconds = stack.Stamps[i].Seconds + p.delay
		}
	default:
		stack.Rate = storage.Rate(1 / between[0].delay)
	}
	stack.PlaybackRate = true
}

func (a *animation) File(int) int          { return 0 }
func (a *animation) Name(index int) string { return fmt.Sprint("picture ", index+1) }

func (a *animation) Picture(f *storage.File, index int) (*picture.Picture, error) {
	p := a.model
	p.Decode = func(ctx context.Context, dst *frame.Frame) error {
		return a.compose(ctx, f, index, func(c *canvas) { copy(dst.Pix, c.colour.Pix) })
	}
	if p.Transparent != nil {
		p.Transparent = func(ctx context.Context) (found bool, err error) {
			err = a.compose(ctx, f, index, func(c *canvas) { found = slices.Min(c.alpha) < opaque })
			return found, err
		}
	}
	return &p, nil
}

// decodePatch makes a PNG of one patch, for the library to decode.
func (a *animation) decodePatch(f *storage.File, p patch) (image.Image, error) {
	if p.area.Empty() || !p.area.In(image.Rect(0, 0, a.model.Width, a.model.Height)) {
		return nil, storage.Damaged("a part of the animation lies outside its picture")
	}
	header := slices.Clone(a.header)
	binary.BigEndian.PutUint32(header, uint32(p.area.Dx()))
	binary.BigEndian.PutUint32(header[4:], uint32(p.area.Dy()))
	data := append(appendChunk([]byte(pngSignature), "IHDR", header), a.tables...)
	var err error
	eachChunk(f, p.start, func(c chunk) bool {
		if c.end() <= p.end && (c.is("IDAT") || c.is("fdAT")) {
			data, err = appendPixels(data, f, c)
		}
		return err == nil && c.end() < p.end
	})
	if err != nil {
		return nil, err
	}
	data = appendChunk(data, "IEND", nil)
	return pngLibrary.image(tail{storage.Memory("", data), 0}, frame.Layout{Width: p.area.Dx(), Height: p.area.Dy()})
}

// appendPixels appends a chunk of pixels as IDAT, which lacks the sequence number of fdAT.
func appendPixels(to []byte, f *storage.File, c chunk) ([]byte, error) {
	whole, err := f.Bytes(nil, c.offset-4, c.size+8)
	if err != nil {
		return nil, err
	}
	body, skipped := whole[:4+c.size], 4
	if c.is("fdAT") {
		skipped = 8
	}
	if len(body) < skipped || !bytes.Equal(whole[len(body):], binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(body))) {
		return nil, storage.Damaged("a part of the animation fails its checksum")
	}
	return appendChunk(to, "IDAT", body[skipped:]), nil
}

func appendChunk(to []byte, kind string, data []byte) []byte {
	to = append(append(binary.BigEndian.AppendUint32(to, uint32(len(data))), kind...), data...)
	return binary.BigEndian.AppendUint32(to, crc32.ChecksumIEEE(to[len(to)-len(data)-len(kind):]))
}
