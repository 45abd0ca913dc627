// Package mp4 reads what an MP4 or MOV file states, and some or all versions of
// ffprobe do not pass on.
package mp4

import (
	"encoding/binary"
	"iter"

	"example.org/jlx/container/internal/storage"
)

// A box is the content of one, without its header. The zero box is empty.
type box struct {
	file       *storage.File
	start, end int64
}

func root(f *storage.File) box { return box{f, 0, f.Size} }

// skip leaves out the fields that come before a box's children.
func (b box) skip(size int64) box {
	b.start = min(b.start+size, b.end)
	return b
}

// all yields the children of a kind, as far as they are sound.
func (b box) all(kind string) iter.Seq[box] {
	// A fragmented file has boxes without end, and states nothing of interest in them.
	const maxChildren, header, longHeader = 256, 8, 16
	return func(yield func(box) bool) {
		rest := b
		for range maxChildren {
			head := rest.bytes(longHeader)
			if len(head) < header {
				return
			}
			size, used := int64(binary.BigEndian.Uint32(head)), int64(header)
			if size == 0 {
				size = rest.end - rest.start
			} else if size == 1 && len(head) == longHeader {
				size, used = int64(binary.BigEndian.Uint64(head[header:])), longHeader
			}
			if size < used || size > rest.end-rest.start {
				return
			}
			if string(head[4:header]) == kind && !yield(box{b.file, rest.start + used, rest.start + size}) {
				return
			}
			rest.start += size
		}
	}
}

// find follows the first child of each kind in turn.
func (b box) find(path ...string) box {
	if len(path) == 0 {
		return b
	}
	for child := range b.all(path[0]) {
		return child.find(path[1:]...)
	}
	return box{}
}

// bytes returns the start of the content, or nothing if it cannot be read.
func (b box) bytes(limit int64) []byte {
	if b.start == b.end {
		return nil
	}
	data, _ := b.file.Bytes(nil, b.start, int(min(limit, b.end-b.start)))
	return data
}

// versionAndFlags is the size of the fields that begin a full box.
const versionAndFlags = 4
