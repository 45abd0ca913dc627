package video

import (
	"slices"
	"strings"
	"testing"
)

func TestErrorIsHeardWhereverItFallsInTheLog(t *testing.T) {
	const (
		from    = "\x1b[1;32m[Parsed_showinfo_0 @ 0x1] \x1b[0m[info] "
		picture = "n:   0 pts:      0 pts_time:0 fmt:yuv420p sar:1/1 s:160x120 i:P iskey:1 "
		named   = "\x1b[0;36m[ffv1 @ 0x2] \x1b[0m\x1b[1;31m[error] \x1b[0m"
	)
	for name, c := range map[string]struct{ log, want string }{
		"on its own line": {named + "\x1b[1;31mbad slice\n\x1b[0m" + from + picture + "\n", "bad slice"},
		"within a label":  {from + picture + "\x1b[1;31mbad \x1b[0m\x1b[1;31mslice\n\x1b[0m\n", "bad slice"},
		"around a label":  {named + "\x1b[1;31mbad \x1b[0m" + picture + "\x1b[1;31mslice\n\x1b[0m\n", "bad slice"},
		"without colours": {"[ffv1 @ 0x2] [error] bad slice\n" + picture + "\n", "bad slice"},
		"only a warning":  {from + picture + "\x1b[0;33modd slice\n\x1b[0m\n", ""},
	} {
		labels := slices.Collect(labelsIn(strings.NewReader("[info] Stream mapping:\n"+c.log), new(lastError)))
		if len(labels) != 1 || labels[0].width != 160 || labels[0].complaint != c.want {
			t.Errorf("%s: got %+v, want one label with the complaint %q", name, labels, c.want)
		}
	}
}
