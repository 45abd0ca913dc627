package video

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/ycbcr"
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
	// planes is zero, or says that they come as decoded and are converted here.
	planes ycbcr.Format
}

var depthInName = regexp.MustCompile(`^(?:gray|ya|yuv[aj]?\d{3}p|gbra?p|bayer_[rgb]{4}|p[024]|y2|x2rgb|x2bgr|xyz)f?(\d+)`)

// outputFor keeps grey, mosaics and depth as they are. Colour becomes RGB.
func outputFor(picture label, monochrome bool) output {
	pixelFormat := picture.pixelFormat
	o := output{Layout: frame.Layout{Width: picture.width, Height: picture.height, Bits: 8, Pixel: frame.RGB}, format: "rgb24"}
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

func (o output) turned(steps packing.Packing) output {
	o.turn.FlipH, o.turn.FlipV, o.turn.Transpose = steps.FlipH, steps.FlipV, steps.Transpose
	return o
}

var sharesRowsOfColour = regexp.MustCompile(`^(yuv[aj]?4[24]0p|nv12|nv21)`)

// byFields keeps each field's colour to itself, where two rows share theirs.
// The scaler's own way of doing so differs between versions.
func (o output) byFields(picture label) output {
	if o.Pixel == frame.RGB && o.Height%4 == 0 && sharesRowsOfColour.MatchString(picture.pixelFormat) {
		o.filter = ",il=l=d:c=d,format=" + o.format + ",il=l=i:c=i"
	}
	return o
}

var (
	subsampled = regexp.MustCompile(`^yuvj?42[02]p(9le|10le)?$`)
	// Like ffmpeg, a video that names no matrix is taken to have that of BT.601.
	matrices = map[string]ycbcr.Matrix{
		"": ycbcr.BT601, "unknown": ycbcr.BT601, "bt470bg": ycbcr.BT601, "smpte170m": ycbcr.BT601, "bt709": ycbcr.BT709, "bt2020nc": ycbcr.BT2020,
	}
)

// asDecoded leaves the usual kinds of colour for our own kernels, which takes half the bytes.
func (o output) asDecoded(pixelFormat string, stream section) output {
	planes := ycbcr.Format{
		Width: o.Width, Height: o.Height, Bits: o.Bits, HalfHeight: strings.Contains(pixelFormat, "420"), Turn: o.turn,
		Matrix: matrices[stream["color_space"]], FullRange: strings.HasPrefix(pixelFormat, "yuvj") || stream["color_range"] == "pc",
	}
	if o.Pixel == frame.RGB && subsampled.MatchString(pixelFormat) && planes.IsSupported() {
		o.format, o.planar, o.planes = pixelFormat, false, planes
	}
	return o
}

func (o output) isPlanes() bool { return o.planes != ycbcr.Format{} }

// delivered returns the layout of what ffmpeg writes.
func (o output) delivered() frame.Layout {
	if o.isPlanes() {
		return o.planes.Planes()
	}
	return o.Layout
}

// arguments end a command line. The size is fixed so that a picture of another
// size, which is never used, cannot put the pipe out of step.
func (o output) arguments(muxer string) []string {
	args := []string{"-pix_fmt", o.format, "-threads", "1", "-strict", "unofficial", "-f", muxer, "-flush_packets", "1", "pipe:1"}
	if o.Pixel.IsBayer() {
		return args
	}
	return append([]string{"-s", fmt.Sprintf("%dx%d", o.Width, o.Height)}, args...)
}

// changeFrom says how a picture differs from the first, if it cannot be a frame
// of the same recording.
func (l label) changeFrom(first label) string {
	if l.aspect > 0 && first.aspect > 0 && math.Abs(l.aspect/first.aspect-1) > 0.01 && l.changeOfFormFrom(first) == "" {
		return fmt.Sprintf("its pixel aspect from %.4g to %.4g", first.aspect, l.aspect)
	}
	return l.changeOfFormFrom(first)
}

// changeOfFormFrom leaves out the aspect, which may be the container's.
func (l label) changeOfFormFrom(first label) string {
	switch {
	case l.width != first.width || l.height != first.height:
		return fmt.Sprintf("its size from %d×%d to %d×%d", first.width, first.height, l.width, l.height)
	case l.pixelFormat != first.pixelFormat && outputFor(l, false).Layout != outputFor(first, false).Layout:
		return fmt.Sprintf("its pixels from %s to %s", first.pixelFormat, l.pixelFormat)
	}
	return ""
}

// convert overwrites dst with a delivered picture, which it may change.
func (o output) convert(dst, delivered *frame.Frame) {
	if o.isPlanes() {
		o.planes.Convert(dst, delivered)
		return
	}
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
