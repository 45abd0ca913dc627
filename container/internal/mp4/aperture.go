package mp4

import (
	"encoding/binary"

	"example.org/jlx/container/internal/storage"
)

// An Aperture is the part of the picture that players show. The zero value is all of it.
type Aperture struct {
	Width, Height float64
	// StatesAspect says that the track has the shape of its pixels in a box of its own.
	StatesAspect bool
}

// ReadAperture returns the clean aperture of a video track, counted from 0 among all.
func ReadAperture(f *storage.File, index int) Aperture {
	const beforeEntries, visualFields, sizeFields = versionAndFlags + 4, 78, 16
	for track := range root(f).find("moov").all("trak") {
		if index > 0 {
			index--
			continue
		}
		entries := track.find("mdia", "minf", "stbl", "stsd").skip(beforeEntries)
		entry := entries.find(string(entries.skip(4).bytes(4))).skip(visualFields)
		size := entry.find("clap").bytes(sizeFields)
		if len(size) < sizeFields {
			break
		}
		fraction := func(at int) float64 {
			return float64(binary.BigEndian.Uint32(size[at:])) / float64(max(binary.BigEndian.Uint32(size[at+4:]), 1))
		}
		return Aperture{Width: fraction(0), Height: fraction(8), StatesAspect: entry.find("pasp") != box{}}
	}
	return Aperture{}
}
