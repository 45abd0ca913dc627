package jlx2

import (
	"encoding/binary"
	"math"
)

// A cursor reads the fields of a record. Once one is missing or out of range,
// it has failed and reads zeros.
type cursor struct {
	data   []byte
	failed bool
}

func (c *cursor) fail() { c.data, c.failed = nil, true }

func (c *cursor) unsigned() uint64 {
	v, n := binary.Uvarint(c.data)
	if n <= 0 {
		c.fail()
		return 0
	}
	c.data = c.data[n:]
	return v
}

func (c *cursor) signed() int64 {
	v := c.unsigned()
	return int64(v>>1) ^ -int64(v&1)
}

// count reads a number from 0 to limit.
func (c *cursor) count(limit int) int {
	v := c.unsigned()
	if v > uint64(limit) {
		c.fail()
		return 0
	}
	return int(v)
}

// offset reads a size or a place in a file. Two of them can be added without overflow.
func (c *cursor) offset() int64 {
	v := c.unsigned()
	if v > math.MaxInt64/4 {
		c.fail()
		return 0
	}
	return int64(v)
}

func (c *cursor) bytes(n int) []byte {
	if n > len(c.data) {
		c.fail()
		return nil
	}
	b := c.data[:n]
	c.data = c.data[n:]
	return b
}

func (c *cursor) text() string { return string(c.bytes(c.count(len(c.data)))) }

func (c *cursor) word() uint64 {
	if b := c.bytes(8); b != nil {
		return binary.LittleEndian.Uint64(b)
	}
	return 0
}

// quantity reads a number that is finite and not negative.
func (c *cursor) quantity() float64 {
	v := math.Float64frombits(c.word())
	if !(v >= 0) || math.IsInf(v, 0) {
		c.fail()
		return 0
	}
	return v
}

// flags reads one bit for each of its arguments, lowest first.
func (c *cursor) flags(flags ...*bool) {
	v := c.count(1<<len(flags) - 1)
	for i, flag := range flags {
		*flag = v>>i&1 != 0
	}
}

// A builder writes what a cursor reads.
type builder []byte

func (b *builder) count(values ...int) {
	for _, v := range values {
		*b = binary.AppendUvarint(*b, uint64(v))
	}
}

func (b *builder) signed(values ...int64) {
	for _, v := range values {
		*b = binary.AppendVarint(*b, v)
	}
}

func (b *builder) text(s string) {
	b.count(len(s))
	*b = append(*b, s...)
}

func (b *builder) word(v uint64) { *b = binary.LittleEndian.AppendUint64(*b, v) }

func (b *builder) quantity(v float64) { b.word(math.Float64bits(v)) }

func (b *builder) flags(flags ...*bool) {
	v := 0
	for i, flag := range flags {
		if *flag {
			v |= 1 << i
		}
	}
	b.count(v)
}
