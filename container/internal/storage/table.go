package storage

import "sync"

// A Table is a list of records in a file, read a page at a time. It is safe
// for concurrent use, and its memory does not depend on its length.
type Table struct {
	file         *File
	offset       int64
	count, width int

	mu    sync.Mutex
	pages [8]struct {
		first int
		data  Record
	}
}

const tablePage = 512

// NewTable returns the table of up to count records of width bytes at offset:
// as many of them as the file holds.
func NewTable(f *File, offset int64, count, width int) *Table {
	return &Table{file: f, offset: offset, width: width, count: int(max(0, min(int64(count), (f.Size-offset)/int64(width))))}
}

// Len returns the number of records.
func (t *Table) Len() int { return t.count }

// At returns the number that a record begins with: 64 bits, or 32 unsigned
// bits in a record of four bytes.
func (t *Table) At(index int) (int64, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	page, first := &t.pages[index/tablePage%len(t.pages)], index-index%tablePage
	if page.data == nil || page.first != first {
		var err error
		page.first = first
		page.data, err = t.file.Bytes(page.data, t.offset+int64(first*t.width), min(tablePage, t.count-first)*t.width)
		if err != nil {
			return 0, err
		}
	}
	if t.width == 4 {
		return int64(page.data.U32((index - first) * 4)), nil
	}
	return page.data.I64((index - first) * t.width), nil
}

var words = sync.Pool{New: func() any { return new([8]byte) }}

// Int returns the little-endian number in size bytes at offset, up to 8 of
// them, without allocating.
func (f *File) Int(offset int64, size int) (int64, error) {
	word := words.Get().(*[8]byte)
	defer words.Put(word)
	*word = [8]byte{}
	err := f.Fill(word[:size], offset)
	return Record(word[:]).I64(0), err
}
