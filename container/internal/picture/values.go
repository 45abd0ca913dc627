package picture

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// A SampleType is a kind of stored number. The zero value is the unsigned
// integer of up to 16 bits that a frame holds.
type SampleType int

// The types that need a scale.
const (
	Int8 SampleType = iota + 1
	Int16
	Int32
	Uint32
	Float16
	Float32
	Float64
	Int64
	Uint64
)

// Size returns the number of bytes in a value that needs a scale.
func (t SampleType) Size() int {
	return [...]int{Int8: 1, Int16: 2, Int32: 4, Uint32: 4, Float16: 2, Float32: 4, Float64: 8, Int64: 8, Uint64: 8}[t]
}

func (t SampleType) String() string {
	switch t {
	case Int8, Int16, Int32, Int64:
		return fmt.Sprintf("signed %d-bit integers", 8*t.Size())
	case Uint32, Uint64:
		return fmt.Sprintf("unsigned %d-bit integers", 8*t.Size())
	case Float16, Float32, Float64:
		return fmt.Sprintf("%d-bit floating-point numbers", 8*t.Size())
	}
	return "unsigned integers of up to 16 bits"
}

// Values are the numbers of a picture that a frame cannot hold as they are.
type Values struct {
	Type SampleType
	// Read fills dst with one for each sample, little-endian.
	Read func(ctx context.Context, dst []byte) error
}

// each calls use with the values of a picture of layout l, a block at a time.
func (v Values) each(ctx context.Context, l frame.Layout, use func(first int, block []float64)) error {
	count, size := l.Size()/l.SampleBytes(), v.Type.Size()
	stored := spare.Bytes(count * size)
	defer spare.Return(stored)
	if err := v.Read(ctx, stored.Pix); err != nil {
		return err
	}
	buffer := make([]float64, min(count, 1024))
	for first := 0; first < count; first += len(buffer) {
		block := buffer[:min(len(buffer), count-first)]
		v.Type.widen(block, stored.Pix[first*size:])
		use(first, block)
	}
	return nil
}

func (t SampleType) widen(dst []float64, src []byte) {
	le := binary.LittleEndian
	switch t {
	case Int8:
		for i := range dst {
			dst[i] = float64(int8(src[i]))
		}
	case Int16:
		for i := range dst {
			dst[i] = float64(int16(le.Uint16(src[2*i:])))
		}
	case Int32:
		for i := range dst {
			dst[i] = float64(int32(le.Uint32(src[4*i:])))
		}
	case Uint32:
		for i := range dst {
			dst[i] = float64(le.Uint32(src[4*i:]))
		}
	case Int64:
		for i := range dst {
			dst[i] = float64(int64(le.Uint64(src[8*i:])))
		}
	case Uint64:
		for i := range dst {
			dst[i] = float64(le.Uint64(src[8*i:]))
		}
	case Float16:
		for i := range dst {
			dst[i] = half(le.Uint16(src[2*i:]))
		}
	case Float32:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(le.Uint32(src[4*i:])))
		}
	case Float64:
		for i := range dst {
			dst[i] = math.Float64frombits(le.Uint64(src[8*i:]))
		}
	}
}

// half returns the value of an IEEE 754 binary16.
func half(bits uint16) float64 {
	const allOnes = 0x7c00
	sign, rest := uint64(bits>>15)<<63, uint64(bits&0x7fff)<<42
	switch bits & allOnes {
	case allOnes:
		return math.Float64frombits(sign | 0x7ff<<52 | rest)
	case 0:
		return math.Float64frombits(sign | math.Float64bits(float64(bits&0x3ff)*0x1p-24))
	}
	return math.Float64frombits(sign | (rest + (1023-15)<<52))
}
