package sequence

import (
	"fmt"
	"strings"
	"testing"
)

func FuzzNamesSortAsTheirNumbersDo(f *testing.F) {
	f.Add("f", int32(-10), int32(9), uint8(0), "x-1 2.png 3--4.")
	f.Add("Run 2.", int32(1000), int32(999), uint8(5), "")
	f.Fuzz(func(t *testing.T, prefix string, a, b int32, width uint8, others string) {
		var names []name
		for _, other := range strings.Fields(others) {
			names = append(names, newName(other))
		}
		parse(names)
		sortNames(names)
		missing(counter(names))

		path := func(n int32) string { return fmt.Sprintf("%s_%0*d.tif", prefix, width%12, n) }
		pair := []name{newName(path(a)), newName(path(b))}
		parse(pair)
		sortNames(pair)
		if pair[0].path != path(min(a, b)) {
			t.Errorf("%q comes before %q", pair[0].path, pair[1].path)
		}
	})
}
