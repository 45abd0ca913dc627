package frametag

import (
	"bytes"
	"encoding/binary"
)

// FromJPEG finds the tag among the comments at the start of a JPEG file.
func FromJPEG(head []byte) (Tag, bool) {
	const comment, startOfScan, markerSize = 0xfe, 0xda, 2
	rest, ok := bytes.CutPrefix(head, []byte("\xff\xd8"))
	for ok && len(rest) >= 2*markerSize && rest[0] == 0xff && rest[1] != startOfScan {
		end := markerSize + int(binary.BigEndian.Uint16(rest[markerSize:]))
		if end < 2*markerSize || end > len(rest) {
			break
		}
		if rest[1] == comment {
			return Parse(string(rest[2*markerSize : end]))
		}
		rest = rest[end:]
	}
	return Tag{}, false
}
