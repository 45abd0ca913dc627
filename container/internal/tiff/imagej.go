package tiff

import (
	"strconv"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// imageJ holds the key=value lines of ImageJ's description, if there is one.
type imageJ map[string]string

func parseImageJ(description string) imageJ {
	if !strings.HasPrefix(description, "ImageJ=") {
		return nil
	}
	values := make(imageJ)
	for line := range strings.Lines(description) {
		key, value, _ := strings.Cut(line, "=")
		values[key] = strings.TrimSpace(value)
	}
	return values
}

func (j imageJ) count(key string) int64 {
	n, _ := strconv.ParseInt(j[key], 10, 64)
	return max(n, 1)
}

var secondsIn = map[string]float64{
	"": 1, "s": 1, "sec": 1, "second": 1, "seconds": 1, "min": 60, "hr": 3600, "hour": 3600,
	"ms": 1e-3, "msec": 1e-3, "us": 1e-6, "usec": 1e-6, "µs": 1e-6, `\u00B5s`: 1e-6, "ns": 1e-9,
}

// describe takes the rate from the frame interval. The key "fps" is only the
// speed of ImageJ's animation.
func (j imageJ) describe(info *storage.Facts) {
	channels, slices := j.count("channels"), j.count("slices")
	if channels > 1 || slices > 1 && j.count("frames") > 1 {
		info.Warn("this ImageJ hyperstack has %d channels and %d slices at each time; they are shown one after another, without times", channels, slices)
		return
	}
	interval, _ := strconv.ParseFloat(j["finterval"], 64)
	info.Rate = storage.Rate(1 / (interval * secondsIn[j["tunit"]]))
	info.Timeline = frame.Steady{Rate: info.Rate}
}
