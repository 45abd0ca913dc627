package pngdecoder

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

var everyFilter = []filter{none, sub, up, average, paeth}

func newChunk(kind string, data ...byte) chunk { return chunk{[]byte(kind), data} }

// scanlines returns noise of an amplitude, with filters drawn from some.
func scanlines(random *rand.Rand, l frame.Layout, amplitude int, filters []filter) (filtered []byte) {
	for range l.Height {
		filtered = append(filtered, byte(filters[random.IntN(len(filters))]))
		for range l.Stride() {
			filtered = append(filtered, byte(random.IntN(amplitude)-amplitude/2))
		}
	}
	return filtered
}

var compressor, _ = zlib.NewWriterLevel(nil, zlib.BestSpeed)

// chunksOf returns IHDR, two IDATs and IEND.
func chunksOf(l frame.Layout, filtered []byte) []chunk {
	var out bytes.Buffer
	compressor.Reset(&out)
	compressor.Write(filtered)
	compressor.Close()
	header := binary.BigEndian.AppendUint64(nil, uint64(l.Width)<<32|uint64(l.Height))
	header = append(header, byte(l.Bits), byte(l.Channels()-1), 0, 0, 0)
	stream := out.Bytes()
	return []chunk{newChunk("IHDR", header...), newChunk("IDAT", stream[:5]...), newChunk("IDAT", stream[5:]...), newChunk("IEND")}
}

func fileOf(chunks []chunk) []byte {
	file := []byte(Signature)
	for _, c := range chunks {
		summed := slices.Concat(c.kind, c.data)
		file = append(binary.BigEndian.AppendUint32(file, uint32(len(c.data))), summed...)
		file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(summed))
	}
	return file
}

// isTaken fails the test if the file is taken, and the library does not give the same samples.
func isTaken(t *testing.T, level cpu.Level, dst *frame.Frame, file []byte) bool {
	t.Helper()
	if !decode(t.Context(), unfiltererFor(level), dst, bytes.Clone(file)) {
		return false
	}
	img, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatalf("%v was taken, but the library says %v", dst.Layout, err)
	}
	want := frame.New(dst.Layout)
	picture.FromImage(want, img)
	if !bytes.Equal(dst.Pix, want.Pix) {
		t.Fatalf("%v differs from the library's", dst.Layout)
	}
	return true
}

func layoutOf(n, width, height int) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: 8 << (n % 2), Pixel: []frame.Pixel{frame.Grey, frame.RGB}[n/2%2]}
}

func TestEveryFilterGivesTheLibrarysSamples(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, filters := range [][]filter{{none}, {sub}, {up}, {average}, {paeth}, everyFilter} {
			for n := range 40 {
				l := layoutOf(n, 1+random.IntN(1<<(n/5)), 1+random.IntN(50))
				if n == 0 {
					l.Width, l.Height = 9000, 18
				}
				dst := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), n%3 == 0)}
				if !isTaken(t, level, dst, fileOf(chunksOf(l, scanlines(random, l, []int{256, 3, 20}[n%3], filters)))) {
					t.Fatalf("%v with filters %v was declined", l, filters)
				}
			}
		}
	})
}

func TestUnusualAndDamagedFilesAreDeclined(t *testing.T) {
	l := layoutOf(0, 20, 20)
	filtered := scanlines(rand.New(rand.NewPCG(1, 2)), l, 9, everyFilter)
	c := chunksOf(l, filtered)
	header, first, second, end := c[0], c[1], c[2], c[3]
	changed := func(c chunk, at int) chunk {
		c.data = bytes.Clone(c.data)
		c.data[at] ^= 1
		return c
	}
	note := newChunk("tEXt", 'a', 0)
	for name, test := range map[string]struct {
		chunks []chunk
		taken  bool
	}{
		"notes":                {[]chunk{header, note, first, second, note, end}, true},
		"empty chunks":         {[]chunk{header, newChunk("IDAT"), first, second, newChunk("IDAT"), end}, true},
		"interlaced":           {[]chunk{changed(header, 12), first, second, end}, false},
		"another width":        {[]chunk{changed(header, 3), first, second, end}, false},
		"transparency":         {[]chunk{header, newChunk("tRNS", 0, 0), first, second, end}, false},
		"a palette":            {[]chunk{header, newChunk("PLTE", 0, 0, 0), first, second, end}, false},
		"two headers":          {[]chunk{header, header, first, second, end}, false},
		"a note in the data":   {[]chunk{header, first, note, second, end}, false},
		"no end":               {[]chunk{header, first, second}, false},
		"an end with data":     {[]chunk{header, first, second, newChunk("IEND", 0)}, false},
		"no data":              {[]chunk{header, end}, false},
		"a wrong Adler sum":    {[]chunk{header, first, changed(second, len(second.data)-1), end}, false},
		"bytes after the data": {[]chunk{header, first, newChunk("IDAT", append(bytes.Clone(second.data), 0)...), end}, false},
		"too few rows":         {chunksOf(l, filtered[21:]), false},
		"too many rows":        {chunksOf(l, slices.Concat(filtered, filtered[:21])), false},
		"an unknown filter":    {chunksOf(l, append([]byte{5}, filtered[1:]...)), false},
	} {
		if isTaken(t, cpu.Active(), frame.New(l), fileOf(test.chunks)) != test.taken {
			t.Errorf("%s: taken should be %v", name, test.taken)
		}
	}
	file := fileOf([]chunk{header, note, first, second, end})
	for at := range file {
		damaged := bytes.Clone(file)
		damaged[at] ^= 0x10
		if isTaken(t, cpu.Active(), frame.New(l), damaged) || isTaken(t, cpu.Active(), frame.New(l), file[:at]) {
			t.Errorf("a change or a cut at byte %d was taken", at)
		}
	}
}

func TestCancellingStopsDecoding(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	l := layoutOf(0, 1, 1)
	if Decode(ctx, frame.New(l), fileOf(chunksOf(l, []byte{0, 0}))) {
		t.Error("the picture was decoded")
	}
}

// The data is tried as a file, and as scanlines, since no mutation gets past the checksums.
func FuzzDecode(f *testing.F) {
	for n := range 4 {
		l := layoutOf(n, 5, 18)
		filtered := scanlines(rand.New(rand.NewPCG(1, 2)), l, 256, everyFilter)
		f.Add(filtered, uint8(n), uint8(4), uint8(17))
		f.Add(fileOf(chunksOf(l, filtered)), uint8(n), uint8(4), uint8(17))
	}
	f.Fuzz(func(t *testing.T, data []byte, kind, width, height uint8) {
		l := layoutOf(int(kind), 1+int(width), 1+int(height%40))
		filtered := make([]byte, l.Size()+l.Height)
		copy(filtered, data)
		for _, level := range cpu.Supported() {
			isTaken(t, level, frame.New(l), data)
			isTaken(t, level, frame.New(l), fileOf(chunksOf(l, filtered)))
		}
	})
}
