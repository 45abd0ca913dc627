package camerafile

import (
	"cmp"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Cine is a Phantom file. A mosaic is GBRG or RGGB.
type Cine struct {
	Recording
	// Packed is 0, 10 or 12. With 10 the Layout has 10 bits: Paint paints codes.
	Packed int
	First  frame.Number
	// Exposure is the header's and each frame's.
	Exposure     frame.Time
	FlipH, FlipV bool
	// Rotate is in degrees anticlockwise.
	Rotate int
	// Decimation is the number of frames taken for each one saved.
	Decimation        float32
	RedGain, BlueGain float32
	// RowPadding is the number of bytes after each row.
	RowPadding int
	// SetupLength is that of the newest cameras if it is 0.
	SetupLength int
	// Unstamped leaves out the blocks of stamps and exposures.
	Unstamped bool
}

// CineSetup is the offset of a Cine's SETUP.
const CineSetup = 84

func (c Cine) write(w *writer) {
	p := packing.Packing{Depth: cmp.Or(c.Packed, 8*c.SampleBytes()), FlipV: c.Packed == 0, BGR: c.Pixel == frame.RGB}
	if c.RowPadding > 0 {
		p.Stride = p.RowSize(c.Layout) + c.RowPadding
	}
	size, setup := p.Size(c.Layout), c.setup()
	table := CineSetup + len(setup) + flag(!c.Unstamped)*(16+12*c.Frames)
	w.bytes([]byte("CI\x2c\x00"))
	w.bytes(fields{
		0: 2*flag(c.Pixel.IsBayer()) | 1<<16, 4: int(c.First), 8: c.Frames, 12: int(c.First), 16: c.Frames,
		20: 44, 24: CineSetup, 28: table, 36: Epoch,
	}.record(40))
	w.bytes(fields{
		0: 40, 4: c.Width, 8: c.Height, 12: 1 | 8*c.SampleBytes()*c.Channels()<<16,
		16: map[int]int{10: 256, 12: 1024}[c.Packed], 20: size, 36: 1 << c.Bits,
	}.record(40))
	w.bytes(setup)
	if !c.Unstamped {
		c.writeBlocks(w)
	}
	for i := range c.Frames {
		w.int(8, int64(table+8*c.Frames+i*(8+size)))
	}
	for i := range c.Frames {
		w.int(8, 8|int64(size)<<32)
		w.picture(c.Recording, p, i)
	}
}

func (c Cine) setup() []byte {
	length := cmp.Or(c.SetupLength, 10412)
	float := func(v float32) int { return int(math.Float32bits(v)) }
	return fields{
		0: min(int(c.Rate), 65535), 140: 'S' | 'T'<<8 | length<<16, 743: 4242, 756: flag(c.FlipH), 760: flag(c.FlipV),
		768: int(c.Rate), 772: int(c.Exposure / frame.Microsecond), 808: map[frame.Pixel]int{frame.BayerGBRG: 3, frame.BayerRGGB: 4}[c.Pixel],
		852: float(c.RedGain), 856: float(c.BlueGain), 884: c.Rotate, 896: c.Bits,
		1568: int(c.Exposure / frame.Nanosecond), 10388: float(c.Decimation),
	}.record(length)
}

func (c Cine) writeBlocks(w *writer) {
	w.bytes(fields{0: 8 + 8*c.Frames, 4: 1002 | 1<<16}.record(8))
	for i := range c.Frames {
		w.int(8, c.ticks(i, 1<<32))
	}
	w.bytes(fields{0: 8 + 4*c.Frames, 4: 1003}.record(8))
	for range c.Frames {
		w.int(4, int64(math.Round(c.Exposure.Seconds()*(1<<32))))
	}
}
