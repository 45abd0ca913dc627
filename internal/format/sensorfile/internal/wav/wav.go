// Package wav reads uncompressed WAV files: RIFF, RIFX, RF64 and BW64. Whole numbers
// become parts of full scale, from −1 to 1.
package wav

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
)

// Is reports whether a file begins as one.
func Is(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" && slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4]))
}

// The codes of a format chunk.
const pcm, float, extensible = 1, 3, 0xFFFE

type format struct {
	sample   draft.Type
	channels int
	rate     uint32
}

var errNoData = fmt.Errorf("it is %w: it ends before its samples begin", frame.ErrDamaged)

// Read reads a file of a size, for which Is holds.
func Read(in *bufio.Reader, size int64, d *draft.Draft) error {
	d.Format = "WAV"
	var order binary.ByteOrder = binary.LittleEndian
	if head, _ := in.Peek(4); string(head) == "RIFX" {
		order = binary.BigEndian
	}
	var f format
	var longSize int64
	for skip, left := int64(12), size; ; {
		left -= skip + 8
		if left < 0 {
			return errNoData
		}
		var head [8]byte
		if _, err := in.Discard(int(skip)); err != nil {
			return err
		}
		if _, err := io.ReadFull(in, head[:]); err != nil {
			return err
		}
		length := int64(order.Uint32(head[4:]))
		body, _ := in.Peek(int(min(length, 40)))
		switch id := string(head[:4]); {
		case id == "ds64" && len(body) >= 16:
			longSize = int64(order.Uint64(body[8:]) & math.MaxInt64)
		case id == "fmt ":
			var err error
			if f, err = parseFormat(body, order); err != nil {
				return err
			}
		case id == "data" && f.channels == 0:
			return fmt.Errorf("it is %w: no format comes before its samples", frame.ErrDamaged)
		case id == "data":
			if length == math.MaxUint32 {
				length = longSize
			}
			return f.readSamples(in, length, left, order == binary.BigEndian, d)
		}
		skip = length + length&1
	}
}

func parseFormat(b []byte, order binary.ByteOrder) (format, error) {
	if len(b) < 16 {
		return format{}, errNoData
	}
	code, rowSize, bits := order.Uint16(b), int(order.Uint16(b[12:])), int(order.Uint16(b[14:]))
	if code == extensible && len(b) >= 28 {
		code = uint16(order.Uint32(b[24:]))
	}
	f := format{channels: int(order.Uint16(b[2:])), rate: order.Uint32(b[4:])}
	if code != pcm && code != float {
		return f, fmt.Errorf("its compression, of code %#x, is %w: save it as PCM or floating-point WAV", code, frame.ErrUnsupported)
	}
	if f.channels > sensor.MaxChannels {
		return f, draft.ErrTooWide
	}
	size := rowSize / max(1, f.channels)
	if f.channels == 0 || size*f.channels != rowSize || size < 1 || size > 8 || bits > 8*size || code == float && size != 4 && size != 8 {
		return f, fmt.Errorf("it is %w: %d channels of %d bits do not make rows of %d bytes", frame.ErrDamaged, f.channels, bits, rowSize)
	}
	f.sample = draft.Type{Kind: draft.Signed, Size: size}
	if code == float {
		f.sample.Kind = draft.Float
	} else if size == 1 {
		f.sample.Kind = draft.Unsigned
	}
	return f, nil
}

// readSamples is given the length that the file states, and what is left of the file.
func (f format) readSamples(in *bufio.Reader, length, left int64, bigEndian bool, d *draft.Draft) error {
	block := draft.Block{Width: f.sample.Size * f.channels, BigEndian: bigEndian}
	width := int64(block.Width)
	if length == 0 {
		length = left
		d.Warn("it states no length, as when recording was broken off, and is read to its end")
	} else if length > left {
		d.Warn("it is cut short: %d of its %d samples are there", left/width, length/width)
	}
	block.Rows = min(length, left) / width
	channels := make([][]float64, f.channels)
	for i := range channels {
		block.Fields = append(block.Fields, draft.Field{Type: f.sample, Offset: i * f.sample.Size, Into: &channels[i]})
	}
	if err := d.ReadBlock(in, block); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	middle, part := 0.0, math.Ldexp(1, 1-8*f.sample.Size)
	if f.sample.Kind == draft.Unsigned {
		middle = 128
	}
	for n, values := range channels {
		if f.sample.Kind != draft.Float {
			for i, v := range values {
				values[i] = (v - middle) * part
			}
		}
		d.Add(sensor.Channel{Name: fmt.Sprint("Channel ", n+1), Times: sensor.Times{Interval: 1 / float64(f.rate)}, Values: values})
	}
	return nil
}
