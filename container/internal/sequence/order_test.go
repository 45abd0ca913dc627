package sequence

import (
	"fmt"
	"strings"
	"testing"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

func FuzzNamesSortAsTheirNumbersDo(f *testing.F) {
	f.Add("f", int32(-10), int32(9), uint8(0), "x-1 2.png 3--4.")
	f.Add("Run 2.", int32(1000), int32(999), uint8(5), "")
	f.Add("", int32(0), int32(1), uint8(1), "a.tif a_1.tif c1_t0.5.tif c2_t1e-05.tif 20240101_120059_1 20240101_120100_0")
	f.Fuzz(func(t *testing.T, prefix string, a, b int32, width uint8, others string) {
		var names []name
		for _, other := range strings.Fields(others) {
			names = append(names, newName(strings.ReplaceAll(other, hole, "")))
		}
		if len(names) > 0 {
			checkArranged(t, names, width%2 == 1)
		}

		path := func(n int32) string {
			return fmt.Sprintf("%s_%0*d.tif", strings.ReplaceAll(prefix, hole, ""), width%12, n)
		}
		pair := []name{newName(path(a)), newName(path(b))}
		parse(pair)
		if pair[0].path != path(min(a, b)) {
			t.Errorf("%q comes before %q", pair[0].path, pair[1].path)
		}
	})
}

// checkArranged checks that each name ends up in one place, and that numbers rise.
func checkArranged(t *testing.T, names []name, stacks bool) {
	parse(names)
	series, strays := arranger{func(*name) bool { return stacks }}.arrange(names)
	placed := len(strays)
	for _, g := range series {
		placed += len(g)
		stack := &picture.Stack{Facts: new(storage.Facts)}
		c := countOf(g)
		c.warnOfBreaks(stack.Facts)
		c.number(stack)
		for i := 1; i < stack.Numbers.Len(); i++ {
			if stack.Numbers.At(i) <= stack.Numbers.At(i-1) || stack.Numbers.Len() != len(g) {
				t.Fatalf("%d numbers for %d names, with %d after %d", stack.Numbers.Len(), len(g), stack.Numbers.At(i), stack.Numbers.At(i-1))
			}
		}
	}
	if placed != len(names) {
		t.Errorf("%d of %d names have a place", placed, len(names))
	}
}
