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

// bytes returns the directory for offset at, followed by the values that do not
// fit into it.
func (d *directory) bytes(at, next int64) []byte {
	out, word := d.appendWord(nil, int64(len(d.fields))), 8
	if !d.big {
		out, word = out[:2], 4
	}
	end := at + int64(len(out)+len(d.fields)*(4+2*word)+word)
	var values []byte
	for _, f := range d.fields {
		out = binary.LittleEndian.AppendUint16(out, uint16(f.tag))
		out = binary.LittleEndian.AppendUint16(out, uint16(f.kind))
		out = d.appendWord(out, int64(f.count))
		if len(f.value) <= word {
			out = append(append(out, f.value...), make([]byte, word-len(f.value))...)
			continue
		}
		out = d.appendWord(out, end+int64(len(values)))
		values = append(append(values, f.value...), make([]byte, len(f.value)&1)...)
	}
	return append(d.appendWord(out, next), values...)
}
