package strip_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/jlx"
	"example.org/jlx/codec/internal/lx2"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

type format struct {
	name string
	new  func(strip.Grid, cpu.Level) *strip.Codec
}

var formats = []format{{"jlx", jlx.New}, {"lx2", lx2.New}}

func eachCodec(t *testing.T, test func(t *testing.T, f format, level cpu.Level)) {
	for _, f := range formats {
		t.Run(f.name, func(t *testing.T) {
			fixture.EachLevel(t, func(t *testing.T, level cpu.Level) { test(t, f, level) })
		})
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// paint returns a picture whose rows run from flat to noise, with spikes and
// both extremes, so that every form of code word and every clamp occurs.
func paint(random *rand.Rand, g strip.Grid) []byte {
	pix := make([]byte, g.Size())
	level, noise, slope := random.IntN(256), 1<<random.IntN(9), random.IntN(90)-45
	for i := range pix {
		if random.IntN(300) == 0 {
			level, noise = random.IntN(300)-22, 1<<random.IntN(9)
		}
		pix[i] = byte(min(max(level+random.IntN(noise)-noise/2, 0), 255))
		switch {
		case random.IntN(40) == 0:
			pix[i] = byte(random.Int())
		case slope%3 == 0:
			pix[i] += byte(slope * (i % g.Width) * (i / g.Width))
		}
	}
	return pix
}

func randomGrid(random *rand.Rand) strip.Grid {
	segments := []int{1, 2, 3, 5, 7, 8, 8, 8, 9, 16, 21}[random.IntN(11)]
	return must(strip.NewGrid(1+random.IntN(250), 1+random.IntN(12), segments))
}

func decode(t testing.TB, c *strip.Codec, g strip.Grid, blocks ...[]byte) []block.Job {
	jobs := make([]block.Job, len(blocks))
	for i := range jobs {
		jobs[i] = block.Job{Block: blocks[i], Pix: make([]byte, g.Size()), Err: errors.New("never set")}
	}
	c.Decode(t.Context(), jobs)
	return jobs
}

// checkDecodes decodes the first block alone, and then all together.
func checkDecodes(t *testing.T, c *strip.Codec, g strip.Grid, blocks, want [][]byte) {
	t.Helper()
	for _, count := range []int{1, len(blocks)} {
		for i, job := range decode(t, c, g, blocks[:count]...) {
			if job.Err != nil || !bytes.Equal(job.Pix, want[i]) {
				t.Fatalf("%+v: frame %d of %d decodes wrongly: %v", g, i, count, job.Err)
			}
		}
	}
}

// vector returns the frames of a conformance vector and their blocks.
func vector(name string, f format) (g strip.Grid, blocks, frames [][]byte) {
	const header, trailer = 13, 4
	file, le := must(os.ReadFile(name+".jlx")), binary.LittleEndian
	g = must(strip.NewGrid(int(le.Uint16(file[4:])), int(le.Uint16(file[6:])), int(file[12])))
	frames = slices.Collect(slices.Chunk(must(os.ReadFile(name+".raw")), g.Size()))
	if f.name == "lx2" {
		return g, [][]byte{must(os.ReadFile(name + ".lx2block"))}, frames[:1]
	}
	for end := len(file) - trailer; end > header; end -= len(blocks[0]) + trailer {
		blocks = slices.Insert(blocks, 0, file[end-int(le.Uint32(file[end:])):end])
	}
	return g, blocks, frames
}

func TestVectorsDecodeAndEncodeExactly(t *testing.T) {
	names := must(filepath.Glob(fixture.Root(t, "testdata", "vectors", "*.raw")))
	if len(names) == 0 {
		t.Fatal("the vectors are missing")
	}
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		for _, name := range names {
			name = strings.TrimSuffix(name, ".raw")
			decodeOnly := strings.HasSuffix(name, "escape-only")
			if decodeOnly && f.name == "lx2" {
				continue
			}
			g, blocks, frames := vector(name, f)
			c := f.new(g, level)
			checkDecodes(t, c, g, slices.Repeat(blocks, c.BatchSize()), slices.Repeat(frames, c.BatchSize()))
			for i, pix := range frames {
				if !decodeOnly && !bytes.Equal(must(c.Encode(t.Context(), nil, pix, nil)), blocks[i]) {
					t.Errorf("frame %d of %s encodes wrongly", i, name)
				}
			}
		}
	})
}

