package reference

import "slices"

// codecs decode a block to its stored samples. The key is nil if the key distance is 0.
var codecs = map[string]func(block []byte, l Layout, key []uint16) []uint16{
	"fast":  decodeFast,
	"lx2":   decodeLX2,
	"small": decodeSmall,
}

// deviations are those of number, time and exposure.
type deviations [3]int64

// Frame is an F record. Time and Exposure are in picoseconds.
type Frame struct {
	Index, KeyDistance     int
	Number, Time, Exposure int64

	deviations deviations
	block      []byte
	intact     bool
}

// readFrame follows "Frame".
func (d *Description) readFrame(r record) Frame {
	f := Frame{block: r.body.rest, intact: r.intact}
	f.Index = r.fields.uintTo(maxFrames - 1)
	f.KeyDistance = r.fields.uintTo(f.Index)
	f.deviations = deviations{r.fields.int(), r.fields.int(), r.fields.int()}

	c, i := d.cadence, int64(f.Index)
	f.Number = c.firstNumber + i*c.step + f.deviations[0]
	f.Time = c.firstTime + i*c.interval + f.deviations[1]
	f.Exposure = c.exposure + f.deviations[2]
	return f
}

// Picture decodes the frame with the given index: rows from the top, with R, G and B interleaved.
func (rec *Recording) Picture(index int) (samples []uint16, err error) {
	defer catch(&err)
	samples = rec.storedSamples(rec.frame(index))
	if rec.table != nil {
		for i, code := range samples {
			samples[i] = rec.table[min(int(code), len(rec.table)-1)]
		}
	}
	return samples, nil
}

func (rec *Recording) frame(index int) Frame {
	i, found := slices.BinarySearchFunc(rec.Frames, index, func(f Frame, index int) int { return f.Index - index })
	require(found, "the frame is not lost")
	require(rec.Frames[i].intact, "the frame's body checksum is right")
	return rec.Frames[i]
}

func (rec *Recording) storedSamples(f Frame) []uint16 {
	var key []uint16
	if f.KeyDistance != 0 {
		keyFrame := rec.frame(f.Index - f.KeyDistance)
		require(keyFrame.KeyDistance == 0, "a key frame is coded alone")
		key = rec.storedSamples(keyFrame)
	}
	layout := rec.Layout
	if rec.table != nil {
		layout.Bits = rec.codeBits
	}
	return codecs[rec.Codec](f.block, layout, key)
}
