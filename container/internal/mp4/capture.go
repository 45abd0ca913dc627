package mp4

import (
	"encoding/binary"
	"regexp"
	"slices"
	"strconv"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A Capture is what a camera says about the rate at which it took the frames.
type Capture struct {
	// Rate is zero if the camera states none, and Source names what states it.
	Rate   frame.Rate
	Source string
	// PartlySlowed says that only some stretches are slow motion.
	PartlySlowed bool
}

// ReadCapture looks in the boxes of Sony's and Samsung's cameras.
func ReadCapture(f *storage.File) Capture {
	if rate := sonyRate(root(f)); rate > 0 {
		return Capture{Rate: rate, Source: "Sony's captureFps"}
	}
	return samsungCapture(root(f).find("moov", "udta", "smta").skip(versionAndFlags))
}

var captureFps = regexp.MustCompile(`<VideoFrame\s[^>]*\bcaptureFps="([0-9.]+)([pi]?)"`)

func sonyRate(file box) frame.Rate {
	const maxXML = 1 << 20
	match := captureFps.FindSubmatch(file.find("meta").skip(versionAndFlags).find("xml ").bytes(maxXML))
	if match == nil {
		return 0
	}
	rate, _ := strconv.ParseFloat(string(match[1]), 64)
	if string(match[2]) == "i" {
		rate /= 2 // It counts fields.
	}
	return storage.Rate(rate)
}

// Samsung's recording modes.
const (
	slowAt240    = 12
	slowAt120    = 13
	slowAsStated = 21
)

var superSlowModes = []byte{7, 9, 22, 23}

func samsungCapture(smta box) Capture {
	const author, settings, modeKey = 4, 4, 0
	c := Capture{Source: "Samsung's recording mode"}
	for setting := range slices.Chunk(smta.find("saut").skip(author).bytes(settings), 2) {
		if len(setting) < 2 || setting[0] != modeKey {
			continue
		}
		switch mode, stated := setting[1], smta.find("srfr").bytes(4); {
		case mode == slowAt240:
			c.Rate = 240
		case mode == slowAt120:
			c.Rate = 120
		case mode == slowAsStated && len(stated) == 4:
			c.Rate = storage.Rate(float64(binary.BigEndian.Uint32(stated)) / (1 << 16))
		case slices.Contains(superSlowModes, mode):
			c.PartlySlowed = true
		}
	}
	return c
}
