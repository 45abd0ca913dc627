package tifffile

import "encoding/binary"

type (
	tag       uint16
	fieldType uint16
)

const (
	imageWidth                tag = 256
	imageLength               tag = 257
	bitsPerSample             tag = 258
	compression               tag = 259
	photometricInterpretation tag = 262
	imageDescription          tag = 270
	stripOffsets              tag = 273
	samplesPerPixel           tag = 277
	rowsPerStrip              tag = 278
	stripByteCounts           tag = 279
	xResolution               tag = 282
	yResolution               tag = 283
	resolutionUnit            tag = 296
)

const (
	typeASCII    fieldType = 2
	typeShort    fieldType = 3
	typeLong     fieldType = 4
	typeRational fieldType = 5
	typeLong8    fieldType = 16
)

type field struct {
	tag   tag
	kind  fieldType
	count int
	value []byte
}

// A directory collects fields, in the order of their tags.
type directory struct {
	big    bool
	fields []field
}

func (d *directory) add(t tag, kind fieldType, count int, value []byte) {
	d.fields = append(d.fields, field{t, kind, count, value})
}

func (d *directory) shorts(t tag, values ...int) {
	var b []byte
	for _, v := range values {
		b = binary.LittleEndian.AppendUint16(b, uint16(v))
	}
	d.add(t, typeShort, len(values), b)
}

func (d *directory) long(t tag, value int) {
	d.add(t, typeLong, 1, binary.LittleEndian.AppendUint32(nil, uint32(value)))
}

func (d *directory) offset(t tag, value int64) {
	kind := typeLong
	if d.big {
		kind = typeLong8
	}
	d.add(t, kind, 1, d.appendWord(nil, value))
}

// appendWord appends a count or an offset, which BigTIFF makes twice as wide.
func (d *directory) appendWord(dst []byte, value int64) []byte {
	if d.big {
		return binary.LittleEndian.AppendUint64(dst, uint64(value))
	}
	return binary.LittleEndian.AppendUint32(dst, uint32(value))
}

// widths returns the bytes of the count of fields, and of any other count or offset.
func (d *directory) widths() (count, word int) {
	if d.big {
		return 8, 8
	}
	return 2, 4
}

// tableSize leaves out the values that do not fit into their fields.
func (d *directory) tableSize() int64 {
	count, word := d.widths()
	return int64(count + len(d.fields)*(4+2*word) + word)
}

// spill returns the bytes that a value takes after the table, an even number.
func (d *directory) spill(f field) int {
	if _, word := d.widths(); len(f.value) > word {
		return len(f.value) + len(f.value)&1
	}
	return 0
}

func (d *directory) size() int64 {
	size := d.tableSize()
	for _, f := range d.fields {
		size += int64(d.spill(f))
	}
	return size
}

// append appends the directory as it is stored at offset at.
func (d *directory) append(out []byte, at, next int64) []byte {
	count, word := d.widths()
	out = d.appendWord(out, int64(len(d.fields)))[:len(out)+count]
	free := at + d.tableSize()
	for _, f := range d.fields {
		out = binary.LittleEndian.AppendUint16(out, uint16(f.tag))
		out = binary.LittleEndian.AppendUint16(out, uint16(f.kind))
		out = d.appendWord(out, int64(f.count))
		if d.spill(f) == 0 {
			out = appendPadded(out, f.value, word)
		} else {
			out = d.appendWord(out, free)
			free += int64(d.spill(f))
		}
	}
	out = d.appendWord(out, next)
	for _, f := range d.fields {
		if size := d.spill(f); size > 0 {
			out = appendPadded(out, f.value, size)
		}
	}
	return out
}

func appendPadded(out, value []byte, size int) []byte {
	return append(append(out, value...), make([]byte, size-len(value))...)
}