func checkAgreesWithPlain(t *testing.T, f format, level cpu.Level, g strip.Grid, frames [][]byte) {
	t.Helper()
	c, plain := f.new(g, level), f.new(g, cpu.Generic)
	var blocks [][]byte
	for _, pix := range frames {
		want := must(plain.Encode(t.Context(), nil, pix, nil))
		if got := must(c.Encode(t.Context(), []byte("kept"), pix, nil)); string(got) != "kept"+string(want) || len(want) > c.MaxBlockSize() {
			t.Fatalf("%+v: the block differs from plain Go's, or is too long", g)
		}
		blocks = append(blocks, want)
	}
	checkDecodes(t, c, g, blocks, frames)
}

func TestAnyShapeAndNumberOfFramesSurvive(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 60 {
			g := randomGrid(random)
			frames := make([][]byte, 1+random.IntN(20))
			for i := range frames {
				frames[i] = paint(random, g)
			}
			checkAgreesWithPlain(t, f, level, g, frames)
		}
	})
}

func TestLongRowsAndBlocksSurvive(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		random := rand.New(rand.NewPCG(3, 4))
		// Rows of several sweeps, and blocks of several windows.
		for _, shape := range [][3]int{{8300, 3, 2}, {9000, 2, 80}, {600, 2, 255}, {70, 300, 8}, {133, 300, 8}} {
			g := must(strip.NewGrid(shape[0], shape[1], shape[2]))
			checkAgreesWithPlain(t, f, level, g, slices.Repeat([][]byte{paint(random, g), paint(random, g)}, 4))
		}
	})
}

func TestEightStripsOfAnyWidthSurvive(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		random := rand.New(rand.NewPCG(11, 12))
		// These pass the narrowest frame of a RowKernel, and leave every width of the last strip.
		for width := 118; width < 140; width++ {
			g := must(strip.NewGrid(width, 1+width%5, 8))
			frames := make([][]byte, 3+width%6)
			for i := range frames {
				frames[i] = paint(random, g)
			}
			checkAgreesWithPlain(t, f, level, g, frames)
		}
	})
}

func TestBlockLengthFindsTheEndOfABlock(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		random := rand.New(rand.NewPCG(5, 6))
		for range 30 {
			g := randomGrid(random)
			c := f.new(g, level)
			data := must(c.Encode(t.Context(), nil, paint(random, g), nil))
			for _, after := range []int{0, 1, 9000} {
				if got, err := c.BlockLength(t.Context(), append(data, make([]byte, after)...)); got != len(data) || err != nil {
					t.Fatalf("%+v: a block of %d bytes before %d more measures %d: %v", g, len(data), after, got, err)
				}
			}
			if _, err := c.BlockLength(t.Context(), data[:len(data)-1]); !errors.Is(err, frame.ErrDamaged) {
				t.Fatalf("%+v: a cut block gives %v", g, err)
			}
		}
	})
}

func TestCancellingStopsEveryJob(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		c, jobs := flatBatch(t, f, level)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		c.Decode(ctx, jobs)
		_, err := c.Encode(ctx, nil, jobs[0].Pix, nil)
		for _, job := range append(jobs, block.Job{Err: err}) {
			if !errors.Is(job.Err, context.Canceled) {
				t.Fatalf("got %v", job.Err)
			}
		}
	})
}

func TestFrameOfTheWrongSizeFailsAlone(t *testing.T) {
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		c, jobs := flatBatch(t, f, level)
		jobs[0].Pix = jobs[0].Pix[1:]
		c.Decode(t.Context(), jobs)
		_, err := c.Encode(t.Context(), nil, jobs[0].Pix, nil)
		if jobs[0].Err == nil || jobs[1].Err != nil || !strings.Contains(fmt.Sprint(err), "255 bytes") {
			t.Errorf("decoding gave %v and %v; encoding gave %v", jobs[0].Err, jobs[1].Err, err)
		}
	})
}

// flatBatch returns the jobs of a full batch and one more.
func flatBatch(t *testing.T, f format, level cpu.Level) (*strip.Codec, []block.Job) {
	g := must(strip.NewGrid(64, 4, 8))
	c := f.new(g, level)
	data := must(c.Encode(t.Context(), nil, make([]byte, g.Size()), nil))
	return c, decode(t, c, g, slices.Repeat([][]byte{data}, c.BatchSize()+1)...)
}
