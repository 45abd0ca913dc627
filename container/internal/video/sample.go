package video

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/internal/format/ffmpeg"
)

// A sample is what the start of a stream says, and its container may not.
type sample struct {
	// labels are those of the first pictures. There is always one.
	labels []label
	// turned is the angle in a picture's own display matrix, if it has one.
	turned string
	// syntax has the first value of each element in H.264's or HEVC's headers.
	syntax map[string]int
	// firstPacket is then that of the byte stream, with its parameter sets.
	firstPacket []byte
}

// progressiveCodecs have no way to say that a picture is interlaced or turned.
var progressiveCodecs = []string{
	"vp8", "vp9", "av1", "theora", "png", "apng", "gif", "qtrle", "rawvideo", "cinepak", "indeo3", "indeo4", "indeo5",
	"flv1", "h263", "msmpeg4v2", "msmpeg4v3", "wmv1", "wmv2",
}

// sample decodes pictures only if the headers leave something open, since that
// takes about as long as all the rest of opening.
func (t track) sample(ctx context.Context, container string, stream section) (s sample) {
	// Of other containers, ffprobe describes whichever picture it decoded last.
	described := slices.Contains([]string{"mov", "matroska", "avi"}, container)
	codec := stream["codec_name"]
	if codec == "h264" || codec == "hevc" {
		var quick []string
		if described {
			quick = []string{"-nofind_stream_info"}
		}
		var log []byte
		s.firstPacket, log = t.run(ctx, quick, "-c", "copy", "-bsf:v", "trace_headers", "-frames:v", "1", "-f", codec, "pipe:1")
		s.syntax = parseTrace(log)
	}
	if !described || !slices.Contains(progressiveCodecs, codec) && !s.isProgressive() {
		_, log := t.run(ctx, []string{"-skip_loop_filter", "all", "-thread_type", "slice"}, "-vf", "showinfo=checksum=0", "-frames:v", "2", "-f", "null", "-")
		s.labels = slices.Collect(labelsIn(bytes.NewReader(log), new(lastError)))
		if match := turnedPicture.FindSubmatch(log); match != nil {
			s.turned = string(match[1])
		}
	}
	if len(s.labels) == 0 {
		s.labels = []label{{width: stream.count("width"), height: stream.count("height"), pixelFormat: stream["pix_fmt"], aspect: ratio(stream["sample_aspect_ratio"])}}
	}
	return s
}

// isProgressive reports whether the headers of H.264 or HEVC rule out fields.
func (s sample) isProgressive() bool {
	_, isHEVC := s.syntax["sps_max_sub_layers_minus1"]
	return (isHEVC || s.syntax["frame_mbs_only_flag"] == 1) && s.syntax["pic_struct"] == 0
}

// run returns what ffmpeg writes and says while it does some work, even if it then fails.
func (t track) run(ctx context.Context, beforeInput []string, work ...string) (out, log []byte) {
	cmd, err := ffmpeg.FFmpeg.Command(ctx, slices.Concat(t.arguments(beforeInput), work)...)
	if err != nil {
		return nil, nil
	}
	var messages bytes.Buffer
	cmd.Stderr = &messages
	out, _ = cmd.Output()
	return out, messages.Bytes()
}

var (
	turnedPicture = regexp.MustCompile(`side data - .*displaymatrix: rotation of (-?[1-9]\d*)`)
	syntaxElement = regexp.MustCompile(`(?m)^\[trace_headers @.* (\w+) +[01]+ = (-?\d+)\s*$`)
)

func parseTrace(log []byte) map[string]int {
	syntax := make(map[string]int)
	for _, match := range slices.Backward(syntaxElement.FindAllSubmatch(log, -1)) {
		syntax[string(match[1])], _ = strconv.Atoi(string(match[2]))
	}
	return syntax
}

// isMonochrome finds grey H.264, which ffmpeg presents as colour.
func (s sample) isMonochrome() bool {
	chroma, stated := s.syntax["chroma_format_idc"]
	return stated && chroma == 0 && strings.HasPrefix(s.labels[0].pixelFormat, "yuv")
}

// hasOwnOrientation reports whether the pictures say how they are to be turned.
func (s sample) hasOwnOrientation() bool {
	return s.turned != "" || codecMatrix(s.syntax) != identity
}

// hasPacketsOfFields reports whether the first two pictures of interlaced video
// lie two packets apart, as when a camcorder stores each field by itself.
func (s sample) hasPacketsOfFields(x *index) bool {
	if len(s.labels) < 2 || s.labels[0].order == "" {
		return false
	}
	first, _ := x.identify(s.labels[0].stamp, 0)
	second, _ := x.identify(s.labels[1].stamp, first+1)
	return second == first+2
}
