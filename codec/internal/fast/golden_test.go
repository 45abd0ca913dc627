package fast

import (
	"bytes"
	"encoding/hex"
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

// A golden is a frozen block, with its picture and its key frame.
type golden struct {
	name            string
	layout          frame.Layout
	block, pix, key []byte
}

func goldens(tb testing.TB) (all []golden) {
	names, _ := filepath.Glob("testdata/*.block")
	if len(names) == 0 {
		tb.Fatal("testdata has no blocks")
	}
	for _, name := range names {
		g := golden{name: strings.TrimSuffix(name, ".block")}
		var mode string
		facts := strings.ReplaceAll(filepath.Base(g.name), "_", " ")
		if _, err := fmt.Sscanf(facts, "%s %dx%d %dbit %s", &g.layout.Pixel, &g.layout.Width, &g.layout.Height, &g.layout.Bits, &mode); err != nil {
			tb.Fatalf("%s: %v", name, err)
		}
		g.block, g.pix = readFile(tb, name), readFile(tb, strings.TrimSuffix(g.name, "_"+mode)+".raw")
		if mode == "keyed" {
			g.key = readFile(tb, strings.TrimSuffix(g.name, "_"+mode)+".key")
		}
		all = append(all, g)
	}
	return all
}

func readFile(tb testing.TB, name string) []byte {
	data, err := os.ReadFile(name)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func (g golden) check(t *testing.T, level cpu.Level) {
	got := make([]byte, g.layout.Size())
	if err := decode(t, New(g.layout, level), g.block, g.key, got); err != nil || !bytes.Equal(got, g.pix) {
		t.Errorf("%s decodes wrongly: error %v", g.name, err)
	}
}

func TestFrozenBlocksStillDecode(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		for _, g := range goldens(t) {
			g.check(t, level)
		}
	})
}

// example returns the worked example of the format page.
func example(t *testing.T) golden {
	page := readFile(t, fixture.Root(t, "docs", "codecs", "fast.md"))
	_, page, _ = bytes.Cut(page, []byte("## Example"))
	listings := regexp.MustCompile("(?s)```text(.*?)```").FindAllSubmatch(page, 2)
	g := golden{name: "the example", layout: frame.Layout{Width: 4, Height: 4, Bits: 8, Pixel: frame.Grey}, pix: make([]byte, 16)}
	picture := bytes.NewReader(listings[0][1])
	for i := range g.pix {
		if _, err := fmt.Fscan(picture, &g.pix[i]); err != nil {
			t.Fatal(err)
		}
	}
	var err error
	if g.block, err = hex.AppendDecode(nil, bytes.Join(bytes.Fields(listings[1][1]), nil)); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestExampleOnTheFormatPageDecodes(t *testing.T) {
	fixture.EachLevel(t, example(t).check)
}
