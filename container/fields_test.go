package container_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

var asFields = container.Options{Fields: true}

// brightening is a scene that is linear in y, so that a field's missing rows have
// one right value, and that tells the moment in every sample.
func brightening(x, y, moment int) uint16 { return uint16(10 + x + 4*y + 9*moment) }

// woven returns an interlaced recording, whose earlier field begins in a given row.
func woven(l frame.Layout, firstRow int) Recording {
	return Recording{Layout: l, Frames: 4, Rate: 25, Paint: func(index int, f *frame.Frame) {
		for i := range f.Width * f.Height * f.Channels() {
			x, y := i/f.Channels()%f.Width, i/f.Channels()/f.Width
			f.SetSample(x, y, i%f.Channels(), brightening(x, y, 2*index+(y+firstRow)&1))
		}
	}}
}

var wovenGrey = frame.Layout{Width: 32, Height: 16, Bits: 8, Pixel: frame.Grey}

// wantFields checks each field of a woven recording, shown turned by m.
func wantFields(t *testing.T, src frame.Source, r Recording, firstRow int, m turn) {
	t.Helper()
	info := src.Info()
	equal(t, "frames", info.Frames, 2*r.Frames)
	equal(t, "rate", float64(info.Rate), 2*r.Rate)
	wantWarning(t, info, "is interpolated")
	equal(t, "the advice to use --fields", strings.Contains(fmt.Sprint(info.Warnings), "--fields"), false)
	for moment := range info.Frames {
		near(t, "time", seconds(info, moment), float64(moment)/(2*r.Rate), 1e-12)
		want := frame.New(r.Layout)
		top := (firstRow + moment) & 1
		bottom := r.Height - 1 - (r.Height-1-top)&1
		for i := range r.Width * r.Height * r.Channels() {
			x, y := i/r.Channels()%r.Width, i/r.Channels()/r.Width
			want.SetSample(x, y, i%r.Channels(), brightening(x, max(top, min(y, bottom)), moment))
		}
		if r.Pixel == frame.Grey {
			want = m.apply(want)
		}
		if !bytes.Equal(read(t, src, moment).Pix, want.Pix) {
			t.Fatalf("field %d is not its moment; warnings %q", moment, info.Warnings)
		}
	}
}

var unturned = turn{1, 0, 0, 1}

func TestInterlacedVideoWarnsAndOpensAsFields(t *testing.T) {
	fixture.SkipUnderRace(t)
	const lossless = " -c:v libx264 -qp 0"
	for name, c := range map[string]struct {
		firstRow int
		options  string
		turn
	}{
		"container.mkv": {0, "-vf setfield=tff -field_order tt -c:v ffv1", unturned},
		"container.mov": {1, "-vf setfield=bff -field_order bb -c:v png", unturned},
		"frames.ts":     {1, "-vf setfield=bff -flags +ildct -x264-params bff=1" + lossless, unturned},
		"on end.mp4":    {0, "-vf setfield=tff -flags +ildct -x264-params tff=1" + lossless, turn{0, 1, -1, 0}},
		"inverted.mp4":  {0, "-vf setfield=tff -flags +ildct -x264-params tff=1" + lossless, turn{-1, 0, 0, -1}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := woven(wovenGrey, c.firstRow)
			path := encode(t, r, name, strings.Fields(c.options)...)
			if c.turn != unturned {
				write(t, path, withMatrix(contents(t, path), c.a<<16, c.b<<16, c.c<<16, c.d<<16))
			}
			wantWarning(t, open(t, path).Info(), "interlaced")
			src := openWith(t, path, asFields)
			wantWarning(t, src.Info(), "as the file states")
			wantFields(t, src, r, c.firstRow, c.turn)
			_, serial := src.(frame.SerialSource)
			equal(t, "serial", serial, true)
		})
	}
}

func TestFieldsKeepTheirOwnColours(t *testing.T) {
	t.Parallel()
	// The rows of the colour planes belong to the two fields in turn.
	const stripes = "format=yuv420p,geq=lum=128:cb=128:cr='if(mod(Y,2),64,192)':i=n,setfield=tff"
	src := openWith(t, encode(t, clip(1), "shot.mkv", "-c:v", "ffv1", "-field_order", "tt", "-vf", stripes), asFields)
	for index, want := range []float64{232, 28} {
		f := read(t, src, index)
		for y := range f.Height {
			near(t, fmt.Sprint("red in row ", y), float64(f.Sample(9, y, 0)), want, 3)
		}
	}
}

