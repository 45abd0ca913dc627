package reference

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func decodeBlock(codec string, block []byte, l Layout, key []uint16) (samples []uint16, err error) {
	defer catch(&err)
	return codecs[codec](block, l, key), nil
}

// The names of golden blocks are like rgb_67x17_8bit_keyed.block, beside rgb_67x17_8bit.raw and rgb_67x17_8bit.key.
func TestPagesAreEnoughToDecodeGoldenFastBlocks(t *testing.T) {
	paths := must(filepath.Glob(fixture.Root(t, "codec", "internal", "fast", "testdata", "*.block")))
	if len(paths) == 0 {
		t.Fatal("there is no golden block")
	}
	for _, path := range paths {
		var l Layout
		name := filepath.Base(path)
		must(fmt.Sscanf(strings.ReplaceAll(name, "_", " "), "%s %dx%d %dbit", &l.Pixel, &l.Width, &l.Height, &l.Bits))
		read := func(extension string) []uint16 {
			f := frame.New(layout(l.Width, l.Height, l.Bits, frame.Pixel(l.Pixel)))
			copy(f.Pix, must(os.ReadFile(path[:strings.LastIndex(path, "_")]+extension)))
			return samplesOf(f)
		}
		var key []uint16
		if strings.HasSuffix(name, "_keyed.block") {
			key = read(".key")
		}
		if got, err := decodeBlock("fast", must(os.ReadFile(path)), l, key); err != nil || !slices.Equal(got, read(".raw")) {
			t.Errorf("%s has other samples; error: %v", name, err)
		}
	}
}

// examples are the blocks that the pages work through.
var examples = []struct {
	codec, block string
	layout       Layout
	want         []uint16
}{
	{"lx2", "\x00\x01\x64\x9d\x00\x00\xb1\xc6\x00\x13", Layout{3, 2, 8, grey, 1}, []uint16{100, 102, 101, 99, 103, 200}},
	{
		"fast",
		"\x01\x03\x00\x00\x00\x5D\x7F\x00\x00\x00\x00\x02\x00\xFF\x00\x00\x00\x64\x00\x64" +
			"\x41\x07\x88\x88\x88\x92\x92\x00\x01\x25\x24\x00\x02\x55\xBF\xE7\x37\x08\xE0\xE0" +
			"\x00\x00\x00\x00\x00\x00\x00\x06\x45\xD8\x03\x80",
		Layout{4, 4, 8, grey, 0},
		[]uint16{103, 93, 94, 96, 120, 112, 95, 94, 108, 109, 99, 98, 101, 102, 103, 103},
	},
	{
		"small",
		"\x02\x84\x21\x08\x42\x10\x84\x21\x08\x42\x10\x84\x23\x18\x4a\x52\x88" +
			"\x00\x08\x0e\xa0\x68\x40\x3b\x90\x7c\x01\x40\xa0\x02\x30",
		Layout{4, 3, 8, grey, 0},
		[]uint16{20, 21, 23, 26, 20, 22, 30, 27, 21, 22, 25, 29},
	},
}

func TestExamplesOfThePagesDecode(t *testing.T) {
	for _, e := range examples {
		if got, err := decodeBlock(e.codec, []byte(e.block), e.layout, nil); err != nil || !slices.Equal(got, e.want) {
			t.Errorf("the example of %s gives %v and the error %v, want %v", e.codec, got, err, e.want)
		}
	}
}

func TestMergedCodesHaveThePagesChecksum(t *testing.T) {
	var all []byte
	for _, b := range mergedBins {
		list := b.list()
		for i, length := range wordLengths(list) {
			all = binary.BigEndian.AppendUint16(all, uint16(must(strconv.ParseUint("1"+list[i].decisions, 2, 16))))
			all = append(all, byte(length))
		}
	}
	if sum := crc32.ChecksumIEEE(all); len(all) != 86583 || sum != 0x7df2bd32 {
		t.Errorf("%d bytes have the checksum %08x", len(all), sum)
	}
}

func TestFreshProbabilitiesHaveThePagesShares(t *testing.T) {
	for name, want := range map[smallContextName][5]int{
		{class: 0, slot: 0}:  {65536, 65536, 217367, 764346, 137416},
		{class: 6, slot: 4}:  {1440572, 2194186, 1599939, 2097152, 1599939},
		{class: 12, slot: 0}: {2097152, 1945762, 1676742, 1914672, 1900457},
	} {
		c := freshContext(name)
		down := c.sides[0]
		if got := [5]int{c.up.share, down.more[0].share, down.more[1].share, down.half[0].share, c.sides[1].more[0].share}; got != want {
			t.Errorf("%+v has the shares %v, want %v", name, got, want)
		}
	}
}

func FuzzBlock(f *testing.F) {
	for i, e := range examples {
		f.Add(uint8(i), []byte(e.block))
	}
	f.Fuzz(func(t *testing.T, example uint8, block []byte) {
		e := examples[int(example)%len(examples)]
		for _, key := range [][]uint16{nil, e.want} {
			got, err := decodeBlock(e.codec, block, e.layout, key)
			if err == nil && (len(got) != len(e.want) || slices.Max(got) > 255) {
				t.Errorf("%v is no picture of %v", got, e.layout)
			}
		}
	})
}
