package video

import (
	"strings"
	"testing"

	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
)

func FuzzProbeOutput(f *testing.F) {
	const packet = "packet|stream_index=0|"
	f.Add(packet + "pts=0|flags=K_\n" + packet + "pts=512|flags=__\nstream|index=0|codec_type=video|codec_name=h264|pix_fmt=gray12le|time_base=1/12800|avg_frame_rate=25/1|nb_frames=2\n" +
		`side_data|displaymatrix=\n0: 0 1 0\n1: -1 0 0` + "\nformat|format_name=mov|tag:com.android.capture.fps=240|tag:title=a\\|b")
	f.Add(packet + "pts=3|flags=K_\nstream|index=0|codec_type=video|codec_name=rawvideo|pix_fmt=bayer_rggb16be|avg_frame_rate=0/0\nformat|format_name=avi")
	f.Fuzz(func(t *testing.T, text string) {
		p := readProbe(strings.NewReader(text))
		info := storage.Memory("", nil).Facts(p.container())
		stream, err := p.choose(info, 0)
		if err != nil {
			return
		}
		x := p.listing(stream["index"]).index(ticksPerSecond(stream))
		if x == nil {
			return
		}
		info.Frames = len(x.stamps)
		first := label{width: 4, height: 2, pixelFormat: stream["pix_fmt"]}
		describePicture(info, stream, first, outputFor(first, false).turned(orient(info, stream, sample{})), mp4.Aperture{})
		p.describeLosses(info, stream, new(frames))
		p.timing(stream, x.stamps, mp4.Capture{}).describe(info)
		start, _ := info.Time(0)
		end, _ := info.Time(info.Frames - 1)
		if end < start || info.Bits < 8 || info.Bits > 16 {
			t.Errorf("times from %d to %d, at %d bits", start, end, info.Bits)
		}
	})
}