// withProperties adds a vprp chunk to an AVI's stream, given the first line of each field.
func withProperties(avi []byte, aspectWidth, aspectHeight int, firstLines ...int) []byte {
	chunk := append([]byte("vprp"), make([]byte, 4+36+32*len(firstLines))...)
	set := func(data []byte, at, v int) { binary.LittleEndian.PutUint32(data[at:], uint32(v)) }
	set(chunk, 4, len(chunk)-8)
	set(chunk, 8+20, aspectWidth<<16|aspectHeight)
	set(chunk, 8+32, len(firstLines))
	for i, line := range firstLines {
		set(chunk, 8+36+32*i+28, line)
	}
	return slices.Insert(avi, bytes.Index(avi, []byte("movi"))-8, chunk...)
}

func TestAVIStatesItsPixelShapeAndFields(t *testing.T) {
	for name, c := range map[string]struct {
		width, height int
		firstLines    []int
		firstRow      int
		aspect        float64
		grounds       string
	}{
		"square":       {2, 1, []int{0}, 0, 0, ""},
		"wide":         {3, 1, []int{0}, 0, 1.5, ""},
		"top first":    {0, 0, []int{0, 1}, 0, 0, "as the file states"},
		"bottom first": {1, 1, []int{1, 0}, 1, 0.5, "as the file states"},
		"signal lines": {2, 1, []int{23, 336}, 1, 0, "judging by the motion"},
	} {
		t.Run(name, func(t *testing.T) {
			r := woven(wovenGrey, c.firstRow)
			path := write(t, temp(t, "shot.avi"), withProperties(Bytes(AVI{Recording: r}), c.width, c.height, c.firstLines...))
			info := open(t, path).Info()
			equal(t, "pixel aspect", info.PixelAspect, c.aspect)
			equal(t, "warnings", len(info.Warnings), len(c.firstLines)-1)
			if c.grounds != "" {
				src := openWith(t, path, asFields)
				wantWarning(t, src.Info(), c.grounds)
				wantFields(t, src, r, c.firstRow, unturned)
			}
		})
	}
}

func TestFieldsOfAnySourceComeInTheOrderOfTheMotion(t *testing.T) {
	for _, l := range []frame.Layout{wovenGrey, {Width: 5, Height: 7, Bits: 16, Pixel: frame.Grey}, {Width: 6, Height: 4, Bits: 8, Pixel: frame.RGB}} {
		for firstRow := range 2 {
			r := woven(l, firstRow)
			src := openWith(t, save(t, AVI{Recording: r, Coding: map[int]string{16: "Y16 "}[l.Bits]}), asFields)
			wantFields(t, src, r, firstRow, unturned)
			_, hasBlocks := src.(frame.BlockSource)
			_, isLocated := src.(packing.Locator)
			equal(t, "offered as stored blocks", hasBlocks || isLocated, false)
		}
	}
}

func TestFieldsKeepGapsAndFaults(t *testing.T) {
	data := Bytes(AVI{Recording: woven(wovenGrey, 0), Dropped: []int{1}, Unindexed: true})
	src := openWith(t, write(t, temp(t, "shot.avi"), data[:len(data)-1]), asFields)
	for i, number := range []frame.Number{0, 1, 4, 5} {
		equal(t, "number", src.Info().Number(i), number)
		near(t, "time", seconds(src.Info(), i), float64(number)/50, 1e-12)
	}
	faults, err := src.(interface {
		Audit(context.Context) ([]string, error)
	}).Audit(t.Context())
	must(t, err)
	equal(t, "faults", len(faults), 1)
}

func TestFieldsAreRefusedWhereThereAreNone(t *testing.T) {
	for want, file := range map[string]File{
		"Bayer":    SER{Recording: scene(8, frame.BayerRGGB)},
		"one line": AVI{Recording: sized(scene(8, frame.Grey), 8, 1, 2)},
	} {
		_, err := container.OpenWith(t.Context(), save(t, file), asFields)
		wantError(t, err, frame.ErrUnsupported, "shot.dat", want, "leave out --fields")
	}
}
