// Package jlx2 reads and writes JLX2 files: a chain of checksummed records
// that hold a recording's description, frames and index, the script that
// rebuilds the camera's own files, and repair data. docs/jlx-formats.md defines the layout.
package jlx2

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math"

	"example.org/jlx/internal/format/blockfile"
)

// Limits, far above real use.
const (
	MaxFrames = 1 << 30
	// MaxDescription bounds the metadata, in bytes.
	MaxDescription = 16 << 20
	maxBody        = 1 << 31
)

const (
	// The signature names the format twice, so that either half identifies it.
	magic     = "JLX2"
	signature = magic + "\r\n\x1a\n" + magic
	dataStart = int64(len(signature))

	marker  = 0xA7
	sumSize = 4
	// A header is the marker, the kind, the size of the fields, those fields
	// and a checksum.
	fieldsStart   = 3
	maxHeaderSize = fieldsStart + math.MaxUint8 + sumSize
)

// Recognise reports whether a file that starts with head is a JLX2 file.
func Recognise(head []byte) bool {
	return bytes.HasPrefix(head, []byte(magic)) ||
		len(head) > len(magic) && bytes.HasPrefix(head[len(magic):], []byte(signature[len(magic):]))
}

type kind byte

const (
	kindDescription kind = 'D'
	kindFrame       kind = 'F'
	kindPage        kind = 'P'
	kindTable       kind = 'T'
	kindScript      kind = 'S'
	kindRepair      kind = 'R'
	kindEnd         kind = 'E'
)

// A seed is the checksum of a file's description. Other checksums continue
// from it, so that records of another recording are never taken for this one's.
type seed uint32

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func seedOf(description []byte) seed { return seed(crc32.Checksum(description, castagnoli)) }

func (s seed) sum(k kind, header []byte) uint32 {
	if k == kindDescription || k == kindEnd {
		s = 0
	}
	return crc32.Update(uint32(s), castagnoli, header)
}

// A record is what a sound header says.
type record struct {
	kind kind
	// fields follow the length of the body. They point into the parsed bytes.
	fields               cursor
	offset               int64
	headerSize, bodySize int
	headerSum            uint32
}

func (r record) size() int  { return r.headerSize + r.bodySize + sumSize }
func (r record) end() int64 { return r.offset + int64(r.size()) }

// recordSize returns the size of a whole record, as a Writer makes it.
func recordSize(fieldsSize, bodySize int) int64 {
	length := binary.AppendUvarint(nil, uint64(bodySize))
	return int64(fieldsStart + len(length) + fieldsSize + sumSize + bodySize + sumSize)
}

// parseHeader reads the header that starts data, if there is a sound one.
func parseHeader(data []byte, s seed) (r record, ok bool) {
	if len(data) < fieldsStart || data[0] != marker || data[1] < 'A' || data[1] > 'Z' {
		return r, false
	}
	sumAt := fieldsStart + int(data[2])
	if len(data) < sumAt+sumSize {
		return r, false
	}
	r = record{kind: kind(data[1]), fields: cursor{data: data[fieldsStart:sumAt]}, headerSize: sumAt + sumSize}
	r.headerSum = s.sum(r.kind, data[:sumAt])
	r.bodySize = r.fields.count(maxBody)
	return r, !r.fields.failed && r.headerSum == binary.LittleEndian.Uint32(data[sumAt:])
}

var errChecksum = blockfile.Damaged("its checksum does not match")

// body checks and returns the body in the bytes of a whole record.
func (r record) body(whole []byte) ([]byte, error) {
	if len(whole) != r.size() {
		return nil, errChecksum
	}
	body := whole[r.headerSize : len(whole)-sumSize]
	if crc32.Update(r.headerSum, castagnoli, body) != binary.LittleEndian.Uint32(whole[len(whole)-sumSize:]) {
		return nil, errChecksum
	}
	return body, nil
}

// readBody fetches and checks a body of up to limit bytes.
func (r record) readBody(f blockfile.File, limit int) ([]byte, error) {
	if r.bodySize > limit {
		return nil, blockfile.Damaged("a record of %d bytes exceeds the limit of %d", r.bodySize, limit)
	}
	whole, err := f.Bytes(nil, r.offset, r.size())
	if err != nil {
		return nil, err
	}
	return r.body(whole)
}

// readHeader returns the record of this kind at an offset.
func readHeader(f blockfile.File, s seed, offset int64, k kind) (record, error) {
	data, err := f.Bytes(nil, offset, int(min(maxHeaderSize, f.Size-offset)))
	if err != nil {
		return record{}, err
	}
	r, ok := parseHeader(data, s)
	r.offset = offset
	if !ok || r.kind != k {
		return r, errChecksum
	}
	return r, nil
}
