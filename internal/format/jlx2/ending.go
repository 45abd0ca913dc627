package jlx2

import "example.org/jlx/internal/format/blockfile"

// An ending is the last record of a finished file.
type ending struct {
	frames int
	// table and description are the offsets of those records.
	table, description int64
}

const (
	endBodySize = 4 * 8
	endSize     = fieldsStart + 1 + sumSize + endBodySize + sumSize
)

func (e ending) bytes(offset int64) []byte {
	var b builder
	for _, v := range []int64{int64(e.frames), e.table, e.description, offset} {
		b.word(uint64(v))
	}
	return b
}

func readEnding(f blockfile.File) (ending, error) {
	r, err := readHeader(f, 0, f.Size-endSize, kindEnd)
	if err != nil {
		return ending{}, err
	}
	body, err := r.readBody(f, endBodySize)
	if err != nil {
		return ending{}, err
	}
	c := cursor{data: body}
	frames := c.word()
	e := ending{frames: int(frames), table: int64(c.word()), description: int64(c.word())}
	// If bytes were added or removed, every stored offset is suspect.
	if int64(c.word()) != r.offset || c.failed || frames > uint64(mostFrames(f)) {
		return ending{}, blockfile.Damaged("the end record does not fit the file")
	}
	return e, nil
}

// mostFrames returns the number of frames that a file of this size could hold.
func mostFrames(f blockfile.File) int { return int(min(MaxFrames, f.Size/minFrameSize)) }
