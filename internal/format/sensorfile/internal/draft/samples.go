package draft

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"example.org/jlx/internal/base/sensor"
)

// A Kind says what a stored number is.
type Kind int

// The kinds. A Timestamp is LabVIEW's: 64 bits of seconds, and 64 of their fraction.
const (
	Unsigned Kind = iota
	Signed
	Float
	Timestamp
)

// A Type is a kind of number, and its size in bytes.
type Type struct {
	Kind Kind
	Size int
}

// Decode reads one value. A timestamp is counted from the whole seconds in epoch, which
// the first one sets; from 1904, a float64 would tell only half microseconds.
func (t Type) Decode(b []byte, bigEndian bool, epoch *int64) float64 {
	if t.Kind == Timestamp {
		fraction, seconds := binary.LittleEndian.Uint64(b), int64(binary.LittleEndian.Uint64(b[8:]))
		if bigEndian {
			seconds, fraction = int64(binary.BigEndian.Uint64(b)), binary.BigEndian.Uint64(b[8:])
		}
		if *epoch == 0 {
			*epoch = seconds
		}
		return float64(seconds-*epoch) + float64(fraction)/(1<<64)
	}
	var bits uint64
	for i, c := range b[:t.Size] {
		if bigEndian {
			bits = bits<<8 | uint64(c)
		} else {
			bits |= uint64(c) << (8 * i)
		}
	}
	switch spare := 64 - 8*t.Size; {
	case t.Kind == Unsigned:
		return float64(bits)
	case t.Kind == Signed:
		return float64(int64(bits<<spare) >> spare)
	case t.Size == 4:
		return sensor.Finite(float64(math.Float32frombits(uint32(bits))))
	}
	return sensor.Finite(math.Float64frombits(bits))
}

// A Field is where a channel's value is in each row of binary data.
type Field struct {
	Type
	Offset int
	Into   *[]float64
	// Mask, unless zero, picks the bit of a byte that is the value. Epoch is for a timestamp.
	Mask  byte
	Epoch *int64
}

// A Block is rows of one width in bytes.
type Block struct {
	Rows      int64
	Width     int
	BigEndian bool
	Fields    []Field
}

// MaxWidth is the widest row of a block.
const MaxWidth = 64 << 10

// ReadBlock adds a block's values to its fields. It returns io.EOF if the file or the
// limit of values ends before the block.
func (d *Draft) ReadBlock(in *bufio.Reader, b Block) error {
	for left := b.Rows; left > 0; {
		rows := int(min(left, int64(max(1, in.Size()/b.Width))))
		data, err := in.Peek(rows * b.Width)
		if err != nil && err != io.EOF && err != bufio.ErrBufferFull {
			return err
		}
		got := d.Take(len(data)/b.Width, len(b.Fields))
		for _, f := range b.Fields {
			n := len(*f.Into)
			if n+got > cap(*f.Into) {
				*f.Into = slices.Grow(*f.Into, max(n, got+int(min(left-int64(got), int64(d.room/len(b.Fields))))))
			}
			*f.Into = (*f.Into)[:n+got]
			f.decode((*f.Into)[n:], data, b)
		}
		if got < rows {
			return io.EOF
		}
		_, _ = in.Discard(len(data)) // they are in the buffer
		left -= int64(rows)
	}
	return nil
}

func (f Field) decode(out []float64, data []byte, b Block) {
	le, at := binary.LittleEndian, func(row int) []byte { return data[row*b.Width+f.Offset:] }
	switch {
	case f.Mask != 0:
		for i := range out {
			out[i] = float64(min(1, at(i)[0]&f.Mask))
		}
	case !b.BigEndian && f.Type == Type{Signed, 2}:
		for i := range out {
			out[i] = float64(int16(le.Uint16(at(i))))
		}
	case !b.BigEndian && f.Type == Type{Float, 4}:
		for i := range out {
			out[i] = sensor.Finite(float64(math.Float32frombits(le.Uint32(at(i)))))
		}
	case !b.BigEndian && f.Type == Type{Float, 8}:
		for i := range out {
			out[i] = sensor.Finite(math.Float64frombits(le.Uint64(at(i))))
		}
	default:
		for i := range out {
			out[i] = f.Decode(at(i), b.BigEndian, f.Epoch)
		}
	}
}
