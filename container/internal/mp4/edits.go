package mp4

import (
	"encoding/binary"
	"iter"
	"slices"

	"example.org/jlx/container/internal/storage"
)

// IsRecut reports whether an edit list does more than trim a video: it joins
// pieces, or plays one at another speed.
func IsRecut(f *storage.File) bool {
	const maxList = 1 << 16
	for track := range videoTracks(f) {
		if recuts(track.find("edts", "elst").bytes(maxList)) {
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

// ChangesDescription reports whether a video has several sample descriptions, as one
// that was joined from differently coded parts has.
func ChangesDescription(f *storage.File) bool {
	for track := range videoTracks(f) {
		count := track.find("mdia", "minf", "stbl", "stsd").skip(versionAndFlags).bytes(4)
		if len(count) < 4 || binary.BigEndian.Uint32(count) != 1 {
			return true
		}
	}
	return false
}

func videoTracks(f *storage.File) iter.Seq[box] {
	const beforeHandler = versionAndFlags + 4
	return func(yield func(box) bool) {
		for track := range root(f).find("moov").all("trak") {
			if string(track.find("mdia", "hdlr").skip(beforeHandler).bytes(4)) == "vide" && !yield(track) {
				return
			}
		}
	}
}
