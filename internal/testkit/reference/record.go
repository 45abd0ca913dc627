package reference

import (
	"bytes"
	"hash/crc32"
)

const (
	signature = "JLX2\r\n\x1a\nJLX2"
	marker    = 0xA7
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// record is one of the "Records".
type record struct {
	kind         byte
	fields, body byteReader
	size         int  // from the marker to the body checksum
	intact       bool // whether the body checksum is right
}

// file is a JLX2 file's bytes.
type file struct {
	data   []byte
	prefix uint32 // the checksum of the description, once that is known
}

// record reads the record at offset, which must have a right header and end inside the file.
func (f *file) record(offset int) (rec record, err error) {
	defer catch(&err)
	r := byteReader{f.data[offset:]}
	require(r.u8() == marker, "a record begins with the marker")
	rec.kind = byte(r.u8())
	require('A' <= rec.kind && rec.kind <= 'Z', "a kind is a capital letter")
	n := r.u8()
	rec.fields = byteReader{r.bytes(n)}

	sum := f.prefix
	if rec.kind == 'D' || rec.kind == 'E' {
		sum = 0
	}
	sum = crc32.Update(sum, castagnoli, f.data[offset:offset+3+n])
	require(r.u32() == sum, "the header checksum is right")

	rec.body = byteReader{r.bytes(rec.fields.uintTo(len(f.data)))}
	rec.intact = r.u32() == crc32.Update(sum, castagnoli, rec.body.rest)
	rec.size = len(f.data) - offset - len(r.rest)
	return rec, nil
}

// describe takes d, an intact D record, as the file's description.
func (f *file) describe(d record) *Recording {
	f.prefix = crc32.Checksum(d.body.rest, castagnoli)
	return &Recording{Description: readDescription(d.body)}
}

// records follows "Without the index".
func (f *file) records() []record {
	var found []record
	for offset := len(signature); offset < len(f.data); {
		rec, err := f.record(offset)
		if err != nil {
			// Moving on by one byte fails again at every byte that is no marker.
			before, _, _ := bytes.Cut(f.data[offset+1:], []byte{marker})
			offset += 1 + len(before)
			continue
		}
		found = append(found, rec)
		offset += rec.size
	}
	return found
}
