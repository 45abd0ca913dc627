package reference

import "slices"

// The limits of "Description".
const (
	maxDescription = 16 << 20
	maxSide        = 65535
	maxMetadata    = 65536
	maxOriginalsV1 = 16
	maxOriginals   = 1 << 20
	maxList        = 64 << 20
	maxFacts       = 1024
	maxFrameBytes  = 512 << 20
	maxFrames      = 1 << 30
	tableSize      = 1024
)

// Pixel is a kind of pixel, by the name that the file gives it.
type Pixel string

const (
	grey Pixel = "grey"
	rgb  Pixel = "rgb"
	rggb Pixel = "bayer-rggb"
	grbg Pixel = "bayer-grbg"
	gbrg Pixel = "bayer-gbrg"
	bggr Pixel = "bayer-bggr"
)

// Layout is what a codec is told.
type Layout struct {
	Width, Height, Bits int
	Pixel               Pixel
	Segments            int
}

func (l Layout) channels() int {
	if l.Pixel == rgb {
		return 3
	}
	return 1
}

func (l Layout) bayer() bool { return l.Pixel != grey && l.Pixel != rgb }

// green tells whether the sample at (x, y) of a Bayer mosaic is a green one.
func (l Layout) green(x, y int) bool { return ((x+y)&1 == 1) == (l.Pixel == rggb || l.Pixel == bggr) }

func (l Layout) samples() int { return l.Width * l.Height * l.channels() }

// sampleBits is the size of a sample in memory: 8 or 16.
func (l Layout) sampleBits() int { return 8 * ceilDiv(l.Bits, 8) }

// Description is the body of a D record.
type Description struct {
	Layout
	Codec                           string
	TimesKnown, Measured, Triggered bool
	Rate, HeaderRate                float64
	RedGain, BlueGain               float64
	Metadata                        []Item
	Originals                       []Original
	Facts

	cadence  cadence
	table    []uint16
	codeBits int
	packing  packing
}

// Item is one item of metadata.
type Item struct{ Name, Value string }

// Original is a file that the script restores.
type Original struct {
	Name string
	Size uint64
}

type cadence struct{ firstNumber, step, firstTime, interval, exposure int64 }

// readDescription follows "Description".
func readDescription(r byteReader) Description {
	require(len(r.rest) <= maxDescription, "the description is within its limit")
	version := r.uint()
	require(version >= 1 && version <= 3, "the version is 1 to 3")
	var d Description
	d.Width, d.Height, d.Bits = r.uintTo(maxSide), r.uintTo(maxSide), r.uintTo(16)
	d.Pixel, d.Codec, d.Segments = Pixel(r.text()), r.text(), r.uintTo(255)
	require(min(d.Width, d.Height, d.Bits) >= 1, "width, height and bits are at least 1")
	require(slices.Contains([]Pixel{grey, rgb, rggb, grbg, gbrg, bggr}, d.Pixel), "the kind of pixel is known")
	require(d.samples()*d.sampleBits()/8 <= maxFrameBytes, "a frame is within its limit")
	require(codecs[d.Codec] != nil, "the codec is known")

	flags := r.uintTo(1 | 2 | 4)
	d.TimesKnown, d.Measured, d.Triggered = flags&1 != 0, flags&2 != 0, flags&4 != 0
	d.Rate, d.HeaderRate, d.RedGain, d.BlueGain = r.f64(), r.f64(), r.f64(), r.f64()
	d.cadence = cadence{r.int(), r.int(), r.int(), r.int(), r.int()}
	for range r.uintTo(maxMetadata) {
		d.Metadata = append(d.Metadata, Item{r.text(), r.text()})
	}
	d.table, d.codeBits = readTable(&r), 10
	require(d.table == nil || len(d.table) == tableSize, "the table in the field has 1,024 entries")
	require(d.table == nil || d.Bits > 8, "with a table, bits is above 8")
	if version == 1 {
		d.Originals, d.packing = readOriginals(&r, maxOriginalsV1), readPacking(&r, d.Layout)
		return d
	}
	if list := r.text(); list != "" {
		d.Originals = readOriginals(&byteReader{decompress([]byte(list), maxList)}, maxOriginals)
	}
	d.packing, d.Facts = readPacking(&r, d.Layout), readFacts(&r, &d)
	return d
}

func readOriginals(r *byteReader, limit int) (originals []Original) {
	for range r.uintTo(limit) {
		originals = append(originals, Original{r.text(), r.uint()})
	}
	return originals
}

func readTable(r *byteReader) []uint16 {
	size := r.uintTo(65536)
	var table []uint16
	var entry int64
	for range size {
		entry += r.int()
		table = append(table, uint16(entry))
	}
	return table
}
