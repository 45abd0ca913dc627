package video

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// An output is the form in which ffmpeg delivers the frames.
type output struct {
	// Layout is that of the picture before it is turned.
	frame.Layout
	// filter, if any, comes before the conversion to format.
	filter, format string
	// planar says that the planes of green, blue and red come one by one.
	planar bool
	turn   packing.Packing
}

var depthInName = regexp.MustCompile(`^(?:gray|ya|yuv[aj]?\d{3}p|gbra?p|bayer_[rgb]{4}|p[024]|y2|x2rgb|x2bgr|xyz)f?(\d+)`)

// outputFor keeps grey, mosaics and depth as they are. Colour becomes RGB.
func outputFor(pixelFormat string, monochrome bool) output {
	o := output{Layout: frame.Layout{Bits: 8, Pixel: frame.RGB}, format: "rgb24"}
	if match := depthInName.FindStringSubmatch(pixelFormat); match != nil {
		o.Bits, _ = strconv.Atoi(match[1])
	} else if strings.Contains(pixelFormat, "48") || strings.Contains(pixelFormat, "64") {
		o.Bits = 16
	}
	if !slices.Contains([]int{8, 9, 10, 12, 14}, o.Bits) {
		o.Bits = 16
	}
	deep := ""
	if o.Bits > 8 {
		deep = fmt.Sprintf("%dle", o.Bits)
	}
	switch mosaic := frame.Pixel(strings.Replace(pixelFormat[:min(10, len(pixelFormat))], "_", "-", 1)); {
	case mosaic.IsBayer():
		o.Pixel, o.format, o.turn.BigEndian = mosaic, pixelFormat, strings.HasSuffix(pixelFormat, "be")
	case monochrome:
		o.Pixel, o.format, o.filter = frame.Grey, "gray"+deep, ",extractplanes=y"
	case slices.ContainsFunc([]string{"gray", "ya", "mono"}, func(p string) bool { return strings.HasPrefix(pixelFormat, p) }):
		o.Pixel, o.format = frame.Grey, "gray"+deep
	case o.Bits == 16:
		o.format = "rgb48le"
	case o.Bits > 8:
		o.format, o.planar = "gbrp"+deep, true
	}
	o.turn.Depth = 8 * o.SampleBytes()
	return o
}

// convert overwrites dst with a delivered picture, which it may change.
func (o output) convert(dst, delivered *frame.Frame) {
	if o.planar {
		planes, mixed := delivered.Pix16(), dst.Pix16()
		n := len(planes) / 3
		for i := range n {
			mixed[3*i], mixed[3*i+1], mixed[3*i+2] = planes[2*n+i], planes[i], planes[n+i]
		}
		copy(delivered.Pix, dst.Pix)
	}
	o.turn.Unpack(dst, delivered.Pix)
}
