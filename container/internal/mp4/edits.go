package mp4

import (
	"encoding/binary"
	"slices"

	"example.org/jlx/container/internal/storage"
)

// IsRecut reports whether an edit list does more than trim a video: it joins
// pieces, or plays one at another speed.
func IsRecut(f *storage.File) bool {
	const beforeHandler, maxList = versionAndFlags + 4, 1 << 16
	for track := range root(f).find("moov").all("trak") {
		isVideo := string(track.find("mdia", "hdlr").skip(beforeHandler).bytes(4)) == "vide"
		if isVideo && recuts(track.find("edts", "elst").bytes(maxList)) {
			return true
		}
	}
	return false
}

func recuts(list []byte) bool {
	const header, normalSpeed = versionAndFlags + 4, 1 << 16
	if len(list) < header {
		return false
	}
	// An edit has a duration and a start, both of this size, and then a speed.
	size := 4 + 4*int(min(list[0], 1))
	pieces := 0
	for edit := range slices.Chunk(list[header:], 2*size+4) {
		if len(edit) < 2*size+4 || int8(edit[size]) < 0 {
			continue // A start of -1 is only a delay.
		}
		pieces++
		if pieces > 1 || binary.BigEndian.Uint32(edit[2*size:]) != normalSpeed {
			return true
		}
	}
	return false
}
