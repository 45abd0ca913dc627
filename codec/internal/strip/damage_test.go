package strip_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func damage(random *rand.Rand, data []byte) []byte {
	data, at := slices.Clone(data), random.IntN(len(data))
	switch random.IntN(8) {
	case 0:
		return data[:at]
	case 1:
		return append(data, byte(random.Int()))
	case 2:
		clear(data[at:])
	case 3:
		data[at] = 0
	case 4:
		for i := at; i < len(data); i++ {
			data[i] = byte(random.Int() & random.Int())
		}
	case 5, 6:
		data[at] ^= 1 << random.IntN(8)
	}
	return data
}

// checkVerdicts compares jobs that were decoded with plain Go's results.
func checkVerdicts(t *testing.T, f format, g strip.Grid, jobs []block.Job) {
	t.Helper()
	plain := f.new(g, cpu.Generic)
	for i, got := range jobs {
		want := decode(t, plain, g, got.Block)[0]
		if got.Err != want.Err || got.Err == nil && !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("%s %+v: frame %d of %d differs from plain Go's: %v, and not %v", f.name, g, i, len(jobs), got.Err, want.Err)
		}
	}
}

func TestKernelsAgreeWithPlainGoOnDamagedBlocks(t *testing.T) {
	fixture.SkipUnderRace(t)
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		strip.GuardKernelMemory(t)
		random, verdicts := rand.New(rand.NewPCG(7, 8)), map[error]int{}
		for range 60 {
			g := randomGrid(random)
			c := f.new(g, level)
			jobs := make([]block.Job, 16)
			for i := range jobs {
				data := damage(random, must(c.Encode(t.Context(), nil, paint(random, g), nil)))
				jobs[i] = block.Job{Block: fixture.Guarded(t, len(data), i%2 == 0), Pix: fixture.Guarded(t, g.Size(), i%4 < 2)}
				copy(jobs[i].Block, data)
			}
			c.Decode(t.Context(), jobs)
			checkVerdicts(t, f, g, jobs)
			for i, job := range jobs {
				verdicts[job.Err]++
				c.Decode(t.Context(), jobs[i:i+1])
			}
			checkVerdicts(t, f, g, jobs)
		}
		if len(verdicts) != 3 {
			t.Errorf("not every verdict occurred: %v", verdicts)
		}
	})
}

// pack turns a text of zeros and ones into a block.
func pack(bits string) []byte {
	var w strip.Writer
	for _, bit := range strings.ReplaceAll(bits, " ", "") {
		w.Put(int(bit-'0'), 1)
	}
	return w.Finish()
}

func TestCodeWordsAtTheLimits(t *testing.T) {
	const damaged = -1
	// Each is the only word of its strip, and so has k = 3 in JLX and 1 in LX2.
	words := map[string][]struct {
		name, bits string
		pixel      int
	}{
		"jlx": {
			{"longest long form", "000000000000 1 110", 47},
			{"word of 17 bits", "0000000000000 1 110", damaged},
			{"escape that a short word could replace", "0000000 1 00000001", 1},
			{"largest escape", "0000000 1 11111110", 128},
			{"escape of 256", "0000000 1 11111111", damaged},
			{"shortest word", "1 100", 2},
			{"spare byte", "1 100 00000000", damaged},
			{"nothing", "", damaged},
		},
		"lx2": {
			{"longest word", "00000000000000 1 1", 15},
			{"escape", "000000000000000 1 11111111", 255},
			{"16 zeros", "0000000000000000 1 1111111", damaged},
			{"pixel below zero", "0 1 0", damaged},
		},
	}
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		// Flat strips come before it, since one strip alone is left to plain Go.
		g, flat := must(strip.NewGrid(8, 1, 8)), map[string]string{"jlx": "1000", "lx2": "10"}[f.name]
		c := f.new(g, level)
		for _, word := range words[f.name] {
			data := pack(strings.Repeat(flat, 7) + word.bits)
			for _, count := range []int{1, c.BatchSize()} {
				job := decode(t, c, g, slices.Repeat([][]byte{data}, count)...)[count-1]
				got := int(job.Pix[7])
				if errors.Is(job.Err, frame.ErrDamaged) {
					got = damaged
				}
				if got != word.pixel {
					t.Errorf("%s, in a batch of %d: got %d, want %d", word.name, count, got, word.pixel)
				}
			}
		}
	})
}

func TestAnyWordInAnyLaneGetsPlainGosVerdict(t *testing.T) {
	fixture.SkipUnderRace(t)
	eachCodec(t, func(t *testing.T, f format, level cpu.Level) {
		strip.GuardKernelMemory(t)
		random, g := rand.New(rand.NewPCG(13, 14)), must(strip.NewGrid(125, 2, 8))
		c, plain, sound := f.new(g, level), f.new(g, cpu.Generic), 0
		const batches = 1000
		for range batches {
			// Noise of some size sets k. Ones follow the word, since they are never wrong in JLX.
			pix, noise := make([]byte, g.Size()), 1<<random.IntN(9)
			for i := range pix {
				pix[i] = byte(random.IntN(noise))
			}
			data := must(plain.Encode(t.Context(), nil, pix, nil))
			blocks := make([][]byte, 8)
			for i := range blocks {
				zeros := random.IntN(18)
				word := strings.Repeat("0", zeros) + "1" + strconv.FormatInt(int64(random.Int()|random.Int())&0xff, 2)
				blocks[i] = slices.Concat(data[:random.IntN(len(data))], pack(word+strings.Repeat("1", 32)), bytes.Repeat([]byte{0xff}, c.MaxBlockSize()))
				if length, err := plain.BlockLength(t.Context(), blocks[i]); err == nil {
					blocks[i] = blocks[i][:length]
					sound++
				}
			}
			checkVerdicts(t, f, g, decode(t, c, g, blocks...))
		}
		if sound == 0 || sound == 8*batches {
			t.Errorf("%d blocks were sound", sound)
		}
	})
}

func FuzzDecode(f *testing.F) {
	for _, width := range []int{19, 125} {
		g := must(strip.NewGrid(width, 3, 8))
		for _, format := range formats {
			pix := paint(rand.New(rand.NewPCG(9, 10)), g)
			f.Add(must(format.new(g, cpu.Generic).Encode(f.Context(), nil, pix, nil)), uint8(g.Width-1), uint8(g.Height-1), uint8(7))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, width, height, segments uint8) {
		g := must(strip.NewGrid(1+int(width), 1+int(height%8), 1+int(segments%20)))
		for _, format := range formats {
			// Few blocks end in their last byte by chance, so the trimmed one is tried too.
			length, _ := format.new(g, cpu.Generic).BlockLength(t.Context(), data)
			for _, level := range cpu.Supported()[1:] {
				c := format.new(g, level)
				checkVerdicts(t, format, g, decode(t, c, g, data, data[:length]))
				checkVerdicts(t, format, g, decode(t, c, g, slices.Repeat([][]byte{data, data[:length]}, 4)...))
			}
		}
	})
}
