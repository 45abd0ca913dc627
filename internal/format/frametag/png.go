package frametag

import (
	"bytes"
	"encoding/binary"
)

// FromPNG finds the tag in the start of a PNG file; the first MaxSize bytes are
// enough for the files that exports write.
func FromPNG(head []byte) (Tag, bool) {
	const framing = 12 // a chunk's length, type and checksum
	rest, ok := bytes.CutPrefix(head, []byte("\x89PNG\r\n\x1a\n"))
	for ok && len(rest) >= framing {
		size := int64(binary.BigEndian.Uint32(rest))
		if size > int64(len(rest)-framing) {
			break
		}
		if text, found := bytes.CutPrefix(rest[4:8+size], []byte("tEXt"+Keyword+"\x00")); found {
			return Parse(string(text))
		}
		rest = rest[framing+size:]
	}
	return Tag{}, false
}
