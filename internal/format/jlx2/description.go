package jlx2

import (
	"fmt"
	"math"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

const (
	version = 1

	maxFields    = 1 << 16
	maxOriginals = 16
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

	// Table is nil, or turns the non-linear codes that the blocks hold into samples.
	Table *Table

	// Originals are the files that the script rebuilds; none if there is no script.
	Originals []Original
	// Packing is how those files store a frame.
	Packing packing.Packing
}

// An Original is a file that a recording was converted from.
type Original struct {
	// Name is untrusted text, meant to be the last part of a path.
	Name string
	Size int64
}

// Describe returns the description of some frames of a recording.
func Describe(info *frame.Info, r frame.Range) Description {
	step := max(r.Step, 1)
	d := Description{
		Layout: info.Layout, Stamped: info.Stamped, Triggered: info.Triggered,
		Rate: info.Rate / frame.Rate(step), HeaderRate: info.HeaderRate,
		RedGain: info.RedGain, BlueGain: info.BlueGain, Metadata: info.Metadata,
		Cadence: Cadence{First: StampOf(info.Timeline, r.First), Step: 1},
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

// Stored returns the layout of the samples in the blocks.
func (d *Description) Stored() frame.Layout {
	l := d.Layout
	if d.Table != nil {
		l.Bits = codeBits
	}
	return l
}

// NewCodec returns the codec of the blocks.
func (d *Description) NewCodec() (*codec.Codec, error) {
	return codec.New(d.Codec, d.Stored(), d.Segments)
}

func (d *Description) timeFlags() []*bool { return []*bool{&d.Timed, &d.Stamped, &d.Triggered} }

func (d *Description) packingFlags() []*bool {
	p := &d.Packing
	return []*bool{&p.BigEndian, &p.BGR, &p.Filler, &p.FlipV, &p.FlipH, &p.Transpose}
}

func (d *Description) bytes() []byte {
	var b builder
	b.count(version, d.Width, d.Height, d.Bits)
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
	b.count(len(d.Originals))
	for _, original := range d.Originals {
		b.text(original.Name)
		b.count(int(original.Size))
	}
	b.count(d.Packing.Depth, d.Packing.Shift, d.Packing.Stride)
	b.flags(d.packingFlags()...)
	return b
}

func parseDescription(body []byte) (*Description, error) {
	const large = math.MaxInt32
	c, d := &cursor{data: body}, new(Description)
	if v := c.unsigned(); v != version {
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
	for range c.count(maxOriginals) {
		d.Originals = append(d.Originals, Original{Name: c.text(), Size: int64(c.count(math.MaxInt))})
	}
	d.Packing = packing.Packing{Depth: c.count(large), Shift: c.count(large), Stride: c.count(large)}
	c.flags(d.packingFlags()...)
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

// packs reports whether the script may refer to frames.
func (d *Description) packs() bool { return d.Packing.Depth != 0 }
