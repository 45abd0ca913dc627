package tiff

import (
	"cmp"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

const imageJMark = "ImageJ="

// imageJ holds the key=value lines of ImageJ's description, if there is one.
type imageJ map[string]string

func parseImageJ(description string) imageJ {
	if !strings.HasPrefix(description, imageJMark) {
		return nil
	}
	values := make(imageJ)
	for line := range strings.Lines(description) {
		key, value, _ := strings.Cut(line, "=")
		values[key] = unescape(strings.TrimSpace(value))
	}
	return values
}

func (j imageJ) count(key string) int {
	n, _ := strconv.ParseInt(j[key], 10, 32)
	return int(max(n, 1))
}

func (j imageJ) number(key string) float64 {
	v, _ := strconv.ParseFloat(strings.Replace(j[key], ",", ".", 1), 64)
	return v
}

func (j imageJ) arrangement() arrangement {
	sizes := map[axisKind]int{channel: j.count("channels"), slice: j.count("slices"), timePoint: j.count("frames")}
	a := arrangement{pages: int64(j.count("images")), axes: orderedAxes(j["order"], sizes)}
	if j["images"] == "" {
		a.pages, a.isGuess = a.axes.pages(), true
	}
	return a
}

// orderedAxes puts channels, slices and time points in the order of some letters.
func orderedAxes(order string, sizes map[axisKind]int) (a axes) {
	seen := make(map[axisKind]bool)
	for _, letter := range strings.ToUpper(order) + "CZT" {
		if kind := axisLetters[letter]; sizes[kind] > 0 && !seen[kind] {
			a, seen[kind] = append(a, axis{kind, sizes[kind]}), true
		}
	}
	return a
}

// setRate takes the rate from the frame interval, or else the speed of ImageJ's animation.
func (j imageJ) setRate(info *storage.Facts) {
	interval, unit := j.number("finterval"), sizeOf(j["tunit"], secondsIn)
	switch {
	case interval > 0 && unit == 0:
		info.Warn("the frame interval of %g is in the unknown unit %.40q, so it is not used; supply the rate with --fps", interval, j["tunit"])
	case interval > 0:
		info.Rate, info.PlaybackRate = storage.Rate(1/(interval*unit)), false
	case storage.Rate(j.number("fps")) > 0 && info.Rate == 0 && info.Frames > 1:
		info.Rate, info.PlaybackRate = storage.Rate(j.number("fps")), true
		info.Warn("the rate of %g frames/s is the speed of ImageJ's animation, and may not be the camera's; supply that with --fps", j.number("fps"))
	}
}

// describeValues tells of a function that ImageJ applies to the samples it measures.
func (j imageJ) describeValues(info *storage.Facts) {
	const straightLine = "0"
	switch function := j["cf"]; function {
	case "":
	case straightLine:
		info.Warn("the samples are the stored ones; ImageJ shows them calibrated, as %g + %g × sample", j.number("c0"), j.number("c1"))
	default:
		info.Warn("the samples are the stored ones; ImageJ shows them through its calibration function %.8s", function)
	}
}

// pixelSize returns that of a calibrated page, whose resolution is in ImageJ's unit.
func (j imageJ) pixelSize(info *storage.Facts, d *directory) picture.PixelSize {
	unit, across, down := j["unit"], d.real(tagXResolution), d.real(tagYResolution)
	if unit == "" || across <= 0 || down <= 0 {
		return picture.PixelSize{}
	}
	size, downUnit := picture.Density(across, down), cmp.Or(j["yunit"], unit)
	return calibrated(info, size.Width, unit, size.Height, downUnit)
}

// calibrated notes a pixel's sides, and returns them in one unit. If that cannot
// be, as where one of them is a time, the pixel is square.
func calibrated(info *storage.Facts, width float64, widthUnit string, height float64, heightUnit string) picture.PixelSize {
	info.Notef("Pixel size", "%.6g %.20s × %.6g %.20s", width, widthUnit, height, heightUnit)
	across, down := sizeOf(widthUnit, metresIn), sizeOf(heightUnit, metresIn)
	switch {
	case widthUnit == heightUnit:
	case across > 0 && down > 0:
		height *= down / across
	default:
		height = width
	}
	return picture.PixelSize{Width: width, Height: height, Calibrated: true}
}
