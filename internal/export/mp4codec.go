package export

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
)

// An mp4Codec is one of ffmpeg's encoders, set for pictures that look lossless.
type mp4Codec struct {
	encoder string
	options []string
	// takes is nil for an encoder that takes a clip of any size.
	takes func(l frame.Layout) bool
	// drawback says how the clip differs from that of the first choice.
	drawback string
}

// mp4Codecs are in order of preference. A build under the LGPL lacks the first,
// and every ordinary build has the last.
var mp4Codecs = []mp4Codec{
	{encoder: "libx264", options: []string{"-preset", "veryfast", "-crf", "17"}},
	{
		// Between key frames it passes over faint changes, and leaves stale patches.
		encoder: "libopenh264", options: []string{"-g", "1", "-qmin", "16", "-qmax", "16"},
		takes:    func(l frame.Layout) bool { return min(l.Width, l.Height) >= 16 && l.Width*l.Height <= 4096*2304 },
		drawback: "H.264 from OpenH264, which plays everywhere but is several times as large",
	},
	{
		encoder: "libvpx-vp9", options: []string{"-crf", "15", "-b:v", "0", "-deadline", "realtime", "-cpu-used", "6"},
		drawback: "VP9, which browsers play and PowerPoint may not",
	},
	{encoder: "mpeg4", options: []string{"-q:v", "2"}, drawback: "MPEG-4 Part 2, which browsers do not play"},
}

// chooseMP4Codec falls back on the first choice, for ffmpeg to say what is wrong.
func chooseMP4Codec(installed ffmpeg.Names, l frame.Layout) mp4Codec {
	for _, codec := range mp4Codecs {
		if installed[codec.encoder] && (codec.takes == nil || codec.takes(l)) {
			return codec
		}
	}
	return mp4Codecs[0]
}
