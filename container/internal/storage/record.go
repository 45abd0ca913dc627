package storage

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"example.org/jlx/internal/base/units"
)

// A Record is a little-endian structure. Headers grow over the years, so a
// field that does not end inside the record reads as zero.
type Record []byte

// Part returns size bytes at offset, or none.
func (r Record) Part(offset, size int) Record {
	if offset+size > len(r) {
		return nil
	}
	return r[offset : offset+size]
}

// U16 returns the unsigned 16-bit field at offset.
func (r Record) U16(offset int) int {
	if offset+2 > len(r) {
		return 0
	}
	return int(binary.LittleEndian.Uint16(r[offset:]))
}

// U32 returns the unsigned 32-bit field at offset.
func (r Record) U32(offset int) int {
	if offset+4 > len(r) {
		return 0
	}
	return int(binary.LittleEndian.Uint32(r[offset:]))
}

// I32 returns the signed 32-bit field at offset.
func (r Record) I32(offset int) int { return int(int32(r.U32(offset))) }

// I64 returns the signed 64-bit field at offset.
func (r Record) I64(offset int) int64 {
	if offset+8 > len(r) {
		return 0
	}
	return int64(binary.LittleEndian.Uint64(r[offset:]))
}

// F32 returns the 32-bit number at offset, or zero if it is not finite.
func (r Record) F32(offset int) float64 {
	return finite(float64(math.Float32frombits(uint32(r.U32(offset)))))
}

// Decimal is F32 as the decimal that was meant: 0.01, and not 0.0099999998.
func (r Record) Decimal(offset int) float64 { return units.Round(r.F32(offset), 7) }

// F64 returns the 64-bit number at offset, or zero if it is not finite.
func (r Record) F64(offset int) float64 { return finite(math.Float64frombits(uint64(r.I64(offset)))) }

func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

// ID returns the four characters at offset.
func (r Record) ID(offset int) string { return string(r.Part(offset, 4)) }

// Text returns the string in a field, which a zero byte may end. What is not
// UTF-8 is taken for the Western code page of Windows.
func (r Record) Text(offset, size int) string {
	text, _, _ := bytes.Cut(r.Part(offset, size), []byte{0})
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	return strings.TrimSpace(string(text))
}
