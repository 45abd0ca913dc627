package small

import (
	"bytes"
	"encoding/hex"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

var addGolden = flag.Bool("add-golden", false, "write the golden blocks that are missing")

// TestGoldenBlocksStillDecode holds the format still: a file in testdata never changes.
func TestGoldenBlocksStillDecode(t *testing.T) {
	strays := func(time int) picture {
		return func(x, y, c int) int { v := hills(time)(x+2*time, y+time, c); return v*v/16<<4 | 1>>grain(3, x, y, 99) }
	}
	for _, test := range []struct {
		name     string
		layout   frame.Layout
		pix, key picture
	}{
		{"tiles", grey(451, 98, 8), func(x, y, c int) int { return hills(1)(x+5, y-3, c) / 8 }, func(x, y, c int) int { return hills(1)(x, y, c) / 8 }},
		{"batches", grey(1101, 4, 16), rough(1), nil},
		{"mosaic", frame.Layout{Width: 91, Height: 71, Bits: 16, Pixel: frame.BayerGRBG}, strays(1), strays(2)},
		{"channels", frame.Layout{Width: 60, Height: 40, Bits: 8, Pixel: frame.RGB}, rough(1), rough(2)},
		{"packed", grey(21, 9, 12), func(x, y, _ int) int { return grain(1, x, y, 1<<12) }, nil},
	} {
		var key []byte
		if test.key != nil {
			key = test.key.in(test.layout)
		}
		want, path := test.pix.in(test.layout), filepath.Join("testdata", test.name+".block")
		if _, err := os.Stat(path); err != nil && *addGolden {
			if err := os.WriteFile(path, blockOf(t, New(test.layout, cpu.Generic), want, key), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		checkDecodes(t, test.name, test.layout, readFile(t, path), key, want)
	}
}

func readFile(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func checkDecodes(t *testing.T, name string, l frame.Layout, b, key, want []byte) {
	for _, level := range cpu.Supported() {
		got := make([]byte, len(want))
		if err := decodeInto(t.Context(), New(l, level), got, b, key); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is decoded wrongly at level %s: error %v", name, level, err)
		}
	}
}

func TestExampleOfThePageDecodes(t *testing.T) {
	page := string(readFile(t, fixture.Root(t, "docs", "codecs", "small.md")))
	found := regexp.MustCompile("(?s)```samples(.*?)```.*?```hex(.*?)```").FindStringSubmatch(page)
	if found == nil {
		t.Fatal("the page has no example")
	}
	samples := strings.NewReader(strings.Join(strings.Fields(found[1]), " "))
	l := grey(4, 3, 8)
	want := picture(func(_, _, _ int) (v int) {
		if _, err := fmt.Fscan(samples, &v); err != nil {
			t.Fatal(err)
		}
		return v
	}).in(l)
	b, err := hex.DecodeString(strings.Join(strings.Fields(found[2]), ""))
	if err != nil {
		t.Fatal(err)
	}
	checkDecodes(t, "the example", l, b, nil, want)
}
