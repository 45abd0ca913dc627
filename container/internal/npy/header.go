package npy

import (
	"regexp"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

const (
	signature     = "\x93NUMPY"
	atVersion     = 6
	atLength      = 8
	maxHeaderSize = 1 << 20
	maxArraySize  = 1 << 60
)

// A header describes the array that begins at start.
type header struct {
	version   int
	start     int64
	element   element
	isFortran bool
	shape     []int64
}

// An element is a kind of number.
type element struct {
	name       string
	size, bits int
	// sampleType is zero for those that are samples as they are.
	sampleType picture.SampleType
	bigEndian  bool
}

// needsSwap reports whether the bytes of each must be reversed here. A packing does that for samples.
func (e element) needsSwap() bool { return e.bigEndian && e.sampleType != 0 }

var elements = map[string]element{
	"b1": {name: "bool", size: 1, bits: 1},
	"u1": {name: "uint8", size: 1, bits: 8},
	"u2": {name: "uint16", size: 2, bits: 16},
	"u4": {name: "uint32", size: 4, bits: 16, sampleType: picture.Uint32},
	"u8": {name: "uint64", size: 8, bits: 16, sampleType: picture.Uint64},
	"i1": {name: "int8", size: 1, bits: 8, sampleType: picture.Int8},
	"i2": {name: "int16", size: 2, bits: 16, sampleType: picture.Int16},
	"i4": {name: "int32", size: 4, bits: 16, sampleType: picture.Int32},
	"i8": {name: "int64", size: 8, bits: 16, sampleType: picture.Int64},
	"f2": {name: "float16", size: 2, bits: 16, sampleType: picture.Float16},
	"f4": {name: "float32", size: 4, bits: 16, sampleType: picture.Float32},
	"f8": {name: "float64", size: 8, bits: 16, sampleType: picture.Float64},
}

// maxAxes is NumPy's own limit.
const maxAxes = 64

// The header is a Python dictionary with these three keys, in any order.
var (
	typeEntry  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([^'"]{1,40})['"]|\[)`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

func readHeader(f *storage.File) (h header, err error) {
	start, err := f.Bytes(nil, 0, atLength+4)
	if err != nil {
		return h, err
	}
	h.version = int(start[atVersion])
	length, at := start.U32(atLength), int64(atLength+4)
	if h.version == 1 {
		length, at = start.U16(atLength), atLength+2
	}
	switch {
	case h.version < 1 || h.version > 3:
		return h, storage.Unsupported("this is version %d of NumPy's format, and 1 to 3 are known; save the array again with numpy.save", h.version)
	case length > maxHeaderSize:
		return h, storage.Unsupported("the array's header has %d bytes, past the limit of %d MiB", length, maxHeaderSize>>20)
	}
	text, err := f.Bytes(nil, at, length)
	if err != nil {
		return h, err
	}
	h.start = at + int64(length)
	return h, h.parse(string(text))
}

func (h *header) parse(text string) (err error) {
	kind, order, shape := typeEntry.FindStringSubmatch(text), orderEntry.FindStringSubmatch(text), shapeEntry.FindStringSubmatch(text)
	if kind == nil || order == nil || shape == nil {
		return storage.Damaged("the array's header does not give its type, order and shape; save it again with numpy.save")
	}
	if h.element, err = elementOf(kind[2]); err != nil {
		return err
	}
	h.element.bigEndian, h.isFortran = kind[1] == ">" && h.element.size > 1, order[1] == "True"
	size := float64(h.element.size)
	// Python 2 wrote an L after a number.
	for field := range strings.FieldsSeq(strings.NewReplacer(",", " ", "L", " ").Replace(shape[1])) {
		length, err := strconv.ParseInt(field, 10, 64)
		size *= float64(max(length, 1))
		if err != nil || len(h.shape) == maxAxes || size > maxArraySize {
			return storage.Damaged("the array's shape (%.80s) is too large for any file", shape[1])
		}
		h.shape = append(h.shape, length)
	}
	return nil
}

func elementOf(code string) (element, error) {
	if e, isKnown := elements[code]; isKnown {
		return e, nil
	}
	var holds string
	switch {
	case code == "":
		holds = "records with named fields; save the field that has the pictures"
	case code[0] == 'O':
		holds = "Python objects, which only Python can unpickle; join the frames with numpy.stack, and save that"
	case code[0] == 'c':
		holds = "complex numbers; save their magnitude or phase"
	case code[0] == 'f':
		holds = "long doubles; save it as float64"
	default:
		holds = "text, dates or other things that are not pictures (" + code + ")"
	}
	return element{}, storage.Unsupported("this NumPy array holds %s", holds)
}
