package lavision

import "example.org/jlx/container/internal/storage"

// A tail is the table of offsets with which most files end. It is nil if there is none.
type tail storage.Record

const tailSize = 256

// The places in a tail.
const (
	tailAttributes = iota
	_
	tailMask
	tailScalars
	tailPackedScalars
	tailPackedMask
)

func (t tail) offset(place int) int64 { return storage.Record(t).I64(8 * place) }

// tail returns nil for a file that was cut, and so ends in something else.
func (b *buffer) tail() tail {
	start := b.file.Size - tailSize
	if !b.hasTail || start < headerSize {
		return nil
	}
	r, _ := b.file.Bytes(nil, start, tailSize)
	for place := range tailSize / 8 {
		if offset := tail(r).offset(place); offset != 0 && (offset < headerSize || offset > start) {
			return nil
		}
	}
	return tail(r)
}

func (t tail) omitExtras(info *storage.Facts) {
	if t.offset(tailMask) != 0 || t.offset(tailPackedMask) != 0 {
		info.Omit("the mask of valid pixels", "")
	}
	if t.offset(tailScalars) != 0 || t.offset(tailPackedScalars) != 0 {
		info.Omit("the other scalar fields of each pixel", "")
	}
}
