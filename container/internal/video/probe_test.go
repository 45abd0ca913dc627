package video

import (
	"strings"
	"testing"

	"example.org/jlx/container/internal/storage"
)

func FuzzProbeOutput(f *testing.F) {
	f.Add("packet|pts=0|flags=K_\npacket|pts=512|flags=__\nstream|pix_fmt=gray12le|time_base=1/12800|avg_frame_rate=25/1|nb_frames=2")
	f.Add("frame|best_effort_timestamp=N/A\nstream|pix_fmt=bayer_rggb16be|avg_frame_rate=0/0\nformat|format_name=avi")
	f.Fuzz(func(t *testing.T, text string) {
		p := probe{facts: make(section)}
		p.read(strings.NewReader(text))
		if len(p.stamps) == 0 {
			return
		}
		info := storage.Memory("", nil).Facts("avi")
		p.describeTimes(info)
		p.describe(info)
		first, _ := info.Time(0)
		last, _ := info.Time(len(p.stamps) - 1)
		if o := outputFor(p.facts["pix_fmt"], false); last < first || o.Bits < 8 || o.Bits > 16 {
			t.Errorf("times from %d to %d, at %d bits", first, last, o.Bits)
		}
	})
}
