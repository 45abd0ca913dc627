package camerafile

import (
	"bytes"
	"compress/zlib"

	"example.org/jlx/frame"
)

// IM7 is LaVision's file of one moment of a recording. Its second and further
// pictures are those of the frames that follow.
type IM7 struct {
	Recording
	Index int
	// Pictures is the number in the file; 0 means 1.
	Pictures int
	// PackType is 0 for plain, 1 for differences, 2 for zlib and 3 for 12 bits.
	PackType int
	Float    bool
	// Masked puts a mask before the attributes, and a table of offsets after them.
	Masked bool
}

func (m IM7) write(w *writer) {
	pictures, buffer := max(m.Pictures, 1), -4+flag(m.Float)+2*flag(m.Bits <= 8)
	w.bytes(fields{0: m.PackType << 16, 4: buffer & 0xffff, 8: m.Width, 12: m.Height, 16: 1, 20: pictures, 28: flag(m.Masked)}.record(256))
	plain := new(writer)
	for i := range pictures {
		if m.Float {
			plain.floats(m.Recording, m.Index+i)
		} else {
			plain.bytes(m.Picture(m.Index + i).Pix)
		}
	}
	switch all := (&frame.Frame{Pix: plain.held}); m.PackType {
	case 1:
		w.bytes([]byte{2, 1, 7, 7})
		w.differences(all.Pix16())
	case 2:
		var coded bytes.Buffer
		z := zlib.NewWriter(&coded)
		z.Write(all.Pix)
		z.Close()
		w.int(4, int64(coded.Len()))
		w.bytes(coded.Bytes())
	case 3:
		w.twelveBits(all.Pix16(), m.Width)
	default:
		w.bytes(all.Pix)
	}
	mask := w.at
	w.bytes(bytes.Repeat([]byte{1}, m.Width*m.Height*pictures*flag(m.Masked)))
	offsets := fields{0: int(w.at), 16: int(mask)}
	record := func(kind int64, format string, args ...any) {
		data := new(writer)
		data.text(format, args...)
		w.int(4, kind)
		w.int(4, data.at)
		w.bytes(data.held)
	}
	record(1, "0.25 0\x00[mm]\x00\x00")
	record(2, "0.25 0\x00[mm]\x00\x00")
	for i := range pictures {
		record(6, "AcqTimeSeries%d=%d \xb5s", i, m.ticks(m.Index, 1e6)-Epoch*1e6)
		record(6, "CCDExposureTime%d=%d \xb5s", i, 10*(i+1))
	}
	w.int(8, 0)
	w.bytes(offsets.record(256 * flag(m.Masked)))
}

// differences uses each of the four ways to code a sample.
func (w *writer) differences(samples []uint16) {
	var last uint16
	for len(samples) > 0 {
		step := func(i int) int {
			if i == 0 {
				return int(int16(samples[0] - last))
			}
			return int(int16(samples[i] - samples[i-1]))
		}
		small := 0
		for small < len(samples) && step(small) >= -7 && step(small) <= 7 {
			small++
		}
		used := 1
		switch {
		case small >= 3:
			// An odd number leaves a low half for the end.
			used = small - 1 + small%2
			w.int(1, 0x81)
			for i := 0; i < used-1; i += 2 {
				w.int(1, int64(step(i)<<4|step(i+1)&15))
			}
			w.int(1, int64(step(used-1)<<4|8))
		case step(0) >= -126 && step(0) <= 126:
			w.int(1, int64(step(0)))
		case samples[0]%2 == 0:
			w.int(1, 0x80)
			w.int(2, int64(samples[0]))
		default:
			used = min(3, len(samples))
			w.bytes([]byte{0x7f, byte(used)})
			for _, sample := range samples[:used] {
				w.int(2, int64(sample))
			}
		}
		last, samples = samples[used-1], samples[used:]
	}
}

// twelveBits packs four samples in three words, and leaves the rest of a row as it is.
func (w *writer) twelveBits(samples []uint16, width int) {
	for x := 0; len(samples) > 0; x %= width {
		if width-x < 4 {
			w.int(2, int64(samples[0]))
			samples, x = samples[1:], x+1
			continue
		}
		w.int(6, int64(samples[0])|int64(samples[1])<<12|int64(samples[2])<<24|int64(samples[3])<<36)
		samples, x = samples[4:], x+4
	}
}
