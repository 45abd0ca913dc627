package jlx2

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

const (
	// version is the latest. All earlier ones are read.
	version = 3
	// usualVersion is written unless the packing has a scheme, so that earlier releases read it.
	usualVersion = 2

	maxFields = 1 << 16
)

// A Description is all that is known of a recording before its first frame.
type Description struct {
	frame.Layout
	Codec    codec.Name
	Segments int

	Timed, Stamped, Triggered bool
	Rate, HeaderRate          frame.Rate
	RedGain, BlueGain         float64
	Cadence                   Cadence
	Metadata                  []frame.Field

	// These are as in [frame.Info].
	PixelAspect  float64
	Black, White uint16
	Bursts       frame.Bursts
	PlaybackRate bool
	Omitted      []string
	Inexact      string

	// Table is nil, or turns the non-linear codes that the blocks hold into samples.
	Table *Table

	// Originals are the files that the script rebuilds; none if there is no script.
	Originals []Original
	// Companions counts those at the end of the list that only lay beside the recording.
	Companions int
	// Packing is how those files store a frame, unless the script says otherwise.
	Packing packing.Packing

	Redundancy Redundancy
}

// Describe returns the description of some frames of a recording.
func Describe(info *frame.Info, r frame.Range) Description {
	step := max(r.Step, 1)
	d := Description{
		Layout: info.Layout, Stamped: info.Stamped, Triggered: info.Triggered,
		Rate: info.Rate / frame.Rate(step), HeaderRate: info.HeaderRate,
		RedGain: info.RedGain, BlueGain: info.BlueGain, Metadata: info.Metadata,
		Cadence: Cadence{First: StampOf(info.Timeline, r.First), Step: 1},

		PixelAspect: info.PixelAspect, Black: info.Black, White: info.White, Bursts: info.Bursts,
		PlaybackRate: info.PlaybackRate, Omitted: info.Omitted, Inexact: info.Inexact,
	}
	_, d.Timed = info.Time(r.First)
	if d.Timed && d.Rate > 0 {
		d.Cadence.Interval = frame.Seconds(1 / float64(d.Rate))
	}
	if r.Len() > 1 {
		d.Cadence.Step = info.Number(r.At(1)) - d.Cadence.First.Number
	}
	return d
}

// info is the inverse of Describe, for all that does not depend on the frames.
func (d *Description) info() frame.Info {
	return frame.Info{
		Layout: d.Layout, Format: "jlx2", Codec: string(d.Codec),
		Rate: d.Rate, HeaderRate: d.HeaderRate, Stamped: d.Stamped, Triggered: d.Triggered,
		RedGain: d.RedGain, BlueGain: d.BlueGain, Metadata: slices.Clone(d.Metadata),

		PixelAspect: d.PixelAspect, Black: d.Black, White: d.White, Bursts: d.Bursts,
		PlaybackRate: d.PlaybackRate, Omitted: slices.Clone(d.Omitted), Inexact: d.Inexact,
	}
}

// Cautions returns the warnings that an archive inherits from its original.
func (d *Description) Cautions() (warnings []string) {
	if d.Inexact != "" {
		warnings = append(warnings, "the samples are not the original's own values: "+d.Inexact)
	}
	if len(d.Omitted) > 0 {
		warnings = append(warnings, "the frames leave out part of the original: "+strings.Join(d.Omitted, ", "))
	}
	return warnings
}

// Stored returns the layout of the samples in the blocks.
func (d *Description) Stored() frame.Layout {
	l := d.Layout
	if d.Table != nil {
		l.Bits = d.Table.CodeBits
	}
	return l
}

// NewCodec returns the codec of the blocks.
func (d *Description) NewCodec() (*codec.Codec, error) {
	return codec.New(d.Codec, d.Stored(), d.Segments)
}

func (d *Description) timeFlags() []*bool { return []*bool{&d.Timed, &d.Stamped, &d.Triggered} }

func (d *Description) version() int {
	if d.Packing.Scheme != packing.BitStream {
		return version
	}
	return usualVersion
}

func (d *Description) bytes() []byte {
	var b builder
	b.count(d.version(), d.Width, d.Height, d.Bits)
	b.text(string(d.Pixel))
	b.text(string(d.Codec))
	b.count(d.Segments)
	b.flags(d.timeFlags()...)
	for _, v := range []float64{float64(d.Rate), float64(d.HeaderRate), d.RedGain, d.BlueGain} {
		b.quantity(v)
	}
	c := d.Cadence
	b.signed(int64(c.First.Number), int64(c.Step), int64(c.First.Time), int64(c.Interval), int64(c.First.Exposure))
	b.count(len(d.Metadata))
	for _, field := range d.Metadata {
		b.text(field.Name)
		b.text(field.Value)
	}
	d.Table.appendTo(&b)
	appendOriginals(&b, d.Originals)
	appendPacking(&b, d.Packing)
	d.appendFacts(&b)
	return b
}

func parseDescription(body []byte) (*Description, error) {
	const large = math.MaxInt32
	c, d := &cursor{data: body}, new(Description)
	v := c.unsigned()
	if v == 0 || v > version {
		return nil, fmt.Errorf("version %d of JLX2 is %w: open the file with a newer jlx", v, frame.ErrUnsupported)
	}
	d.Layout = frame.Layout{Width: c.count(large), Height: c.count(large), Bits: c.count(large), Pixel: frame.Pixel(c.text())}
	d.Codec, d.Segments = codec.Name(c.text()), c.count(large)
	c.flags(d.timeFlags()...)
	d.Rate, d.HeaderRate = frame.Rate(c.quantity()), frame.Rate(c.quantity())
	d.RedGain, d.BlueGain = c.quantity(), c.quantity()
	d.Cadence.First.Number, d.Cadence.Step = frame.Number(c.signed()), frame.Number(c.signed())
	d.Cadence.First.Time, d.Cadence.Interval = frame.Time(c.signed()), frame.Time(c.signed())
	d.Cadence.First.Exposure = frame.Time(c.signed())
	for range c.count(maxFields) {
		d.Metadata = append(d.Metadata, frame.Field{Name: c.text(), Value: c.text()})
	}
	d.Table = parseTable(c)
	if v == 1 {
		d.Originals, d.Packing = parseList(c, maxOriginalsV1), parsePacking(c)
	} else {
		d.Originals, d.Packing = parseOriginals(c), parsePacking(c)
		if err := d.parseFacts(c); err != nil {
			return nil, err
		}
	}
	if c.failed || len(body) > MaxDescription || d.Table != nil && d.Bits <= 8 {
		return nil, blockfile.Damaged("the description of the recording is malformed, or exceeds %d fields or %d MiB", maxFields, MaxDescription>>20)
	}
	if d.packs() {
		if err := d.Packing.Validate(d.Layout); err != nil {
			return nil, err
		}
	}
	return d, d.Layout.Validate()
}

// packs reports whether there is a usual packing.
func (d *Description) packs() bool { return d.Packing.Depth != 0 }
